"""Hard multicast problems for the benchmark."""

from pathlib import Path

import numpy as np

from pottsroute.generate import grid_network
from pottsroute.model import InputError, Network, Problem, Request


def tree_packing(folder: Path) -> Problem:
    """One of QOBLIB's problems of node-disjoint trees, from its arcs.dat, roots.dat and terms.dat.

    Every node becomes an arc that holds one tree, from the node's way in to its way out.
    """
    try:
        arcs, roots, terminals = (
            np.loadtxt(folder / f"{name}.dat", int, ndmin=2).tolist() for name in ("arcs", "roots", "terms")
        )
        rows = [(f"{node} in", f"{node} out", 0, 1) for node in sorted({n for arc in arcs for n in arc[:2]})]
        rows += [(f"{tail} out", f"{head} in", cost, 1) for tail, head, cost in arcs]
        requests = [
            Request(f"{root} in", [f"{node} out" for node, tree in terminals if tree == own and node != root])
            for root, own in roots
        ]
    except (OSError, ValueError) as error:
        raise InputError(f"{folder} is not a tree packing problem of QOBLIB: {error}") from None
    return Problem(Network.from_arcs(rows), requests)


def deep_multicast(side: int, receivers: int, seed: int) -> Problem:
    """One tree in a square grid with the same random cost both ways: as deep as a road map or a chip."""
    grid, rng = grid_network(side, side, seed=seed), np.random.default_rng(seed)
    links = np.minimum(grid.tails, grid.heads) * grid.node_count + np.maximum(grid.tails, grid.heads)
    costs = rng.integers(1, 100, grid.link_count)[np.unique(links, return_inverse=True)[1]]
    sender, *others = (
        grid.labels[node] for node in rng.choice(grid.node_count, receivers + 1, replace=False)
    )
    return Problem(
        Network(grid.labels, grid.tails, grid.heads, costs, grid.capacities), [Request(sender, others)]
    )
