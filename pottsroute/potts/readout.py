"""Read routes off the neurons."""

import heapq
from collections.abc import Sequence

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.potts.graph import ChoiceGraph

# A choice below this share of its neuron's favourite has been ruled out.
_RULED_OUT = 1e-3


def read_route(
    graph: ChoiceGraph,
    root: int,
    sources: Sequence[int],
    neurons: Floats,
    escapes: Floats,
    ruled_out: float = _RULED_OUT,
) -> tuple[list[int], bool]:
    """The network's arcs on the way from the sources to the root, and whether all of them get there.

    Every node takes its most probable choice. Only where that closes a loop, as undecided neurons can
    when costs tie, does a node take another choice that it still considers.
    """
    favourite = np.maximum(-graph.whole.min(-neurons), escapes)
    liking = neurons / graph.whole.spread(np.maximum(favourite, 1e-30))
    best = np.flatnonzero(liking >= 1)
    chosen = dict(zip(graph.owners[best].tolist(), best.tolist(), strict=True))
    route, complete = _follow(graph, root, sources, chosen)
    if not complete:
        route, complete = _follow(
            graph, root, sources, chosen | _without_loops(graph, root, liking * (liking > ruled_out))
        )
    return graph.arcs[route].tolist(), complete


def _follow(
    graph: ChoiceGraph, root: int, sources: Sequence[int], chosen: dict[int, int]
) -> tuple[list[int], bool]:
    route, complete, seen = [], True, {root}
    for node in sources:
        path = set()
        while node not in seen and node in chosen:
            seen.add(node)
            path.add(node)
            route.append(chosen[node])
            node = int(graph.neighbours[chosen[node]])
        complete &= node in seen and node not in path
    return route, complete


def _without_loops(graph: ChoiceGraph, root: int, liking: Floats) -> dict[int, int]:
    """Grow a tree from the root, always by the best-liked choice that leads into it."""
    leading_to: dict[int, list[tuple[float, int]]] = {}
    for choice in np.flatnonzero(liking).tolist():
        leading_to.setdefault(int(graph.neighbours[choice]), []).append((-float(liking[choice]), choice))
    chosen: dict[int, int] = {}
    offers = sorted(leading_to.get(root, []))
    while offers:
        _, choice = heapq.heappop(offers)
        owner = int(graph.owners[choice])
        if owner != root and owner not in chosen:
            chosen[owner] = choice
            for offer in leading_to.get(owner, ()):
                heapq.heappush(offers, offer)
    return chosen
