"""``least_utilisation``: how low can the busiest arc be, or how much capacity is missing?"""

import math
import time
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pottsroute.exact.milp import least_whole_utilisation
from pottsroute.exact.program import variable_count
from pottsroute.exact.relaxation import least_split_utilisation
from pottsroute.model import Attempt, Problem, Progress, ProgressCallback, Result, Route, Run, check
from pottsroute.model.arrays import Floats
from pottsroute.model.legality import TOLERANCE
from pottsroute.model.recording import rows_by_destination
from pottsroute.potts.plus import PlusParameters
from pottsroute.potts.plus.traffic import least_factor, solve_traffic
from pottsroute.search.paths import grain
from pottsroute.solve.judge import judge
from pottsroute.solve.methods import METHODS
from pottsroute.solve.pipeline import no_full_collections, solve

# The search ends when the utilisation is this close to the bound, or to a target that was missed.
_CLOSE = 0.002
_TRIES = 10
# In variables. Beyond these sizes HiGHS takes longer than all the tries together.
_SMALL_INTEGER_PROGRAM, _SMALL_RELAXATION = 600, 40_000
_LARGEST_REQUESTS = 10
# Shortest paths are the least that a stopped search can show, so they get a moment.
_GRACE_SECONDS = 0.2
_SETTING_OUT = Progress(0.0, "Finding shortest paths")


def least_utilisation(
    problem: Problem,
    seed: int = 0,
    time_limit: float | None = None,
    *,
    progress: ProgressCallback | None = None,
) -> Result:
    """A routing whose highest load / capacity is as low as can be found, above 1 if need be.

    Costs play no part. The result's ``message`` says how much capacity is missing or to spare, and how low
    the utilisation can be at best. The arguments are those of ``solve``.

    >>> from pottsroute import Network, Problem, Request
    >>> network = Network.from_arcs([("a", "b", 1, 4), ("b", "c", 1, 4), ("a", "c", 3, 2)])
    >>> least_utilisation(Problem(network, [Request("a", "c", 5), Request("a", "c", 2)])).utilisation
    1.25
    """
    started, stopped = time.perf_counter(), False

    def watch(now: Progress) -> bool:
        nonlocal stopped
        stopped = stopped or bool(progress and progress(now))
        return stopped

    # This checks the arguments, too.
    first = solve(
        _scaled(problem, math.inf),
        "independent",
        seed,
        time_limit,
        False,
        progress=lambda _: watch(_SETTING_OUT) and time.perf_counter() > started + _GRACE_SECONDS,
    )
    if first.status == "infeasible":
        return solve(problem, "independent", seed, time_limit)
    run = Run(np.random.default_rng(seed), started + (time_limit or math.inf), progress=progress and watch)
    with no_full_collections(problem):
        search = _Search(problem, first, run)
        if not run.hurry() and 0 < search.utilisation < math.inf:
            search.bound()
            search.close_in()
        return search.result(started)


class _Search:
    """Routes at ever new multiples of the capacities. The answer is up from ``lowest``."""

    def __init__(self, problem: Problem, first: Result, run: Run) -> None:
        self.problem, self.run, self.seed, self.lowest = problem, run, first.seed, 0.0
        self.utilisation, self._method = math.inf, first.method
        self._routes: Sequence[Route] = first.route_arcs
        self._is_matrix = rows_by_destination(problem) is not None or (
            problem.has_volumes and not problem.kind.multicast
        )
        self._offer(Attempt(first.route_arcs), first.method)

    def bound(self) -> None:
        problem, factor = self.problem, self.utilisation
        self._raise(_widest_ways(problem))
        # HiGHS's tolerances are absolute, so it is shown a problem whose answer is near 1.
        if variable_count(problem) <= _SMALL_INTEGER_PROGRAM:
            attempt = least_whole_utilisation(_scaled(problem, factor), self.run.share(0, 0.1, 0.5))
            self._offer(attempt, "milp")
            self._raise(self.utilisation if attempt.optimal else factor * (attempt.lower_bound or 0))
        elif variable_count(problem, split=True) <= _SMALL_RELAXATION:
            relaxed = least_split_utilisation(_scaled(problem, factor), self.run.share(0, 0.1, 0.5))
            self._raise(factor * relaxed.value * (1 - 1e-6) if relaxed else 0)

    def close_in(self) -> None:
        missed, hopeful = 0.0, self.lowest > self.utilisation / 20
        for turn in range(_TRIES):
            low, high = max(self.lowest, missed), self.utilisation
            if high <= low * (1 + _CLOSE) or self.run.hurry():
                return
            # A new bound is usually all but reached. After a miss, a step into the gap is safer.
            wish = low * (1 + _CLOSE / 2) if hopeful else (2 * low + high) / 3
            target, before = max(self._attainable(wish, down=True), low), self.lowest
            run = self.run.share(1 - 0.9 * 0.6**turn, 1 - 0.9 * 0.6 ** (turn + 1), 0.7)
            attempt = self._route(_scaled(self.problem, target), run)
            self._offer(attempt, "potts-plus")
            if self.utilisation > target * (1 + 2 * TOLERANCE):
                missed = self._attainable(target * (1 + 1e-6))
                self._raise(target * (1 + 2 * TOLERANCE) if attempt.infeasible else 0)
                if self._is_matrix and attempt.prices is not None:
                    self._raise(least_factor(self.problem, attempt.prices, self.run))
            hopeful = self.lowest > max(before, target) * (1 + _CLOSE)

    def result(self, started: float) -> Result:
        network = self.problem.network
        best = judge(
            self.problem, Attempt(self._routes), METHODS[self._method], self.seed, started, record=False
        )
        if best.failed_requests:
            return best
        level, lowest = best.utilisation, min(self.lowest, best.utilisation)
        sentences = ["No arc with a limited capacity is needed."]
        if level:
            loads = np.array([best.loads.get(network.arc_labels(arc), 0) for arc in range(network.arc_count)])
            arc = int((loads / np.where(network.capacities > 0, network.capacities, 1)).argmax())
            sentences = [
                f"The busiest arc, {network.arc_name(arc)}, carries {level:.1%} of its capacity.",
                f"All traffic could grow by {1 / level - 1:.1%}."
                if best.legal
                else f"It is short of {loads[arc] - network.capacities[arc]:.4g}: "
                f"with {100 * (level - 1):.3g}% more capacity on every arc, everything fits.",
                "No routing does better."
                if level <= lowest * (1 + 1e-5)
                else f"No routing is below {lowest:.1%}.",
            ]
        return replace(
            best,
            status="infeasible" if not best.legal and lowest > 1 + TOLERANCE else best.status,
            message=" ".join(sentences),
            notes=("The search was stopped before it had finished.",) * self.run.stopped,
        )

    def _route(self, scaled: Problem, run: Run) -> Attempt:
        if self._is_matrix:
            return solve_traffic(scaled, PlusParameters(), run, any_legal=True)
        # Given the time limit, potts-plus would go on improving the cost, which is of no use here.
        seed = int(run.rng.integers(2**31))
        found = solve(scaled, "potts-plus", seed, progress=lambda now: run.report(now.fraction, now.message))
        return Attempt(found.route_arcs, infeasible=found.message if found.status == "infeasible" else None)

    def _offer(self, attempt: Attempt, method: str) -> None:
        verdict = check(self.problem, attempt.routes)
        if not verdict.failed_requests and verdict.utilisation < self.utilisation:
            self.utilisation, self._routes, self._method = verdict.utilisation, attempt.routes, method

    def _raise(self, bound: float) -> None:
        self.lowest = max(self.lowest, self._attainable(bound))

    def _attainable(self, level: float, down: bool = False) -> float:
        """The next utilisation that some arc can have, if loads are multiples of one volume."""
        capacities, step = self.problem.network.capacities, grain(self.problem.volumes)
        if not step:
            return level
        steps = capacities[(capacities > 0) & np.isfinite(capacities)] / step
        if down:
            return float((np.floor(level * steps) / steps).max())
        return max(level, float((np.ceil(level * steps * (1 - 1e-12)) / steps).min()))


def _scaled(problem: Problem, factor: float) -> Problem:
    """Every limited capacity times the factor, and every cost 1."""
    if not isinstance(problem, Problem):
        return problem
    network, capacities = problem.network, problem.network.capacities.copy()
    capacities[(capacities > 0) & np.isfinite(capacities)] *= factor
    return problem.with_arcs(np.ones(network.arc_count), capacities)


def _widest_ways(problem: Problem) -> float:
    """A bound: each large request alone fills the narrowest arc of its widest way."""
    network = problem.network
    widths: Floats = np.unique(network.capacities[network.capacities > 0])

    def width(request: int) -> float:
        sender, receivers = problem.terminals[request]

        def too_wide(least: float) -> bool:
            arcs = np.flatnonzero(network.capacities >= least).tolist()
            return not network.reachable(sender, arcs).issuperset(receivers)

        return float(widths[bisect_left(widths, True, key=too_wide) - 1])

    largest = (-problem.volumes).argsort()[:_LARGEST_REQUESTS].tolist()
    return max(float(problem.volumes[request]) / width(request) for request in largest)
