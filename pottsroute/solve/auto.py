"""The method ``auto``: a proof where one is cheap, and otherwise the heuristic that suits the problem."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from pottsroute.exact import solve_milp
from pottsroute.heuristics.narrowing import narrowed
from pottsroute.heuristics.negotiated import NegotiatedParameters, solve_negotiated
from pottsroute.model import Attempt, InputError, Kind, Problem, Run, check
from pottsroute.model.legality import ROUNDING
from pottsroute.model.recording import rows_by_destination
from pottsroute.model.words import some
from pottsroute.potts.plus.solver import count_systems
from pottsroute.solve.methods import METHODS, Method

# Runs a method on a problem, with the reductions that the caller asked for.
Solver = Callable[[Method, Problem, Run], Attempt]

# In arcs × receivers, the size of the integer program: where a proof is quick, and where it is in reach.
_SMALL, _PROVABLE = 100_000, 2_000_000
# For its size, the program is so many times harder with a tree, and with volumes or competing trees.
_HARDER, _HARDEST = 5, 20
# What a proof may take if the user set no time limit.
_PROOF_SECONDS, _LEAST_PROOF_SECONDS = 3.0, 0.1
# A tree this close to its bound is final, unless time was offered. Up to the second, a proof is near.
_CLOSE_ENOUGH, _NEAR = 0.005, 0.03
_PROBE = "one negotiation"


def solve_auto(problem: Problem, solver: Solver, run: Run) -> tuple[Method, Attempt]:
    """The best attempt, with the best bound of all, and the method that made it."""
    contest = _Contest(problem, solver, run)
    for name, time_share in contest.plan():
        contest.enter(name, time_share)
        if contest.best and (contest.gap <= ROUNDING or contest.best[1].infeasible or run.over):
            break
    if contest.best is None:
        raise contest.refusals[0]
    method, attempt = contest.best
    note = f"auto ran {some(list(dict.fromkeys(contest.ran)), 4)}. This is the answer of {method.name}."
    return method, replace(attempt, lower_bound=contest.bound, notes=(*attempt.notes, note))


def _suits_annealing(problem: Problem) -> bool:
    """Negotiating does better among unicasts of one size, and where receivers must share a Potts system."""
    if problem.kind.multicast:
        return sum(count_systems(problem)) == len(problem.ends.receivers)
    return problem.has_volumes or rows_by_destination(problem) is not None


class _Contest:
    def __init__(self, problem: Problem, solver: Solver, run: Run) -> None:
        self.problem, self.solver, self.run = problem, solver, run
        self.best: tuple[Method, Attempt] | None = None
        self.cost, self.bound = math.inf, 0.0
        self._started, self._proof_seconds = time.perf_counter(), _PROOF_SECONDS
        self.ran: list[str] = []
        self.refusals: list[InputError] = []

    @property
    def gap(self) -> float:
        return 1 - self.bound / self.cost if self.cost else 0.0

    def plan(self) -> Iterator[tuple[str, float]]:
        """Each method to run, with its share of the time that is left. It looks at what has been found."""
        problem, timed = self.problem, self.run.timed
        size = problem.network.arc_count * len(problem.ends.receivers)
        hardest = problem.has_volumes or problem.kind is Kind.MULTIPLE_MULTICAST
        size *= _HARDEST if hardest else _HARDER if problem.kind.multicast else 1
        if not problem.kind.multicast and (problem.network.capacities >= problem.volumes.sum()).all():
            yield "independent", 1.0
        if len(problem.requests) == 1:
            yield from self._plan_for_one(size)
            return
        if size <= _SMALL:
            yield "milp", 0.5
        heuristics = (
            ["potts-plus", "negotiated"] if _suits_annealing(problem) else ["negotiated", "potts-plus"]
        )
        # A proof is seldom found for competing trees, so it gets less of the time.
        provable = size <= _PROVABLE
        shares = (0.6 if provable and not problem.kind.multicast else 0.8, 0.6 if provable else 1.0)
        for name, share in zip(heuristics, shares, strict=True):
            yield name, share
            if math.isfinite(self.cost) and not timed:
                return
        if provable and (timed or size > _SMALL):
            yield "milp", 1.0

    def _plan_for_one(self, size: int) -> Iterator[tuple[str, float]]:
        timed = self.run.timed
        yield _PROBE, 0.15
        # Where its bound is weak, dual ascent is a poor guide too, and the neurons do better.
        far = self.gap > _NEAR
        yield ("potts-plus", 1.0) if far else ("negotiated", 0.3)
        self._proof_seconds = max(time.perf_counter() - self._started, _LEAST_PROOF_SECONDS)
        if size <= _SMALL and (timed or (not far and self.gap > _CLOSE_ENOUGH)):
            yield "milp", 0.5
        if timed:
            other = "negotiated" if far else "potts-plus"
            yield other, 0.6 if size <= _PROVABLE and self.gap <= _NEAR else 1.0
            if size <= _PROVABLE:
                yield "milp", 1.0

    def enter(self, name: str, time_share: float) -> None:
        problem, done = self.problem, 1 - 0.5 ** len(self.ran)
        method = METHODS["negotiated" if name == _PROBE else name]
        run = self.run.share(done, (1 + done) / 2, time_share)
        if name == _PROBE:
            once = NegotiatedParameters(negotiations=1)
            method = replace(
                method, route=lambda part, parameters, share: solve_negotiated(part, once, share)
            )
        elif name == "milp":
            # HiGHS alone, without the heuristic that it otherwise falls back on.
            method = replace(method, route=lambda part, parameters, share: solve_milp(part, share))
            run = run if run.timed else replace(run, deadline=time.perf_counter() + self._proof_seconds)
            if problem.kind is Kind.SINGLE_MULTICAST and math.isfinite(self.cost):
                problem = narrowed(problem, self.cost, run)
        try:
            attempt = self.solver(method, problem, run)
        except InputError as refusal:
            self.refusals.append(refusal)
            return
        self.ran.append(method.name)
        verdict = check(problem, attempt.routes)
        cost = verdict.cost if verdict.legal else math.inf
        self.bound = max(
            self.bound, cost if attempt.optimal and verdict.legal else attempt.lower_bound or 0.0
        )
        if (
            self.best is None
            or cost < self.cost * (1 - ROUNDING)
            or (attempt.infeasible and self.cost == math.inf)
        ):
            self.best, self.cost = (method, attempt), cost
