"""A true lower bound from prices and shares."""

from collections.abc import Sequence

import numpy as np

from pottsroute.model import Problem, Route, Run
from pottsroute.model.arrays import Floats, Ints
from pottsroute.potts.plus.sharing import SharedPaths
from pottsroute.search import Graph
from pottsroute.search.bounds import lagrangian
from pottsroute.search.steiner import dual_ascent


def lower_bound(
    problem: Problem, paths: SharedPaths, prices: Floats, run: Run, routes: Sequence[Route] | None = None
) -> float:
    """Σ over receivers of the shortest path under their shares, less Σ price × capacity, in the user's units.

    Any legal routing costs at least this, whatever the prices, as long as no request's shares of an arc add
    up to more than its cost and price. Given good ``routes``, prices are kept only on arcs that they fill,
    and shares only for receivers that use the arc: the bound can meet the cost in no other way.
    """
    graph, network, volumes = paths.graph, problem.network, problem.volumes
    capacities = np.minimum(network.capacities[graph.arcs], volumes.sum())
    if graph.equal_volumes:
        capacities = np.minimum(capacities, graph.capacities.astype(float) * graph.volume_unit)
    prices, shared = prices * graph.scale, len(paths.roots) > len(volumes)
    weights = paths.shares.astype(float) if shared else np.ones((graph.choice_count, 1))
    if len(paths.roots) < len(paths.sources):
        return (
            0.0 if routes else _by_dual_ascent(problem, graph.arcs, prices, float(prices @ capacities), run)
        )
    if routes is not None:
        used = np.zeros((network.arc_count, len(routes)), bool)
        for request, route in enumerate(routes):
            used[list(route), request] = True
        used = used[graph.arcs]
        prices = prices * (used @ volumes + volumes.min() > capacities)
        weights *= ~used[:, paths.requests] | (paths.flows > 0.5) if shared else 1
    weights += 1e-30
    weights *= paths.for_systems((network.costs[graph.arcs] + prices)[:, None] / paths.for_requests(weights))
    distances = graph.shortest_distances(weights, paths.roots, run)[paths.sources, paths.source_systems]
    bills = float(distances @ volumes[paths.requests])
    return 0.0 if run.over else lagrangian(problem, bills, float(prices @ capacities))


def _by_dual_ascent(problem: Problem, arcs: Ints, prices: Floats, tolls: float, run: Run) -> float:
    """Receivers that were dealt into one system have no shares of their own, so these are found afresh."""
    graph, weights = Graph(problem.network), problem.network.costs.copy()
    weights[arcs] += prices
    listed, hurry = weights.tolist(), run.share(0, 0, 0.1).hurry
    bills = [dual_ascent(graph, listed, *terminals, hurry)[0] for terminals in problem.terminals]
    return lagrangian(problem, float(bills @ problem.volumes), tolls)
