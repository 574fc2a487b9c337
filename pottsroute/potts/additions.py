"""What this project adds to the paper's equations. ``PottsParameters.as_printed()`` does without most."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from pottsroute.model.arrays import Floats, Ints
from pottsroute.potts.equations import MAX_LOOP_FRACTION
from pottsroute.potts.graph import ChoiceGraph, Ends, Patch

LOWEST_TEMPERATURE = 1e-5
TIE_BREAK = 1e-3
# A loop penalty above this means that a group of nodes has closed in on itself. This share of the excess
# is passed upstream.
TRAP_THRESHOLD = 1.0
TRAP_SHARE = 0.01
# Ordinary choices have frozen below this temperature.
FROZEN = 0.01
# An arc's load swings when the product of two successive changes is below minus this.
_SWING = 0.003
_LEAST_STEP = 0.1
_FEW_ON_AN_ARC, _MANY_ON_AN_ARC = 7, 30


def tie_breaks(shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
    """Each request sees every arc dearer by its own fixed, tiny amount.

    Identical requests that are updated at once would otherwise stay identical for ever, and could never
    share out a full arc.
    """
    return TIE_BREAK * rng.random(shape, np.float32)


def tempers(requests: Ints) -> Floats:
    """Factors from 1 to 1.6 on the load penalty, far apart for requests that follow each other.

    In the cold, two requests that want one place both take it and both leave it, and a tie-break is too
    small to tell. With these, one of them gives way first.
    """
    return (1 + 0.6 * (requests * 0.618 % 1)).astype(np.float32)


def padded_sources(ends: Sequence[Ends]) -> tuple[Ints, Floats | None]:
    """The sources as a rectangle, filled up with the root, whose path is empty; and which of them count."""
    counts = np.array([len(sources) for _, sources in ends])
    width = counts.max()
    padded = np.array([sources + [root] * (width - len(sources)) for root, sources in ends])
    return padded, (np.arange(width) < counts[:, None]).astype(np.float32) if counts.min() < width else None


def closed_loops_barred(loop: Floats, gamma: float, escape_cost: float) -> Floats:
    """Undo the guard on equation (10): a choice that is sure to lead back costs more than the escape."""
    closed = loop > 0.99 * gamma * MAX_LOOP_FRACTION / (1 - MAX_LOOP_FRACTION)
    return np.where(closed, np.maximum(loop, 2 * escape_cost), loop)


def traps_passed_on(graph: ChoiceGraph, patch: Patch, neurons: Floats, ahead: Floats, loop: Floats) -> Floats:
    """The severe loop penalties that lie before each node. In a loop-free state they are zero.

    Receivers far from the sender can join each other's paths in a ring. Every way out then leads back in,
    and unlike PMU's distances, D^{ia} does not tell the nodes around.
    """
    traps = patch.sum(neurons * (ahead + TRAP_SHARE * graph.dearest * np.maximum(loop - TRAP_THRESHOLD, 0)))
    return traps * (traps > 1e-12)


class Calming:
    """Shortens the step while a load swings: identical requests would all leave an arc, and all come back.

    If ``local``, each node watches its own arcs and has its own step. A hurried cooling, which is faster
    than ``rate``, lengthens the step again, since short steps could not keep up with it.
    """

    def __init__(self, graph: ChoiceGraph, full_step: float, rate: float, local: bool) -> None:
        self._graph, self._full_step, self._rate, self._local = graph, full_step, rate, local
        self._recent: list[Floats] = []
        self._due = 0.0

    def next_step(self, step: Floats | float, load: Floats, temperature: float) -> Floats | float:
        before, last = self._recent or (load, load)
        haste = max(self._due / temperature, 1) ** 3
        self._recent, self._due = [last, load], temperature * self._rate
        swings = (load - last) * (last - before)
        if self._local:
            factors = np.where(self._graph.whole.min(swings) < -_SWING, 0.7, 1.03)[:, None]
            return np.clip(factors * haste * step, _LEAST_STEP, self._full_step).astype(np.float32)
        factor = 0.7 if swings.min() < -_SWING else 1.03
        return min(max(factor * haste * float(step), _LEAST_STEP), self._full_step)


class Memory:
    """The load penalty for requests of different volumes, which remembers.

    In a crowd the paper's penalty jumps from 0 to α within a tiny share of the capacity, and drives everyone
    off a full arc, whatever the detour costs. So each request meets its running mean, which settles where
    only those leave who lose least. The penalty of the moment comes back as its weight rises.
    """

    def __init__(self, graph: ChoiceGraph, congestion: RisingPenalty) -> None:
        crowd = float(np.clip(np.median(graph.capacities), 1, min(len(graph.ends), _MANY_ON_AN_ARC)))
        self._pace, self._weight = (_FEW_ON_AN_ARC / crowd) ** 2, congestion.weight
        self._room = graph.capacities[:, None] * (1 + 1e-6)
        self._means: dict[int, Floats] = {}

    def weighted(self, group: int, penalty: Floats, volumes: Floats, temperature: float) -> Floats:
        """What the group meets in place of α E_load."""
        # An arc that is too narrow for a request alone is full to it from the start.
        penalty = np.maximum(penalty, volumes > self._room)
        share = min(self._pace * max(temperature, 3 * FROZEN), 1)
        mean = self._means[group] = (1 - share) * self._means.get(group, penalty) + share * penalty
        if temperature <= LOWEST_TEMPERATURE:
            # In the end a slight overload is as bad as any.
            penalty = np.minimum(100 * penalty, 1)
        first, now, last = self._weight(math.inf), self._weight(temperature), self._weight(0)
        return first * mean + (now - first) * now / last * penalty


class RisingPenalty:
    """The paper's α, and no prices.

    Where a few arcs cost far more than 1, a detour over them can cost more than α, and a large request pays
    next to nothing for a slight overload. The weight then rises, by the factor ``most`` in the end, but only
    once the ordinary choices have frozen.
    """

    def __init__(self, graph: ChoiceGraph, alpha: float, most: float) -> None:
        self.prices: Floats = np.zeros(graph.choice_count)
        self._alpha, self._most = alpha, most

    def weight(self, temperature: float) -> float:
        if temperature <= LOWEST_TEMPERATURE:
            return self._alpha * self._most
        return self._alpha * min(max(FROZEN / temperature, 1), self._most)

    def observe(self, load: Floats, temperature: float) -> None:
        pass
