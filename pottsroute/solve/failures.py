"""What the loss of a link does to a routing: one cut healed, and every single failure ranked."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import compress
from typing import Any, Literal

import numpy as np

from pottsroute.model import (
    InputError,
    Label,
    Network,
    Parameters,
    Problem,
    Progress,
    ProgressCallback,
    Result,
)
from pottsroute.model.arrays import flattened
from pottsroute.model.legality import ROUNDING
from pottsroute.solve.judge import from_senders
from pottsroute.solve.losses import cut_off, make_room, proved_loss, shed
from pottsroute.solve.pipeline import solve

__all__ = ["Failure", "Healing", "heal", "single_failures"]

Link = tuple[Label, Label]


@dataclass(frozen=True)
class Failure:
    """What was lost when links were cut.

    Attributes:
        links: each as its two ends. ``link`` is the first, and in ``single_failures`` the only one.
        carried: the load on them before the cut, both ways added.
        unrouted: the volume of the ``unrouted_requests`` (positions from 0), for which no room was found.
        proved_lost: a volume that every routing must leave out. The truth is between this and ``unrouted``.
        extra_cost: what the requests that are still routed cost more than before.
        moved: how many of those changed their route.
    """

    links: tuple[Link, ...]
    carried: float = 0.0
    unrouted: float = 0.0
    proved_lost: float = 0.0
    extra_cost: float = 0.0
    moved: int = 0
    unrouted_requests: tuple[int, ...] = field(default=(), repr=False)

    @property
    def link(self) -> Link:
        return self.links[0]

    @property
    def status(self) -> Literal["healed", "lost", "not-found"]:
        """ "lost" is proved. "not-found" is the method's failure: a complete routing may exist."""
        return "lost" if self.proved_lost else "not-found" if self.unrouted_requests else "healed"


@dataclass(frozen=True, eq=False)
class Healing:
    """``result`` is the method's own, for the requests that the cut left connected, or None if there are
    none. ``routes`` is a legal routing, as arc numbers, in which the unrouted requests have no arcs."""

    failure: Failure
    result: Result | None
    routes: list[list[int]]


def single_failures(
    subject: Problem | Result,
    method: str | None = None,
    seed: int = 0,
    time_limit: float | None = None,
    *,
    parameters: Parameters | Mapping[str, Any] | None = None,
    progress: ProgressCallback | None = None,
) -> list[Failure]:
    """Cut each link in turn and heal the routing. The worst come first: by volume unrouted, then extra cost.

    Args:
        subject: a legal result to go on from, or a problem, which is solved first.
        method: by default the result's own, or "potts-plus" for a problem.
        time_limit: seconds for each solve.
        progress: returning True stops it, and the links that were finished by then are returned.

    >>> from pottsroute import Network, Problem, Request
    >>> network = Network.from_arcs([("a", "b", 1, 1), ("b", "c", 1, 1), ("b", "d", 2, 1), ("d", "c", 2, 1)])
    >>> failures = single_failures(Problem(network, [Request("a", ["c"])]))
    >>> [(failure.link, failure.status, failure.extra_cost) for failure in failures[:2]]
    [(('a', 'b'), 'lost', 0.0), (('b', 'c'), 'healed', 3.0)]
    """
    stopped, fraction, doing = False, 0.0, "Routing the whole network"

    def watch(_: Progress | None = None) -> bool:
        nonlocal stopped
        stopped = stopped or bool(progress and progress(Progress(fraction, doing)))
        return stopped

    options: dict[str, Any] = {"seed": seed, "time_limit": time_limit, "parameters": parameters}
    before = subject
    if not isinstance(before, Result):
        before = solve(before, method or "potts-plus", progress=watch, **options)
    network, failures = before.problem.network, []
    for number, (first, second) in enumerate(network.links.tolist()):
        fraction, doing = number / network.link_count, f"Link {number + 1:,} of {network.link_count:,}"
        if watch():
            break
        link = (network.labels[first], network.labels[second])
        failure = heal(before, [link], method, progress=watch, **options).failure
        if not stopped:
            failures.append(failure)
    return sorted(failures, key=lambda failure: (-failure.unrouted, -failure.extra_cost, -failure.carried))


def heal(
    before: Result,
    links: Iterable[Link],
    method: str | None = None,
    progress: ProgressCallback | None = None,
    **options: Any,
) -> Healing:
    """Cut the links and go on from a legal result. ``options`` are those of ``solve``."""
    if not before.legal:
        raise InputError(f"A cut is judged against a legal routing, and there is none. {before.message}")
    problem, links = before.problem, tuple(links)
    network, volumes, arcs = problem.network, problem.volumes, link_arcs(problem.network, links)
    carried = math.fsum(before.loads.get(network.arc_labels(arc), 0) for arc in arcs)
    if not carried:
        return Healing(Failure(links), before, before.route_arcs)
    after = _closed(problem, arcs)
    parted = cut_off(after, after.network.capacities > 0)
    kept = np.flatnonzero(~parted).tolist()
    routes: list[list[int]] = [[] for _ in problem.requests]
    result, proved = None, math.fsum(volumes[parted].tolist())
    if kept:
        rest = after.with_requests(problem.requests[number] for number in kept) if parted.any() else after
        result = solve(rest, method or before.method, start=before, progress=progress, **options)
        found = result.route_arcs
        if not result.legal:
            found = [[] if set(arcs) & set(before.route_arcs[n]) else before.route_arcs[n] for n in kept]
            if not (progress and progress(Progress(1.0, "Counting what is lost"))):
                found, short = _salvaged(result, found)
                proved += short
        for number, route in zip(kept, found, strict=True):
            routes[number] = route
    return Healing(_failure(before, links, carried, routes, float(proved)), result, routes)


def link_arcs(network: Network, links: Iterable[Link]) -> list[int]:
    """The numbers of the arcs of these links, in both directions."""
    ends = [(network.index(first), network.index(second)) for first, second in links]
    arcs = (network.arc_between(*way) for pair in ends for way in (pair, pair[::-1]))
    return [arc for arc in arcs if arc is not None]


def _closed(problem: Problem, arcs: list[int]) -> Problem:
    """Unlike removing the arcs, this keeps every arc's number."""
    capacities = problem.network.capacities.copy()
    capacities[arcs] = 0
    return problem.with_arcs(problem.network.costs, capacities)


def _salvaged(attempt: Result, untouched: list[list[int]]) -> tuple[list[list[int]], float]:
    """The most that can be kept of a failed attempt or of the routes before it, and the proved loss."""
    problem, failed = attempt.problem, set(attempt.failed_requests)
    whole = [[] if number in failed else route for number, route in enumerate(attempt.route_arcs)]
    best = max(
        (shed(problem, routes) for routes in (whole, untouched)),
        key=lambda routing: (math.fsum(compress(routing.volumes, routing.entries)), -routing.cost),
    )
    short = proved_loss(problem, best)
    if short or attempt.status == "infeasible":
        # Requests are left out whole, so any shortage costs at least the smallest.
        short = max(short, problem.volumes.min())
        # Without a proof, what is left out is the method's own failure, and is shown as that.
        best = make_room(problem, best.routes())
    # In order from the sender, as a path is read.
    return from_senders(problem, best.routes()).lists, short


def _failure(
    before: Result, links: tuple[Link, ...], carried: float, routes: list[list[int]], proved: float
) -> Failure:
    problem = before.problem
    routed = np.array([bool(route) for route in routes])
    requests, arcs = flattened(routes)
    costs = np.bincount(requests, problem.network.costs[arcs], len(routes)) * problem.volumes
    extra = math.fsum((costs - before.route_costs)[routed].tolist())
    unrouted = math.fsum(problem.volumes[~routed].tolist())
    return Failure(
        links,
        carried,
        unrouted,
        min(proved, unrouted),
        0.0 if abs(extra) <= ROUNDING * before.cost else extra,
        sum(bool(new) and set(new) != set(old) for old, new in zip(before.route_arcs, routes, strict=True)),
        tuple(np.flatnonzero(~routed).tolist()),
    )
