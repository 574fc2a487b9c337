"""Where the replicas go when the subnetworks are pulled apart. Each keeps its shape, near its place."""

import math
from collections.abc import Iterator
from itertools import chain

import numpy as np
from scipy.spatial import KDTree

from pottsroute.decomposition import Decomposition
from pottsroute.model.arrays import Floats
from pottsroute.viz.decomposition.tree_layout import centres

_MOST_EASED = 3000
# To make room, a subnetwork leaves its place by at most this many gaps.
_MOST_GAPS = 1.0
# A bridge makes its own room by growing shorter, by at most this share.
_MOST_SHORTENED = 0.4


def exploded_positions(parts: Decomposition, places: Floats) -> list[Floats]:
    """For each subnetwork, the positions of its members."""
    links, shapes = parts.network.links, [places[nodes] for nodes in parts.members]
    if len(shapes) < 2:
        return shapes
    gap = float(np.median(np.linalg.norm(places[links[:, 0]] - places[links[:, 1]], axis=1)))
    spacing = math.sqrt(max(float(np.ptp(places, axis=0).min()), 0.3) / len(places))
    gap = float(np.clip(0.8 * gap, 0.45 * spacing, 0.7 * spacing))
    middles = centres(parts, places)
    moved, ways, run = np.zeros_like(middles), np.zeros_like(middles), np.zeros(len(shapes))
    for child, parent, node in _outward(parts):
        reach, needed = middles[child] - places[node], gap
        if parts.is_bridge(child):
            far = places[node] + 2 * reach
            length = 2 * math.hypot(*reach)
            shortened = min(gap, _MOST_SHORTENED * length, max(length - gap, 0)) / (length or 1)
            shapes[child] = far + (1 - shortened) * (shapes[child] - far)
            # Along a chain the shifts would add up, and carry its end across the map.
            run[child] = run[parent] + 1
            needed = (gap - shortened * length) / run[child] ** 2
        ways[child] = _unit(_unit(reach) + 0.3 * _unit(places[node] - middles[parent]))
        moved[child] = moved[parent] + needed * ways[child]
    if len(places) <= _MOST_EASED:
        eased = _eased_apart([shape + shift for shape, shift in zip(shapes, moved, strict=True)], parts, gap)
        # Making room must not take a subnetwork back onto the split node that it has just left.
        moved += eased - np.minimum((eased * ways).sum(axis=1, keepdims=True), 0) * ways
    return [shape + shift for shape, shift in zip(shapes, moved, strict=True)]


def _outward(parts: Decomposition) -> Iterator[tuple[int, int, int]]:
    """Subnetworks, each with the one it hangs from and the node between, outward from the largest ones."""
    seen: set[int] = set()
    for root in range(len(parts.members)):
        pending = [] if root in seen else [(root, -1)]
        for parent, entry in pending:
            for node in set(parts.members[parent]) - {entry}:
                for child in set(parts.memberships[node]) - {parent}:
                    seen.add(child)
                    pending.append((child, node))
                    yield child, parent, node


def _unit(vector: Floats) -> Floats:
    return vector / (math.hypot(*vector) or 1)


def _eased_apart(shapes: list[Floats], parts: Decomposition, gap: float) -> Floats:
    """How far each subnetwork gives way to nodes and links that come too close. The smaller gives more."""
    network = parts.network
    sizes = np.array([len(nodes) for nodes in parts.members])
    points, owners = np.vstack(shapes), np.repeat(np.arange(len(sizes)), sizes)
    if network.arc_count <= _MOST_EASED:
        replicas = owners * network.node_count + list(chain.from_iterable(parts.members))
        tails, heads = (
            points[np.searchsorted(replicas, parts.arc_subnetworks * network.node_count + ends)]
            for ends in (network.tails, network.heads)
        )
        # Each arc adds one point, so that a two-way link is guarded at both of its thirds.
        points, owners = (
            np.vstack([points, (2 * tails + heads) / 3]),
            np.append(owners, parts.arc_subnetworks),
        )
    moved, room = np.zeros((len(sizes), 2)), 0.65 * gap
    for _ in range(40):
        now = points + moved[owners]
        distances, nearest = KDTree(now).query(now, k=8, distance_upper_bound=room)
        point, rank = np.nonzero(np.isfinite(distances))
        foreign = owners[point] != owners[nearest[point, rank]]
        point, rank = point[foreign], rank[foreign]
        if not len(point):
            break
        other, distance = nearest[point, rank], np.maximum(distances[point, rank], 1e-9)
        yielding = sizes[owners[other]] / (sizes[owners[point]] + sizes[owners[other]])
        push = (now[point] - now[other]) * (yielding * (room - distance) / distance)[:, None]
        np.add.at(moved, owners[point], push / sizes[owners[point], None] / 2)
        lengths = np.linalg.norm(moved, axis=1, keepdims=True)
        moved *= _MOST_GAPS * gap / np.maximum(lengths, _MOST_GAPS * gap)
    return moved
