"""Frames of a solve, kept for the player and the neuron inspector.

Every array is indexed by the network's own arcs, in the direction the signal travels. Where an array
has rows, there is one for each request, unless ``Recording.rows`` puts requests together.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from pottsroute.model.arrays import Bools, Floats, Ints, flattened
from pottsroute.model.legality import Route, allowed
from pottsroute.model.network import Network
from pottsroute.model.problem import Problem

MAX_BYTES = 128 * 2**20
MAX_FRAMES = 600
# Unicasts are taken by destination if they are this many; with volumes sooner, if that joins several a row.
MANY_REQUESTS, _MANY_VOLUMES, _REQUESTS_PER_ROW = 500, 100, 4

# "anneal": a sweep of the neurons. "polish": a local improvement after annealing.
# "step": a step of a method without neurons. "final": the routing that is returned.
Phase = Literal["anneal", "polish", "step", "final"]


@dataclass(frozen=True, eq=False)
class Energies:
    """The terms of each choice's energy, as the solver computed them in its normalised units.

    energy = arc_cost + price + distance + load + loop + shared. The neuron moved the share ``step`` of the
    way to the Boltzmann distribution over these energies and the escape's. Values given for each arc
    differ only between subnetworks that were annealed separately.
    """

    arc_cost: Floats  # (arcs,); infinite on a closed arc
    price: Floats  # (arcs,)
    distance: Floats  # (requests, arcs): the distance ahead; infinite where the arc is no choice
    load: Floats  # (requests, arcs), times alpha
    loop: Floats  # (requests, arcs), times gamma
    escape: Floats  # (arcs,): the escape's energy at the node that owns the arc
    temperature: Floats  # (arcs,)
    step: Floats  # (arcs,)
    shared: Floats | None = None  # (requests, arcs); potts-plus: minus what the other receivers pay
    unit: Floats | None = None  # (arcs,): the cost, in the user's units, that counts as 1 here


@dataclass(frozen=True, eq=False)
class Frame:
    """One moment of a solve. Only "anneal" frames have a temperature, neurons and energies.

    A caption about one request holds that ``request`` as data, and "{request}" in its place. Only the
    result's own frames have it in words, since a subnetwork numbers its requests differently.
    """

    phase: Phase
    loads: Floats  # (rows, arcs): the share of the row's volume, 0 to 1
    cost: float  # expected, in the user's units
    overload: float  # expected volume above capacity, summed over the arcs
    caption: str = ""
    temperature: float = math.nan
    saturation: float = math.nan
    neurons: Floats | None = None  # (requests, arcs)
    escapes: Floats | None = None  # (requests, nodes): each neuron's escape component
    prices: Floats | None = None  # (arcs,), in the user's units
    energies: Energies | None = None
    request: int | None = None
    awake: Bools | None = None  # (nodes,): who updated in this sweep; None if all did
    informed: Bools | None = None  # (nodes,): who has heard of the change that this solve went on from

    @classmethod
    def of_routes(
        cls,
        network: Network,
        routes: Sequence[Route],
        phase: Phase,
        caption: str,
        volumes: Floats | None = None,
        rows: Ints | None = None,
    ) -> Frame:
        volumes = np.ones(len(routes)) if volumes is None else volumes
        requests, arcs = flattened(routes)
        if rows is None:
            loads: Floats = np.zeros((len(routes), network.arc_count), np.float16)
            loads[requests, arcs] = 1
        else:
            loads = np.zeros((rows.max() + 1, network.arc_count), np.float32)
            np.add.at(loads, (rows[requests], arcs), (volumes / np.bincount(rows, volumes)[rows])[requests])
        total = np.bincount(arcs, volumes[requests], network.arc_count)
        overload = (total - network.capacities)[total > allowed(network.capacities)].sum()
        return cls(phase, loads, float(total @ network.costs), float(overload), caption)

    @cached_property
    def nbytes(self) -> int:
        values = [*vars(self).values(), *(vars(self.energies).values() if self.energies else ())]
        return sum([value.nbytes for value in values if isinstance(value, np.ndarray)])


@dataclass(frozen=True, eq=False)
class Recording:
    """The frames in order. A result's recording ends with its "final" frame.

    Attributes:
        transposed: an arc's neuron component belongs to its head, which chooses where to get the signal
            from (multicast). Otherwise it belongs to its tail, which chooses where to send it.
        idle_arcs: after decomposition, the arcs of the subnetworks that no request crosses.
        rows: each request's row in the frames, if the unicasts to one destination share a row.
    """

    frames: tuple[Frame, ...]
    transposed: bool = False
    idle_arcs: Bools | None = None
    rows: Ints | None = None

    def row_volumes(self, problem: Problem) -> Floats:
        """The volume of each row, so that the load on the arcs is ``row_volumes @ frame.loads``."""
        return problem.volumes if self.rows is None else np.bincount(self.rows, problem.volumes).astype(float)


def rows_by_destination(problem: Problem) -> Ints | None:
    """``Recording.rows`` for routes: destinations in the order of their nodes, if the unicasts are many."""
    count = len(problem.requests)
    if count <= (_MANY_VOLUMES if problem.has_volumes else MANY_REQUESTS) or problem.kind.multicast:
        return None
    destinations, rows = np.unique(problem.ends.receivers, return_inverse=True)
    return (
        rows if count >= _REQUESTS_PER_ROW * len(destinations) / (2 if count > MANY_REQUESTS else 1) else None
    )


class Recorder:
    """Collects frames in bounded memory: when full, it drops every second one and records half as often."""

    def __init__(self, max_bytes: int = MAX_BYTES, max_frames: int = MAX_FRAMES) -> None:
        self._max_bytes, self._max_frames = max_bytes, max_frames
        self._frames: list[Frame] = []
        self._offered = 0
        self._stride = 1

    def offer(self, make_frame: Callable[[], Frame], keep: bool = False) -> None:
        """Build and store the frame if it is its turn, or if ``keep`` says that it must not be skipped."""
        self._offered += 1
        if not keep and (self._offered - 1) % self._stride:
            return
        frame = make_frame()
        room = max(2, min(self._max_frames, self._max_bytes // max(frame.nbytes, 1)))
        if len(self._frames) >= room:
            self._frames = self._frames[::2]
            self._stride *= 2
        self._frames.append(frame)

    @property
    def frames(self) -> tuple[Frame, ...]:
        return tuple(self._frames)
