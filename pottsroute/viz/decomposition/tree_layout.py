"""Where to draw the hypertree: everything near its place in the network, with room around what is unfolded.

Its vertices are the node numbers, then the subnetworks, then the folds.
"""

import math

import numpy as np
from scipy.spatial import KDTree

from pottsroute.decomposition import Decomposition
from pottsroute.model.arrays import Bools, Floats, Ints
from pottsroute.viz.decomposition.folds import Fold

# Keeping dots off the lines takes vertices squared.
_MOST_UNTANGLED = 250
_ROUNDS = 80


def hypertree_positions(parts: Decomposition, folds: list[Fold], places: Floats) -> Floats:
    """Shape (vertices, 2)."""
    count, first_fold = len(places), len(places) + len(parts.members)
    hubs = [_hub(parts, fold, places) for fold in folds]
    points = np.vstack([places, centres(parts, places), np.reshape(hubs, (-1, 2))])
    # A turn of the golden angle for each vertex parts those that stand on one spot.
    angles = math.pi * (3 - math.sqrt(5)) * np.arange(len(points))
    points += 1e-3 * np.column_stack([np.cos(angles), np.sin(angles)])
    stand_in = np.arange(len(points))
    for number, fold in enumerate(folds):
        stand_in[fold.nodes] = stand_in[np.add(fold.parts, count)] = first_fold + number
    shown = stand_in == np.arange(len(points))
    lines = np.array([(count + n, node) for n, nodes in enumerate(parts.members) for node in nodes], int)
    lines = lines.reshape(-1, 2)
    area = max(float(np.ptp(places, axis=0).min()), 0.3)

    room = min(0.34 * math.sqrt(area / shown.sum()), 0.06)
    radii = np.full(len(points), room)
    radii[first_fold:] *= [0.7 + min(0.2 * math.sqrt(len(fold.nodes)), 2.6) for fold in folds]
    start, folded_lines = points.copy(), np.unique(stand_in[lines], axis=0)
    folded_lines = folded_lines[folded_lines[:, 0] != folded_lines[:, 1]]
    points = _spaced(points, radii, shown, shown, folded_lines, _twigs(folded_lines, len(points)))
    # What is folded goes along with its hub, and then finds room among what stays.
    points[~shown] += 0.5 * (points - start)[stand_in[~shown]]
    present, free = np.arange(len(points)) < first_fold, ~shown
    for number, fold in enumerate(folds):
        if not parts.is_bridge(fold.parts[0]) or not fold.nodes:
            points[count + fold.parts[0]], free[count + fold.parts[0]] = points[first_fold + number], False
    small = min(0.33 * math.sqrt(area / first_fold), 0.05)
    return _spaced(
        points, np.where(free, small, np.maximum(small, 0.7 * radii[stand_in])), present, free, lines
    )


def centres(parts: Decomposition, places: Floats) -> Floats:
    return np.array([places[nodes].mean(axis=0) for nodes in parts.members]).reshape(-1, 2)


def _hub(parts: Decomposition, fold: Fold, places: Floats) -> Floats:
    own = fold.nodes if parts.is_bridge(fold.parts[0]) and fold.nodes else parts.members[fold.parts[0]]
    return places[own].mean(axis=0)


def _twigs(lines: Ints, vertices: int) -> Ints:
    """Rows of a hub that ends a branch, its split node, and the busiest other hub of that node."""
    degrees = np.bincount(lines.ravel(), minlength=vertices)
    trunks = {node: hub for hub, node in sorted(lines.tolist(), key=lambda line: degrees[line[0]])}
    # Many twigs on one side of a node would push it off its place.
    ends = lines[(degrees[lines[:, 0]] == 1) & (degrees[lines[:, 1]] <= 3)].tolist()
    return np.array([(hub, node, trunks[node]) for hub, node in ends if degrees[trunks[node]] > 2], int)


def _spaced(
    points: Floats, radii: Floats, present: Bools, free: Bools, lines: Ints, twigs: Ints | None = None
) -> Floats:
    """The ``free`` points give way until they clear the ``present`` ones and, if those are few, the lines.

    ``twigs`` are drawn to the far side of their split node, where they cross no spoke.
    """
    homes, points, numbers = points, points.copy(), np.flatnonzero(present)
    for _ in range(_ROUNDS if len(numbers) <= 2000 else 10):
        if twigs is not None and len(twigs):
            twig, node, trunk = twigs.T
            outward = points[node] - points[trunk]
            outward *= ((radii[twig] + radii[node]) / np.hypot(*outward.T).clip(1e-12))[:, None]
            points[twig] += 0.2 * (points[node] + outward - points[twig])
        here, own = points[numbers], radii[numbers]
        distances, nearest = KDTree(here).query(here, k=min(len(here), 8))
        distances, nearest = distances.reshape(len(here), -1), nearest.reshape(len(here), -1)
        overlap = np.maximum(own[:, None] + own[nearest] - distances, 0) / np.maximum(distances, 1e-12)
        # The smaller of two gives way more.
        overlap *= 2 * own[nearest] ** 2 / (own[:, None] ** 2 + own[nearest] ** 2)
        push = ((here[:, None] - here[nearest]) * overlap[..., None]).sum(axis=1)
        if len(numbers) <= _MOST_UNTANGLED and len(lines):
            push += 0.6 * _off_lines(points, numbers, 0.6 * np.minimum(own, np.median(own)), lines)
        points[numbers] += (0.4 * push + 0.01 * (homes[numbers] - here)) * free[numbers, None]
    return points


def _off_lines(points: Floats, numbers: Ints, room: Floats, lines: Ints) -> Floats:
    """How far each point must go to clear the nearest line that is not its own."""
    starts, spans = points[lines[:, 0]], points[lines[:, 1]] - points[lines[:, 0]]
    offsets = points[numbers, None] - starts
    along = (offsets * spans).sum(axis=2) / np.maximum((spans**2).sum(axis=1), 1e-18)
    away = offsets - along.clip(0, 1)[..., None] * spans
    distances = np.linalg.norm(away, axis=2)
    distances[(numbers[:, None, None] == lines).any(axis=2)] = np.inf
    nearest = np.arange(len(numbers)), distances.argmin(axis=1)
    return away[nearest] * np.maximum(room / np.maximum(distances[nearest], 1e-12) - 1, 0)[:, None]
