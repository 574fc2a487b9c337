"""What crosses each subnetwork, and what the loss of a split node or a bridge would cut off."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from pottsroute.decomposition.hypertree import Decomposition, decompose
from pottsroute.model import Problem, Result
from pottsroute.model.arrays import Floats, flattened
from pottsroute.model.legality import allowed


class SplitNode(NamedTuple):
    """A split node by its number, and what is cut off without it.

    The nodes are the others that it parts from the largest remaining piece of its component. The requests
    are those that must pass through it on the way to another node, and the traffic is their volume.
    """

    node: int
    nodes_cut_off: int
    requests_cut_off: int
    traffic_cut_off: float


class Bridge(NamedTuple):
    """A bridge by its subnetwork's number, the nodes on its smaller side, and what must cross it."""

    subnetwork: int
    nodes_cut_off: int
    requests_cut_off: int
    traffic_cut_off: float


class Row(NamedTuple):
    """One subnetwork in the table, numbered from 1. Its cost is None until a legal routing is known."""

    subnetwork: int
    nodes: int
    links: int
    sub_requests: int
    cost: float | None
    treatment: str


_Loss = TypeVar("_Loss", SplitNode, Bridge)


class Exposure:
    """A problem's requests, laid over its decomposition.

    Attributes:
        parts: the decomposition.
        split_nodes, bridges: the worst first, by nodes cut off and then by traffic.
        sub_requests, traffic: for each subnetwork, how many requests cross it, and their volume.

    >>> from pottsroute.model import Network, Request
    >>> line = Network.from_arcs([(a, b, 1, 9) for a, b in ["ab", "bc", "cd"]])
    >>> Exposure(Problem(line, [Request("a", "c", volume=2.5)])).split_nodes[0]
    SplitNode(node=1, nodes_cut_off=1, requests_cut_off=1, traffic_cut_off=2.5)
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.parts = parts = decompose(problem.network)
        requests = _carried(problem, parts, np.ones(len(problem.requests)))
        traffic = _carried(problem, parts, problem.volumes) if problem.has_volumes else requests
        self.sub_requests = [round(amount) for amount in requests.across]
        self.traffic, self._bridge_loads = traffic.across, traffic.over_bridges
        self.split_nodes = _worst_first(
            SplitNode(node, nodes_cut_off(parts, node), round(requests.through[node]), traffic.through[node])
            for node, homes in enumerate(parts.memberships)
            if len(homes) > 1
        )
        self.bridges = _worst_first(
            Bridge(n, min(parts.piece_size(end, n) for end in ends), self.sub_requests[n], self.traffic[n])
            for n, ends in enumerate(parts.members)
            if parts.is_bridge(n)
        )

    def rows(self, result: Result | None = None) -> list[Row]:
        """The table of subnetworks, with the costs of ``result`` if it is legal."""
        parts, network = self.parts, self.problem.network
        costs = [None] * len(parts.members)
        if result and result.legal:
            requests, arcs = flattened(result.route_arcs)
            paid = network.costs[arcs] * self.problem.volumes[requests]
            costs = np.bincount(parts.arc_subnetworks[arcs], paid, len(costs)).tolist()
        room = allowed(network.capacities)
        overloaded = {
            number
            for (number, tail, head), load in self._bridge_loads.items()
            if (arc := network.arc_between(tail, head)) is None or load > room[arc]
        }

        def treatment(number: int) -> str:
            if not self.sub_requests[number]:
                return "skipped: no request crosses it"
            if number in overloaded:
                return "overloaded bridge: no legal routing"
            return "bridge: nothing to search" if parts.is_bridge(number) else "solved by itself"

        return [
            Row(n + 1, len(nodes), parts.link_counts[n], self.sub_requests[n], costs[n], treatment(n))
            for n, nodes in enumerate(parts.members)
        ]


def nodes_cut_off(parts: Decomposition, node: int) -> int:
    pieces = [parts.piece_size(node, number) for number in parts.memberships[node]]
    return sum(pieces) - max(pieces, default=0)


class _Carried(NamedTuple):
    """Amounts across each subnetwork, through each node, and over each (bridge, tail, head)."""

    across: list[float]
    through: list[float]
    over_bridges: dict[tuple[int, int, int], float]


def _carried(problem: Problem, parts: Decomposition, amounts: Floats) -> _Carried:
    total = _Carried([0.0] * len(parts.members), [0.0] * problem.network.node_count, defaultdict(float))

    def send(sender: int, arriving: dict[int, float], multicast: float = 0.0) -> None:
        onward: dict[int, float] = defaultdict(float)
        for number, entry, exits in reversed(parts.crossings(sender, list(arriving))):
            # A multicast is copied where it branches, so its amount does not add up.
            amount = multicast or sum(arriving.get(node, 0) + onward.get(node, 0) for node in exits)
            onward[entry] = multicast or onward[entry] + amount
            total.across[number] += amount
            if parts.is_bridge(number):
                total.over_bridges[number, entry, exits[0]] += amount
        for node in onward.keys() - {sender}:
            total.through[node] += onward[node]

    # All unicasts from one sender go through the hypertree together, so a full matrix costs nodes squared.
    unicasts: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for (sender, receivers), amount in zip(problem.terminals, amounts.tolist(), strict=True):
        if len(receivers) > 1:
            send(sender, dict.fromkeys(receivers, amount), amount)
        else:
            unicasts[sender][receivers[0]] += amount
    for sender, arriving in unicasts.items():
        send(sender, arriving)
    return total


def _worst_first(losses: Iterator[_Loss]) -> list[_Loss]:
    return sorted(losses, key=lambda loss: (-loss.nodes_cut_off, -loss.traffic_cut_off))
