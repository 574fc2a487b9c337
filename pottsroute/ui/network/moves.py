"""Which routes differ between two solves of the same requests."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from pottsroute.model import Arc, Request, Result


@dataclass(frozen=True)
class Move:
    """A request, counted from 0, whose route changed. ``after`` is None if it is no longer routed."""

    request: int
    before: list[Arc] | None
    after: list[Arc] | None
    cost_before: float
    cost_after: float
    used_cut: bool


def moves(before: Result, after: Result, cut_arcs: Collection[int]) -> list[Move]:
    """The routes that moved. Equal requests that only swap their routes have not moved."""
    requests = before.problem.requests
    old, new = (
        [(request, frozenset(arcs)) for request, arcs in zip(requests, result.route_arcs, strict=True)]
        for result in (before, after)
    )
    arrivals: dict[Request, list[int]] = {}
    for number in _unmatched(new, old):
        arrivals.setdefault(requests[number], []).append(number)
    found = []
    for number in _unmatched(old, new):
        partner = arrivals[requests[number]].pop(0)
        found.append(
            Move(
                number,
                None if number in before.failed_requests else before.routes[number],
                None if partner in after.failed_requests else after.routes[partner],
                before.route_costs[number],
                after.route_costs[partner],
                any(arc in cut_arcs for arc in before.route_arcs[number]),
            )
        )
    return found


def route_text(route: list[Arc] | None) -> str:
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
