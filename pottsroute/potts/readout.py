"""Read routes off the neurons."""

import math
import time
from typing import NamedTuple

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.potts.field import MeanField
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.search.graph import greedy_tree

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
            ranked = np.argsort(-liking, kind="stable")[: np.count_nonzero(liking > ruled_out)].tolist()
            tree = greedy_tree(neighbours, graph.owners.tolist(), ranked, root)
            chosen[request, list(tree)] = list(tree.values())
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
