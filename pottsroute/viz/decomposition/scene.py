"""What the explorer draws and lists, as plain JSON."""

import hashlib
import json
import math
from functools import lru_cache
from typing import Any

import numpy as np

from pottsroute.decomposition import Exposure, remedies
from pottsroute.decomposition.exposure import Row
from pottsroute.model import Problem, Result
from pottsroute.viz import layout, palette
from pottsroute.viz.decomposition.exploded_layout import exploded_positions
from pottsroute.viz.decomposition.folds import folds
from pottsroute.viz.decomposition.tree_layout import hypertree_positions

# With more requests than this, a sender is chosen first.
MOST_LISTED = 200

# Every run of the page asks for it, and a full demand matrix takes a moment.
exposure_of = lru_cache(maxsize=4)(Exposure)


def rows(problem: Problem, result: Result | None = None) -> list[Row]:
    return exposure_of(problem).rows(result)


@lru_cache(maxsize=4)
def scene(problem: Problem, spread: bool = False) -> dict[str, Any]:
    """``spread`` gives the links an even length, in place of the positions that the network has."""
    network, exposure = problem.network, exposure_of(problem)
    parts = exposure.parts
    places, folded = (layout.spread_positions if spread else layout.positions)(network), folds(parts)
    ends = np.sort(np.column_stack([network.tails, network.heads]), axis=1)
    links = np.unique(np.column_stack([ends, parts.arc_subnetworks]), axis=0)
    # Enough digits to tell neighbours apart at any zoom.
    digits = 3 + math.ceil(math.log10(network.node_count))
    content = {
        "names": network.names,
        "places": places.round(digits).tolist(),
        "spread": None if network.positions is None else spread,
        "links": links.tolist(),
        "members": parts.members,
        "apart": [moved.round(digits).tolist() for moved in exploded_positions(parts, places)],
        "folds": [fold._asdict() for fold in folded],
        "treePlaces": hypertree_positions(parts, folded, places).round(digits).tolist(),
        "splitNodes": exposure.split_nodes,
        "bridges": exposure.bridges,
        "remedies": [
            {**remedy._asdict(), "links": [link[:3] for link in remedy.links]}
            for remedy in remedies(exposure)
        ],
        "requestCount": len(problem.requests),
        "hasVolumes": problem.has_volumes,
        "senders": sorted({ends[0] for ends in problem.terminals}) if _many(problem) else None,
        "palette": palette.COLOURS,
        "neutral": palette.NEUTRAL,
        "danger": palette.DANGER,
    }
    return {**content, "id": hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]}


@lru_cache(maxsize=4)
def ways(problem: Problem, sender: int | None = None) -> list[dict[str, Any]]:
    """The requests to choose from, each with its crossings. Of many requests, only those of ``sender``."""
    parts = exposure_of(problem).parts
    chosen = [n for n, ends in enumerate(problem.terminals) if not _many(problem) or ends[0] == sender]
    return [
        {
            "number": number,
            "ends": [problem.terminals[number][0], *problem.terminals[number][1]],
            "volume": problem.requests[number].volume,
            "crossings": [crossing._asdict() for crossing in parts.crossings(*problem.terminals[number])],
        }
        for number in chosen[: max(MOST_LISTED, problem.network.node_count)]
    ]


def _many(problem: Problem) -> bool:
    return len(problem.requests) > MOST_LISTED
