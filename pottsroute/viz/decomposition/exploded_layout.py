"""Where the replicas go when the subnetworks are pulled apart. Each subnetwork keeps its shape."""

import math
from itertools import chain

import networkx as nx
import numpy as np
from scipy.spatial import KDTree

from pottsroute.decomposition import Decomposition
from pottsroute.model.arrays import Floats
from pottsroute.viz.decomposition.tree_layout import centres, leaf_counts, numbered_hypertree

_MOST_EASED = 3000
# With more subnetworks than this inside the largest, there is no room for them between its links.
_MOST_BURIED = 3

# For each subnetwork: the subnetwork that it hangs from, and the split node between them.
Hangers = dict[int, tuple[int, int]]


def exploded_positions(parts: Decomposition, places: Floats) -> list[Floats]:
    """For each subnetwork, the positions of its members."""
    links = parts.network.links
    if len(parts.members) < 2:
        return [places[nodes] for nodes in parts.members]
    gap = float(np.median(np.linalg.norm(places[links[:, 0]] - places[links[:, 1]], axis=1)))
    gap = max(0.9 * gap, 0.45 / math.sqrt(len(places)) * float(np.ptp(places, axis=0).min()))
    middles, hangers = centres(parts, places), _hangers(parts)
    if _buried(places[parts.members[0]], middles[1:]) > _MOST_BURIED:
        return _in_orbit(parts, places, hangers, gap)
    moved = np.zeros_like(middles)
    for child, (parent, node) in hangers.items():
        away = _unit(middles[child] - places[node]) + 0.3 * _unit(places[node] - middles[parent])
        moved[child] = moved[parent] + gap * _unit(away)
    if len(places) <= _MOST_EASED:
        moved = _eased_apart(parts, places, moved, gap)
    return [places[nodes] + shift for nodes, shift in zip(parts.members, moved, strict=True)]


def _hangers(parts: Decomposition) -> Hangers:
    """Parents come before their children. The largest subnetwork of each component hangs from none."""
    count, tree = parts.network.node_count, numbered_hypertree(parts)
    hangers: Hangers = {}
    for component in nx.connected_components(tree):
        largest = min((vertex for vertex in component if vertex >= count), default=None)
        above = {} if largest is None else dict(nx.bfs_predecessors(tree, largest))
        hangers |= {v - count: (above[node] - count, node) for v, node in above.items() if v >= count}
    return hangers


def _buried(core: Floats, points: Floats) -> int:
    """How many of the points lie within the core's extent in every direction."""
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    directions = np.array([np.cos(angles), np.sin(angles)])
    return int((points @ directions < (core @ directions).max(axis=0)).all(axis=1).sum())


def _in_orbit(parts: Decomposition, places: Floats, hangers: Hangers, gap: float) -> list[Floats]:
    """The largest subnetwork stays, and the others stand around it, pointing outward."""
    # As complex numbers, turning is a product.
    points = places @ np.array([1, 1j])
    middle = points[parts.members[0]].mean()
    points = points - middle
    hangers = {part: hangers.get(part, (0, parts.members[part][0])) for part in range(1, len(parts.members))}
    tree = nx.DiGraph((parent, child) for child, (parent, _) in hangers.items())
    children = {
        parent: sorted(below, key=lambda child: np.angle(points[hangers[child][1]]))
        for parent, below in nx.bfs_successors(tree, 0)
    }
    leaves = leaf_counts(children)
    starts = {0: 0}
    for parent, below in children.items():
        start = starts[parent]
        for child in below:
            starts[child], start = start, start + leaves[child]
    outward = {part: np.exp(2j * np.pi * (starts[part] + leaves[part] / 2) / leaves[0]) for part in starts}
    # Turn the whole orbit so that the ties are as short as they can be.
    turn = np.exp(1j * np.angle(sum(points[hangers[child][1]] / outward[child] for child in children[0])))
    # The more subnetworks share the orbit, the smaller they are drawn.
    scale = float(np.clip(25 / leaves[0], 0.55, 0.9))
    placed = {0: points[parts.members[0]]}
    for parent, below in children.items():
        radius = np.abs(placed[parent]).max() + scale * gap
        for child in below:
            shape = scale * (points[parts.members[child]] - points[hangers[child][1]])
            shape = shape * np.exp(-1j * np.angle(shape.mean()))
            placed[child] = (radius + shape - shape.real.min()) * outward[child] * turn
    return [np.column_stack([(z + middle).real, (z + middle).imag]) for _, z in sorted(placed.items())]


def _unit(vector: Floats) -> Floats:
    return vector / (math.hypot(*vector) or 1)


def _eased_apart(parts: Decomposition, places: Floats, moved: Floats, gap: float) -> Floats:
    """Subnetworks whose nodes or links come too close push each other away, the smaller giving way more."""
    network = parts.network
    sizes = np.array([len(nodes) for nodes in parts.members])
    arcs = np.arange(network.arc_count if network.arc_count <= _MOST_EASED else 0)
    # Each arc adds one point, so that a two-way link is guarded at both of its thirds.
    on_arcs = (2 * places[network.tails[arcs]] + places[network.heads[arcs]]) / 3
    points = np.vstack([places[list(chain.from_iterable(parts.members))], on_arcs])
    owners = np.concatenate([np.repeat(np.arange(len(sizes)), sizes), parts.arc_subnetworks[arcs]])
    room = 0.7 * gap
    for _ in range(60):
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
    return moved
