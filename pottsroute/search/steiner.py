"""A cheap directed tree for one multicast, with a lower bound.

Dual ascent (Wong, 1984) marks out a few promising arcs and proves the bound. A tree is built on those arcs.
"""

import math
from collections.abc import Callable, Sequence
from heapq import heappop, heappush

from pottsroute.search.graph import Graph, Parents, Weights, greedy_tree

Hurry = Callable[[], bool]


def steiner_tree(
    graph: Graph, weights: Weights, sender: int, receivers: Sequence[int], hurry: Hurry
) -> tuple[list[int], float]:
    """A tree and a bound on the best one. No arcs if a receiver is cut off, or ``hurry`` left no time."""
    bound, tight, _ = dual_ascent(graph, weights, sender, receivers, hurry)
    return quick_tree(graph, _only(weights, tight), sender, receivers, hurry), bound


def quick_tree(
    graph: Graph, weights: Weights, sender: int, receivers: Sequence[int], hurry: Hurry
) -> list[int]:
    """Join the nearest receiver to the tree, again and again. No arcs unless all are joined."""
    tree: list[int] = []
    for joined, path in enumerate(graph.nearest_first(weights, sender, receivers), 1):
        tree += path
        if joined == len(receivers):
            return tree
        if joined % 16 == 0 and hurry():
            break
    return []


def dual_ascent(
    graph: Graph, weights: Weights, sender: int, receivers: Sequence[int], hurry: Hurry
) -> tuple[float, list[int], list[float]]:
    """A bound on any tree (infinite if there is none), the arcs paid in full, in order, and what is unpaid.

    Every tree must enter each set of nodes that holds a receiver but not the sender. So the cheapest arc
    into such a set can be charged to the bound and taken off all arcs into it. A receiver's set is the nodes
    that reach it over paid arcs. Charging the set with the fewest arcs first gives the best bounds.
    """
    unpaid, tails, entering = list(weights), graph.tails, graph.entering
    bound, paid = 0.0, set()
    tight: list[int] = []
    active = {sender, *receivers}
    heap = [(len(entering[node]), turn, node) for turn, node in enumerate(receivers)]
    heap.sort()
    turn = len(heap)
    sets = {
        node: ({node}, [arc for arc, _ in entering[node] if unpaid[arc] < math.inf]) for node in receivers
    }
    while heap:
        turn += 1
        if turn % 64 == 0 and hurry():
            break
        receiver = heappop(heap)[2]
        inside, pending = sets.pop(receiver)
        cut = []
        while pending:
            arc = pending.pop()
            if (tail := tails[arc]) in inside:
                continue
            if arc not in paid:
                cut.append(arc)
            elif tail in active:
                # Whatever reaches that node will reach this receiver too.
                active.remove(receiver)
                break
            else:
                inside.add(tail)
                pending += [arc for arc, _ in entering[tail] if unpaid[arc] < math.inf]
        else:
            cut = [arc for arc in cut if tails[arc] not in inside]
            if not cut:
                return math.inf, tight, unpaid
            if not heap or len(cut) <= heap[0][0] * 1.25:
                charge = min([unpaid[arc] for arc in cut])
                bound += charge
                for arc in cut:
                    unpaid[arc] -= charge
                    if not unpaid[arc]:
                        paid.add(arc)
                        tight.append(arc)
            sets[receiver] = inside, cut
            heappush(heap, (len(cut), turn, receiver))
    return bound, tight, unpaid


def rewired(graph: Graph, weights: Weights, sender: int, nodes: Sequence[int], hurry: Hurry) -> Parents:
    """The cheapest tree on just these nodes. With all nodes as receivers, dual ascent is Edmonds' method."""
    inside = {sender, *nodes}
    among = [arc for node in nodes for arc, tail in graph.entering[node] if tail in inside]
    return greedy_tree(
        graph.tails, graph.heads, dual_ascent(graph, _only(weights, among), sender, nodes, hurry)[1], sender
    )


def _only(weights: Weights, arcs: list[int]) -> list[float]:
    kept = [math.inf] * len(weights)
    for arc in arcs:
        kept[arc] = weights[arc]
    return kept
