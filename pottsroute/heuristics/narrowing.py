"""Close the arcs that provably lie in no cheapest tree of a single multicast."""

import numpy as np

from pottsroute.heuristics.graph import Graph
from pottsroute.heuristics.steiner import dual_ascent
from pottsroute.model import Network, Problem, Run

_MARGIN = 1e-9


def narrowed(problem: Problem, known_cost: float, run: Run) -> Problem:
    """The problem with every arc closed that would make a tree dearer than ``known_cost``.

    A tree costs at least dual ascent's bound plus what is unpaid on its arcs. A tree through an arc also
    holds a way to that arc from the sender, and a way on to a receiver.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    network = problem.network
    graph, ((sender, receivers),) = Graph(network), problem.terminals
    bound, _, remainders = dual_ascent(
        graph, graph.costs, sender, receivers, lambda: run.report(1, "Bounding")
    )
    unpaid, usable = np.array(remainders), network.capacities > 0
    ends = (network.tails[usable].astype(np.int32), network.heads[usable].astype(np.int32))
    matrix = csr_array((unpaid[usable], ends), shape=(network.node_count,) * 2)
    before = dijkstra(matrix, indices=sender)[network.tails]
    after = dijkstra(matrix.T, indices=receivers, min_only=True)[network.heads]
    useful = bound + before + unpaid + after <= known_cost * (1 + _MARGIN)
    capacities = np.where(useful, network.capacities, 0)
    return Problem(
        Network(network.labels, network.tails, network.heads, network.costs, capacities), problem.requests
    )
