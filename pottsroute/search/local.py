"""The one local search: repair overloads, then apply small moves until none helps."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from pottsroute.model import Problem, Run
from pottsroute.model.legality import ROUNDING, contested
from pottsroute.search.graph import weight_of
from pottsroute.search.moves import DISPLACE, DISSOLVE, EXCHANGE, INSERT, REBUILD, REGROW, REWIRE, Move, evict
from pottsroute.search.routing import Routing

# Passes without progress before a repair, or a walk across ties, is given up.
_REPAIR_PATIENCE = 40
_TIE_PATIENCE = 6
_NOBODY = -1
# How much dearer a shake makes an arc at first, at most.
_NOISE = 0.25


class LocalSearch:
    """Improves ``routing``. It has no neurons and makes no use of where a routing came from.

    Attributes:
        prices: for each arc, in the user's units, a hint at what it costs to clear a place on it.
        bids: a random share of each price, which a request offers for such a place in this pass.
        bound: a lower bound on the cost. The search ends when it gets there.
        watch: called after each improvement, with a caption and the request that it is about.
    """

    def __init__(self, problem: Problem, run: Run) -> None:
        self.routing, self.run = Routing(problem), run
        self.prices = self.bids = [0.0] * problem.network.arc_count
        self.bound = 0.0
        self.watch: Callable[[str, int | None], None] = lambda caption, request: None
        self.moves = [REGROW, REWIRE, EXCHANGE, INSERT, DISSOLVE]
        self.moves += [REBUILD, DISPLACE] if contested(problem) else []

    def polish(self, grace: bool = False) -> None:
        """Make the routing legal if that can be done, and then cheaper. Its trees must be complete.

        With ``grace``, the first and quickest steps may take a moment beyond the deadline.
        """
        routing, requests, run = self.routing, range(len(self.routing.senders)), self.run
        self.run = run.with_grace() if grace else run
        self._repair()
        if not routing.overloaded:
            # Far from a local optimum, whole trees improve much faster than their paths one by one.
            self.descend(requests, (REGROW, REWIRE), 1, self.bound)
        self.run = run
        if not routing.overloaded:
            self.descend(requests, self.moves, _TIE_PATIENCE, self.bound)

    def polish_roughly(self) -> float:
        """Repair, and make one pass of the quick moves. The cost then tells if a full polish is worth it."""
        routing = self.routing
        self._repair()
        if routing.overloaded:
            return math.inf
        quick = [move for move in self.moves if move not in (REGROW, REWIRE, REBUILD)]
        self.descend(range(len(routing.senders)), quick, 0, self.bound)
        return routing.cost

    def shake(self, passes: int, run: Run) -> None:
        """Leave a legal routing's local optimum: make passes under noisy costs, and keep the best."""
        routing = self.routing
        requests, costs, watch = range(len(routing.senders)), routing.graph.costs, self.watch
        best, least, seconds = routing.routes(), routing.cost, run.seconds_left
        if routing.overloaded or not seconds:
            return
        self.watch = lambda caption, request: None
        for left in np.linspace(1, 0, passes).tolist():
            if run.hurry() or least <= self.bound * (1 + ROUNDING):
                break
            strength = min(left, run.seconds_left / seconds) if run.timed else left
            routing.charge((costs * run.rng.uniform(1, 1 + strength * _NOISE, len(costs))).tolist(), math.inf)
            self.descend(requests, [move for move in self.moves if move not in (REGROW, REWIRE)], 0, 0.0)
            routing.charge(costs, math.inf)
            if routing.cost < least * (1 - ROUNDING):
                best, least = routing.routes(), routing.cost
                watch("A search under slightly altered costs found cheaper routes", None)
        self.watch = watch
        routing.load(best)
        self.polish()

    def mend(self, request: int) -> bool:
        """Complete a route that has lost arcs, or has none. False if some receiver has no way."""
        routing = self.routing
        graph, entries = routing.graph, routing.entries[request]
        routing.place(request, graph.pruned(entries, routing.receivers[request]))
        tops = {*routing.fanouts[request], *routing.receivers[request]} - {routing.senders[request], *entries}
        orphans = [routing.key_below(request, top) for top in sorted(tops)]
        for orphan in orphans:
            routing.cut(request, orphan)
        whole = all(routing.reconnect(request, orphan) for orphan in orphans)
        routing.commit()
        return whole

    def descend(self, requests: Iterable[int], moves: Sequence[Move], patience: int, bound: float) -> None:
        """Try every move everywhere, for ``patience`` passes after the last gain; with 0, just once."""
        routing, run, left = self.routing, self.run, patience or 1
        while left and routing.value > bound * (1 + ROUNDING):
            before, changed = routing.value, False
            if DISPLACE in moves:
                self.bids = (self.prices * run.rng.random(len(self.prices))).tolist()
            for request in requests:
                for move in moves if not run.hurry() and self._could_gain(request) else ():
                    places = move.places(routing, request)
                    run.rng.shuffle(places)
                    for node in places:
                        if run.hurry():
                            return
                        changed |= self.attempt(move, request, node, ties=move.ties and patience > 1)
            if not changed:
                return
            left = patience if routing.value < before * (1 - ROUNDING) else left - 1

    def attempt(self, move: Move, request: int, place: int, ties: bool = False) -> bool:
        """Keep the move if it lowers the value, or with ``ties`` if it leaves it the same."""
        routing = self.routing
        mark, value = routing.mark(), routing.value
        ceiling = value * (1 + ROUNDING / 1000 if ties else 1 - ROUNDING)
        if not move.apply(self, request, place, ceiling) or routing.value >= ceiling:
            routing.undo(mark)
            return False
        changed = routing.commit()
        if routing.value < value * (1 - ROUNDING):
            self.watch(move.caption, None if request == _NOBODY else request)
        return changed

    def _could_gain(self, request: int) -> bool:
        routing = self.routing
        if len(routing.receivers[request]) > 1 or routing.overloaded:
            return True
        paid = weight_of(routing.weights, routing.entries[request].values())
        return paid > routing.shortest_cost(request) * (1 + ROUNDING)

    def _repair(self) -> None:
        """Raise the fine on each overloaded arc until one of its users would rather go around.

        All other fines rise too, more slowly, or a crossing of two trees would only move to the next arc.
        Afterwards the routing is charged its true costs, and no new overload is allowed.
        """
        routing, run, least, patience = self.routing, self.run, math.inf, _REPAIR_PATIENCE
        routing.charge(routing.graph.costs, 0.0)
        eviction = Move("Moved a request off an overloaded arc", lambda routing, request: [], evict)
        unit = routing.typical_cost() if routing.overloaded else 0.0
        least_fine = 0.04 * unit
        routing.fines = [price + least_fine for price in self.prices]
        while routing.overloaded and patience and not run.hurry():
            for arc in sorted(routing.overloaded):
                if arc in routing.overloaded and not run.hurry():
                    self.attempt(eviction, _NOBODY, arc)
                    routing.fines[arc] = 1.5 * routing.fines[arc] + 0.12 * unit
            # Before it gives up, the fine outgrows even a long way round.
            least_fine *= 1.08 if patience > _REPAIR_PATIENCE // 4 else 2
            routing.fines = np.maximum(routing.fines, least_fine).tolist()
            patience = _REPAIR_PATIENCE if routing.overload < least else patience - 1
            least = min(least, routing.overload)
        routing.charge(routing.graph.costs, math.inf)
