"""Local search on one tree: cut out a stretch, and hang what it fed back on by shortest paths.

A key node is the sender, a receiver or a fork. A key path runs from one key node to the next.
"""

import math
from collections.abc import Callable, Sequence
from heapq import heappop, heappush

from pottsroute.heuristics.graph import Graph, Parents, Weights, weight_of

_LEAST_GAIN = 1e-12


def exchange_paths(
    graph: Graph,
    weights: Weights,
    sender: int,
    receivers: Sequence[int],
    tree: list[int],
    hurry: Callable[[], bool],
) -> list[int]:
    """Try once to replace each key path, and each fork that is no receiver with the key paths around it."""
    search = _Exchange(graph, weights, sender, receivers, tree)
    for node in list(search.above):
        if hurry():
            break
        if node in search.above:
            search.replace([node], [node])
        if node in search.above and node not in search.terminals:
            search.replace([node, *search.below[node]], search.below[node])
    return list(search.parents.values())


class _Exchange:
    def __init__(
        self, graph: Graph, weights: Weights, sender: int, receivers: Sequence[int], tree: list[int]
    ) -> None:
        self.graph, self.weights, self.sender, self.receivers = graph, weights, sender, receivers
        self.terminals = {sender, *receivers}
        self._adopt(tree)

    def replace(self, ends: list[int], orphans: list[int]) -> None:
        """Remove the key paths into ``ends``, if the ``orphans`` can be joined again for less."""
        parents, heads = self.parents, self.graph.heads
        removed = [arc for node in ends for arc in self.above[node]]
        budget = weight_of(self.weights, removed) * (1 - _LEAST_GAIN)
        for arc in removed:
            del parents[heads[arc]]
        added: list[int] = []
        loose = set(orphans)
        for orphan in orphans:
            path = self._way_back(orphan, loose, budget)
            if path is None:
                for arc in added:
                    del parents[heads[arc]]
                parents.update((heads[arc], arc) for arc in removed)
                return
            budget -= weight_of(self.weights, path)
            parents.update((heads[arc], arc) for arc in path)
            added += path
            loose.remove(orphan)
        self._adopt(self.graph.pruned(parents, self.receivers))

    def _adopt(self, tree: list[int]) -> None:
        tails = self.graph.tails
        self.parents: Parents = {self.graph.heads[arc]: arc for arc in tree}
        keys, seen = set(self.terminals), set()
        for arc in tree:
            if tails[arc] in seen:
                keys.add(tails[arc])
            seen.add(tails[arc])
        # The key path into each key node, and the key nodes that it feeds.
        self.above: dict[int, list[int]] = {}
        self.below: dict[int, list[int]] = {}
        for node, arc in self.parents.items():
            if node in keys:
                path = self.above[node] = [arc]
                while tails[path[-1]] not in keys:
                    path.append(self.parents[tails[path[-1]]])
                self.below.setdefault(tails[path[-1]], []).append(node)

    def _way_back(self, orphan: int, loose: set[int], budget: float) -> list[int] | None:
        """The shortest path under ``budget`` to the orphan from a part of the tree it does not feed."""
        graph, weights, parents = self.graph, self.weights, self.parents
        distances, heap = {orphan: 0.0}, [(0.0, orphan)]
        onward: dict[int, int] = {}
        while heap:
            distance, node = heappop(heap)
            if distance > distances[node]:
                continue
            if node != orphan and (node in parents or node in loose or node == self.sender):
                top = node
                while top in parents:
                    top = graph.tails[parents[top]]
                if top == orphan:
                    continue
                path = []
                while node != orphan:
                    path.append(onward[node])
                    node = graph.heads[path[-1]]
                return path
            for arc, tail in graph.entering[node]:
                further = distance + weights[arc]
                if further < budget and further < distances.get(tail, math.inf):
                    distances[tail], onward[tail] = further, arc
                    heappush(heap, (further, tail))
        return None
