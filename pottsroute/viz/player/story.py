"""What happens in a run, read from its frames: who gives way where, who settles, and what overflows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pottsroute.model import Frame, Recording, Request, Result, Resume
from pottsroute.model.arrays import Bools, Floats
from pottsroute.viz.player.rivalry import Detour, detours

MOST_EVENTS = 12
_MOST_DETOURS = 5
_MOST_SETTLING = 6
_LONGEST_PATH = 60
_NOTABLE_UTILISATION = 1.2
# A request has tried an arc once this share of it was there, and has taken it when _TAKEN stays.
_TRIED, _TAKEN = 0.1, 0.9
# An arc is full for a request when it has room for less than this share of it. So in moment.js.
_NO_ROOM = 0.1
# A share of a signal that is too small to follow further.
_TRACE = 1e-3


@dataclass(frozen=True)
class Event:
    """``frame`` is a position among the frames shown. The words stay in the caption for ``frames`` frames."""

    frame: int
    words: str
    request: int | None = None
    arc: int | None = None
    frames: int = 4


class _Retreat(NamedTuple):
    frame: int
    request: int
    arc: int
    tried: bool
    why: str


class Story:
    """The events in ``frames``, which end with the result's routing. ``totals`` are their arcs' loads."""

    def __init__(
        self,
        result: Result,
        recording: Recording,
        frames: Sequence[Frame],
        totals: Floats,
        start: Resume | None,
    ) -> None:
        self._start = start
        self._result, self._frames, self._totals = result, frames, totals
        self._problem, self._network = result.problem, result.problem.network
        self._rows, self._transposed = recording.rows, recording.transposed
        self._last = len(frames) - 1
        self._sweeps = np.array([frame.neurons is not None for frame in frames])

    @cached_property
    def detours(self) -> list[Detour]:
        return detours(self._result, self._totals[-1], _MOST_DETOURS)

    @cached_property
    def events(self) -> list[Event]:
        """In order, one to a frame. Most stay true to the end, so they may wait for a free frame."""
        retreats = list(self._giving_up())
        found = [*self._overload(), *self._news(), *retreats, *self._escapes(), *self._settling(retreats)]
        told: dict[int, Event] = {}
        for event in found:
            frame = next((n for n in range(event.frame, self._last) if n not in told), None)
            if frame is not None and len(told) < MOST_EVENTS:
                told[frame] = replace(event, frame=frame)
        return [told[frame] for frame in sorted(told)]

    @property
    def focus(self) -> int:
        """A request that has to give way, or else one that fails, or else the one with the longest route."""
        seen = [event.request for event in self.events if event.arc is not None and event.request is not None]
        givers = [detour.request for detour in self.detours]
        routes = self._result.route_arcs
        longest = max(range(len(routes)), key=lambda request: len(routes[request]), default=0)
        return [
            *(giver for giver in givers if giver in seen),
            *givers,
            *self._result.failed_requests,
            longest,
        ][0]

    def _giving_up(self) -> Iterator[Event]:
        """Two requests that leave one arc at about the same time do so in one sentence."""
        found = sorted(filter(None, map(self._given_up, self.detours)))
        while found:
            frame, request, arc, tried, why = found.pop(0)
            twin = next((o for o in found if o.frame <= frame + 2 and o[2:] == (arc, tried, why)), None)
            who, deed = self._name(request), "gives up" if tried else "keeps off"
            if twin:
                found.remove(twin)
                frame, (request, second) = twin.frame, sorted((request, twin.request))
                who, deed = f"{self._name(request)} and {self._name(second)}", deed.replace("s ", " ")
            yield Event(frame, f"{who} {deed} {self._network.arc_name(arc)}, which {why}.", request, arc)

    def _given_up(self, detour: Detour) -> _Retreat | None:
        request, arc = detour
        volume, capacity = self._problem.volumes[request], self._network.capacities[arc]
        shares = self._shares(request, [arc])[:, 0]
        room = capacity - (self._totals[:, arc] - volume * shares)
        left = _from_then_on(shares < max(shares.max() / 2, _TRIED))
        tried = bool(shares.max() >= _TRIED) or self._was_routed_over(request, arc)
        # After an intervention, a request that kept off the arc all along is no news.
        if left is None or (self._start and not tried):
            return None
        # It is told once the arc is full, or else once the request no longer fits.
        known = self._sweeps | (self._rows is None)
        moments = (np.flatnonzero((known & (room < share * volume))[left:-1]) for share in (_NO_ROOM, 1))
        frame = next((left + int(found[0]) for found in moments if len(found)), self._last)
        why = "is full" if room[frame] < _NO_ROOM * volume else "has too little room"
        return _Retreat(frame, request, arc, tried, why if capacity else "is cut")

    def _was_routed_over(self, request: int, arc: int) -> bool:
        """In the result that this solve went on from."""
        if self._start is None:
            return False
        before, asked = self._start.result, self._problem.requests[request]
        # Its number there is the same, or one more if a request has been dropped.
        own = [n for n in (request, request + 1) if before.problem.requests[n : n + 1] == (asked,)]
        return bool(own) and self._network.arc_labels(arc) in before.routes[own[0]]

    def _settling(self, retreats: list[Event]) -> Iterator[Event]:
        routes, givers = self._result.route_arcs, [detour.request for detour in self.detours]
        left = {event.request: event.frame for event in retreats}
        for request in range(len(routes)) if len(routes) <= _MOST_SETTLING else givers[:2]:
            frame = _from_then_on(self._shares(request, routes[request]).min(axis=1, initial=1) > _TAKEN)
            if frame and self._sweeps[frame] and request not in self._result.failed_requests:
                words = f"{self._name(request)} settles on {self._route_words(request)}."
                yield Event(max(frame, left.get(request, 0)), words, request)

    def _escapes(self) -> Iterator[Event]:
        for request in self._result.failed_requests[:2]:
            row = request if self._rows is None else self._rows[request]
            sender, receivers = self._problem.terminals[request]
            sources = list(receivers) if self._transposed else [sender]
            escaped = [
                frame.escapes is None or frame.escapes[row, sources].max() > 0.5 for frame in self._frames
            ]
            frame = _from_then_on(np.array(escaped))
            if frame is not None and self._frames[frame].escapes is not None:
                yield Event(frame, f"{self._name(request)} finds no way, and takes the escape.", request)

    def _overload(self) -> Iterator[Event]:
        capacities = self._network.capacities
        counted = (capacities > 0) & self._sweeps[:, None]
        shares = np.divide(self._totals, capacities, out=np.zeros_like(self._totals), where=counted)
        if shares.max(initial=0) < _NOTABLE_UTILISATION:
            return
        frame, arc = map(int, np.unravel_index(shares.argmax(), shares.shape))
        name = self._network.arc_name(arc)
        words = f"The worst overload: {name} is at {shares[frame, arc]:.0%} of its capacity."
        yield Event(frame, words, arc=arc, frames=1)
        relieved = _from_then_on((self._totals - 1.01 * capacities).max(axis=1) <= 0)
        if relieved is not None:
            yield Event(relieved, "Every arc's load is back at its capacity, or below.")

    def _news(self) -> Iterator[Event]:
        for number, frame in enumerate(self._frames):
            if frame.informed is not None and frame.informed.all():
                yield Event(number, "News of the change has reached every node.")
                return

    def _shares(self, request: int, arcs: Sequence[int]) -> Floats:
        """Shape (frames, arcs): the share of the request that is on each."""
        if self._rows is None:
            return np.array([frame.loads[request, list(arcs)] for frame in self._frames], float)
        routed = np.isin(arcs, self._result.route_arcs[request])
        # A destination's frame tells its requests apart only by its neurons. Without them the final route
        # stands in, and nothing is told.
        flows = (routed if f.neurons is None else self._flow(request, f)[list(arcs)] for f in self._frames)
        return np.array(list(flows), float)

    def _flow(self, request: int, frame: Frame) -> Floats:
        """The request's share on every arc, as the neurons of its destination pass it on from its sender."""
        assert self._rows is not None and frame.neurons is not None  # noqa: PT018
        network, neurons = self._network, frame.neurons[self._rows[request]].astype(float)
        sender, (receiver,) = self._problem.terminals[request]
        arriving, flow = np.eye(1, network.node_count, sender)[0], np.zeros(network.arc_count)
        for _ in range(4 * network.node_count):
            passed = arriving[network.tails] * neurons
            flow += passed
            arriving = np.bincount(network.heads, passed, network.node_count)
            arriving[receiver] = 0
            if arriving.sum() < _TRACE:
                break
        return flow.clip(max=1)

    def _name(self, request: int) -> str:
        """Without its volume, as the player names it."""
        asked = self._problem.requests[request]
        return str(Request(asked.sender, asked.receivers))

    def _route_words(self, request: int) -> str:
        route = self._result.routes[request]
        if len(self._problem.requests[request].receivers) > 1:
            return f"a tree of {len(route)} arcs"
        if len(route) == 1:
            return "the direct arc"
        path = ", ".join(str(head) for _, head in route[:-1])
        return f"the way through {path}" if len(path) <= _LONGEST_PATH else f"a route of {len(route)} arcs"


def _from_then_on(holds: Bools) -> int | None:
    """The first position from which it holds to the end."""
    return int(np.flatnonzero(~holds).max(initial=-1)) + 1 if holds[-1] else None
