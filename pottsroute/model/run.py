"""What a method is given (``Run``) and what it hands back (``Attempt``)."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.legality import Route
from pottsroute.model.network import Network
from pottsroute.model.recording import MAX_BYTES, Recording

_REPORT_SECONDS = 0.02
_GRACE_SECONDS = 0.2


@dataclass(frozen=True)
class Progress:
    """How far a solve has come: a fraction from 0 to 1, and a few words."""

    fraction: float
    message: str


# Called often during a solve. Returning True stops it with the best found so far.
ProgressCallback = Callable[[Progress], bool | None]


@dataclass(frozen=True, eq=False)
class Start:
    """An earlier state to go on from, in the numbering of the problem that is being solved.

    Attributes:
        network: the earlier network, on the nodes of the present one.
        routes: what is left of each request's earlier route, without the arcs that are gone or closed.
        rows: each request's row in ``neurons`` and ``loads``; -1 for a request that is new.
        neurons, loads: those of the frame, shape (rows, arcs), and 0 on new arcs. They come before
            ``routes``, and are None when the start is a routing.
        prices: for each arc, in the user's units.
        temperature: to go on at; None for the method's lowest.
        hold: sweeps to stay at that temperature.
    """

    network: Network
    routes: Sequence[Route]
    rows: Ints
    neurons: Floats | None = None
    loads: Floats | None = None
    prices: Floats | None = None
    temperature: float | None = None
    hold: int = 0


@dataclass
class _Attention:
    """Shared by a run and its shares, so that stopping one stops all."""

    stopped: bool = False
    last_progress: Progress = Progress(0.0, "Setting up")
    next_report: float = 0.0


@dataclass(frozen=True)
class Run:
    """The randomness, time and attention that a method may use.

    Attributes:
        deadline: on the ``time.perf_counter`` clock; infinite without a time limit.
        record_bytes: the memory a recording may take.
        multicast: the whole problem is a multicast, even if this part of it is not. Neurons then point
            toward the sender in every part, so the parts' recordings can be joined.
        start: the earlier state to go on from, if there is one.
    """

    rng: np.random.Generator
    deadline: float = math.inf
    record: bool = False
    record_bytes: int = MAX_BYTES
    progress: ProgressCallback | None = None
    multicast: bool = False
    start: Start | None = None
    _span: tuple[float, float] = (0.0, 1.0)
    _attention: _Attention = field(default_factory=_Attention)

    @property
    def timed(self) -> bool:
        return math.isfinite(self.deadline)

    @property
    def seconds_left(self) -> float:
        return max(0.0, self.deadline - time.perf_counter())

    @property
    def stopped(self) -> bool:
        """The caller asked to stop."""
        return self._attention.stopped

    @property
    def over(self) -> bool:
        """The caller asked to stop, or the time is up."""
        return self._attention.stopped or time.perf_counter() >= self.deadline

    def report(self, fraction: float, message: str) -> bool:
        """Tell the caller how far the method is. True means stop now."""
        if self.progress is not None:
            self._attention.last_progress = Progress(self._overall(fraction), message)
            self._attention.next_report = 0
        return self.hurry()

    def hurry(self) -> bool:
        """True means stop now. Cheap enough for an inner loop: it asks the caller only now and then."""
        attention, now = self._attention, time.perf_counter()
        if self.progress is not None and now >= attention.next_report:
            attention.next_report = now + _REPORT_SECONDS
            attention.stopped |= bool(self.progress(attention.last_progress))
        return attention.stopped or now >= self.deadline

    def with_grace(self) -> Run:
        """A run for finding a first routing, which is worth more than a deadline met to the millisecond."""
        return replace(self, deadline=self.deadline + _GRACE_SECONDS)

    def share(self, start: float, end: float, time_share: float = 1.0) -> Run:
        """A run for one stage: it fills ``start`` to ``end`` of the progress, in a share of the time left."""
        deadline = self.deadline - (1 - time_share) * self.seconds_left if self.timed else math.inf
        return replace(self, deadline=deadline, _span=(self._overall(start), self._overall(end)))

    def _overall(self, fraction: float) -> float:
        low, high = self._span
        return low + (high - low) * min(max(fraction, 0.0), 1.0)


@dataclass(frozen=True)
class Attempt:
    """A method's answer before the legality check.

    Attributes:
        routes: arc numbers for each request; partial or empty where the method failed.
        optimal: the method proved that these routes, if legal, cannot be beaten.
        infeasible: if the method proved that no legal routing exists, the reason as a sentence.
        lower_bound: a proven bound on the optimum, in the user's units.
        notes: sentences for the user.
        prices: for each arc, what one more unit of capacity would save, in the user's units.
    """

    routes: Sequence[Route]
    optimal: bool = False
    infeasible: str | None = None
    lower_bound: float | None = None
    recording: Recording | None = None
    notes: tuple[str, ...] = ()
    prices: Floats | None = None
