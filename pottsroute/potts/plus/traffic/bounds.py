"""What prices prove: a bound on the cost, and one on the highest utilisation."""

import math
from collections.abc import Mapping

import numpy as np

from pottsroute.model import Arc, Problem, Run
from pottsroute.model.arrays import Floats
from pottsroute.model.legality import TOLERANCE
from pottsroute.model.words import some
from pottsroute.potts.plus.traffic.field import Destinations
from pottsroute.search.bounds import lagrangian
from pottsroute.search.paths import Matrix


def cost_bound(field: Destinations, prices: Floats) -> float:
    """Σ volume × shortest way under cost and price, less Σ price × capacity."""
    matrix = field.matrix
    return lagrangian(
        matrix.problem, _bills(field, matrix.network.costs + prices), float(prices @ matrix.capacities)
    )


def impossibility(field: Destinations, prices: Floats) -> str | None:
    """A sentence, if the prices prove that no routing is legal."""
    factor, tolls = _shortfall(field, prices, field.matrix.capacities)
    if factor <= 1 + 10 * TOLERANCE:
        return None
    dearest = (-tolls).argsort(kind="stable")[: np.count_nonzero(tolls)]
    arcs = [field.matrix.network.arc_name(arc) for arc in dearest]
    return f"However it is spread, the traffic does not fit on the arcs {some(arcs, 5)}."


def least_factor(problem: Problem, prices: Mapping[Arc, float], run: Run) -> float:
    """A bound on the highest utilisation, from the prices of a solve with any multiple of the capacities."""
    network, limited = problem.network, np.isfinite(problem.network.capacities)
    listed = np.array([prices.get(network.arc_labels(arc), 0.0) for arc in range(network.arc_count)])
    field = Destinations(Matrix(problem), run)
    return _shortfall(field, listed * limited, np.where(limited, network.capacities, 0))[0]


def _shortfall(field: Destinations, prices: Floats, capacities: Floats) -> tuple[float, Floats]:
    """By what factor the capacities must grow at the least, and the tolls that show it.

    Under any tolls the traffic pays at least its shortest ways, and at most toll × capacity on each arc.
    The dearest arcs alone are tried too, since the other prices only steer the traffic to cheaper ways.
    """
    trials = [prices, *(1.0 * (prices > share * prices.max()) for share in (0.6, 0.25))]
    factors = [_bills(field, tolls) / (float(tolls @ capacities) or math.inf) for tolls in trials]
    return max(factors), trials[int(np.argmax(factors))]


def _bills(field: Destinations, weights: Floats) -> float:
    """0 if the run ends before the distances are final."""
    distances = field.graph.shortest_distances(weights[field.graph.arcs, None], field.roots, field.run)
    return (
        0.0 if field.run.over else float(distances[field.senders, field.matrix.rows] @ field.matrix.volumes)
    )
