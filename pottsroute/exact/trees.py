"""The single multicast branch-and-bound of the paper's Appendix B, which also lists a request's routes.

The tree starts as the sender. Each receiver in turn builds a path backward, an arc at a time and avoiding
itself, until it meets the tree. Two bounds go beyond the paper: every receiver pays its cheapest entering
arc in advance, and a path is given up as soon as the distance left to the tree makes it too dear.
"""

import math
from collections.abc import Callable, Sequence

from pottsroute.exact.descent import Branch
from pottsroute.search.graph import Graph, Sweep, Weights


class TreeSearch:
    """Hands ``found`` every tree cheaper than ``limit``, once. ``found`` may lower the limit.

    Attributes:
        floor: no tree is cheaper than this.
        least_pruned: no tree that was passed over is cheaper than this.
    """

    def __init__(
        self,
        graph: Graph,
        weights: Weights,
        sender: int,
        receivers: Sequence[int],
        limit: float,
        found: Callable[[float, list[int]], None],
    ) -> None:
        self.limit, self.least_pruned = limit, math.inf
        self._graph, self._receivers, self._found = graph, receivers, found
        self._rests, self._prepaid = list(weights), 0.0
        for node in receivers:
            cheapest = min(weights[arc] for arc, _ in graph.entering[node])
            self._prepaid += cheapest
            for arc, _ in graph.entering[node]:
                self._rests[arc] -= cheapest
        self._sweep = Sweep(graph.leaving, self._rests)
        self._arcs: list[int] = []
        self._tree = {sender}
        # From the tree to each node: what is left to pay, and the last arc of that way.
        self._ways = [(math.inf, -1)] * graph.node_count
        self._measure_from([sender])
        self.floor = self._prepaid + max(self._ways[node][0] for node in receivers)

    def root(self) -> Branch:
        return self._next_receiver(self._prepaid, [])

    def _next_receiver(self, cost: float, path: list[int]) -> Branch:
        """Add the path's nodes to the tree, and go on with the receiver farthest from it."""
        self._tree.update(path)
        if waiting := [node for node in self._receivers if node not in self._tree]:
            former = self._measure_from(path)
            receiver = max(waiting, key=lambda node: self._ways[node][0])
            del waiting
            yield self._extend(cost, receiver, {receiver: None})
            for node, way in former.items():
                self._ways[node], self._sweep.distances[node] = way, way[0]
        else:
            self._found(cost, list(self._arcs))
        self._tree.difference_update(path)

    def _extend(self, cost: float, node: int, path: dict[int, None]) -> Branch:
        ways, rests = self._ways, self._rests
        # Among ties the known shortest way goes first, so the first path never runs into itself.
        choices = sorted(
            (cost + (rests[arc] + ways[tail][0]), arc != ways[node][1], arc, tail, rests[arc])
            for arc, tail in self._graph.entering[node]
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
        sweep, former = self._sweep, {}
        sweep.start_from(nodes)
        for node in sweep:
            former[node] = self._ways[node]
            self._ways[node] = sweep.distances[node], sweep.parents.get(node, -1)
        return former
