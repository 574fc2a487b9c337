"""One round of potts-plus: anneal with prices, read routes off the neurons, and polish the best reading."""

import math
from bisect import insort
from dataclasses import dataclass, replace

import numpy as np

from pottsroute.model import Frame, Problem, Recorder, Run, Start, check
from pottsroute.model.arrays import Floats
from pottsroute.model.legality import ROUNDING, contested
from pottsroute.potts.anneal import Cooling, anneal
from pottsroute.potts.field import MeanField
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.potts.plus.bound import lower_bound
from pottsroute.potts.plus.pricing import Prices, Tuning
from pottsroute.potts.plus.reading import read_off
from pottsroute.potts.plus.sharing import SharedPaths
from pottsroute.potts.plus.undecided import Undecided
from pottsroute.search import LocalSearch

# Of the time that is left, this much may go to one annealing, with rivals and without; or to a shake.
_TIME_SHARE, _TIME_SHARE_ALONE = 0.55, 0.5
_SHAKING_SHARE = 0.8
# The constants suit ways that cost about 1 in normalised units. Beyond this, a network counts as deep.
_DEEP = 4
_COLDEST = 1e-5
# This share of the drawings gets the full polish.
_PROMISING = 0.15
_DRAWN = "Other routes, drawn from the neurons as they were before they decided, and repaired"

# The overload, which is infinite if a route is incomplete, and the cost.
Rank = tuple[float, float]


@dataclass(frozen=True)
class Candidate:
    """A routing, with the prices and the frames that led to it."""

    routes: list[list[int]]
    rank: Rank
    prices: Floats
    caption: str
    frames: tuple[Frame, ...] = ()

    def beats(self, other: "Candidate | None") -> bool:
        return other is None or self.rank < (other.rank[0], other.rank[1] * (1 - ROUNDING))


def rank_of(problem: Problem, routes: list[list[int]]) -> Rank:
    verdict = check(problem, routes)
    overload = (verdict.loads - problem.network.capacities)[list(verdict.overloaded_arcs)].sum()
    return math.inf if verdict.failed_requests else float(overload), verdict.cost


class Rounds:
    """What the rounds on one problem share and learn.

    Attributes:
        systems: how many Potts systems each request has.
        magnification: the factor on the temperatures and the load penalty.
        has_legal: whether some round has found a legal routing.
    """

    def __init__(self, problem: Problem, systems: list[int], polish: bool, run: Run) -> None:
        self.problem, self.systems, self.run = problem, systems, run
        self.graph = ChoiceGraph(problem, run.multicast or problem.kind.multicast, run)
        self.contested = contested(problem)
        self._search = LocalSearch(problem, run) if polish and not run.with_grace().hurry() else None
        self.bound, self.magnification, self.has_legal = 0.0, 1.0, False
        # The last annealing, as it was when it began to decide.
        self._undecided: Undecided | None = None

    def play(self, tuning: Tuning, start: Start | None = None) -> Candidate:
        recorder = Recorder(self.run.record_bytes * 3 // 4) if self.run.record else None
        readings = self._anneal(tuning.magnified(self.magnification), start, recorder)
        self.run.report(0.9, "Polishing")
        best = self.polished(min(reversed(readings), key=lambda found: found.rank))
        if best.rank[0] and self.magnification == 1 and self.graph.longest_way > _DEEP:
            # An overload is left, and in so deep a network the way round may be long.
            self.magnification = self.graph.longest_way
        elif best.rank[0] and self.magnification > 1 and not self.has_legal:
            self.magnification *= 3
        self.has_legal |= not best.rank[0]
        return replace(best, frames=(*(recorder.frames if recorder else ()), *best.frames))

    def polished(self, candidate: Candidate, shakes: int = 0) -> Candidate:
        search, problem, grace = self._search, self.problem, not self.has_legal
        run = self.run.with_grace() if grace else self.run
        # Routes that the neurons left incomplete are not polished: the answer would no longer be theirs.
        if search is None or math.isinf(candidate.rank[0]) or run.hurry():
            return candidate
        steps = Recorder(run.record_bytes // 8, max_frames=50)

        def show(caption: str, request: int | None) -> None:
            def frame() -> Frame:
                routes = search.routing.routes()
                shown = Frame.of_routes(problem.network, routes, "polish", caption, problem.volumes)
                return replace(shown, request=request)

            if run.record:
                steps.offer(frame)

        search.prices, search.bound, search.watch = candidate.prices.tolist(), self.bound, show
        search.routing.load(candidate.routes)
        if shakes:
            search.shake(shakes, self.run.share(0.9, 1, _SHAKING_SHARE))
        else:
            show(candidate.caption, None)
            search.polish(grace)
        routes, frames = search.routing.routes(), candidate.frames + steps.frames
        self.has_legal |= not search.routing.overloaded
        return replace(candidate, routes=routes, rank=rank_of(problem, routes), frames=frames)

    def redrawn(self, best: Candidate, patience: int, most: float) -> Candidate:
        """Draw routes from the neurons as they were before they decided, and polish the promising ones.

        It ends after ``most`` drawings, or after ``patience`` of them in vain.
        """
        search, undecided, run = self._search, self._undecided, self.run
        if search is None or undecided is None:
            return best
        prices, annealed = undecided.prices, tuple(frame for frame in best.frames if frame.phase == "anneal")
        costs: list[float] = []
        idle = 0
        while idle < patience and len(costs) < most and not run.hurry() and not self.within(best):
            search.prices, search.watch = prices.tolist(), lambda caption, request: None
            search.routing.load(undecided.draw(search.routing, best.routes, run.rng))
            insort(costs, cost := search.polish_roughly())
            idle += 1
            if cost <= costs[int(_PROMISING * len(costs))] and cost < math.inf:
                found = self.polished(Candidate(search.routing.routes(), (0, cost), prices, _DRAWN, annealed))
                best, idle = (found, 0) if found.beats(best) else (best, idle)
        return best

    def within(self, candidate: Candidate | None, gap: float = ROUNDING) -> bool:
        """Whether the candidate is legal and at most this far above the bound; by default, optimal."""
        return candidate is not None and not candidate.rank[0] and candidate.rank[1] / (1 + gap) <= self.bound

    @property
    def hopeless(self) -> bool:
        """The bound is above what any routing can cost, so more annealing cannot find a legal one."""
        return self.bound > self.problem.volumes.sum() * self.graph.escape_cost(0.0) * self.graph.scale

    def _anneal(self, tuning: Tuning, start: Start | None, recorder: Recorder | None) -> list[Candidate]:
        graph, problem, run = self.graph, self.problem, self.run
        paths, prices = SharedPaths(graph, self.systems, tuning, run), Prices(graph, tuning)
        if start:
            if start.prices is not None:
                prices.prices = start.prices[graph.arcs] / graph.scale
            paths.go_on_from(start, prices.prices, run)
        readings: list[Candidate] = []
        count = tuning.readings if self.contested else tuning.readings // 3
        due = np.geomspace(tuning.first_reading, tuning.end, count).tolist()

        undecided, self._undecided = Undecided(graph), None
        drawn_from = self._search is not None and problem.kind.multicast

        def read(caption: str) -> list[list[int]]:
            routes, priced = read_off(paths, run), graph.in_user_units(prices.prices)
            readings.append(Candidate(routes, rank_of(problem, routes), priced, caption))
            return routes

        def finished(temperature: float) -> bool:
            if self._undecided is None and not run.hurry():
                if drawn_from:
                    undecided.observe(paths.loads, prices.prices)
                if temperature <= tuning.deciding:
                    # From here on, prices and shares leave the relaxation's optimum, where the bound is best.
                    self._undecided = undecided
                    self.bound = max(self.bound, lower_bound(problem, paths, prices.prices, run))
            if not due or temperature > due[0]:
                return False
            # A hurried annealing passes several of these temperatures at once.
            due[:] = [later for later in due if later < temperature]
            routes = read(f"Routes read off the neurons at T = {temperature:.2g}")
            if (len(readings) == 1 or not due) and not run.hurry():
                self.bound = max(self.bound, lower_bound(problem, paths, prices.prices, run, routes))
            return self.within(readings[-1]) or self.hopeless

        share = 0.9 if self._search is None else _TIME_SHARE if self.contested else _TIME_SHARE_ALONE
        field = MeanField(graph, [paths], [graph.whole], tuning.step, prices)
        anneal(field, self._cooling(tuning, start), finished, run.share(0, 0.9, share), recorder)
        if not readings:
            read("Routes read off the neurons before they had cooled")
        return readings

    def _cooling(self, tuning: Tuning, start: Start | None) -> Cooling:
        graph, rate = self.graph, (tuning.end / tuning.start) ** (1 / tuning.sweeps)
        if start:
            first = (
                2 * tuning.first_reading if start.temperature is None else max(start.temperature, _COLDEST)
            )
            return Cooling(first, min(tuning.end, first), rate, dwell=start.hold)
        # Unless others block it, a request needs no arc that is dearer than its longest way.
        dearest = graph.dearest if self.contested else min(graph.dearest, max(graph.longest_way, 1))
        return Cooling(tuning.start * dearest, tuning.end, rate)
