"""A cheap directed tree for one multicast, with a lower bound.

Dual ascent (Wong, 1984) marks out a few promising arcs and proves the bound. A tree is built on those arcs
and improved by local search.
"""

import math
from collections.abc import Callable, Sequence
from heapq import heappop, heappush

from pottsroute.heuristics.exchange import exchange_paths
from pottsroute.heuristics.graph import Graph, Weights, weight_of

# A change smaller than this share of the cost is rounding.
ROUNDING = 1e-12


def steiner_tree(
    graph: Graph, weights: Weights, sender: int, receivers: Sequence[int], hurry: Callable[[], bool]
) -> tuple[list[int], float] | None:
    """A tree and a bound on the best one; None if a receiver is cut off. ``hurry`` cuts the effort short."""
    bound, tight, _ = dual_ascent(graph, weights, sender, receivers, hurry)
    if math.isinf(bound):
        return None
    paths = graph.nearest_first(_only(weights, tight), sender, receivers, branch_anywhere=True)
    paths = paths or graph.nearest_first(weights, sender, receivers, branch_anywhere=True)
    if paths is None:
        return None
    tree = [arc for path in paths for arc in path]
    return improved(graph, weights, sender, receivers, tree, hurry, bound), bound


def improved(
    graph: Graph,
    weights: Weights,
    sender: int,
    receivers: Sequence[int],
    tree: list[int],
    hurry: Callable[[], bool],
    bound: float = 0.0,
) -> list[int]:
    """Rewire the tree's own nodes at the least cost and exchange its paths, in turn, while that helps."""
    enough = bound * (1 + ROUNDING)
    while weight_of(weights, tree) > enough and not hurry():
        tree = _rewired(graph, weights, sender, receivers, tree, hurry)
        cost = weight_of(weights, tree)
        if cost > enough:
            tree = exchange_paths(graph, weights, sender, receivers, tree, hurry)
        if weight_of(weights, tree) >= cost * (1 - ROUNDING):
            break
    return tree


def dual_ascent(
    graph: Graph, weights: Weights, sender: int, receivers: Sequence[int], hurry: Callable[[], bool]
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
        if turn % 256 == 0 and hurry():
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


def _rewired(
    graph: Graph,
    weights: Weights,
    sender: int,
    receivers: Sequence[int],
    tree: list[int],
    hurry: Callable[[], bool],
) -> list[int]:
    """The cheapest tree on the same nodes. With all nodes as receivers, dual ascent is Edmonds' method."""
    nodes = [graph.heads[arc] for arc in tree]
    inside = {sender, *nodes}
    among = [arc for node in nodes for arc, tail in graph.entering[node] if tail in inside]
    _, tight, _ = dual_ascent(graph, _only(weights, among), sender, nodes, hurry)
    parents = graph.greedy_tree(tight, sender)
    if len(parents) < len(nodes):
        return tree
    return min(tree, graph.pruned(parents, receivers), key=lambda arcs: weight_of(weights, arcs))


def _only(weights: Weights, arcs: list[int]) -> list[float]:
    kept = [math.inf] * len(weights)
    for arc in arcs:
        kept[arc] = weights[arc]
    return kept
