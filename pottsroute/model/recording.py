"""Frames of a solve, kept for the player and the neuron inspector.

Every array is indexed by the network's own arcs, in the direction the signal travels.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pottsroute.model.arrays import Bools, Floats
from pottsroute.model.legality import Route
from pottsroute.model.network import Network

MAX_BYTES = 128 * 2**20
MAX_FRAMES = 600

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


@dataclass(frozen=True, eq=False)
class Frame:
    """One moment of a solve. Only "anneal" frames have a temperature, neurons and energies."""

    phase: Phase
    loads: Floats  # (requests, arcs), 0 to 1
    cost: float  # expected, in the user's units
    overload: float  # expected signals above capacity, summed over the arcs
    caption: str = ""
    temperature: float = math.nan
    saturation: float = math.nan
    neurons: Floats | None = None  # (requests, arcs)
    escapes: Floats | None = None  # (requests, nodes): each neuron's escape component
    prices: Floats | None = None  # (arcs,), in the user's units
    energies: Energies | None = None

    @classmethod
    def of_routes(cls, network: Network, routes: Sequence[Route], phase: Phase, caption: str) -> Frame:
        loads = np.zeros((len(routes), network.arc_count), dtype=np.float16)
        for row, route in zip(loads, routes, strict=True):
            row[list(route)] = 1
        total = loads.sum(axis=0, dtype=float)
        overload = np.maximum(total - network.capacities, 0).sum()
        return cls(phase, loads, float(total @ network.costs), float(overload), caption)

    @property
    def nbytes(self) -> int:
        values = [*vars(self).values(), *(vars(self.energies).values() if self.energies else ())]
        return sum(value.nbytes for value in values if isinstance(value, np.ndarray))


@dataclass(frozen=True, eq=False)
class Recording:
    """The frames in order. A result's recording ends with its "final" frame.

    Attributes:
        transposed: an arc's neuron component belongs to its head, which chooses where to get the signal
            from (multicast). Otherwise it belongs to its tail, which chooses where to send it.
        idle_arcs: after decomposition, the arcs of the subnetworks that no request crosses.
    """

    frames: tuple[Frame, ...]
    transposed: bool = False
    idle_arcs: Bools | None = None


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
