"""Contract the chains of a network: runs of nodes with two neighbours, where no request starts or ends.

A route that enters a chain can only go on to its other end, so one arc each way can stand for it.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pottsroute.model import Network, Problem
from pottsroute.model.arrays import Ints
from pottsroute.model.limits import MAX_COST

# Fewer nodes than this save no time, and a small picture is clearer with a neuron at every node.
_WORTHWHILE = 16


@dataclass(frozen=True, eq=False)
class Contraction:
    """A smaller problem with the same optimum.

    Attributes:
        nodes: the original number of each of its nodes.
        chains: for each of its arcs, the original arcs in the order that a signal passes them.
    """

    problem: Problem
    nodes: Ints
    chains: list[list[int]]


def contract(problem: Problem) -> Contraction | None:
    """Drop dead ends and contract chains; None if that would leave nearly all nodes."""
    network = problem.network
    terminals = {*problem.ends.senders.tolist(), *problem.ends.receivers.tolist()}
    degrees = np.bincount(network.links.ravel(), minlength=network.node_count)
    pending = [node for node in np.flatnonzero(degrees <= 2).tolist() if node not in terminals]
    if len(pending) < _WORTHWHILE:
        return None
    # For each node and each neighbour, the original arcs that lead there, or None if there is no way.
    ways: list[dict[int, list[int] | None]] = [{} for _ in network.labels]
    for arc, (tail, head) in enumerate(zip(network.tails.tolist(), network.heads.tolist(), strict=True)):
        ways[tail][head] = [arc]
        ways[head].setdefault(tail, None)
    gone = set()
    while pending:
        node = pending.pop()
        ends = list(ways[node])
        # Two arcs may not run side by side, so a chain beside a link keeps one node.
        if node in gone or node in terminals or len(ends) > 2 or any(a in ways[b] for a, b in pairwise(ends)):
            continue
        for near, far in zip(ends, reversed(ends), strict=True):
            before, after = ways[near].pop(node), ways[node][far]
            if near != far:
                ways[near][far] = before + after if before and after else None
        gone.add(node)
        pending += ends if len(ends) == 1 else []
    if len(gone) < _WORTHWHILE:
        return None
    nodes = np.array([node for node in range(network.node_count) if node not in gone])
    arcs = [(tail, *way) for tail in nodes.tolist() for way in sorted(ways[tail].items()) if way[1]]
    chains = [chain for *_, chain in arcs if chain]
    flat, starts = np.concatenate(chains), np.cumsum([0, *map(len, chains[:-1])])
    smaller = Network(
        [network.labels[node] for node in nodes.tolist()],
        np.searchsorted(nodes, [arc[0] for arc in arcs]),
        np.searchsorted(nodes, [arc[1] for arc in arcs]),
        np.add.reduceat(network.costs[flat], starts).clip(max=MAX_COST),
        np.minimum.reduceat(network.capacities[flat], starts),
    )
    return Contraction(Problem(smaller, problem.requests), nodes, chains)
