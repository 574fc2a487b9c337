"""Read routes off the neurons."""

import heapq
import math
import time
from typing import NamedTuple

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.potts.field import MeanField
from pottsroute.potts.graph import ChoiceGraph

# A choice below this share of its neuron's favourite has been ruled out.
_RULED_OUT = 1e-3
_NONE = -1


class Reading(NamedTuple):
    """The network's arcs on the way from a request's sources to its root, and whether all get there."""

    route: list[int]
    complete: bool


def read_routes(
    graph: ChoiceGraph,
    neurons: Floats,
    escapes: Floats | float,
    ruled_out: float = _RULED_OUT,
    seconds: float = math.inf,
) -> list[Reading]:
    """A route for each column of ``neurons``.

    Every node takes its most probable choice. Only where that closes a loop, as undecided neurons can
    when costs tie, does a node take another choice that it has not ruled out. That search is slow, and
    is given up after ``seconds``.
    """
    deadline = time.perf_counter() + seconds
    favourite = graph.whole.spread(np.maximum(np.maximum(-graph.whole.min(-neurons), escapes), 1e-30))
    choices, requests = np.divmod(np.flatnonzero(neurons >= favourite), len(graph.ends))
    chosen = np.full((len(graph.ends), graph.node_count), _NONE)
    chosen[requests, graph.owners[choices]] = choices
    neighbours, arcs, readings = graph.neighbours.tolist(), graph.arcs.tolist(), []
    for request, (root, sources) in enumerate(graph.ends):
        route, complete = _follow(neighbours, root, sources, chosen[request].tolist())
        if not complete and time.perf_counter() < deadline:
            liking = neurons[:, request] / favourite[:, request]
            for node, choice in _without_loops(graph, root, liking * (liking > ruled_out)).items():
                chosen[request, node] = choice
            route, complete = _follow(neighbours, root, sources, chosen[request].tolist())
        readings.append(Reading(sorted(arcs[choice] for choice in route), complete))
    return readings


def routes_of(field: MeanField, seconds: float = math.inf) -> list[Reading]:
    escapes = np.concatenate([group.escapes for group in field.groups], axis=1)
    return read_routes(field.graph, field.neurons(), escapes, seconds=seconds)


def _follow(
    neighbours: list[int], root: int, sources: list[int], chosen: list[int]
) -> tuple[list[int], bool]:
    route, complete, seen = [], True, {root}
    for node in sources:
        path = set()
        while node not in seen and chosen[node] != _NONE:
            seen.add(node)
            path.add(node)
            route.append(chosen[node])
            node = neighbours[chosen[node]]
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
