"""When not everything fits: which requests to leave out, and how much every routing must leave out."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import shortest_path

from pottsroute.model import Problem, Run
from pottsroute.model.arrays import Bools
from pottsroute.model.legality import ROUNDING, Route, allowed
from pottsroute.search import LocalSearch, Routing
from pottsroute.search.graph import Sweep
from pottsroute.search.moves import evict
from pottsroute.search.steiner import quick_tree

__all__ = ["cut_off", "make_room", "proved_loss", "shed"]

# How many of the unrouted requests are asked for the full arcs that hem them in.
_WITNESSES = 30
_MOST_REFUSALS = 30


def cut_off(problem: Problem, usable: Bools) -> Bools:
    """Which requests have a receiver that the usable arcs do not lead to."""
    network = problem.network
    senders, rows = np.unique(problem.ends.senders, return_inverse=True)
    _, requests, receivers = problem.ends
    ends = (network.tails[usable].astype(np.int32), network.heads[usable].astype(np.int32))
    graph = csr_array((np.ones(usable.sum()), ends), shape=(network.node_count,) * 2)
    missed = np.isinf(shortest_path(graph, "D", indices=senders)[rows[requests], receivers])
    return np.bincount(requests[missed], minlength=len(problem.requests)) > 0


def shed(problem: Problem, routes: Sequence[Route]) -> Routing:
    """As much as is easily kept, without overload. Each route is whole, or empty for an unrouted request.

    The request that relieves the most overload for its volume goes, until none is left. Then each
    unrouted one, the largest first, takes the cheapest route that has room, if there is one.
    """
    routing = Routing(problem)
    routing.load(routes)
    volumes = routing.volumes
    while routing.overloaded:
        relief: dict[int, float] = defaultdict(float)
        for arc in routing.overloaded:
            excess = routing.loads[arc] - routing.capacities[arc]
            for request in routing.users[arc]:
                relief[request] += min(excess / volumes[request], 1)
        routing.place(max(relief, key=lambda request: (relief[request], volumes[request])), [])
    routing.charge(routing.weights, math.inf)
    for request in _unrouted(routing):
        _route(problem, routing, request)
    return routing


def make_room(problem: Problem, routes: Sequence[Route]) -> Routing:
    """Route more of what ``shed`` left out, where the requests in its way can go around."""
    search = LocalSearch(problem, Run(np.random.default_rng(0)))
    routing, refusals = search.routing, 0
    routing.load(routes)
    routing.charge(routing.weights, math.fsum(routing.weights) or 1.0)
    for request in _unrouted(routing):
        mark = routing.mark()
        _route(problem, routing, request)
        while routing.overloaded and evict(
            search, request, min(routing.overloaded), routing.value * (1 - ROUNDING)
        ):
            pass
        if routing.overloaded:
            routing.undo(mark)
            if (refusals := refusals + 1) == _MOST_REFUSALS:
                break
    return routing


def proved_loss(problem: Problem, routing: Routing) -> float:
    """A volume that every routing leaves out, found from the arcs that are full in what ``shed`` returned.

    Take any set of arcs. The requests that cannot do without them all need room on them, so their volume
    less the arcs' capacity is lost. The set is grown from the cuts around unrouted senders and receivers.
    """
    network, graph = problem.network, routing.graph
    opened = network.capacities > 0

    def shortage(arcs: Bools) -> float:
        needed = problem.volumes[cut_off(problem, opened & ~arcs)].sum()
        return float(needed - allowed(network.capacities[arcs]).sum())

    cuts: dict[bytes, Bools] = {}
    unrouted = _unrouted(routing)
    for request in unrouted[:: len(unrouted) // _WITNESSES + 1]:
        (sender, receivers), weights = problem.terminals[request], routing.weights_for(request)
        ahead = np.isfinite(Sweep(graph.leaving, weights, [sender]).finished())
        missed = [receiver for receiver in receivers if not ahead[receiver]]
        for inside in (ahead, np.isinf(Sweep(graph.entering, weights, missed[:1]).finished())):
            cut = opened & inside[network.tails] & ~inside[network.heads]
            cuts[cut.tobytes()] = cut
    chosen, most = np.zeros(network.arc_count, bool), 0.0
    for cut in sorted(cuts.values(), key=shortage, reverse=True):
        if (lost := shortage(chosen | cut)) > most:
            chosen, most = chosen | cut, lost
    return most if problem.has_volumes else math.ceil(most)


def _route(problem: Problem, routing: Routing, request: int) -> None:
    sender, receivers = problem.terminals[request]
    routing.place(request, quick_tree(routing.graph, routing.weights_for(request), sender, receivers, bool))


def _unrouted(routing: Routing) -> list[int]:
    """The largest first."""
    waiting = (request for request, entries in enumerate(routing.entries) if not entries)
    return sorted(waiting, key=lambda request: -routing.volumes[request])
