"""The single multicast branch-and-bound of the paper's Appendix B, which also lists a request's routes.

The tree starts as the sender. Each receiver in turn builds a path backward, an arc at a time and avoiding
itself, until it meets the tree. Two bounds go beyond the paper: every receiver pays its cheapest entering
arc in advance, and a path is given up as soon as the distance left to the tree makes it too dear.
"""

import math
from collections.abc import Callable, Sequence
from heapq import heappop, heappush

from pottsroute.exact.descent import Branch
from pottsroute.model import Network


class Adjacency:
    """A network's open arcs at each node, as (arc, the node at its other end, cost)."""

    def __init__(self, network: Network) -> None:
        self.leaving: list[list[tuple[int, int, float]]] = [[] for _ in network.labels]
        self.entering: list[list[tuple[int, int, float]]] = [[] for _ in network.labels]
        columns = (network.tails, network.heads, network.costs, network.capacities)
        for arc, (tail, head, cost, capacity) in enumerate(zip(*(c.tolist() for c in columns), strict=True)):
            if capacity > 0:
                self.leaving[tail].append((arc, head, cost))
                self.entering[head].append((arc, tail, cost))


class TreeSearch:
    """Hands ``found`` every tree cheaper than ``limit``, once. ``found`` may lower the limit.

    Attributes:
        floor: no tree is cheaper than this.
        least_pruned: no tree that was passed over is cheaper than this.
    """

    def __init__(
        self,
        adjacency: Adjacency,
        sender: int,
        receivers: Sequence[int],
        limit: float,
        found: Callable[[float, list[int]], None],
    ) -> None:
        self.limit, self.least_pruned = limit, math.inf
        self._adjacency, self._receivers, self._found = adjacency, receivers, found
        nodes = len(adjacency.leaving)
        self._prepaid = [0.0] * nodes
        for node in receivers:
            self._prepaid[node] = min(cost for *_, cost in adjacency.entering[node])
        self._arcs: list[int] = []
        self._tree = {sender}
        # From the tree to each node: what is left to pay, and the last arc of that way.
        self._ways = [(math.inf, -1)] * nodes
        self._measure_from([sender])
        self.floor = math.fsum(self._prepaid) + max(self._ways[node][0] for node in receivers)

    def root(self) -> Branch:
        return self._next_receiver(math.fsum(self._prepaid), [])

    def _next_receiver(self, cost: float, path: list[int]) -> Branch:
        """Add the path's nodes to the tree, and go on with the receiver farthest from it."""
        self._tree.update(path)
        if waiting := [node for node in self._receivers if node not in self._tree]:
            former = self._measure_from(path)
            receiver = max(waiting, key=lambda node: self._ways[node][0])
            del waiting
            yield self._extend(cost, receiver, {receiver: None})
            for node, way in former.items():
                self._ways[node] = way
        else:
            self._found(cost, list(self._arcs))
        self._tree.difference_update(path)

    def _extend(self, cost: float, node: int, path: dict[int, None]) -> Branch:
        ways, prepaid = self._ways, self._prepaid[node]
        # Among ties the known shortest way goes first, so the first path never runs into itself.
        choices = sorted(
            (cost + ((price - prepaid) + ways[tail][0]), arc != ways[node][1], arc, tail, price - prepaid)
            for arc, tail, price in self._adjacency.entering[node]
            if tail not in path
        )
        for bound, _, arc, tail, rest in choices:
            if bound >= self.limit:
                self.least_pruned = min(self.least_pruned, bound)
                return
            self._arcs.append(arc)
            if tail in self._tree:
                yield self._next_receiver(cost + rest, list(path))
            else:
                path[tail] = None
                yield self._extend(cost + rest, tail, path)
                del path[tail]
            self._arcs.pop()

    def _measure_from(self, nodes: list[int]) -> dict[int, tuple[float, int]]:
        """Shorten the ways now that these nodes are in the tree, and return what they were."""
        ways, prepaid = self._ways, self._prepaid
        former = {node: ways[node] for node in nodes}
        heap = [(0.0, node) for node in sorted(nodes)]
        for node in nodes:
            ways[node] = (0.0, -1)
        while heap:
            distance, node = heappop(heap)
            if distance > ways[node][0]:
                continue
            for arc, head, price in self._adjacency.leaving[node]:
                if (further := distance + (price - prepaid[head])) < ways[head][0]:
                    former.setdefault(head, ways[head])
                    ways[head] = (further, arc)
                    heappush(heap, (further, head))
        return former
