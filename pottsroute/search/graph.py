"""The one adjacency, and shortest paths on it. Plain lists beat arrays for many small searches.

Weights are given for every arc of the network, and an infinite weight blocks its arc. Dijkstra's algorithm
stands in for the paper's Bellman-Ford: no cost is negative, so both find the same distances.
"""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import pairwise

import numpy as np

from pottsroute.model import Network
from pottsroute.model.arrays import Ints

Weights = Sequence[float]
# A tree, as the arc that enters each of its nodes but the sender.
Parents = dict[int, int]
# For each node, its arcs as (arc, the node at its other end).
Adjacency = list[list[tuple[int, int]]]


class Graph:
    """A network's open arcs at each node, the cheapest first."""

    def __init__(self, network: Network) -> None:
        self.node_count = network.node_count
        self.tails: list[int] = network.tails.tolist()
        self.heads: list[int] = network.heads.tolist()
        self.costs: list[float] = network.costs.tolist()
        self.leaving = _adjacency(network, network.tails, network.heads)
        self.entering = _adjacency(network, network.heads, network.tails)

    def shortest_paths(self, weights: Weights, sender: int, receivers: Iterable[int]) -> "Sweep":
        """A search that has gone on until it had settled the receivers, or all that it can reach."""
        sweep, waiting = Sweep(self.leaving, weights, [sender]), set(receivers)
        for node in sweep:
            waiting.discard(node)
            if not waiting:
                break
        return sweep

    def nearest_first(
        self, weights: Weights, sender: int, receivers: Iterable[int], branch_anywhere: bool = True
    ) -> Iterator[list[int]]:
        """Paths that join the receivers one by one, the nearest first, each from its far end back.

        A path starts at the sender or a joined receiver, or with ``branch_anywhere`` on any earlier path.
        One search serves throughout: what has been joined re-enters it at distance zero.
        """
        sweep, waiting = Sweep(self.leaving, weights, [sender]), set(receivers)
        parents, tails = sweep.parents, self.tails
        for node in sweep:
            if node in waiting:
                waiting.remove(node)
                path, top = [], node
                while top in parents:
                    path.append(parents[top])
                    top = tails[parents[top]]
                yield path
                if not waiting:
                    return
                sweep.start_from([self.heads[arc] for arc in path] if branch_anywhere else [node])

    def pruned(self, parents: Parents, receivers: Iterable[int]) -> list[int]:
        """The tree's arcs that lead to a receiver."""
        kept: Parents = {}
        for node in receivers:
            while node in parents and node not in kept:
                kept[node] = parents[node]
                node = self.tails[parents[node]]
        return list(kept.values())


class Sweep:
    """Dijkstra's search. Iterating settles the nodes, the nearest first; starts may be added meanwhile.

    Attributes:
        distances: final for the settled nodes, and too high or infinite for the others.
        parents: the last arc of the way to each node that has been seen.
    """

    def __init__(self, adjacency: Adjacency, weights: Weights, starts: Iterable[int] = ()) -> None:
        self._adjacency, self._weights = adjacency, weights
        self.distances = [math.inf] * len(adjacency)
        self.parents: Parents = {}
        self._heap: list[tuple[float, int]] = []
        self.start_from(starts)

    def start_from(self, nodes: Iterable[int]) -> None:
        for node in nodes:
            self.distances[node] = 0.0
            self.parents.pop(node, None)
            heappush(self._heap, (0.0, node))

    def finished(self) -> list[float]:
        """Settle every node, and return the distances."""
        deque(self, maxlen=0)
        return self.distances

    def __iter__(self) -> Iterator[int]:
        adjacency, weights, heap = self._adjacency, self._weights, self._heap
        distances, parents = self.distances, self.parents
        while heap:
            distance, node = heappop(heap)
            if distance > distances[node]:
                continue
            yield node
            for arc, other in adjacency[node]:
                if (further := distance + weights[arc]) < distances[other]:
                    distances[other], parents[other] = further, arc
                    heappush(heap, (further, other))


def greedy_tree(tails: Sequence[int], heads: Sequence[int], ranked_arcs: Sequence[int], root: int) -> Parents:
    """Grow from the root, always by the earliest listed arc that reaches a new node."""
    ranks: dict[int, list[int]] = {}
    for rank, arc in enumerate(ranked_arcs):
        ranks.setdefault(tails[arc], []).append(rank)
    parents: Parents = {}
    heap = ranks.get(root, [])
    while heap:
        arc = ranked_arcs[heappop(heap)]
        if (head := heads[arc]) != root and head not in parents:
            parents[head] = arc
            for rank in ranks.get(head, ()):
                if heads[ranked_arcs[rank]] not in parents:
                    heappush(heap, rank)
    return parents


def weight_of(weights: Weights, arcs: Iterable[int]) -> float:
    return math.fsum([weights[arc] for arc in arcs])


def _adjacency(network: Network, near: Ints, far: Ints) -> Adjacency:
    arcs = np.flatnonzero(network.capacities > 0)
    arcs = arcs[np.lexsort((network.costs[arcs], near[arcs]))]
    pairs = list(zip(arcs.tolist(), far[arcs].tolist(), strict=True))
    starts = np.searchsorted(near[arcs], np.arange(network.node_count + 1)).tolist()
    return [pairs[first:last] for first, last in pairwise(starts)]
