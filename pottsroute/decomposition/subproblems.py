"""A problem, divided among the subnetworks that its requests cross."""

from dataclasses import dataclass

import numpy as np

from pottsroute.decomposition.hypertree import Crossing, Decomposition
from pottsroute.model import Network, Problem, Request
from pottsroute.model.arrays import Bools, Ints
from pottsroute.model.legality import check


@dataclass(frozen=True, eq=False)
class Subproblem:
    """The problem in one subnetwork, and the whole problem's number for each request, node and arc in it."""

    subnetwork: int
    problem: Problem
    requests: Ints
    nodes: Ints
    arcs: Ints


@dataclass(frozen=True, eq=False)
class Division:
    """What is left to solve after the hypertree has been routed.

    Attributes:
        subproblems: one for each subnetwork that is crossed and is not a bridge.
        bridge_routes: for each request, the arcs that it must take over bridges.
        idle_arcs: the arcs of the subnetworks that no request crosses.
    """

    problem: Problem
    subproblems: list[Subproblem]
    bridge_routes: list[list[int]]
    idle_arcs: Bools

    def overloaded_bridges(self) -> dict[int, float]:
        """The bridge arcs that must carry more than their capacity, each with its load."""
        verdict = check(self.problem, self.bridge_routes)
        return {arc: verdict.loads[arc].item() for arc in verdict.overloaded_arcs}

    def in_one_piece(self) -> "Division":
        """All the crossed subnetworks, bridges too, as a single subproblem."""
        problem, whole, arcs = self.problem, self.problem.network, np.flatnonzero(~self.idle_arcs)
        nodes, ends = np.unique([whole.tails[arcs], whole.heads[arcs]], return_inverse=True)
        tails, heads = ends.reshape(2, -1)
        network = Network(
            [whole.labels[n] for n in nodes], tails, heads, whole.costs[arcs], whole.capacities[arcs]
        )
        requests = np.arange(len(problem.requests))
        piece = Subproblem(
            self.subproblems[0].subnetwork, Problem(network, problem.requests), requests, nodes, arcs
        )
        return Division(problem, [piece], [[] for _ in requests], self.idle_arcs)


def divide(problem: Problem, parts: Decomposition) -> Division:
    """Route every request through the hypertree of ``parts``, the decomposition of the problem's network."""
    network = problem.network
    crossed = np.zeros(len(parts.members), dtype=bool)
    bridge_routes: list[list[int]] = [[] for _ in problem.requests]
    asked: dict[int, dict[int, Crossing]] = {}
    for request, terminals in enumerate(problem.terminals):
        for crossing in parts.crossings(*terminals):
            crossed[crossing.subnetwork] = True
            if not parts.is_bridge(crossing.subnetwork):
                asked.setdefault(crossing.subnetwork, {})[request] = crossing
            elif (arc := network.arc_between(crossing.entry, crossing.exits[0])) is not None:
                bridge_routes[request].append(arc)
    subproblems = [_subproblem(problem, parts, number, asked[number]) for number in sorted(asked)]
    return Division(problem, subproblems, bridge_routes, ~crossed[parts.arc_subnetworks])


def _subproblem(
    problem: Problem, parts: Decomposition, number: int, crossings: dict[int, Crossing]
) -> Subproblem:
    labels = parts.network.labels
    requests = [
        Request(labels[entry], [labels[node] for node in exits], problem.requests[request].volume)
        for request, (_, entry, exits) in crossings.items()
    ]
    return Subproblem(
        number,
        Problem(parts.subnetwork(number), requests),
        np.array(list(crossings)),
        np.array(parts.members[number]),
        parts.arcs(number),
    )
