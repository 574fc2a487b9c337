"""Where to draw the hypertree. Its vertices are the node numbers, followed by the subnetworks."""

from itertools import chain

import networkx as nx
import numpy as np
from scipy.linalg import orthogonal_procrustes

from pottsroute.decomposition import Decomposition
from pottsroute.model.arrays import Floats

# A larger or bushier hypertree is drawn in rings, where no two branches cross.
_FREE_VERTICES = 70
_FREE_DEGREE = 12


def hypertree_positions(parts: Decomposition, places: Floats) -> Floats:
    """Shape (vertices, 2), turned to lie as the network does."""
    tree = numbered_hypertree(parts)
    anchors = np.vstack([places, centres(parts, places)])
    if not tree.edges:
        return anchors
    if len(tree) <= _FREE_VERTICES and max(map(len, tree.adj.values())) <= _FREE_DEGREE and nx.is_tree(tree):
        # A small offset parts a subnetwork from a node at its centre.
        offsets = 0.01 * np.sin(np.arange(anchors.size)).reshape(-1, 2)
        start = (anchors + offsets) * nx.diameter(tree)
        drawn = np.array(list(nx.kamada_kawai_layout(tree, pos=dict(enumerate(start))).values()))
    else:
        drawn = _in_rings(tree, anchors)
    drawn = drawn - drawn.mean(axis=0)
    return drawn @ orthogonal_procrustes(drawn, anchors - anchors.mean(axis=0))[0]


def numbered_hypertree(parts: Decomposition) -> nx.Graph:
    count = parts.network.node_count
    tree = nx.empty_graph(count + len(parts.members))
    tree.add_edges_from(
        (count + number, node) for number, nodes in enumerate(parts.members) for node in nodes
    )
    return tree


def centres(parts: Decomposition, places: Floats) -> Floats:
    return np.array([places[nodes].mean(axis=0) for nodes in parts.members]).reshape(-1, 2)


def _in_rings(tree: nx.Graph, anchors: Floats) -> Floats:
    """Each branch gets a sector in proportion to its leaves, in the order that it has around the network."""
    tree = tree.copy()
    middles = [_middle(tree, min(component)) for component in nx.connected_components(tree)]
    root = middles[0] if len(middles) == 1 else len(tree)
    tree.add_edges_from((root, middle) for middle in middles if middle != root)
    children = dict(nx.bfs_successors(tree, root))
    leaves = leaf_counts(children)
    bearings = np.arctan2(*(anchors - anchors.mean(axis=0)).T[::-1])
    sectors = {root: (0.0, 0)}
    for vertex, below in children.items():
        start, depth = sectors[vertex]
        for child in sorted(below, key=bearings.__getitem__):
            sectors[child] = (start, depth + 1)
            start += leaves[child]
    starts, depths = np.array([sectors[vertex] for vertex in range(len(anchors))]).T
    angles = 2 * np.pi * (starts + np.array([leaves[v] for v in range(len(anchors))]) / 2) / leaves[root]
    # A crowded first ring is widened until its vertices have room.
    widening = min(len(children[root]) / 12, depths.max())
    radii = np.where(depths > 0, depths + widening, 0)
    return radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def _middle(tree: nx.Graph, start: int) -> int:
    """The vertex of this component with the least total distance to the others."""
    children = dict(nx.bfs_successors(tree, start))
    sizes: dict[int, int] = {}
    for vertex, below in reversed(children.items()):
        sizes[vertex] = 1 + sum(sizes.get(child, 1) for child in below)
    return min((vertex for vertex in sizes if 2 * sizes[vertex] > sizes[start]), key=sizes.__getitem__)


def leaf_counts(children: dict[int, list[int]]) -> dict[int, int]:
    leaves = dict.fromkeys(chain.from_iterable(children.values()), 1)
    for vertex, below in reversed(children.items()):
        leaves[vertex] = sum(leaves[child] for child in below)
    return leaves
