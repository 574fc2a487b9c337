"""What the explorer draws and lists, as plain JSON."""

import hashlib
import json
import math
from collections import Counter
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from pottsroute.decomposition import decompose
from pottsroute.model import Problem, Result
from pottsroute.viz import layout, palette
from pottsroute.viz.decomposition.exploded_layout import exploded_positions
from pottsroute.viz.decomposition.tree_layout import hypertree_positions


class Row(NamedTuple):
    """One subnetwork in the table. Its cost is None until a legal routing is known."""

    subnetwork: int
    nodes: int
    links: int
    sub_requests: int
    cost: float | None
    treatment: str


def rows(problem: Problem, result: Result | None = None) -> list[Row]:
    network = problem.network
    parts = decompose(network)
    asked = Counter(crossing for ends in problem.terminals for crossing in parts.crossings(*ends))
    sub_requests = [0] * len(parts.members)
    overloaded = set()
    for (number, entry, exits), times in asked.items():
        sub_requests[number] += times
        if parts.is_bridge(number):
            arc = network.arc_between(entry, exits[0])
            if arc is None or times > network.capacities[arc]:
                overloaded.add(number)
    costs: list[Any] = [None] * len(parts.members)
    if result and result.legal:
        used = [arc for route in result.route_arcs for arc in route]
        costs = np.bincount(parts.arc_subnetworks[used], network.costs[used], len(costs)).tolist()

    def treatment(number: int) -> str:
        if not sub_requests[number]:
            return "skipped: no request crosses it"
        if number in overloaded:
            return "overloaded bridge: no legal routing"
        return "bridge: nothing to search" if parts.is_bridge(number) else "solved by itself"

    return [
        Row(number + 1, len(nodes), parts.link_counts[number], sub_requests[number], cost, treatment(number))
        for number, (nodes, cost) in enumerate(zip(parts.members, costs, strict=True))
    ]


@lru_cache(maxsize=8)
def scene(problem: Problem) -> dict[str, Any]:
    network = problem.network
    parts = decompose(network)
    places = layout.positions(network)
    ends = np.sort(np.column_stack([network.tails, network.heads]), axis=1)
    links = np.unique(np.column_stack([ends, parts.arc_subnetworks]), axis=0)
    # Enough digits to tell neighbours apart at any zoom.
    digits = 3 + math.ceil(math.log10(network.node_count))
    content = {
        "names": network.names,
        "places": places.round(digits).tolist(),
        "links": links.tolist(),
        "members": parts.members,
        "apart": [moved.round(digits).tolist() for moved in exploded_positions(parts, places)],
        "treePlaces": hypertree_positions(parts, places).round(digits).tolist(),
        "requests": [[sender, *receivers] for sender, receivers in problem.terminals],
        "palette": palette.COLOURS,
        "neutral": palette.NEUTRAL,
        "danger": palette.DANGER,
    }
    return {**content, "id": hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]}
