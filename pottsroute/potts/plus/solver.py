"""potts-plus: anneal with prices, read routes off the neurons, polish them, and repeat if there is time."""

import math
from dataclasses import dataclass, replace
from itertools import count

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
from pottsroute.potts.plus.polish import Polished, Polisher
from pottsroute.potts.plus.pricing import Prices, Tuning
from pottsroute.potts.plus.sharing import SharedPaths
from pottsroute.potts.readout import read_route

_BYTES_PER_COMPONENT = 80
_READINGS = 6
_POLISHED_READINGS = 3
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
        self.graph = ChoiceGraph(problem.network, run.multicast or problem.kind.multicast)
        self.ends = [self.graph.ends(*terminals) for terminals in problem.terminals]
        _check_memory(self.graph, sum(len(sources) for _, sources in self.ends))
        self.polisher = Polisher(problem) if parameters.polish else None
        self.best: _Candidate | None = None
        self.bound = 0.0

    def attempt(self) -> Attempt:
        tuning = pricing.MULTICAST if self.problem.kind.multicast else pricing.UNICAST
        # Decomposition can leave hundreds of tiny subnetworks, which settle much sooner.
        sweeps = tuning.sweeps * self.parameters.effort * min(1, 0.15 + self.graph.choice_count / 50)
        fruitless = 0
        for round_number in count(1):
            before, stretch = self.best, _STRETCHES[min(round_number, len(_STRETCHES)) - 1]
            self._round(replace(tuning, sweeps=max(round(sweeps * stretch), 10)))
            assert self.best is not None
            fruitless = fruitless + 1 if self.best is before else 0
            if self.run.timed:
                done = fruitless >= _ROUNDS_TO_IMPROVE
            else:
                done = not self.best.polished.overload or round_number >= _ROUNDS_TO_FIND
            if done or self.run.over or self._meets_bound(self.best) or self._hopeless():
                break
        assert self.best is not None
        return Attempt(
            self.best.polished.routes, lower_bound=self.bound, recording=self._recording(self.best)
        )

    def _round(self, tuning: Tuning) -> None:
        graph, run = self.graph, self.run
        paths, prices = SharedPaths(graph, self.ends, tuning, run.rng), Prices(graph, tuning)
        field = MeanField(graph, [paths], [graph.whole], tuning.step, prices)
        recorder = Recorder(run.record_bytes * 3 // 4) if run.record else None
        readings: list[_Candidate] = []
        due = list(np.geomspace(tuning.end, tuning.deciding, _READINGS))

        def read(temperature: float) -> bool:
            if not due or temperature > due[-1]:
                return False
            due.pop()
            readings.append(self._read(paths, temperature, recorder))
            if len(readings) == 1:
                self.bound = max(self.bound, lower_bound(paths, prices.prices))
            if len(readings) == 1 or not due:
                self.bound = max(self.bound, lower_bound(paths, prices.prices, readings[-1].read_off))
            return self._meets_bound(readings[-1]) or self._hopeless()

        rate = (tuning.end / tuning.start) ** (1 / tuning.sweeps)
        anneal(
            field,
            Cooling(tuning.start * graph.dearest, tuning.end, rate),
            read,
            run.share(0, 0.9, 0.85),
            recorder,
        )
        if not readings:
            readings.append(self._read(paths, tuning.end, recorder))
        distinct = {str(reading.read_off): reading for reading in readings}.values()
        arc_prices = np.zeros(graph.network.arc_count)
        arc_prices[graph.arcs] = prices.prices * graph.scale
        for reading in sorted(distinct, key=lambda reading: reading.rank)[:_POLISHED_READINGS]:
            self._consider(reading, arc_prices)

    def _read(self, paths: SharedPaths, temperature: float, recorder: Recorder | None) -> _Candidate:
        wanted, no_escape = paths.preferences(), np.zeros(self.graph.node_count)
        routes = [
            sorted(read_route(self.graph, root, sources, wanted[:, request], no_escape, ruled_out=0)[0])
            for request, (root, sources) in enumerate(self.ends)
        ]
        verdict = check(self.problem, routes)
        overload = np.maximum(verdict.loads - self.problem.network.capacities, 0).sum()
        polished = Polished(routes, verdict.cost, math.inf if verdict.failed_requests else float(overload))
        return _Candidate(polished, temperature, routes, recorder)

    def _consider(self, candidate: _Candidate, prices: Floats) -> None:
        # Routes that the neurons left incomplete are not polished: the answer would no longer be theirs.
        if self.polisher and math.isfinite(candidate.polished.overload) and not self._meets_bound(self.best):
            polished = self.polisher.polish(candidate.read_off, prices, self.run.share(0.9, 1), self.bound)
            candidate = replace(candidate, polished=polished)
        if self.best is None or candidate.rank < self.best.rank:
            self.best = candidate

    def _meets_bound(self, candidate: _Candidate | None) -> bool:
        return candidate is not None and candidate.rank <= (0, self.bound * (1 + 1e-9))

    def _hopeless(self) -> bool:
        """The bound is above what any routing can cost, so more annealing cannot find a legal one."""
        return self.bound > len(self.ends) * self.graph.escape_cost(0.0) * self.graph.scale

    def _recording(self, best: _Candidate) -> Recording | None:
        if best.recorder is None:
            return None
        network, steps = self.problem.network, Recorder(self.run.record_bytes // 4, max_frames=100)
        first = (f"Routes read off the neurons at T = {best.temperature:.2g}", best.read_off)
        for caption, routes in [first, *best.polished.steps] if self.polisher else []:
            steps.offer(lambda: Frame.of_routes(network, routes, "polish", caption))  # noqa: B023
        return Recording((*best.recorder.frames, *steps.frames), self.graph.transposed)


def _check_memory(graph: ChoiceGraph, receivers: int) -> None:
    needed = _BYTES_PER_COMPONENT * graph.choice_count * receivers
    if needed > MAX_BYTES:
        raise InputError(
            f"potts-plus keeps a number for each of {graph.choice_count:,} arcs and {receivers:,} receivers. "
            f"That needs about {needed / 2**30:.1f} GB, and the limit is {MAX_BYTES / 2**30:.0f} GB. "
            "Use negotiated, or fewer requests or receivers."
        )
