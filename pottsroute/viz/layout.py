"""Where to draw each node. The answer depends on the links and given positions alone, so it is stable."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import orthogonal_procrustes
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components, shortest_path
from scipy.spatial import KDTree

from pottsroute.model import Network
from pottsroute.model.arrays import Bools, Floats, Ints

__all__ = ["graph_positions", "positions", "spread_positions"]

# Stress majorisation takes nodes squared for each round; larger networks keep their starting layout.
_STRESS_NODES = 1200
_PIVOTS = 40
# Each node gets these shares of the spacing that an even spread would give.
_MAP_ROOM, _SPREAD_ROOM = 0.48, 0.72
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


class Layout(NamedTuple):
    """``places`` is what ``positions`` returns. A given position p lies at ``p * scale + shift``."""

    places: Floats
    scale: Floats | None = None
    shift: Floats | None = None


def positions(network: Network) -> Floats:
    """Shape (nodes, 2), y upward, from 0 to 1 along the longer side.

    Given positions are kept, but nodes without one go beside their neighbours, nodes on one spot are
    parted, and on a map crowded nodes are eased apart.
    """
    return layout(skeleton(network)).places


def spread_positions(network: Network) -> Floats:
    """As ``positions``, but with links of even length. It faces the way that the given positions do."""
    places, nodes = positions(network), network.node_count
    if 2 < nodes <= _STRESS_NODES:
        hops = shortest_path(_adjacency(nodes, network.links), unweighted=True)
        centred = places - places.mean(axis=0)
        relaxed = _relaxed(centred * hops.max() + 0.05 * _scatter(nodes), hops)
        places = relaxed @ orthogonal_procrustes(relaxed, centred)[0]
    # Eased apart in the shape of a screen, or the stretching to it would bring the nodes together again.
    places = _fitted(places)
    return _fitted(_eased_apart(places * (1, 0.5) / np.maximum(places.max(axis=0), 0.2), _SPREAD_ROOM))


@lru_cache(maxsize=16)
def skeleton(network: Network) -> Network:
    """All that the picture depends on, so that a change of cost or capacity finds it in the caches."""
    (low, high), ones = network.links.T, np.ones(network.link_count)
    return Network(network.names, low, high, ones, ones, network.positions, network.geographic)


@lru_cache(maxsize=16)
def layout(network: Network) -> Layout:
    given = network.positions
    known = np.zeros(0, bool) if given is None else ~np.isnan(given.sum(axis=1))
    if given is None or 2 * known.sum() < len(known) or (given[known] == given[known][0]).all():
        found = Layout(graph_positions(network.node_count, network.links))
    else:
        scale = np.full(2, 1 / max(np.abs(given[known]).max(), 1e-300))
        if network.geographic:
            scale[0] *= max(np.cos(np.radians(given[known, 1].mean())), 0.2)
        places = given * scale
        first_low, first_side = _box(places[known])
        places = (places - first_low) / first_side
        places = _beside_neighbours(places, known, _adjacency(network.node_count, network.links))
        places = _eased_apart(places, _MAP_ROOM, None if network.geographic else known)
        low, side = _box(places)
        found = Layout(_fitted(places), scale / first_side / side, -(first_low / first_side + low) / side)
    found.places.flags.writeable = False
    return found


def graph_positions(nodes: int, links: Ints) -> Floats:
    """Positions for any graph, from its (links, 2) node pairs: distances on the page follow hop counts."""
    adjacency = _adjacency(nodes, np.asarray(links, np.intp).reshape(-1, 2))
    if nodes <= _STRESS_NODES:
        hops = shortest_path(adjacency, unweighted=True)
        places = _relaxed(_scaled(hops) + 0.05 * _scatter(nodes), hops)
    else:
        pivots = np.linspace(0, nodes - 1, _PIVOTS).astype(int)
        places = _scaled(shortest_path(adjacency, unweighted=True, indices=pivots).T)
    return _fitted(_eased_apart(_fitted(_lying_flat(places)), _SPREAD_ROOM))


def _adjacency(nodes: int, links: Ints) -> csr_array:
    """Symmetric, and connected: each loose part is tied to the one before, so that it is drawn near."""

    def matrix(pairs: Ints) -> csr_array:
        one_way = coo_array((np.ones(len(pairs)), tuple(pairs.T.astype(np.int32))), shape=(nodes, nodes))
        return csr_array(one_way + one_way.T)

    firsts = np.unique(connected_components(matrix(links))[1], return_index=True)[1]
    return matrix(np.vstack([links, np.column_stack([firsts[:-1], firsts[1:]])]))


def _scaled(hops: Floats) -> Floats:
    """Classical scaling of the (nodes, pivots) hop counts into the plane."""
    squares = hops**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    centred = centred[:, :: max(1, hops.shape[1] // (2 * _PIVOTS))]
    vectors, values, _ = np.linalg.svd(centred, full_matrices=False)
    places = np.zeros((len(hops), 2))
    places[:, : len(values)] = vectors[:, :2] * np.sqrt(values[:2])
    return places * hops.max() / max(np.ptp(places), 1e-12)


def _relaxed(places: Floats, hops: Floats) -> Floats:
    """Stress majorisation, each pair weighted by its inverse squared hop count."""
    nodes = len(places)
    pull = np.divide(1, hops, out=np.zeros_like(hops), where=hops > 0)
    laplacian = np.diag((pull**2).sum(axis=1)) - pull**2
    inverse = np.linalg.inv(laplacian + 1 / nodes)
    for _ in range(150 if nodes <= 300 else 40):
        x, y = places.T
        ratios = pull / np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + 1e-12)
        places = inverse @ (ratios.sum(axis=1, keepdims=True) * places - ratios @ places)
    return places


def _lying_flat(places: Floats) -> Floats:
    """Turned so that the long side is horizontal, as screens are, with the first node at the upper left."""
    centred = places - places.mean(axis=0)
    turned = centred @ np.linalg.eigh(centred.T @ centred)[1][:, ::-1]
    return turned * np.where(turned[0] * (-1, 1) < 0, -1, 1)


def _beside_neighbours(places: Floats, known: Bools, adjacency: csr_array) -> Floats:
    places, known = np.where(known[:, None], places, 0), known.copy()
    offsets = 0.3 / np.sqrt(len(places)) * _scatter(len(places))
    while not known.all():
        placed_neighbours = adjacency @ known.astype(float)
        fresh = ~known & (placed_neighbours > 0)
        places[fresh] = (adjacency @ places)[fresh] / placed_neighbours[fresh, None] + offsets[fresh]
        known |= fresh
    return places


def _eased_apart(places: Floats, room: float, pinned: Bools | None = None) -> Floats:
    """Push nodes apart until each has its ``room``. A pinned node moves only if another is on its spot."""
    nodes = len(places)
    gap = room * np.sqrt(max(np.ptp(places, axis=0).min(), 1 / nodes) / nodes)
    crowded = KDTree(places).query(places, k=2)[0][:, 1] < gap / 100
    free = np.ones(nodes, bool) if pinned is None else crowded | ~pinned
    places = places + crowded[:, None] * gap * _scatter(nodes) * np.linspace(0.2, 0.5, nodes)[:, None]
    for _ in range(80 if nodes <= _STRESS_NODES else 8):
        distances, nearest = KDTree(places).query(places, k=list(range(2, min(nodes, 5) + 1)) or [1])
        overlap = np.maximum(gap - distances, 0) * free[:, None]
        if overlap.max() < gap / 20:
            break
        away = (places[:, None] - places[nearest]) / np.maximum(distances, 1e-12)[..., None]
        places = places + 0.5 * (overlap[..., None] * away).sum(axis=1)
    return places


def _scatter(nodes: int) -> Floats:
    """A different unit vector for each node, to break ties without chance."""
    angles = _GOLDEN_ANGLE * np.arange(nodes)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _fitted(places: Floats) -> Floats:
    low, side = _box(places)
    return (places - low) / side


def _box(places: Floats) -> tuple[Floats, float]:
    """The lower left corner, and the longer side."""
    return places.min(axis=0), np.ptp(places, axis=0).max() or 1
