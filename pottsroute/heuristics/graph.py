"""Shortest paths on plain lists, which beat arrays for many small searches.

Weights are given for every arc of the network, and an infinite weight blocks its arc. Dijkstra's algorithm
stands in for the paper's Bellman-Ford: no cost is negative, so both find the same distances.
"""

import math
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

from pottsroute.model import Network

Weights = Sequence[float]
# A tree, as the arc that enters each of its nodes but the sender.
Parents = dict[int, int]


class Graph:
    """A network's open arcs as adjacency lists of (arc, the node at its other end)."""

    def __init__(self, network: Network) -> None:
        self.node_count = network.node_count
        self.tails: list[int] = network.tails.tolist()
        self.heads: list[int] = network.heads.tolist()
        self.costs: list[float] = network.costs.tolist()
        self.capacities: list[float] = network.capacities.tolist()
        self.leaving: list[list[tuple[int, int]]] = [[] for _ in range(self.node_count)]
        self.entering: list[list[tuple[int, int]]] = [[] for _ in range(self.node_count)]
        for arc, (tail, head) in enumerate(zip(self.tails, self.heads, strict=True)):
            if self.capacities[arc] > 0:
                self.leaving[tail].append((arc, head))
                self.entering[head].append((arc, tail))

    def shortest_paths(
        self, weights: Weights, sender: int, receivers: Sequence[int]
    ) -> tuple[list[int], float] | None:
        """The tree of shortest paths to the receivers, and the longest of them; None if one is cut off."""
        distances = [math.inf] * self.node_count
        distances[sender] = 0.0
        parents: Parents = {}
        waiting, heap = set(receivers), [(0.0, sender)]
        while heap:
            distance, node = heappop(heap)
            if distance > distances[node]:
                continue
            if node in waiting:
                waiting.remove(node)
                if not waiting:
                    return self.pruned(parents, receivers), distance
            for arc, head in self.leaving[node]:
                if (further := distance + weights[arc]) < distances[head]:
                    distances[head], parents[head] = further, arc
                    heappush(heap, (further, head))
        return None

    def nearest_first(
        self, weights: Weights, sender: int, receivers: Sequence[int], branch_anywhere: bool
    ) -> list[list[int]] | None:
        """Paths that join the receivers one by one, the nearest first; None if one is cut off.

        A path starts at the sender or a joined receiver, or with ``branch_anywhere`` on any earlier path.
        One search serves throughout: what has been joined re-enters it at distance zero.
        """
        distances = [math.inf] * self.node_count
        distances[sender] = 0.0
        parents: Parents = {}
        waiting, heap, paths = set(receivers), [(0.0, sender)], []
        while heap:
            distance, node = heappop(heap)
            if distance > distances[node]:
                continue
            if node in waiting:
                waiting.remove(node)
                path, step = [], node
                while step in parents:
                    path.append(parents[step])
                    step = self.tails[path[-1]]
                paths.append(path)
                if not waiting:
                    return paths
                for arc in path if branch_anywhere else path[:1]:
                    joined = self.heads[arc]
                    distances[joined] = 0.0
                    del parents[joined]
                    heappush(heap, (0.0, joined))
                continue
            for arc, head in self.leaving[node]:
                if (further := distance + weights[arc]) < distances[head]:
                    distances[head], parents[head] = further, arc
                    heappush(heap, (further, head))
        return None

    def greedy_tree(self, ranked_arcs: Sequence[int], sender: int) -> Parents:
        """Grow from the sender, always by the earliest listed arc that reaches a new node."""
        ranks: dict[int, list[int]] = {}
        for rank, arc in enumerate(ranked_arcs):
            ranks.setdefault(self.tails[arc], []).append(rank)
        parents: Parents = {}
        heap = ranks.get(sender, [])
        while heap:
            arc = ranked_arcs[heappop(heap)]
            if (head := self.heads[arc]) != sender and head not in parents:
                parents[head] = arc
                for rank in ranks.get(head, ()):
                    heappush(heap, rank)
        return parents

    def pruned(self, parents: Parents, receivers: Iterable[int]) -> list[int]:
        """The tree's arcs that lead to a receiver."""
        kept: Parents = {}
        for node in receivers:
            while node in parents and node not in kept:
                kept[node] = parents[node]
                node = self.tails[parents[node]]
        return list(kept.values())


def weight_of(weights: Weights, arcs: Iterable[int]) -> float:
    return math.fsum([weights[arc] for arc in arcs])
