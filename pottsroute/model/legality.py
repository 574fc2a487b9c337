"""The one legality check. No method is taken at its word."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from pottsroute.model.arrays import Bools, Floats, Ints
from pottsroute.model.problem import Problem

# A route is the numbers of its arcs, in any order.
Route = Sequence[int]

# A load may exceed its capacity by this share, so that 0.1 + 0.2 fits into 0.3.
TOLERANCE = 1e-9
# Two costs that differ by less than this share differ only by rounding.
ROUNDING = 1e-10


def allowed(capacities: Floats) -> Floats:
    """The highest legal load on each arc."""
    return capacities * (1 + TOLERANCE)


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


def flattened(routes: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    """Every entry of every route, as two arrays: the route's number, and the entry."""
    owners = np.arange(len(routes)).repeat(np.fromiter(map(len, routes), np.intp, len(routes)))
    return owners, np.fromiter(chain.from_iterable(routes), np.intp, len(owners))


def check(problem: Problem, routes: Sequence[Route]) -> Verdict:
    """Legal means: each route is a tree from its sender whose leaves are receivers and which reaches them
    all, and on no arc do the volumes add up to more than its capacity."""
    network = problem.network
    if len(routes) != len(problem.requests):
        raise ValueError(f"{len(routes)} routes were given for {len(problem.requests)} requests.")
    requests, arcs = flattened(routes)
    volumes = problem.volumes[requests]
    loads = np.bincount(arcs, volumes if problem.has_volumes else None, network.arc_count)
    with np.errstate(divide="ignore", over="ignore"):
        utilisation = (loads[loads > 0] / network.capacities[loads > 0]).max(initial=0)
    return Verdict(
        tuple(np.flatnonzero(_failed(problem, requests, arcs)).tolist()),
        tuple(np.flatnonzero(loads > allowed(network.capacities)).tolist()),
        loads,
        math.fsum((network.costs[arcs] * volumes).tolist()),
        float(utilisation),
    )


def _failed(problem: Problem, requests: Ints, arcs: Ints) -> Bools:
    """Which routes are not such trees. All are checked at once, each on its own copy of the nodes."""
    network, count = problem.network, len(problem.requests)
    copy = np.arange(count) * network.node_count
    senders = copy + np.array([sender for sender, _ in problem.terminals], np.intp)
    askers, receivers = flattened([receivers for _, receivers in problem.terminals])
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
