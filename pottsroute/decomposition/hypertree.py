"""Split nodes, subnetworks and the hypertree that ties them together."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pottsroute.decomposition.blocks import find_blocks
from pottsroute.model import InputError, Label, Network, Problem
from pottsroute.model.arrays import Ints

if TYPE_CHECKING:
    import networkx as nx


class Crossing(NamedTuple):
    """What a request asks of one subnetwork, in the whole network's node numbers."""

    subnetwork: int
    entry: int
    exits: tuple[int, ...]


def decompose(network: Network) -> Decomposition:
    """Cut the network at every node whose removal would disconnect it.

    >>> bow_tie = Network.from_arcs([(a, b, 1, 1) for a, b in ["ab", "bc", "ca", "cd", "de", "ec"]])
    >>> parts = decompose(bow_tie)
    >>> parts.split_nodes, [part.labels for part in parts.subnetworks], parts.reduction
    (['c'], [('a', 'b', 'c'), ('c', 'd', 'e')], 0.5)
    """
    if not isinstance(network, Network):
        hint = (
            "Pass problem.network"
            if isinstance(network, Problem)
            else "Network.from_networkx converts a graph"
        )
        raise InputError(f"Expected a Network, not {type(network).__name__}. {hint}.")
    return Decomposition(network)


class Decomposition:
    """A network cut at its split nodes. Links count whichever way their arcs run, open or closed.

    Subnetworks are numbered from 0, those with the most nodes first. A node without links is in none.

    Attributes:
        network: the whole network.
        members: each subnetwork's nodes, as ascending node numbers of the whole network.
        arc_subnetworks: the subnetwork of each arc, shape (arcs,).
    """

    def __init__(self, network: Network) -> None:
        self.network = network
        blocks = find_blocks(network)
        members = [sorted(block) for block in blocks]
        ranking = sorted(range(len(blocks)), key=lambda block: (-len(members[block]), members[block]))
        numbers = {block: number for number, block in enumerate(ranking)}
        self.members: list[list[int]] = [members[block] for block in ranking]
        # The rooted hypertree. Its vertices are the node numbers, followed by the subnetworks.
        self._parent = [-1] * (network.node_count + len(blocks))
        self._depth = [0] * len(self._parent)
        for block, (top, *others) in enumerate(blocks):
            vertex = network.node_count + numbers[block]
            self._parent[vertex], self._depth[vertex] = top, self._depth[top] + 1
            for node in others:
                self._parent[node], self._depth[node] = vertex, self._depth[top] + 2
        self.arc_subnetworks: Ints = self._shared_subnetworks(network.tails, network.heads)

    @cached_property
    def split_nodes(self) -> list[Label]:
        """The labels of the nodes that belong to more than one subnetwork."""
        return [self.network.labels[node] for node, homes in enumerate(self.memberships) if len(homes) > 1]

    @cached_property
    def subnetworks(self) -> list[Network]:
        """Each subnetwork with the original labels, so each has its own replica of a split node."""
        return [self.subnetwork(number) for number in range(len(self.members))]

    @cached_property
    def memberships(self) -> list[list[int]]:
        """For each node, the subnetworks that it belongs to."""
        homes: list[list[int]] = [[] for _ in self.network.labels]
        for number, nodes in enumerate(self.members):
            for node in nodes:
                homes[node].append(number)
        return homes

    @cached_property
    def link_counts(self) -> list[int]:
        """The number of links in each subnetwork."""
        return np.bincount(self._shared_subnetworks(*self.network.links.T)).tolist()

    @property
    def reduction(self) -> float:
        """The paper's Q = Σ (Nₛ − 1) Lₛ / ((N − 1) L): the share of Bellman-Ford's work that is left."""
        whole = (self.network.node_count - 1) * self.network.link_count
        sizes = zip(self.members, self.link_counts, strict=True)
        return sum((len(nodes) - 1) * links for nodes, links in sizes) / whole if whole else 1.0

    @cached_property
    def hypertree(self) -> nx.Graph:
        """A graph that links each ``("subnetwork", number)`` to the ``("node", label)`` of its members.

        It is a tree if the network is connected, and otherwise a forest.
        """
        import networkx as nx

        vertices = [("node", label) for label in self.network.labels]
        tree = nx.Graph()
        tree.add_nodes_from(vertices)
        for number, nodes in enumerate(self.members):
            tree.add_edges_from((("subnetwork", number), vertices[node]) for node in nodes)
        return tree

    def is_bridge(self, subnetwork: int) -> bool:
        """Whether the subnetwork is a single link."""
        return len(self.members[subnetwork]) == 2

    def arcs(self, subnetwork: int) -> Ints:
        """The whole network's number for each arc of the subnetwork, in the subnetwork's own order."""
        order, starts = self._arcs_by_subnetwork
        return order[starts[subnetwork] : starts[subnetwork + 1]]

    def subnetwork(self, number: int) -> Network:
        whole, nodes, arcs = self.network, self.members[number], self.arcs(number)
        return Network(
            [whole.labels[node] for node in nodes],
            np.searchsorted(nodes, whole.tails[arcs]),
            np.searchsorted(nodes, whole.heads[arcs]),
            whole.costs[arcs],
            whole.capacities[arcs],
            None if whole.positions is None else whole.positions[nodes],
            whole.geographic,
        )

    def piece_size(self, node: int, subnetwork: int) -> int:
        """How many nodes stay joined to the subnetwork when ``node``, one of its members, is removed."""
        vertex, below = self.network.node_count + subnetwork, self._nodes_below
        return below[vertex] if self._parent[vertex] == node else below[self._roots[node]] - below[node]

    def crossings(self, sender: int, receivers: Sequence[int]) -> list[Crossing]:
        """A request's one way through the hypertree, from the sender outward.

        The signal enters each subnetwork at one node and leaves at one or more. A receiver in another
        component of the network has no way, and is left out.
        """
        node_count = self.network.node_count
        onward = self._subtree(sender, receivers)
        found, pending = [], [sender]
        while pending:
            entry = pending.pop()
            for vertex in onward[entry]:
                found.append(Crossing(vertex - node_count, entry, tuple(onward[vertex])))
                pending.extend(reversed(onward[vertex]))
        return found

    def __repr__(self) -> str:
        return (
            f"Decomposition({len(self.split_nodes)} split nodes, {len(self.members)} subnetworks, "
            f"Q = {self.reduction:.2f})"
        )

    def _subtree(self, sender: int, receivers: Sequence[int]) -> dict[int, list[int]]:
        """The hypertree vertices that the signal passes, each with those it goes on to."""
        parent, depth = self._parent, self._depth
        onward: dict[int, list[int]] = {sender: []}
        summit = sender
        for receiver in receivers:
            if self._roots[receiver] != self._roots[sender]:
                continue
            climbed, vertex = [], receiver
            # Whichever is deeper climbs, so the work is proportional to the way's own length.
            while vertex not in onward:
                if depth[vertex] > depth[summit]:
                    climbed.append(vertex)
                    vertex = parent[vertex]
                else:
                    onward[summit].append(parent[summit])
                    summit = parent[summit]
                    onward[summit] = []
            for lower in reversed(climbed):
                onward[vertex].append(lower)
                onward[lower], vertex = [], lower
        return onward

    @cached_property
    def _roots(self) -> list[int]:
        roots = list(range(len(self._parent)))
        for vertex in sorted(roots, key=self._depth.__getitem__):
            if self._parent[vertex] >= 0:
                roots[vertex] = roots[self._parent[vertex]]
        return roots

    @cached_property
    def _nodes_below(self) -> list[int]:
        """For each vertex of the rooted hypertree, the nodes in its subtree."""
        below = [1] * self.network.node_count + [0] * len(self.members)
        for vertex in sorted(range(len(below)), key=self._depth.__getitem__, reverse=True):
            if self._parent[vertex] >= 0:
                below[self._parent[vertex]] += below[vertex]
        return below

    @cached_property
    def _arcs_by_subnetwork(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.arc_subnetworks, kind="stable")
        return order, np.searchsorted(self.arc_subnetworks[order], np.arange(len(self.members) + 1))

    def _shared_subnetworks(self, first: Ints, second: Ints) -> Ints:
        """The subnetwork of each linked pair: in the hypertree, the parent of the deeper of the two."""
        depth = np.array(self._depth)
        deeper = np.where(depth[first] > depth[second], first, second)
        return np.array(self._parent)[deeper] - self.network.node_count
