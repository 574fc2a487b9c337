"""Several methods on one problem."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from pottsroute.experiments.timing import sequential_for, timed_solve, warm_up
from pottsroute.experiments.trial import Reference, Trial
from pottsroute.heuristics import SequentialParameters
from pottsroute.heuristics.sequential import UNTIMED_RESTARTS
from pottsroute.model import InputError, Parameters, Problem, Progress, ProgressCallback, Result
from pottsroute.model.legality import TOLERANCE
from pottsroute.solve import METHODS


@dataclass
class Comparison:
    """By method: its result and CPU time, or why it has none."""

    results: dict[str, Result] = field(default_factory=dict)
    seconds: dict[str, float] = field(default_factory=dict)
    refusals: dict[str, str] = field(default_factory=dict)

    @cached_property
    def reference(self) -> Reference:
        return Reference.of(map(Trial.of, self.results.values()))

    @property
    def best(self) -> Result | None:
        """The cheapest legal result; among equals, one with a proof."""
        legal = [result for result in self.results.values() if result.legal]
        return min(legal, key=lambda result: (result.cost, result.status != "optimal"), default=None)


def compare(
    problem: Problem,
    methods: Mapping[str, Parameters | None],
    seed: int = 0,
    time_limit: float | None = None,
    decompose: bool = True,
    progress: ProgressCallback | None = None,
    until_proved: bool = False,
) -> Comparison:
    """Run the methods, each with its parameters, in the order of ``METHODS``.

    Unless its number of orders is set, ``sequential`` gets the CPU time that ``potts`` took.
    With ``until_proved`` the comparison ends at the first proof.
    """
    from threadpoolctl import threadpool_limits

    warm_up()
    comparison = Comparison()
    names = [name for name in METHODS if name in methods]
    stopped = False

    def watch(now: Progress) -> bool:
        nonlocal stopped
        fraction = (names.index(name) + now.fraction) / len(names)
        stopped |= bool(progress and progress(Progress(fraction, f"{METHODS[name].title}. {now.message}")))
        return stopped

    for name in names:
        if watch(Progress(0, "")):
            comparison.refusals[name] = "The comparison was stopped before its turn."
            continue
        parameters = methods[name]
        options: dict[str, Any] = {"seed": seed, "decompose": decompose, "progress": watch}
        open_ended = name == "sequential" and not getattr(parameters, "restarts", 0)
        try:
            with threadpool_limits(1):
                if open_ended and "potts" in comparison.seconds:
                    found = sequential_for(comparison.seconds["potts"], problem, **options)
                else:
                    parameters = SequentialParameters(UNTIMED_RESTARTS) if open_ended else parameters
                    found = timed_solve(
                        problem, name, time_limit=time_limit, parameters=parameters, **options
                    )
        except InputError as error:
            comparison.refusals[name] = str(error)
            continue
        comparison.results[name], comparison.seconds[name] = found
        if until_proved and found[0].status in ("optimal", "infeasible"):
            break
    return comparison


def extra_arcs(result: Result, other: Result, request: int | None = None) -> list[int]:
    """The arcs that ``result`` loads more than ``other`` does: with one request, or with all together."""
    requests: Iterable[int] = range(len(result.routes)) if request is None else [request]
    surplus = np.zeros(result.problem.network.arc_count)
    volumes = result.problem.volumes
    for number in requests:
        surplus[result.route_arcs[number]] += volumes[number]
        surplus[other.route_arcs[number]] -= volumes[number]
    return np.flatnonzero(surplus > TOLERANCE * volumes.max()).tolist()
