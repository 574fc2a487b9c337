"""New links that go round the worst split nodes."""

from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from pottsroute.decomposition.exposure import Exposure, nodes_cut_off
from pottsroute.decomposition.hypertree import Decomposition, decompose
from pottsroute.model import Network
from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.limits import MAX_COST

# A hub with fifty spurs needs fifty links. Only its largest pieces are joined.
_MOST_LINKS = 3
# In each piece, only this many nodes are tried as the end of a link.
_MOST_ENDS = 300


class NewLink(NamedTuple):
    """A two-way link between two node numbers."""

    first: int
    second: int
    cost: float
    capacity: float


class Remedy(NamedTuple):
    """Links that go round the split node ``node``.

    With them it cuts off ``nodes_cut_off`` nodes, and the nodes ``removed`` are split nodes no more.
    """

    node: int
    links: tuple[NewLink, ...]
    removed: tuple[int, ...]
    nodes_cut_off: int


def remedies(exposure: Exposure, most: int = 5) -> list[Remedy]:
    """A remedy for each of the worst split nodes that no earlier remedy removes. Each stands by itself."""
    parts = exposure.parts
    found: list[Remedy] = []
    if not exposure.split_nodes:
        return found
    ruler = _Ruler(parts.network)
    covered: set[int] = set()
    for node, *_ in exposure.split_nodes:
        if len(found) >= most:
            break
        if node not in covered:
            links = tuple(ruler.link(*ends) for ends in _bypass(parts, node, ruler, covered))
            after = decompose(with_links(parts.network, links))
            removed = tuple(n for n, *_ in exposure.split_nodes if len(after.memberships[n]) == 1)
            found.append(Remedy(node, links, removed, nodes_cut_off(after, node)))
            covered.update(removed)
    return found


def with_links(network: Network, links: Iterable[NewLink]) -> Network:
    labels, arcs = network.labels, network.arcs()
    for first, second, *values in links:
        arcs += [(labels[a], labels[b], values[0], values[1]) for a, b in ((first, second), (second, first))]
    return Network.from_arcs(arcs, labels, network.positions, network.geographic)


class _Ruler:
    """The length of a link that is not there yet, and the cost and capacity that it would typically have."""

    def __init__(self, network: Network) -> None:
        self._network = network
        points = np.full((network.node_count, 2), np.nan) if network.positions is None else network.positions
        if network.geographic:
            east, north = np.radians(points).T
            points = np.column_stack([np.cos(east), np.sin(east), np.tan(north)]) * np.cos(north)[:, None]
        self._points = points / (np.abs(np.nan_to_num(points)).max() or 1)
        self._lengths = self._between(network.tails, network.heads)
        self._measured = self._lengths > 0
        self.typical = float(np.median(self._lengths[self._measured])) if self._measured.any() else 1.0

    def lengths(self, first: Ints, second: Ints) -> Floats:
        """A node without a position counts as farther than any that has one."""
        return np.nan_to_num(self._between(first, second), nan=3.0)

    def link(self, first: int, second: int) -> NewLink:
        """It costs the median, or the median for its length if that fits the network's own costs better."""
        costs, capacities = self._network.costs, self._network.capacities
        cost, length = float(np.median(costs)), float(self._between(np.array(first), np.array(second)))
        if length > 0 and self._measured.any():
            known, lengths = costs[self._measured], self._lengths[self._measured]
            rate = float(np.median(known / lengths))
            if np.median(abs(known - rate * lengths)) < np.median(abs(known - cost)):
                cost = min(rate * length, MAX_COST)
        opened = np.sort(capacities[capacities > 0])
        return NewLink(
            first, second, float(f"{cost:.4g}"), opened[len(opened) // 2].item() if len(opened) else 1
        )

    def _between(self, first: Ints, second: Ints) -> Floats:
        return np.linalg.norm(self._points[first] - self._points[second], axis=-1)


def _bypass(parts: Decomposition, node: int, ruler: _Ruler, covered: set[int]) -> list[tuple[int, int]]:
    """The links that join the pieces left without ``node``, with the least length for each node saved."""
    import networkx as nx

    homes = sorted(parts.memberships[node], key=lambda number: -parts.piece_size(node, number))
    pieces = {number: _ends(parts, node, number, ruler, covered) for number in homes[: _MOST_LINKS + 1]}
    links, weights = {}, {}
    for pair in combinations(sorted(pieces), 2):
        (first, first_saved), (second, second_saved) = (pieces[number] for number in pair)
        saved = first_saved[:, None] + second_saved + min(parts.piece_size(node, n) for n in pair)
        # No link is free, not even between two nodes in one building.
        prices = (ruler.typical + ruler.lengths(first[:, None], second)) / saved
        row, column = np.unravel_index(prices.argmin(), prices.shape)
        links[pair], weights[pair] = (int(first[row]), int(second[column])), prices.min()
    chosen = nx.k_edge_augmentation(nx.empty_graph(pieces), k=1, avail=weights)
    return sorted(links[min(pair), max(pair)] for pair in chosen)


def _ends(parts: Decomposition, node: int, home: int, ruler: _Ruler, covered: set[int]) -> tuple[Ints, Ints]:
    """The best nodes of one piece, each with the nodes that the split nodes on its way no longer cut off."""
    saved, pending = {}, [(node, home, 0)]
    while pending:
        entry, number, so_far = pending.pop()
        for member in parts.members[number]:
            if member != entry:
                saved[member] = so_far
                # Going round a node that an earlier remedy covers would only repeat that remedy.
                behind = 0 if member in covered else parts.piece_size(member, number)
                pending += [
                    (member, other, so_far + min(behind, parts.piece_size(member, other)))
                    for other in parts.memberships[member]
                    if other != number
                ]
    ends, gains = np.array(list(saved.items())).T
    best = np.argsort((ruler.typical + ruler.lengths(ends, np.array(node))) / (1 + gains), kind="stable")
    return ends[best[:_MOST_ENDS]], gains[best[:_MOST_ENDS]]
