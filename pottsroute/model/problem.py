"""Requests, and the problem they make with a network."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from numbers import Real
from typing import NamedTuple

import numpy as np

from pottsroute.model.arrays import Floats, Ints, flattened
from pottsroute.model.errors import InputError
from pottsroute.model.limits import MAX_VOLUME, check_size
from pottsroute.model.network import Label, Network


class Kind(StrEnum):
    """The paper's four problem types."""

    SINGLE_UNICAST = "single unicast"
    MULTIPLE_UNICAST = "multiple unicast"
    SINGLE_MULTICAST = "single multicast"
    MULTIPLE_MULTICAST = "multiple multicast"

    @property
    def multicast(self) -> bool:
        return self in (Kind.SINGLE_MULTICAST, Kind.MULTIPLE_MULTICAST)


@dataclass(frozen=True, init=False, repr=False)
class Request:
    """One signal from a sender to one receiver (unicast) or several (multicast), over one path or tree.

    It takes up its ``volume`` on every arc that it uses, and pays the arc's cost for each unit.

    >>> print(Request("Oslo", ["Lund", "Kiel"]))
    Oslo → Lund, Kiel
    """

    sender: Label
    receivers: tuple[Label, ...]
    volume: float = 1.0

    def __init__(self, sender: Label, receivers: Iterable[Label] | Label, volume: float = 1.0) -> None:
        if isinstance(receivers, str) or not isinstance(receivers, Iterable):
            receivers = [receivers]
        listed = tuple({str(receiver): receiver for receiver in receivers}.values())
        if not listed:
            raise InputError(f"The request from {sender!r} has no receiver.")
        if str(sender) in map(str, listed):
            raise InputError(f"The request from {sender!r} lists its sender as a receiver.")
        if isinstance(volume, bool) or not isinstance(volume, float | Real) or not 0 < volume <= MAX_VOLUME:
            raise InputError(
                f"The request from {sender!r} has the volume {volume!r}. "
                f"A volume is a number above 0, and at most {MAX_VOLUME:g}."
            )
        object.__setattr__(self, "sender", sender)
        object.__setattr__(self, "receivers", listed)
        object.__setattr__(self, "volume", float(volume))

    def __repr__(self) -> str:
        volume = "" if self.volume == 1 else f", volume={self.volume!r}"
        return f"Request(sender={self.sender!r}, receivers={self.receivers!r}{volume})"

    def __str__(self) -> str:
        shown = ", ".join(map(str, self.receivers[:4]))
        more = len(self.receivers) - 4
        return f"{self.sender} → {shown}" + (f" and {more} more" if more > 0 else "")


class Ends(NamedTuple):
    """Node numbers: each request's sender, and all receivers, each with the request that asks for it."""

    senders: Ints
    askers: Ints
    receivers: Ints


@dataclass(frozen=True, init=False)
class Problem:
    """A network and the requests to route through it at the same time.

    ``notes`` is the import report: what a reader assumed, merged or left out.
    """

    network: Network
    requests: tuple[Request, ...]
    title: str = field(compare=False)
    description: str = field(compare=False)
    notes: tuple[str, ...] = field(compare=False, repr=False)

    def __init__(
        self,
        network: Network,
        requests: Iterable[Request] = (),
        title: str = "",
        description: str = "",
        notes: Iterable[str] = (),
    ) -> None:
        if not isinstance(network, Network):
            raise InputError(
                f"Expected a Network, not {type(network).__name__}. Network.from_networkx converts a graph."
            )
        if not isinstance(requests, Iterable):
            raise InputError(f"Expected a list of requests, not {type(requests).__name__}.")
        listed = tuple(requests)
        check_size(requests=len(listed))
        object.__setattr__(self, "network", network)
        object.__setattr__(
            self, "requests", tuple(_resolved(network, *item) for item in enumerate(listed, 1))
        )
        object.__setattr__(self, "title", title)
        object.__setattr__(self, "description", description)
        object.__setattr__(self, "notes", tuple(notes) or network.notes)

    @cached_property
    def terminals(self) -> tuple[tuple[int, tuple[int, ...]], ...]:
        """Each request as (sender, receivers) in node numbers."""
        index = self.network.index
        return tuple((index(r.sender), tuple(map(index, r.receivers))) for r in self.requests)

    @cached_property
    def ends(self) -> Ends:
        """``terminals`` as arrays."""
        senders = np.array([sender for sender, _ in self.terminals], np.intp)
        return Ends(senders, *flattened([receivers for _, receivers in self.terminals]))

    @cached_property
    def volumes(self) -> Floats:
        """Each request's volume."""
        volumes = np.array([request.volume for request in self.requests], float)
        volumes.flags.writeable = False
        return volumes

    @cached_property
    def has_volumes(self) -> bool:
        """Whether any volume differs from 1."""
        return bool((self.volumes != 1).any())

    @cached_property
    def kind(self) -> Kind:
        """One request with several receivers makes the whole problem a multicast."""
        several = len(self.requests) > 1
        if len(self.ends.receivers) > len(self.requests):
            return Kind.MULTIPLE_MULTICAST if several else Kind.SINGLE_MULTICAST
        return Kind.MULTIPLE_UNICAST if several else Kind.SINGLE_UNICAST

    def __hash__(self) -> int:
        return hash((self.network, self._requests_hash))

    @cached_property
    def _requests_hash(self) -> int:
        # Of numbers only: text hashes differently in the process that a problem is sent to.
        return hash((self.terminals, *self.volumes.tolist()))

    def with_requests(self, requests: Iterable[Request]) -> Problem:
        return Problem(self.network, requests, self.title, self.description, self.notes)

    def with_arcs(self, costs: Floats, capacities: Floats) -> Problem:
        """The same problem with another cost and capacity for each arc."""
        old, twin = self.network, copy(self)
        network = Network(old.labels, old.tails, old.heads, costs, capacities, old.positions, old.geographic)
        object.__setattr__(twin, "network", network)
        return twin


def _resolved(network: Network, number: int, request: Request) -> Request:
    """The request in the network's own labels."""
    if not isinstance(request, Request):
        raise InputError(f"Request {number} is {request!r}. Write Request(sender, [receivers]).")
    try:
        given = (request.sender, *request.receivers)
        own = tuple([network.labels[network.index(node)] for node in given])
    except InputError as error:
        raise InputError(f"Request {number}: {error}") from None
    same = own == given and list(map(type, own)) == list(map(type, given))
    return request if same else Request(own[0], own[1:], request.volume)
