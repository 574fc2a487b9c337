"""What prices prove: a bound on the cost, and one on the highest utilisation."""

import math

import numpy as np

from pottsroute.model import Problem, Run
from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.legality import TOLERANCE
from pottsroute.model.words import some
from pottsroute.potts.plus.traffic.field import Destinations
from pottsroute.search.bounds import lagrangian
from pottsroute.search.paths import Matrix

# Cuts are sought around so many destinations: those whose traffic pays the highest prices.
_CUT_ROOTS = 24


def cost_bound(field: Destinations, prices: Floats) -> float:
    """Σ volume × shortest way under cost and price, less Σ price × capacity. 0 if the run ends first."""
    matrix, distances = field.matrix, _distances(field, field.matrix.network.costs + prices)
    bills = 0.0 if field.run.over else float(distances[matrix.senders, matrix.rows] @ matrix.volumes)
    return lagrangian(matrix.problem, bills, float(prices @ matrix.capacities))


def impossibility(field: Destinations, prices: Floats) -> str | None:
    """A sentence, if the prices prove that no routing is legal."""
    factor, tolls = _shortfall(field, prices, field.matrix.capacities)
    if factor <= 1 + 10 * TOLERANCE:
        return None
    dearest = (-tolls).argsort(kind="stable")[: np.count_nonzero(tolls)]
    arcs = [field.matrix.network.arc_name(arc) for arc in dearest]
    return f"However it is spread, the traffic does not fit on {some(arcs, 5)}."


def least_factor(problem: Problem, prices: Floats, run: Run) -> float:
    """A bound on the highest utilisation, from the prices of a solve with any multiple of the capacities."""
    return _shortfall(Destinations(Matrix(problem), run), prices, problem.network.capacities)[0]


def _shortfall(field: Destinations, prices: Floats, capacities: Floats) -> tuple[float, Floats]:
    """By what factor the capacities must grow at the least, and the tolls that show it.

    Under any tolls the traffic pays at least its shortest ways, and at most toll × capacity on each arc.
    The prices are tried, and a toll of 1 on each cut around the nodes that lie nearest to a destination.
    """
    matrix, network = field.matrix, field.matrix.network
    limited = np.isfinite(capacities)
    distances = _distances(field, prices * limited)
    if field.run.over:
        return 0.0, prices
    paid = distances[matrix.senders, matrix.rows] * matrix.volumes
    factor, tolls = paid.sum() / (prices[limited] @ capacities[limited] or math.inf), prices
    dearest = -np.bincount(matrix.rows, paid) / np.bincount(matrix.rows, matrix.volumes)
    for row in dearest.argsort()[:_CUT_ROOTS]:
        ranks = distances[:, row].argsort(kind="stable").argsort()
        senders, receivers, tails, heads = (
            ranks[nodes] for nodes in (matrix.senders, matrix.receivers, network.tails, network.heads)
        )
        room = _entering(tails, heads, np.minimum(capacities, 1e6 * matrix.volumes.sum()), len(ranks))
        size = int(
            (
                _entering(senders, receivers, matrix.volumes, len(ranks)) / np.where(room > 0, room, np.inf)
            ).argmax()
        )
        # Running sums only choose the cut. Its ratio is added up anew, free of their rounding.
        cut = (heads <= size) & (tails > size) & (capacities > 0)
        needed = matrix.volumes[(receivers <= size) & (senders > size)].sum()
        if (ratio := needed / (capacities[cut].sum() or math.inf)) > factor:
            factor, tolls = ratio, 1.0 * cut
    return float(factor), tolls


def _entering(starts: Ints, ends: Ints, amounts: Floats, nodes: int) -> Floats:
    """For each k, how much goes from a node ranked above k to one ranked k or below."""
    inward = amounts * (ends < starts)
    return (np.bincount(ends, inward, nodes) - np.bincount(starts, inward, nodes)).cumsum()[:-1]


def _distances(field: Destinations, weights: Floats) -> Floats:
    """Shape (nodes, destinations), in the network's numbering."""
    graph = field.graph
    return graph.shortest_distances(weights[graph.arcs, None], field.roots, field.run)[graph.numbers]
