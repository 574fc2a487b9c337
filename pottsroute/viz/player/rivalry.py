"""Which requests have to give way in a routing, and at which arc."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from pottsroute.model import Result
from pottsroute.model.arrays import Floats
from pottsroute.model.legality import ROUNDING, allowed

# Each sender costs a search, so among very many only those of the largest requests are looked at.
_MOST_SENDERS = 300


class Detour(NamedTuple):
    """The request's cheapest way leads over the arc, but the others have left it no room there."""

    request: int
    arc: int


def detours(result: Result, loads: Floats, most: int) -> list[Detour]:
    """Those that cost most first, volume counted. A closed arc counts as one without room."""
    problem, network = result.problem, result.problem.network
    room = allowed(network.capacities) - loads
    if not len(problem.requests) or not (room < problem.volumes.max()).any():
        return []
    largest = np.argsort(-problem.volumes, kind="stable").tolist()
    senders = list(dict.fromkeys(problem.terminals[request][0] for request in largest))[:_MOST_SENDERS]
    ends = (network.tails.astype(np.int32), network.heads.astype(np.int32))
    graph = csr_array((network.costs, ends), shape=(network.node_count,) * 2)
    distances, before = dijkstra(graph, indices=senders, return_predecessors=True)
    row_of = {sender: row for row, sender in enumerate(senders)}
    costs, failed = network.costs.tolist(), set(result.failed_requests)

    def extra_cost(request: int) -> float:
        """Of a tree, it is the cost above that of the way to its farthest receiver."""
        sender, receivers = problem.terminals[request]
        if sender not in row_of or request in failed:
            return 0.0
        least = max(distances[row_of[sender], receiver] for receiver in receivers) * (1 + ROUNDING)
        return (sum(costs[arc] for arc in result.route_arcs[request]) - least) * problem.volumes[request]

    def blocked_arc(request: int) -> int | None:
        (sender, receivers), route = problem.terminals[request], set(result.route_arcs[request])
        for node in receivers:
            while (previous := before[row_of[sender], node]) >= 0:
                arc, node = network.arc_between(previous, node), previous
                if arc not in route and room[arc] < problem.volumes[request]:
                    return arc
        return None

    extra = np.array([extra_cost(request) for request in range(len(problem.requests))])
    found = []
    for request in np.argsort(-extra, kind="stable")[: np.count_nonzero(extra > 0)].tolist():
        if (arc := blocked_arc(request)) is not None:
            found.append(Detour(request, arc))
        if len(found) == most:
            break
    return found
