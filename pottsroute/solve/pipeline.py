"""``solve``: check the arguments, run a method, and judge what it found."""

import gc
import math
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from pottsroute.model import Attempt, InputError, Parameters, Problem, ProgressCallback, Result, Resume, Run
from pottsroute.model.errors import whole_number
from pottsroute.model.recording import rows_by_destination
from pottsroute.solve.auto import solve_auto
from pottsroute.solve.by_parts import solve_by_parts
from pottsroute.solve.contracted import solve_contracted
from pottsroute.solve.judge import judge
from pottsroute.solve.methods import Method, find_method
from pottsroute.solve.start import carried_over
from pottsroute.solve.unreachable import solve_if_cut_off

# Of a time limit, this is kept back for each arc, to check the routes and put them into the result.
_SECONDS_TO_FINISH = 2e-6
# With more requests, dividing the problem, or one full garbage collection, would outlast a Stop.
_HUGE = 20_000
# With more arcs, so would dividing it and setting up a method, one after the other.
_HUGE_ARCS = 100_000


def solve(
    problem: Problem,
    method: str = "potts",
    seed: int = 0,
    time_limit: float | None = None,
    decompose: bool = True,
    record: bool = False,
    *,
    parameters: Parameters | Mapping[str, Any] | None = None,
    progress: ProgressCallback | None = None,
    start: Result | Resume | None = None,
) -> Result:
    """Route the problem's requests at the least total cost that the method can find.

    Args:
        method: a name from ``METHODS`` or one of the paper's abbreviations.
        seed: the same seed gives the same result, unless a time limit cuts in.
        time_limit: seconds, after which the best routing so far is returned.
        decompose: cut the network at its split nodes and contract its chains, and solve what is left.
        record: keep frames for the player in ``result.recording``.
        parameters: the method's parameter dataclass, or a dict of its fields.
        progress: called with a ``Progress`` now and then; returning True stops the solve.
        start: an earlier result, or a moment of one, to go on from. Its problem may differ from this one.

    >>> from pottsroute import Network, Problem, Request
    >>> network = Network.from_arcs([("a", "b", 1, 1), ("b", "c", 1, 1), ("a", "c", 3, 1)])
    >>> solve(Problem(network, [Request("a", ["c"])])).routes
    [[('a', 'b'), ('b', 'c')]]
    """
    started = time.perf_counter()
    if not isinstance(problem, Problem):
        raise InputError(
            f"Expected a Problem, not {type(problem).__name__}. Write Problem(network, requests)."
        )
    if not problem.requests:
        raise InputError("The problem has no requests. Add at least one sender with a receiver.")
    chosen = find_method(method)
    settings = chosen.checked_parameters(parameters)
    seed = whole_number(seed, "The seed")
    resume = start if start is None or isinstance(start, Resume) else Resume(start)
    seconds, size = _seconds(time_limit), problem.network.arc_count + 2 * len(problem.requests)
    run = Run(
        np.random.default_rng(seed),
        deadline=started + max(seconds - _SECONDS_TO_FINISH * size, 0.75 * seconds),
        record=bool(record),
        progress=progress,
        multicast=problem.kind.multicast,
        start=carried_over(resume, problem) if resume else None,
    )

    def solver(method: Method, whole: Problem, share: Run) -> Attempt:
        return _reduced(
            method, settings if method is chosen else method.parameters(), whole, share, decompose
        )

    def route(whole: Problem, share: Run) -> Attempt:
        nonlocal chosen
        if chosen.route is not None:
            return solver(chosen, whole, share)
        chosen, found = solve_auto(whole, solver, share)
        return found

    with no_full_collections(problem):
        attempt = solve_if_cut_off(problem, route, run) or route(problem, run)
        notes = (*attempt.notes, *_remarks(chosen, resume, run))
        return judge(problem, replace(attempt, notes=notes), chosen, seed, started, run.record)


@contextmanager
def no_full_collections(problem: Problem) -> Iterator[None]:
    """Around work on a huge problem. Young objects are still collected."""
    young, middle, old = gc.get_threshold()
    if paused := len(problem.requests) > _HUGE and old < 2**30:
        gc.set_threshold(young, middle, 2**30)
    try:
        yield
    finally:
        if paused:
            gc.set_threshold(young, middle, old)


def _remarks(method: Method, resume: Resume | None, run: Run) -> Iterator[str]:
    if resume and not method.resumes:
        yield f"{method.name} takes no start, so it solved afresh."
    elif resume and resume.result.method != method.name:
        yield f"It went on from the result of {resume.result.method}."
    if run.stopped:
        yield "The solve was stopped before it had finished."


def _reduced(method: Method, settings: Parameters, problem: Problem, run: Run, decompose: bool) -> Attempt:
    """Run the method, on the parts between split nodes and without their chains if that is asked for."""

    def route(part: Problem, share: Run) -> Attempt:
        assert method.route is not None
        if part.network.arc_count > _HUGE_ARCS and share.hurry():
            return Attempt([[] for _ in part.requests])
        return method.route(part, settings, share)

    # Going on touches little, and a matrix fills every part and chain, so neither gains by reducing.
    if (
        not decompose
        or (problem.network.arc_count > _HUGE_ARCS and run.hurry())
        or (run.start and method.resumes)
        or len(problem.requests) > _HUGE
        or (method.whole_matrices and rows_by_destination(problem) is not None)
    ):
        return route(problem, run)
    return solve_by_parts(
        problem, lambda part, share: solve_contracted(part, route, share), run, together=method.neural
    )


def _seconds(time_limit: Any) -> float:
    if time_limit is None:
        return math.inf
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not float(time_limit) > 0:
        raise InputError(f"The time limit must be a number of seconds above 0, not {time_limit!r}.")
    return float(time_limit)
