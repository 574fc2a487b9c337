"""potts-plus: anneal with prices, read routes off the neurons, polish them, and repeat if there is time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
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
    check,
    setting,
)
from pottsroute.model.arrays import Floats
from pottsroute.potts.anneal import Cooling, anneal
from pottsroute.potts.field import MeanField
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.potts.paper import MAX_BYTES
from pottsroute.potts.plus import pricing
from pottsroute.potts.plus.bound import lower_bound
from pottsroute.potts.plus.pricing import Prices, Tuning
from pottsroute.potts.plus.sharing import SharedPaths
from pottsroute.potts.readout import read_routes
from pottsroute.search import LocalSearch

_BYTES_PER_COMPONENT = 80
# In arcs times receivers.
_LARGE = 10_000
# The quick first try stands if it is this close to the bound.
_CLOSE_ENOUGH = 0.0015
# Without a time limit, annealing is only repeated to find a first legal routing.
_ROUNDS_TO_FIND = 3
_ROUNDS_TO_IMPROVE = 5
# Each further round cools more slowly, up to a point.
_STRETCHES = (1, 1.5, 2.5, 4, 6, 8)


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
class Polished:
    routes: list[list[int]]
    cost: float
    overload: float
    steps: list[tuple[str, int | None, list[list[int]]]] = field(default_factory=list)


@dataclass
class _Candidate:
    """A routing, with the frames of the annealing that it came from."""

    polished: Polished
    temperature: float
    read_off: list[list[int]]
    recorder: Recorder | None

    @property
    def rank(self) -> tuple[float, float]:
        return self.polished.overload, self.polished.cost


def solve_plus(problem: Problem, parameters: PlusParameters, run: Run) -> Attempt:
    """A sweep costs arcs × all requests' receivers, in time and in memory."""
    return _Search(problem, parameters, run).attempt()


class _Search:
    def __init__(self, problem: Problem, parameters: PlusParameters, run: Run) -> None:
        self.problem, self.parameters, self.run = problem, parameters, run
        self.receiver_count = sum(len(request.receivers) for request in problem.requests)
        _check_memory(problem.network.arc_count, self.receiver_count)
        self.graph = ChoiceGraph(problem, run.multicast or problem.kind.multicast)
        self.polisher = LocalSearch(problem, run) if parameters.polish else None
        self.best: _Candidate | None = None
        self.bound = 0.0

    def attempt(self) -> Attempt:
        fruitless = 0
        for tuning in self._rounds():
            before = self.best
            self._round(tuning)
            fruitless = fruitless + 1 if self.best is before else 0
            if (
                fruitless >= _ROUNDS_TO_IMPROVE
                or self.run.over
                or self._within(self.best)
                or self._hopeless()
            ):
                break
        assert self.best is not None
        return Attempt(
            self.best.polished.routes, lower_bound=self.bound, recording=self._recording(self.best)
        )

    def _rounds(self) -> Iterator[Tuning]:
        """The annealings to run. A time limit is an invitation to go on."""
        kind, choices, timed = self.problem.kind, self.graph.choice_count, self.run.timed
        # Decomposition can leave hundreds of tiny subnetworks, which settle much sooner.
        effort = self.parameters.effort * min(1, 0.15 + choices / 50)

        def stretched(tuning: Tuning, stretch: float) -> Tuning:
            return replace(tuning, sweeps=max(round(tuning.sweeps * effort * stretch), 10))

        large = choices * self.receiver_count >= _LARGE
        if large and not kind.multicast:
            yield stretched(pricing.QUICK_UNICAST, 1)
            if not timed and self._within(self.best, _CLOSE_ENOUGH):
                return
        trees = pricing.MULTICAST if len(self.graph.ends) > 1 else pricing.SINGLE_MULTICAST
        for number, stretch in enumerate(chain(_STRETCHES, repeat(_STRETCHES[-1])), 1):
            gentle = number == 1 and not large
            tuning = pricing.UNICAST if not kind.multicast else pricing.SMALL_MULTICAST if gentle else trees
            yield stretched(tuning, stretch)
            if not timed and (self._within(self.best, math.inf) or number >= _ROUNDS_TO_FIND):
                return

    def _round(self, tuning: Tuning) -> None:
        graph, run = self.graph, self.run
        paths, prices = SharedPaths(graph, tuning, run.rng), Prices(graph, tuning)
        field = MeanField(graph, [paths], [graph.whole], tuning.step, prices)
        recorder = Recorder(run.record_bytes * 3 // 4) if run.record else None
        readings: list[_Candidate] = []
        due = list(np.geomspace(tuning.end, tuning.deciding, tuning.readings))

        def read(temperature: float) -> bool:
            if not due or temperature > due[-1]:
                return False
            due.pop()
            readings.append(self._read(paths, temperature, recorder))
            if len(readings) == 1:
                self.bound = max(self.bound, lower_bound(paths, prices.prices))
            if len(readings) == 1 or not due:
                self.bound = max(self.bound, lower_bound(paths, prices.prices, readings[-1].read_off))
            return self._within(readings[-1]) or self._hopeless()

        # Unless others block it, a request needs no arc that is dearer than its longest way.
        dearest = graph.dearest if field.contested else min(graph.dearest, max(graph.longest_way, 1))
        rate = (tuning.end / tuning.start) ** (1 / tuning.sweeps)
        anneal(
            field,
            Cooling(tuning.start * dearest, tuning.end, rate),
            read,
            run.share(0, 0.9, 0.85),
            recorder,
        )
        if not readings:
            readings.append(self._read(paths, tuning.end, recorder))
        distinct = {str(reading.read_off): reading for reading in readings}.values()
        arc_prices = np.zeros(graph.network.arc_count)
        arc_prices[graph.arcs] = prices.prices * graph.scale
        for reading in sorted(distinct, key=lambda reading: reading.rank)[: tuning.readings // 2]:
            self._consider(reading, arc_prices)

    def _read(self, paths: SharedPaths, temperature: float, recorder: Recorder | None) -> _Candidate:
        network = self.problem.network
        readings = read_routes(self.graph, paths.preferences(), escapes=0.0, ruled_out=0.0)
        routes = [reading.route for reading in readings]
        verdict = check(self.problem, routes)
        overload = (verdict.loads - network.capacities)[list(verdict.overloaded_arcs)].sum()
        polished = Polished(routes, verdict.cost, math.inf if verdict.failed_requests else float(overload))
        return _Candidate(polished, temperature, routes, recorder)

    def _consider(self, candidate: _Candidate, prices: Floats) -> None:
        # Routes that the neurons left incomplete are not polished: the answer would no longer be theirs.
        if self.polisher and math.isfinite(candidate.polished.overload) and not self._within(self.best):
            search, routing = self.polisher, self.polisher.routing
            steps: list[tuple[str, int | None, list[list[int]]]] = []
            search.prices, search.bound = prices.tolist(), self.bound
            if self.run.record:
                search.watch = lambda caption, request: steps.append((caption, request, routing.routes()))
            self.run.report(0.9, "Polishing")
            routing.load(candidate.read_off)
            search.polish()
            polished = Polished(routing.routes(), routing.cost, routing.overload, steps)
            candidate = replace(candidate, polished=polished)
        if self.best is None or candidate.rank < self.best.rank:
            self.best = candidate

    def _within(self, candidate: _Candidate | None, gap: float = 1e-9) -> bool:
        """Whether the candidate is legal and at most this far above the bound; by default, optimal."""
        if candidate is None or candidate.polished.overload:
            return False
        return candidate.polished.cost / (1 + gap) <= self.bound

    def _hopeless(self) -> bool:
        """The bound is above what any routing can cost, so more annealing cannot find a legal one."""
        return self.bound > len(self.graph.ends) * self.graph.escape_cost(0.0) * self.graph.scale

    def _recording(self, best: _Candidate) -> Recording | None:
        if best.recorder is None:
            return None
        network, steps = self.problem.network, Recorder(self.run.record_bytes // 4, max_frames=100)
        first = (f"Routes read off the neurons at T = {best.temperature:.2g}", None, best.read_off)
        for caption, request, routes in [first, *best.polished.steps] if self.polisher else []:
            steps.offer(lambda: replace(Frame.of_routes(network, routes, "polish", caption), request=request))  # noqa: B023
        return Recording((*best.recorder.frames, *steps.frames), self.graph.transposed)


def _check_memory(arcs: int, receivers: int) -> None:
    needed = _BYTES_PER_COMPONENT * arcs * receivers
    if needed > MAX_BYTES:
        raise InputError(
            f"potts-plus keeps a number for each of {arcs:,} arcs and {receivers:,} receivers. "
            f"That needs about {needed / 2**30:.1f} GB, and the limit is {MAX_BYTES / 2**30:.0f} GB. "
            "Use negotiated, or fewer requests or receivers."
        )
