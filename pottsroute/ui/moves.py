"""Routes in words, and which of them differ between two routings of the same requests."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from pottsroute.model import Arc, Request, Result


@dataclass(frozen=True)
class Move:
    """A request, counted from 0, whose route changed. If it is no longer routed, it has no extra cost."""

    request: int
    before: list[Arc]
    after: list[Arc] | None
    extra_cost: float | None
    used_cut: bool


def moves(before: Result, after: Sequence[list[int]], cut_arcs: Collection[int]) -> list[Move]:
    """The routes that moved. Equal requests that only swap their routes have not moved."""
    network, requests = before.problem.network, before.problem.requests
    old, new = (
        [(request, frozenset(arcs)) for request, arcs in zip(requests, routes, strict=True)]
        for routes in (before.route_arcs, after)
    )
    arrivals: dict[Request, list[int]] = {}
    for number in _unmatched(new, old):
        arrivals.setdefault(requests[number], []).append(number)
    found = []
    for number in _unmatched(old, new):
        route = after[arrivals[requests[number]].pop(0)]
        extra = requests[number].volume * float(network.costs[route].sum()) - before.route_costs[number]
        found.append(
            Move(
                number,
                before.routes[number],
                [network.arc_labels(arc) for arc in route] or None,
                extra if route else None,
                any(arc in cut_arcs for arc in before.route_arcs[number]),
            )
        )
    return found


def route_text(route: Sequence[Arc] | None) -> str:
    """A route's nodes in order, with a semicolon before each further branch.

    >>> route_text([("a", "b"), ("b", "c"), ("b", "d")])
    'a → b → c; b → d'
    """
    if route is None:
        return "not routed"
    text, last = "", None
    for tail, head in route:
        text += f" → {head}" if text and tail == last else f"; {tail} → {head}"
        last = head
    return text.removeprefix("; ")


def _unmatched(
    routes: list[tuple[Request, frozenset[int]]], others: list[tuple[Request, frozenset[int]]]
) -> list[int]:
    spare = Counter(other for route, other in zip(routes, others, strict=True) if route != other)
    numbers = []
    for number, (route, other) in enumerate(zip(routes, others, strict=True)):
        if route != other:
            spare[route] -= 1
            if spare[route] < 0:
                numbers.append(number)
    return numbers
