"""What prices prove: a bound on the cost, and one on the highest utilisation."""

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.model.legality import TOLERANCE
from pottsroute.model.words import some
from pottsroute.potts.plus.traffic.field import Destinations
from pottsroute.search.bounds import lagrangian


def cost_bound(field: Destinations, prices: Floats) -> float:
    """Σ volume × shortest way under cost and price, less Σ price × capacity."""
    matrix = field.matrix
    return lagrangian(
        matrix.problem, _bills(field, matrix.network.costs + prices), float(prices @ matrix.capacities)
    )


def shortfall(field: Destinations, prices: Floats) -> tuple[float, Floats]:
    """By what factor the capacities must grow at the least, and the tolls that show it.

    Under any tolls the traffic pays at least its shortest ways, and at most toll × capacity on each arc.
    The dearest arcs alone are tried too, since the other prices only steer the traffic to cheaper ways.
    """
    trials = [prices, *(prices > share * prices.max() for share in (0.6, 0.25))]
    factors = [_bills(field, 1.0 * tolls) / max(tolls @ field.matrix.capacities, 1e-300) for tolls in trials]
    return max(factors), 1.0 * trials[int(np.argmax(factors))]


def impossibility(field: Destinations, prices: Floats) -> str | None:
    """A sentence, if the prices prove that no routing is legal."""
    factor, tolls = shortfall(field, prices)
    if factor <= 1 + 10 * TOLERANCE:
        return None
    arcs = [
        field.matrix.network.arc_name(arc)
        for arc in (-tolls).argsort(kind="stable")[: np.count_nonzero(tolls)]
    ]
    return f"However it is spread, the traffic does not fit on the arcs {some(arcs, 5)}."


def _bills(field: Destinations, weights: Floats) -> float:
    """0 if the run ends before the distances are final."""
    distances = field.graph.shortest_distances(weights[field.graph.arcs, None], field.roots, field.run)
    return (
        0.0 if field.run.over else float(distances[field.senders, field.matrix.rows] @ field.matrix.volumes)
    )
