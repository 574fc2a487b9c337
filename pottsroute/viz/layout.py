"""Where to draw each node. The answer depends on the links and given positions alone, so it is stable."""

from functools import lru_cache

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components, shortest_path
from scipy.spatial import KDTree

from pottsroute.model import Network
from pottsroute.model.arrays import Floats, Ints

__all__ = ["graph_positions", "positions"]

# Stress majorisation takes nodes squared for each round; larger networks keep their starting layout.
_STRESS_NODES = 1200
_PIVOTS = 40
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


@lru_cache(maxsize=16)
def positions(network: Network) -> Floats:
    """Shape (nodes, 2), y upward, from 0 to 1 along the longer side. Given positions are kept, except
    that crowded nodes are eased apart and nodes without one go beside their neighbours."""
    given = network.positions
    known = np.zeros(0, bool) if given is None else ~np.isnan(given.sum(axis=1))
    if given is None or 2 * known.sum() < len(known) or (given[known] == given[known][0]).all():
        places = graph_positions(network.node_count, network.links)
    else:
        places = given / np.abs(given[known]).max()
        if network.geographic:
            places[:, 0] *= max(np.cos(np.radians(given[known, 1].mean())), 0.2)
        places[known] = _fitted(places[known])
        places = _beside_neighbours(places, known, _adjacency(network.node_count, network.links))
        places = _fitted(_eased_apart(places, room=0.3))
    places.flags.writeable = False
    return places


def graph_positions(nodes: int, links: Ints) -> Floats:
    """Positions for any graph, from its (links, 2) node pairs: distances on the page follow hop counts."""
    adjacency = _adjacency(nodes, np.asarray(links, np.intp).reshape(-1, 2))
    if nodes <= _STRESS_NODES:
        hops = shortest_path(adjacency, unweighted=True)
        places = _relaxed(_scaled(hops) + 0.05 * _scatter(nodes), hops)
    else:
        pivots = np.linspace(0, nodes - 1, _PIVOTS).astype(int)
        places = _scaled(shortest_path(adjacency, unweighted=True, indices=pivots).T)
    return _fitted(_eased_apart(_fitted(_lying_flat(places)), room=0.72))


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


def _beside_neighbours(places: Floats, known: np.ndarray, adjacency: csr_array) -> Floats:
    places, known = np.where(known[:, None], places, 0), known.copy()
    offsets = 0.3 / np.sqrt(len(places)) * _scatter(len(places))
    while not known.all():
        placed_neighbours = adjacency @ known.astype(float)
        fresh = ~known & (placed_neighbours > 0)
        places[fresh] = (adjacency @ places)[fresh] / placed_neighbours[fresh, None] + offsets[fresh]
        known |= fresh
    return places


def _eased_apart(places: Floats, room: float) -> Floats:
    """Push nodes apart until each has the share ``room`` of the spacing that an even spread would give."""
    nodes = len(places)
    gap = room * np.sqrt(max(np.ptp(places, axis=0).min(), 1 / nodes) / nodes)
    crowded = KDTree(places).query(places, k=2)[0][:, 1] < gap / 100
    places = places + crowded[:, None] * gap * _scatter(nodes) * np.linspace(0.2, 0.5, nodes)[:, None]
    for _ in range(80 if nodes <= _STRESS_NODES else 8):
        distances, nearest = KDTree(places).query(places, k=list(range(2, min(nodes, 5) + 1)) or [1])
        overlap = np.maximum(gap - distances, 0)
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
    return (places - places.min(axis=0)) / (np.ptp(places, axis=0).max() or 1)
