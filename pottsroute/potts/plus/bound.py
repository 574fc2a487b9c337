"""A true lower bound from prices and shares."""

import math
from collections.abc import Sequence

import numpy as np

from pottsroute.model import Route
from pottsroute.model.arrays import Floats
from pottsroute.potts.plus.sharing import SharedPaths


def lower_bound(paths: SharedPaths, prices: Floats, routes: Sequence[Route] | None = None) -> float:
    """Σ over receivers of the shortest path under their shares, less Σ price × capacity, in the user's units.

    Any legal routing costs at least this, whatever the prices, as long as no request's shares of an arc add
    up to more than its cost and price. Given good ``routes``, prices are kept only on arcs that they fill,
    and shares only for receivers that use the arc: the bound can meet the cost in no other way.
    """
    graph = paths.graph
    costs, prices = graph.network.costs[graph.arcs], prices * graph.scale
    weights = paths.shares.astype(float)
    if routes is not None:
        used = np.zeros((graph.network.arc_count, len(routes)), bool)
        for request, route in enumerate(routes):
            used[list(route), request] = True
        used = used[graph.arcs]
        prices = prices * (used.sum(axis=1) >= graph.capacities)
        weights *= ~used[:, paths.requests] | (paths.flows > 0.5)
    weights += 1e-30
    weights *= paths.for_systems((costs + prices)[:, None] / paths.for_requests(weights))
    distances = graph.shortest_distances(weights, paths.roots)
    paid = float(distances[paths.sources, np.arange(len(paths.roots))].sum())
    # The margin covers rounding in the two sums, which can be far larger than their difference.
    bound = paid * (1 - 1e-12) - float(prices @ graph.capacities)
    whole_costs = (costs == np.round(costs)).all()
    return max(math.ceil(bound) if whole_costs else bound, 0.0)
