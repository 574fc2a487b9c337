"""The one legality check. No method is taken at its word."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pottsroute.model.arrays import Ints
from pottsroute.model.network import Network
from pottsroute.model.problem import Problem

# A route is the numbers of its arcs, in any order.
Route = Sequence[int]


@dataclass(frozen=True, eq=False)
class Verdict:
    """What the check found. ``cost`` is that of the arcs used, legal or not."""

    failed_requests: tuple[int, ...]
    overloaded_arcs: tuple[int, ...]
    loads: Ints
    cost: float

    @property
    def legal(self) -> bool:
        return not self.failed_requests and not self.overloaded_arcs


def check(problem: Problem, routes: Sequence[Route]) -> Verdict:
    """Legal means: each route is a tree from its sender whose leaves are receivers and which reaches them
    all, and no arc carries more routes than its capacity."""
    network = problem.network
    failed = tuple(
        number
        for number, (terminals, route) in enumerate(zip(problem.terminals, routes, strict=True))
        if not _is_tree(network, *terminals, route)
    )
    used = np.array([arc for route in routes for arc in route], dtype=np.intp)
    loads = np.bincount(used, minlength=network.arc_count)
    overloaded = tuple(np.flatnonzero(loads > network.capacities).tolist())
    return Verdict(failed, overloaded, loads, math.fsum(network.costs[used].tolist()))


def _is_tree(network: Network, sender: int, receivers: Sequence[int], route: Route) -> bool:
    reached = network.reachable(sender, route)
    # Reaching one new node with every arc rules out loops, repeats and stray arcs at once.
    if len(reached) != len(route) + 1 or not reached.issuperset(receivers):
        return False
    leaves = reached.difference(network.tails[list(route)].tolist())
    return leaves.issubset(receivers)
