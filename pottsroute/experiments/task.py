"""The unit of work: some measurements on one random instance. It gives the same result wherever it runs."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from pottsroute.decomposition import decompose
from pottsroute.experiments.paper import Size
from pottsroute.experiments.timing import sequential_for, timed_solve, warm_up
from pottsroute.experiments.trial import Trial
from pottsroute.model import InputError, Problem


class Entry(NamedTuple):
    """A method to run, with its time limit and the parameters that are not at their defaults."""

    method: str
    seconds: float | None = None
    parameters: tuple[tuple[str, float | str], ...] = ()


class Task(NamedTuple):
    """``seed`` makes the instance and seeds the methods. Without entries, the reduction factor is measured.

    ``sequential`` gets the CPU time that ``potts`` took earlier in the same task.
    """

    size: Size
    seed: int
    entries: tuple[Entry, ...] = ()

    @classmethod
    def from_json(cls, data: Any) -> Task:
        size, seed, entries = data
        listed = (Entry(method, limit, tuple(map(tuple, values))) for method, limit, values in entries)
        return cls(Size(*size), seed, tuple(listed))


@dataclass(frozen=True)
class Outcome:
    trials: dict[str, Trial] = field(default_factory=dict)
    reduction: float | None = None

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: Any) -> Outcome:
        trials = {
            method: Trial(str(t["status"]), _number(t["cost"]), _number(t["bound"]), float(t["seconds"]))
            for method, t in data["trials"].items()
        }
        return cls(trials, _number(data["reduction"]))


def measure(task: Task) -> Outcome:
    from threadpoolctl import threadpool_limits

    problem = task.size.problem(task.seed)
    if not task.entries:
        return Outcome(reduction=decompose(problem.network).reduction)
    warm_up()
    trials: dict[str, Trial] = {}
    # One thread, so that the thread's CPU time is all of it, and sums are added in one order everywhere.
    with threadpool_limits(1):
        for entry in task.entries:
            trials[entry.method] = _trial(problem, entry, task.seed, trials)
    return Outcome(trials)


def _trial(problem: Problem, entry: Entry, seed: int, earlier: dict[str, Trial]) -> Trial:
    if entry.method == "sequential":
        return Trial.of(*sequential_for(earlier["potts"].seconds, problem, seed))
    options = {"seed": seed, "time_limit": entry.seconds, "parameters": dict(entry.parameters)}
    try:
        return Trial.of(*timed_solve(problem, entry.method, **options))
    except InputError:
        if entry.method != "milp":
            raise
        return Trial("refused")


def _number(value: Any) -> float | None:
    return None if value is None else float(value)
