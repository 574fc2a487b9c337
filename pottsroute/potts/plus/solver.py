"""potts-plus: anneal with prices, read routes off the neurons, polish them, and repeat if there is time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, repeat

import numpy as np

from pottsroute.model import (
    Attempt,
    Frame,
    InputError,
    Parameters,
    Problem,
    Recorder,
    Recording,
    Run,
    Start,
    check,
    setting,
)
from pottsroute.model.arrays import Floats
from pottsroute.model.legality import ROUNDING
from pottsroute.potts.anneal import Cooling, anneal
from pottsroute.potts.field import MeanField
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.potts.paper import MAX_BYTES
from pottsroute.potts.plus import pricing
from pottsroute.potts.plus.bound import lower_bound
from pottsroute.potts.plus.pricing import Prices, Tuning
from pottsroute.potts.plus.reading import read_off
from pottsroute.potts.plus.sharing import SharedPaths
from pottsroute.search import LocalSearch

_BYTES_PER_COMPONENT = 80
# In arcs times systems: a large problem, and the size that a sweep is held to by dealing out the receivers.
_LARGE = 10_000
_MOST_COMPONENTS = 400_000
_LEAST_SYSTEMS = 8
# The quick first try stands if it is this close to the bound.
_CLOSE_ENOUGH = 0.0015
# Without a time limit, annealing is only repeated to find a first legal routing.
_ROUNDS_TO_FIND = 3
_ROUNDS_TO_IMPROVE = 5
# Each further round cools more slowly, up to a point.
_STRETCHES = (1, 1.5, 2.5, 4, 6, 8)
# Of the time that is left, this much may go to one annealing, or to one shake.
_TIME_SHARE = 0.7
_SWEEPS_PER_SHAKE = 20
# The constants suit ways that cost about 1 in normalised units. Beyond this, a network counts as deep.
_DEEP = 4
_COLDEST = 1e-5


@dataclass(frozen=True)
class PlusParameters(Parameters):
    effort: float = setting(
        1.0,
        "Effort",
        "Multiplies the number of sweeps. More is slower and usually better.",
        low=0.05,
        high=100,
    )
    polish: bool = setting(
        True, "Polish", "Improve the annealed routes by local moves. Off shows what the neurons find alone."
    )


@dataclass
class _Candidate:
    """A routing, with the prices and the frames of the annealing that it came from."""

    routes: list[list[int]]
    rank: tuple[float, float]  # the overload, which is infinite if a route is incomplete, and the cost
    temperature: float
    prices: Floats
    frames: tuple[Frame, ...] = ()


def solve_plus(problem: Problem, parameters: PlusParameters, run: Run) -> Attempt:
    """A sweep costs arcs × systems, in time and in memory."""
    return _Search(problem, parameters, run).attempt()


class _Search:
    def __init__(self, problem: Problem, parameters: PlusParameters, run: Run) -> None:
        self.problem, self.parameters, self.run = problem, parameters, run
        self.systems = _systems(problem)
        self.graph = ChoiceGraph(problem, run.multicast or problem.kind.multicast, run)
        self.large = self.graph.choice_count * sum(self.systems) >= _LARGE
        self.search = (
            LocalSearch(problem, run) if parameters.polish and not run.with_grace().hurry() else None
        )
        self.best: _Candidate | None = None
        self.bound, self.magnification, self.has_legal = 0.0, 1.0, False

    def attempt(self) -> Attempt:
        fruitless, start = 0, self.run.start
        for tuning in self._rounds():
            if self.run.hurry() and (
                self.best or self.graph.choice_count * sum(self.systems) > _MOST_COMPONENTS
            ):
                break
            before = self.best
            self._round(tuning.magnified(self.magnification), start)
            fruitless, start = fruitless + 1 if self.best is before else 0, None
            if fruitless >= _ROUNDS_TO_IMPROVE or self._within(self.best) or self._hopeless():
                break
        if self.best is None:
            return Attempt([[] for _ in self.systems])
        recording = Recording(self.best.frames, self.graph.transposed) if self.run.record else None
        return Attempt(self.best.routes, lower_bound=self.bound, recording=recording, prices=self.best.prices)

    def _rounds(self) -> Iterator[Tuning]:
        """The annealings to run. A time limit is an invitation to go on."""
        multicast, choices, timed = self.problem.kind.multicast, self.graph.choice_count, self.run.timed
        # Decomposition can leave tiny subnetworks, which settle much sooner.
        effort = self.parameters.effort * min(1, 0.15 + choices / 50)

        # Without rivals, no prices have to settle.
        effort *= 1 if len(self.systems) > 1 else 0.6

        def stretched(tuning: Tuning, stretch: float) -> Tuning:
            return replace(tuning, sweeps=max(round(tuning.sweeps * effort * stretch), 10))

        if self.large and not multicast and not self.run.start:
            yield stretched(pricing.QUICK_UNICAST, 1)
            if not timed and self._within(self.best, _CLOSE_ENOUGH):
                return
        trees = pricing.MULTICAST.shared_among(float(np.mean(self.systems)))
        for number, stretch in enumerate(chain(_STRETCHES, repeat(_STRETCHES[-1])), 1):
            yield stretched(trees if multicast else pricing.UNICAST, stretch)
            if not timed and (self._within(self.best, math.inf) or number >= _ROUNDS_TO_FIND):
                return

    def _round(self, tuning: Tuning, start: Start | None) -> None:
        graph, run = self.graph, self.run
        paths, prices = SharedPaths(graph, self.systems, tuning, run), Prices(graph, tuning)
        if start:
            if start.prices is not None:
                prices.prices = start.prices[graph.arcs] / graph.scale
            paths.go_on_from(start, prices.prices, run)
        field = MeanField(graph, [paths], [graph.whole], tuning.step, prices)
        recorder = Recorder(run.record_bytes * 3 // 4) if run.record else None
        readings: list[_Candidate] = []
        due = list(
            np.geomspace(tuning.end, tuning.first_reading, tuning.readings // (1 if field.contested else 3))
        )

        def read(temperature: float) -> bool:
            if due and temperature <= due[-1]:
                # A hurried annealing passes several of these temperatures at once.
                due[:] = [later for later in due if later < temperature]
                readings.append(self._read(paths, prices, temperature))
                if len(readings) == 1:
                    self._raise_bound(paths, prices)
                if len(readings) == 1 or not due:
                    self._raise_bound(paths, prices, readings[-1].routes)
                return self._within(readings[-1]) or self._hopeless()
            return False

        # Unless others block it, a request needs no arc that is dearer than its longest way.
        dearest = graph.dearest if field.contested else min(graph.dearest, max(graph.longest_way, 1))
        rate = (tuning.end / tuning.start) ** (1 / tuning.sweeps)
        cooling = Cooling(tuning.start * dearest, tuning.end, rate)
        if start:
            resumed = tuning.first_reading * 2 if start.temperature is None else start.temperature
            cooling = Cooling(
                max(resumed, _COLDEST), min(tuning.end, max(resumed, _COLDEST)), rate, dwell=start.hold
            )
        share = 0.9 if self.search is None else _TIME_SHARE if field.contested else 0.5
        anneal(field, cooling, read, run.share(0, 0.9, share), recorder)
        distinct = {str(reading.routes): reading for reading in readings or [self._read(paths, prices, 0.0)]}
        run.report(0.9, "Polishing")
        ranked = sorted(distinct.values(), key=lambda reading: reading.rank)[
            : min(tuning.readings // 2, 3 if field.contested else 1)
        ]
        if ranked[0].rank[0] and self.magnification == 1 and graph.longest_way > _DEEP:
            # The neurons left an overload, and in so deep a network the way round may be long.
            self.magnification, ranked = graph.longest_way, ranked[:1]
        elif ranked[0].rank[0] and self.magnification > 1 and not self._within(self.best, math.inf):
            self.magnification *= 3
        best = min((self._polished(reading) for reading in ranked), key=lambda reading: reading.rank)
        if self.problem.kind.multicast and (run.timed or (field.contested and self.large)):
            best = self._polished(best, shakes=tuning.sweeps // _SWEEPS_PER_SHAKE)
        if self.best is None or best.rank < (self.best.rank[0], self.best.rank[1] * (1 - ROUNDING)):
            self.best = replace(best, frames=(*(recorder.frames if recorder else ()), *best.frames))

    def _raise_bound(self, paths: SharedPaths, prices: Prices, routes: list[list[int]] | None = None) -> None:
        if not self.run.hurry():
            self.bound = max(self.bound, lower_bound(self.problem, paths, prices.prices, self.run, routes))

    def _read(self, paths: SharedPaths, prices: Prices, temperature: float) -> _Candidate:
        graph, routes = self.graph, read_off(paths, self.run)
        network = graph.network
        arc_prices = np.zeros(network.arc_count)
        arc_prices[graph.arcs] = prices.prices * graph.scale
        return _Candidate(routes, self._rank(routes), temperature, arc_prices)

    def _rank(self, routes: list[list[int]]) -> tuple[float, float]:
        verdict = check(self.problem, routes)
        overload = (verdict.loads - self.problem.network.capacities)[list(verdict.overloaded_arcs)].sum()
        return math.inf if verdict.failed_requests else float(overload), verdict.cost

    def _polished(self, candidate: _Candidate, shakes: int = 0) -> _Candidate:
        search, problem = self.search, self.problem
        grace = not self.has_legal
        # Routes that the neurons left incomplete are not polished: the answer would no longer be theirs.
        if (
            search is None
            or math.isinf(candidate.rank[0])
            or (self.run.with_grace() if grace else self.run).hurry()
        ):
            return candidate
        steps = Recorder(self.run.record_bytes // 8, max_frames=50)

        def show(caption: str, request: int | None, keep: bool = False) -> None:
            def frame() -> Frame:
                routes = search.routing.routes()
                shown = Frame.of_routes(problem.network, routes, "polish", caption, problem.volumes)
                return replace(shown, request=request)

            if self.run.record:
                steps.offer(frame, keep)

        search.prices, search.bound, search.watch = candidate.prices.tolist(), self.bound, show
        search.routing.load(candidate.routes)
        if shakes:
            search.shake(shakes, self.run.share(0.9, 1, _TIME_SHARE))
        else:
            show(f"Routes read off the neurons at T = {candidate.temperature:.2g}", None)
            search.polish(grace)
        routes = search.routing.routes()
        self.has_legal |= not search.routing.overloaded
        return replace(
            candidate, routes=routes, rank=self._rank(routes), frames=candidate.frames + steps.frames
        )

    def _within(self, candidate: _Candidate | None, gap: float = ROUNDING) -> bool:
        """Whether the candidate is legal and at most this far above the bound; by default, optimal."""
        return candidate is not None and not candidate.rank[0] and candidate.rank[1] / (1 + gap) <= self.bound

    def _hopeless(self) -> bool:
        """The bound is above what any routing can cost, so more annealing cannot find a legal one."""
        return self.bound > self.problem.volumes.sum() * self.graph.escape_cost(0.0) * self.graph.scale


def _systems(problem: Problem) -> list[int]:
    """How many Potts systems each request gets: one for each receiver, if that keeps a sweep quick."""
    arcs = problem.network.arc_count
    most = max(_MOST_COMPONENTS // (arcs * len(problem.requests)), _LEAST_SYSTEMS)
    systems = [min(len(request.receivers), most) for request in problem.requests]
    if (needed := _BYTES_PER_COMPONENT * arcs * sum(systems)) > MAX_BYTES:
        raise InputError(
            f"potts-plus keeps a number for each of {arcs:,} arcs and {sum(systems):,} Potts systems. "
            f"That needs about {needed / 2**30:.1f} GB, and the limit is {MAX_BYTES / 2**30:.0f} GB. "
            "Use negotiated, or fewer requests."
        )
    return systems
