"""The method potts-plus: which rounds to play, and when to stop."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, repeat

import numpy as np

from pottsroute.model import Attempt, Parameters, Problem, Recording, Run, setting
from pottsroute.potts.plus import pricing
from pottsroute.potts.plus.memory import check_memory
from pottsroute.potts.plus.pricing import Tuning
from pottsroute.potts.plus.rounds import Candidate, Rounds

_BYTES_PER_COMPONENT = 80
# In arcs times systems: a large problem, and the size that a sweep is held to by dealing out the receivers.
_LARGE = 10_000
_MOST_COMPONENTS = 400_000
_LEAST_SYSTEMS = 8
# With more receivers to a system, the neurons only outline a tree, and a shake does more than drawings.
_CROWDED = 10
# The quick first try stands if it is this close to the bound.
_CLOSE_ENOUGH = 0.0015
# Without a time limit, annealing is only repeated to find a first legal routing.
_ROUNDS_TO_FIND = 3
_ROUNDS_TO_IMPROVE = 5
# Each further round cools more slowly, up to a point.
_STRETCHES = (1, 1.5, 2.5, 4, 6, 8)
_SWEEPS_PER_DRAWING = 20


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


def solve_plus(problem: Problem, parameters: PlusParameters, run: Run) -> Attempt:
    """A sweep costs arcs × systems, in time and in memory."""
    return _Search(problem, parameters, run).attempt()


class _Search:
    def __init__(self, problem: Problem, parameters: PlusParameters, run: Run) -> None:
        self.problem, self.parameters, self.run = problem, parameters, run
        systems = count_systems(problem)
        check_memory(
            problem.network.arc_count, sum(systems), _BYTES_PER_COMPONENT, "Potts systems", "requests"
        )
        self.rounds = Rounds(problem, systems, parameters.polish, run)
        self.size = self.rounds.graph.choice_count * sum(self.rounds.systems)
        self.best: Candidate | None = None

    def attempt(self) -> Attempt:
        rounds, run, multicast = self.rounds, self.run, self.problem.kind.multicast
        fruitless, start = 0, run.start
        for tuning in self._tunings():
            if run.hurry() and (self.best or self.size > _MOST_COMPONENTS):
                break
            magnification, found = rounds.magnification, rounds.play(tuning, start)
            # A round that has changed the scale is about to be bettered.
            worth_drawing = run.timed or _LARGE <= self.size <= _MOST_COMPONENTS
            if multicast and worth_drawing and rounds.magnification == magnification:
                drawings = tuning.sweeps // _SWEEPS_PER_DRAWING
                if len(self.problem.ends.receivers) > _CROWDED * sum(rounds.systems):
                    found = rounds.polished(found, shakes=drawings)
                else:
                    found = rounds.redrawn(found, 2 * drawings, math.inf if run.timed else drawings)
            fruitless, start = 0 if found.beats(self.best) else fruitless + 1, None
            self.best = self.best if fruitless else found
            if fruitless >= _ROUNDS_TO_IMPROVE or rounds.within(self.best) or rounds.hopeless:
                break
        if (best := self.best) is None:
            return Attempt([[] for _ in rounds.systems])
        recording = Recording(best.frames, rounds.graph.transposed) if run.record else None
        return Attempt(best.routes, lower_bound=rounds.bound, recording=recording, prices=best.prices)

    def _tunings(self) -> Iterator[Tuning]:
        """The annealings to run. A time limit is an invitation to go on."""
        rounds, timed = self.rounds, self.run.timed
        if self.size >= _LARGE and not self.problem.kind.multicast and not self.run.start:
            yield self._stretched(pricing.QUICK_UNICAST, 1)
            if not timed and rounds.within(self.best, _CLOSE_ENOUGH):
                return
        for number, stretch in enumerate(chain(_STRETCHES, repeat(_STRETCHES[-1])), 1):
            yield self._stretched(self._usual_tuning(), stretch)
            if not timed and (rounds.within(self.best, math.inf) or number >= _ROUNDS_TO_FIND):
                return

    def _usual_tuning(self) -> Tuning:
        if not self.problem.kind.multicast:
            return pricing.UNICAST
        return pricing.MULTICAST.shared_among(float(np.mean(self.rounds.systems)))

    def _stretched(self, tuning: Tuning, stretch: float) -> Tuning:
        # A tiny subnetwork settles much sooner, and so does a request without rivals.
        stretch *= min(1, 0.15 + self.rounds.graph.choice_count / 50) * (1 if self.rounds.contested else 0.6)
        return replace(tuning, sweeps=max(round(tuning.sweeps * self.parameters.effort * stretch), 10))


def count_systems(problem: Problem) -> list[int]:
    """How many Potts systems each request gets: one for each receiver, if that keeps a sweep quick."""
    arcs = problem.network.arc_count
    most = max(_MOST_COMPONENTS // (arcs * len(problem.requests)), _LEAST_SYSTEMS)
    return [min(len(request.receivers), most) for request in problem.requests]
