"""Local improvement of a routing: repair overloads, then apply small moves until none helps."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import product

from pottsroute.model import Problem, Route, Run
from pottsroute.model.arrays import Floats
from pottsroute.potts.graph import cost_scale
from pottsroute.potts.plus.routing import Routing

# Passes without progress before a repair, or a walk across ties, is given up.
_REPAIR_PATIENCE = 25
_TIE_PATIENCE = 6
_ROUNDING = 1e-10
# How many requests in a row may push another off a full arc.
_CHAIN = 3


@dataclass
class Polished:
    """The outcome. ``steps`` holds a caption and the routes after each move, if they were asked for."""

    routes: list[list[int]]
    cost: float
    overload: float
    steps: list[tuple[str, list[list[int]]]] = field(default_factory=list)


class Polisher:
    """Improves routings of one problem. It has no neurons and makes no use of where a routing came from."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._routing = Routing(problem)
        self._scale = cost_scale(problem.network.costs)

    def polish(self, routes: Sequence[Route], prices: Floats, run: Run, bound: float = 0.0) -> Polished:
        """Improve ``routes``, which must be complete trees but may overload arcs.

        ``prices``, for each arc and in the user's units, hint at what it costs to clear a place on it.
        The polish ends early if it reaches the lower ``bound``.
        """
        routing = self._routing
        routing.load(routes)
        self._run, self._prices, self._bound = run, prices.tolist(), bound * (1 + _ROUNDING)
        self._steps: list[tuple[str, list[list[int]]]] = []
        self._repair()
        if not routing.overloaded:
            self._forbidding = routing.fines = [math.inf] * len(routing.costs)
            self._descend()
        polished = routing.routes()
        cost = math.fsum(routing.costs[arc] for route in polished for arc in route)
        return Polished(polished, cost, routing.overload, self._steps)

    def _repair(self) -> None:
        """Raise the fine on each overloaded arc until one of its users would rather go around."""
        routing, least, patience = self._routing, math.inf, _REPAIR_PATIENCE
        routing.fines = [price + 0.01 * self._scale for price in self._prices]
        while routing.overloaded and patience and not self._stopped():
            for arc in sorted(routing.overloaded):
                if arc in routing.overloaded and not self._run.over:
                    self._attempt("Moved a request off an overloaded arc", self._evict, arc)
                    routing.fines[arc] = 1.5 * routing.fines[arc] + 0.03 * self._scale
            patience = _REPAIR_PATIENCE if routing.overload < least else patience - 1
            least = min(least, routing.overload)

    def _descend(self) -> None:
        """Try every move everywhere, again and again. Equal costs may be swapped, to get across ties."""
        routing, requests, patience = self._routing, range(len(self._problem.requests)), _TIE_PATIENCE
        moves = [
            ("took a cheaper path", self._exchange, self._key_nodes, False),
            ("gained a fork", self._insert, self._outside_nodes, True),
            ("dropped or moved a fork", self._dissolve, self._forks, True),
        ]
        if len(requests) > 1:
            moves.append(("took a full arc, and others made room", self._displace, self._key_nodes, False))
        while patience and routing.cost > self._bound:
            before, cost = routing.routes(), routing.cost
            for (caption, move, places, ties), request in product(moves, requests):
                if self._stopped():
                    return
                for node in self._run.rng.permutation(places(request)).tolist():
                    # Earlier moves may have taken the node into the tree, or out of it.
                    if (node in routing.entries[request]) != (move == self._insert) and not self._run.over:
                        self._attempt(f"Request {request + 1} {caption}", move, request, node, ties=ties)
            if routing.routes() == before:
                return
            patience = _TIE_PATIENCE if routing.cost < cost * (1 - _ROUNDING) else patience - 1

    def _attempt(self, caption: str, move: Callable[..., bool], *place: int, ties: bool = False) -> None:
        """Keep the move if it lowers the value, or with ``ties`` if it leaves it the same."""
        routing = self._routing
        mark, value = routing.mark(), routing.value
        ceiling = value * (1 + _ROUNDING / 1000 if ties else 1 - _ROUNDING)
        if not move(*place, ceiling) or routing.value >= ceiling:
            routing.undo(mark)
            return
        routing.commit()
        if self._run.record and routing.value < value * (1 - _ROUNDING):
            self._steps.append((caption, routing.routes()))

    def _stopped(self) -> bool:
        return self._run.report(0.0, "Polishing")

    def _key_nodes(self, request: int) -> list[int]:
        return [
            node for node in sorted(self._routing.entries[request]) if self._routing.is_key(request, node)
        ]

    def _forks(self, request: int) -> list[int]:
        return [node for node in self._key_nodes(request) if node in self._routing.children[request]]

    def _outside_nodes(self, request: int) -> list[int]:
        routing = self._routing
        if len(routing.receivers[request]) == 1:
            return []
        feeding = {routing.tails[arc] for node in routing.entries[request] for arc in routing.arcs_in[node]}
        return sorted(feeding - {routing.senders[request], *routing.entries[request]})

    def _exchange(self, request: int, node: int, ceiling: float) -> bool:
        """Replace the path that leads to a key node."""
        self._routing.cut(request, node)
        return self._routing.reconnect(request, node, ceiling)

    def _dissolve(self, request: int, node: int, ceiling: float) -> bool:
        """Remove every path that meets at a node, and join the pieces again one by one."""
        routing = self._routing
        orphans = [
            routing.key_below(request, child) for child in sorted(routing.children[request].get(node, ()))
        ]
        orphans += [node] if node in routing.receivers[request] else []
        for orphan in orphans:
            routing.cut(request, orphan)
        self._run.rng.shuffle(orphans)
        return all(routing.reconnect(request, orphan, ceiling) for orphan in orphans)

    def _insert(self, request: int, node: int, ceiling: float) -> bool:
        """Let a node outside the tree feed every tree node that it can feed more cheaply."""
        routing, fed = self._routing, 0
        for arc in routing.arcs_out[node]:
            head = routing.heads[arc]
            if head in routing.entries[request] and routing.loads[arc] < routing.capacities[arc]:
                mark, before = routing.mark(), routing.cost
                routing.cut(request, head, arc)
                if routing.cost < before:
                    fed += 1
                else:
                    routing.undo(mark)
        return fed > 1 and routing.reconnect(request, node, ceiling)

    def _displace(self, request: int, node: int, ceiling: float) -> bool:
        """Exchange a path as if full arcs could be bought at their price, then move others off them."""
        routing = self._routing
        routing.cut(request, node)
        routing.fines = self._prices
        done = routing.reconnect(request, node, ceiling)
        for link in range(_CHAIN):
            if link == _CHAIN - 1:
                routing.fines = self._forbidding
            for arc in sorted(routing.overloaded):
                done = done and (arc not in routing.overloaded or self._evict(arc, ceiling, request))
        routing.fines = self._forbidding
        return done

    def _evict(self, arc: int, ceiling: float, spared: int | None = None) -> bool:
        """Reroute the user of an overloaded arc that minds least."""
        routing, best = self._routing, None

        def reroute(request: int, ceiling: float) -> bool:
            orphan = routing.key_below(request, routing.heads[arc])
            routing.cut(request, orphan)
            return routing.reconnect(request, orphan, ceiling, avoid=arc)

        for request in routing.users(arc):
            mark = routing.mark()
            if request != spared and reroute(request, ceiling) and routing.value < ceiling:
                best, ceiling = request, routing.value
            routing.undo(mark)
        return best is not None and reroute(best, math.inf)
