"""Positions, and the distances between them."""

import numpy as np

from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.importing.raw import RawNetwork, on_globe
from pottsroute.model.words import counted, some

EARTH_RADIUS_KM = 6371.0


def positions_of(raw: RawNetwork, notes: list[str]) -> tuple[Floats | None, bool]:
    """The nodes' positions, NaN where missing, and whether they are geographic."""
    globes = [node.globe for node in raw.nodes.values()]
    places = globes if any(globes) else [node.point for node in raw.nodes.values()]
    if not any(places):
        return None, False
    geographic = any(globes) and all(map(on_globe, filter(None, globes)))
    if any(globes) and not geographic:
        notes.append("Some longitudes or latitudes are out of range, so they are drawn as plain x and y.")
    if lacking := [raw.name(id) for id, place in zip(raw.nodes, places, strict=True) if place is None]:
        notes.append(f"No coordinates are given for {counted(len(lacking), 'node')}: {some(lacking)}.")
    return np.array([place or (np.nan, np.nan) for place in places]), geographic


def distances(positions: Floats, geographic: bool, ends: Ints) -> Floats:
    """The length of each (tail, head) pair: kilometres on a great circle, or a straight line.

    >>> equator = np.array([[0.0, 0.0], [90.0, 0.0]])
    >>> round(float(distances(equator, True, np.array([[0, 1]]))[0]))
    10008
    """
    points = _in_space(positions) if geographic else positions
    return _lengths(points, geographic, ends)


def estimated_distances(positions: Floats, geographic: bool, ends: Ints) -> Floats:
    """``distances``, with each node that lacks a position put amid its placed neighbours, ring by ring."""
    points = _in_space(positions) if geographic else positions.copy()
    tails, heads = np.concatenate([ends, ends[:, ::-1]]).T
    while True:
        placed = ~np.isnan(points[:, 0])
        tails, heads = tails[~placed[heads]], heads[~placed[heads]]
        usable = placed[tails]
        if not usable.any():
            return _lengths(points, geographic, ends)
        nodes, slots, counts = np.unique(heads[usable], return_inverse=True, return_counts=True)
        sums = np.zeros((len(nodes), points.shape[1]))
        np.add.at(sums, slots, points[tails[usable]])
        scale = np.maximum(np.linalg.norm(sums, axis=1), 1e-12) if geographic else counts
        points[nodes] = sums / scale[:, None]


def _in_space(positions: Floats) -> Floats:
    east, north = np.radians(positions).T
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def _lengths(points: Floats, geographic: bool, ends: Ints) -> Floats:
    with np.errstate(over="ignore"):
        chords = np.hypot.reduce(points[ends[:, 0]] - points[ends[:, 1]], axis=1)
    if not geographic:
        return chords
    # Rounded to the metre, so that the costs are the same on every machine.
    return np.round(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / 2, 1)), 3)
