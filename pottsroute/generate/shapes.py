"""Networks with a shape: grids, rings, points in a plane, and clusters. All are connected."""

import numpy as np

from pottsroute.generate.paper import CAPACITY_RANGE, COST_RANGE, random_network, with_random_arcs
from pottsroute.model import Network
from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.errors import whole_number
from pottsroute.model.limits import MAX_ARCS, MAX_NODES, check_size


def grid_network(
    rows: int = 4,
    columns: int = 6,
    seed: int = 0,
    cost_range: tuple[float, float] = COST_RANGE,
    capacity_range: tuple[int, int] = CAPACITY_RANGE,
) -> Network:
    """Each node linked to those beside, above and below it. Nodes are numbered in reading order.

    >>> grid_network(2, 3)
    Network(6 nodes, 7 links, 14 arcs)
    """
    rows = whole_number(rows, "The number of rows", 1, MAX_NODES)
    columns = whole_number(columns, "The number of columns", 2 if rows == 1 else 1, MAX_NODES)
    check_size(nodes=rows * columns)
    nodes = np.arange(rows * columns).reshape(rows, columns)
    pairs = [(nodes[:, :-1], nodes[:, 1:]), (nodes[:-1], nodes[1:])]
    links = np.vstack([np.column_stack([first.ravel(), second.ravel()]) for first, second in pairs])
    down, across = np.divmod(nodes.ravel(), columns)
    positions = np.column_stack([across, rows - 1 - down])
    return with_random_arcs(nodes.size, links, _rng(seed), cost_range, capacity_range, positions)


def ring_network(
    nodes: int = 12,
    chords: int = 3,
    seed: int = 0,
    cost_range: tuple[float, float] = COST_RANGE,
    capacity_range: tuple[int, int] = CAPACITY_RANGE,
) -> Network:
    """A ring, with ``chords`` random links across it.

    >>> ring_network(8, chords=2)
    Network(8 nodes, 10 links, 20 arcs)
    """
    nodes = whole_number(nodes, "The number of nodes", 3, MAX_NODES)
    chords = whole_number(
        chords, f"With {nodes:,} nodes, the number of chords", 0, _most_links(nodes) - nodes
    )
    rng = _rng(seed)
    # A chord is a starting node and a number of steps round the ring, from 2 up to halfway.
    steps, starts = np.divmod(rng.choice(nodes * (nodes - 3) // 2, chords, replace=False), nodes)
    starts, steps = np.append(np.arange(nodes), starts), np.append(np.ones(nodes, int), steps + 2)
    angles = 2 * np.pi * np.arange(nodes) / nodes
    positions = np.column_stack([np.sin(angles), np.cos(angles)]).round(9)
    links = np.column_stack([starts, (starts + steps) % nodes])
    return with_random_arcs(nodes, links, rng, cost_range, capacity_range, positions)


def geometric_network(
    nodes: int = 30, links: int = 60, seed: int = 0, capacity_range: tuple[int, int] = CAPACITY_RANGE
) -> Network:
    """Random points in the unit square: their shortest spanning tree, then the closest unlinked pairs.

    An arc costs its length.

    >>> geometric_network(10, 15)
    Network(10 nodes, 15 links, 30 arcs)
    """
    nodes = whole_number(nodes, "The number of nodes", 2, MAX_NODES)
    links = whole_number(links, f"With {nodes:,} nodes, the number of links", nodes - 1, _most_links(nodes))
    rng = _rng(seed)
    points = rng.random((nodes, 2))
    drawn = with_random_arcs(nodes, _shortest_links(points, links), rng, COST_RANGE, capacity_range)
    lengths = _lengths(points, np.column_stack([drawn.tails, drawn.heads]))
    return Network(drawn.labels, drawn.tails, drawn.heads, lengths, drawn.capacities, points)


def clustered_network(
    clusters: int = 4,
    cluster_nodes: int = 6,
    cluster_links: int = 10,
    bridges: int = 2,
    seed: int = 0,
    cost_range: tuple[float, float] = COST_RANGE,
    capacity_range: tuple[int, int] = CAPACITY_RANGE,
) -> Network:
    """Random networks like the paper's, each joined to an earlier one by ``bridges`` links.

    With one bridge, its ends are split nodes, at which the problem decomposes.

    >>> clustered_network(3, 5, 7, bridges=1)
    Network(15 nodes, 23 links, 46 arcs)
    """
    clusters = whole_number(clusters, "The number of clusters", 1, MAX_NODES)
    size = whole_number(cluster_nodes, "The number of nodes in a cluster", 2, MAX_NODES)
    said = f"With {size:,} nodes in a cluster, the number of"
    inner = whole_number(cluster_links, f"{said} its links", size - 1, _most_links(size))
    bridges = whole_number(bridges, f"{said} bridges", 1, size)
    check_size(clusters * size, 2 * (clusters * inner + (clusters - 1) * bridges))
    rng = _rng(seed)
    links = []
    for cluster in range(clusters):
        links.append(random_network(size, inner, int(rng.integers(2**63))).links + cluster * size)
        if cluster:
            joined = (rng.integers(cluster), cluster)
            links.append(
                np.column_stack([c * size + rng.choice(size, bridges, replace=False) for c in joined])
            )
    return with_random_arcs(clusters * size, np.vstack(links), rng, cost_range, capacity_range)


def _rng(seed: int) -> np.random.Generator:
    return np.random.default_rng([whole_number(seed, "The seed"), 0])


def _most_links(nodes: int) -> int:
    return min(nodes * (nodes - 1) // 2, MAX_ARCS // 2)


def _lengths(points: Floats, pairs: Ints) -> Floats:
    return np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)


def _shortest_links(points: Floats, links: int) -> Ints:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import minimum_spanning_tree
    from scipy.spatial import KDTree

    nodes, index = len(points), KDTree(points)
    radius = 1 / np.sqrt(nodes)
    while True:
        pairs = index.query_pairs(radius, output_type="ndarray")
        lengths = _lengths(points, pairs)
        tree = minimum_spanning_tree(coo_array((lengths, tuple(pairs.T.astype(np.int32))), (nodes, nodes)))
        if len(pairs) >= links and tree.nnz == nodes - 1:
            break
        radius *= 1.3
    spanning = np.sort(np.column_stack(tree.nonzero()), axis=1).astype(np.intp)
    in_tree = np.isin(pairs @ (nodes, 1), spanning @ (nodes, 1))
    return pairs[np.lexsort((lengths, ~in_tree))[:links]]
