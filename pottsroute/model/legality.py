"""The one legality check. No method is taken at its word."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pottsroute.model.arrays import Bools, Floats, Ints, flattened
from pottsroute.model.problem import Problem

# A route is the numbers of its arcs, in any order.
Route = Sequence[int]

# A load may exceed its capacity by this share, so that 0.1 + 0.2 fits into 0.3.
TOLERANCE = 1e-9
# Two costs that differ by less than this share differ only by rounding.
ROUNDING = 1e-10
# Beyond this, a cost is added up arc by arc, which is quicker and may differ in the last digit.
_MANY_TERMS = 100_000


def allowed(capacities: Floats) -> Floats:
    """The highest legal load on each arc."""
    return capacities * (1 + TOLERANCE)


def contested(problem: Problem) -> bool:
    """Whether some arc has room for one of the requests, but not for all."""
    limits, volumes = allowed(problem.network.capacities), problem.volumes
    return bool(((limits >= volumes.min(initial=math.inf)) & (limits < volumes.sum())).any())


@dataclass(frozen=True, eq=False)
class Verdict:
    """What the check found. ``cost`` is that of the arcs used, legal or not.

    ``loads`` are whole numbers if every volume is 1. ``utilisation`` is the highest load / capacity.
    """

    failed_requests: tuple[int, ...]
    overloaded_arcs: tuple[int, ...]
    loads: Ints | Floats
    cost: float
    utilisation: float

    @property
    def legal(self) -> bool:
        return not self.failed_requests and not self.overloaded_arcs


def check(problem: Problem, routes: Sequence[Route]) -> Verdict:
    """Legal means: each route is a tree from its sender whose leaves are receivers and which reaches them
    all, and on no arc do the volumes add up to more than its capacity."""
    if len(routes) != len(problem.requests):
        raise ValueError(f"{len(routes)} routes were given for {len(problem.requests)} requests.")
    requests, arcs = flattened(routes)
    network, volumes = problem.network, problem.volumes[requests]
    loads = np.bincount(arcs, volumes if problem.has_volumes else None, network.arc_count)
    with np.errstate(divide="ignore", over="ignore"):
        utilisation = (loads[loads > 0] / network.capacities[loads > 0]).max(initial=0)
    bills = network.costs[arcs] * volumes if len(arcs) < _MANY_TERMS else network.costs * loads
    return Verdict(
        tuple(np.flatnonzero(_failed(problem, requests, arcs)).tolist()),
        tuple(np.flatnonzero(loads > allowed(network.capacities)).tolist()),
        loads,
        math.fsum(bills.tolist()),
        float(utilisation),
    )


def out_of_line(problem: Problem, requests: Ints, arcs: Ints) -> Ints:
    """The routes in which an arc does not start where the one before ends, or the first at the sender."""
    before, firsts = np.roll(problem.network.heads[arcs], 1), np.flatnonzero(requests != np.roll(requests, 1))
    before[firsts] = problem.ends.senders[requests[firsts]]
    before[:1] = problem.ends.senders[requests[:1]]
    return np.unique(requests[problem.network.tails[arcs] != before])


def _failed(problem: Problem, requests: Ints, arcs: Ints) -> Bools:
    """Which routes are not such trees."""
    if problem.kind.multicast or len(out_of_line(problem, requests, arcs)):
        return _no_trees(problem, requests, arcs)
    # Paths in order, as a whole matrix has them, need only end at their receivers and repeat no node.
    network, (senders, _, receivers) = problem.network, problem.ends
    heads, last = network.heads[arcs], np.flatnonzero(requests != np.append(requests[1:], -1))
    failed = np.ones(len(senders), bool)
    failed[requests[last]] = heads[last] != receivers[requests[last]]
    failed[requests[heads == senders[requests]]] = True
    visits = requests * network.node_count + heads
    visits.sort()
    failed[visits[1:][visits[1:] == visits[:-1]] // network.node_count] = True
    return failed


def _no_trees(problem: Problem, requests: Ints, arcs: Ints) -> Bools:
    """All routes are checked at once, each on its own copy of the nodes."""
    network, count = problem.network, len(problem.requests)
    copy = np.arange(count) * network.node_count
    senders, askers, receivers = problem.ends
    senders = copy + senders
    # A route's nodes are its sender, and one for each arc. Each hangs on the node at its arc's tail.
    nodes = np.concatenate([senders, copy[requests] + network.heads[arcs]])
    owners = np.concatenate([np.arange(count), requests])
    order = nodes.argsort(kind="stable")
    ranked = nodes[order]

    def found(wanted: Ints) -> tuple[Ints, Bools]:
        places = np.searchsorted(ranked, wanted).clip(max=len(nodes) - 1)
        return order[places], ranked[places] == wanted

    above, attached = found(np.concatenate([senders, copy[requests] + network.tails[arcs]]))
    reached, present = found(copy[askers] + receivers)
    useful = np.zeros(len(nodes), bool)
    useful[above[attached]] = useful[reached[present]] = True
    # Each step doubles the climb, so a node that is not at a sender by the end hangs in a loop.
    for _ in range(int(np.bincount(owners).max(initial=0)).bit_length()):
        above = above[above]
    failed = np.zeros(count, bool)
    failed[owners[~attached | ~useful | (above >= count)]] = True
    failed[owners[order[1:][ranked[1:] == ranked[:-1]]]] = failed[askers[~present]] = True
    return failed
