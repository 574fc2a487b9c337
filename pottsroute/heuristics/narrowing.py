"""Close the arcs that provably lie in no cheapest tree of a single multicast."""

import numpy as np

from pottsroute.model import Problem, Run
from pottsroute.model.legality import ROUNDING
from pottsroute.search.graph import Graph, Sweep
from pottsroute.search.steiner import dual_ascent


def narrowed(problem: Problem, known_cost: float, run: Run) -> Problem:
    """The problem with every arc closed that would make a tree dearer than ``known_cost``.

    A tree costs at least dual ascent's bound plus what is unpaid on its arcs. A tree through an arc also
    holds a way to that arc from the sender, and a way on to a receiver.
    """
    network = problem.network
    graph, ((sender, receivers),) = Graph(network), problem.terminals
    bound, _, unpaid = dual_ascent(graph, graph.costs, sender, receivers, run.hurry)
    before = np.array(Sweep(graph.leaving, unpaid, [sender]).finished())[network.tails]
    after = np.array(Sweep(graph.entering, unpaid, receivers).finished())[network.heads]
    useful = (bound + before + unpaid + after) * problem.volumes[0] <= known_cost * (1 + ROUNDING)
    return problem.with_arcs(network.costs, np.where(useful, network.capacities, 0))
