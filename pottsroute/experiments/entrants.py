"""The benchmark's entrants: potts-plus, its two halves by themselves, and its rivals."""

import math
import time
from collections.abc import Sequence

import numpy as np

from pottsroute.experiments.trial import Trial
from pottsroute.model import InputError, Problem, Result, Run, check
from pottsroute.search import LocalSearch

# In the order that they run: "polish" and "equal-time" need what potts-plus and negotiated did.
ENTRANTS = {
    "potts": "`potts`",
    "annealing": "annealing alone",
    "potts-plus": "`potts-plus`",
    "negotiated": "`negotiated`",
    "polish": "polish, no neurons",
    "equal-time": "`potts-plus` in `negotiated`'s time",
    "auto": "`auto`",
    "networkx": "networkx",
    "milp": "HiGHS",
}


def entrants_named(names: Sequence[str] | None) -> list[str]:
    """By default the halves of potts-plus and its rivals. ``pottsroute reproduce`` measures ``potts``."""
    if names is None:
        return [name for name in ENTRANTS if name not in ("potts", "equal-time", "auto")]
    if unknown := [name for name in names if name not in ENTRANTS]:
        raise InputError(f"There is no entrant {unknown[0]!r}. The entrants are {', '.join(ENTRANTS)}.")
    needed = ("potts-plus", "negotiated") if {"polish", "equal-time"} & {*names} else ()
    return [name for name in ENTRANTS if name in (*names, *needed)]


def polish_alone(problem: Problem, seconds: float, negotiated: Result, spent: float) -> Trial:
    """The polish of potts-plus on starts that owe nothing to neurons, until ``seconds`` of CPU time are used.

    The first start is negotiated's routing, whose time ``spent`` counts. The others join the receivers
    to their trees in a random order. A start that has begun may finish.
    """
    started, run = time.thread_time() - spent, Run(np.random.default_rng(negotiated.seed))
    search, best = LocalSearch(problem, run), math.inf
    routing = search.routing
    routing.load(negotiated.route_arcs)
    while True:
        routing.charge(routing.graph.costs, 4 * routing.typical_cost())
        for request in run.rng.permutation(len(problem.requests)).tolist():
            for receiver in run.rng.permutation(problem.terminals[request][1]).tolist():
                if receiver not in routing.entries[request]:
                    routing.reconnect(request, receiver)
        search.polish()
        if (verdict := check(problem, routing.routes())).legal:
            best = min(best, verdict.cost)
        if (used := time.thread_time() - started) >= seconds:
            return (
                Trial("legal", best, None, used) if math.isfinite(best) else Trial("not-found", seconds=used)
            )
        routing.clear()


def networkx_steiner(problem: Problem) -> Trial | None:
    """networkx's ``steiner_tree``, or None unless this is one request in an undirected network."""
    from networkx import node_connected_component
    from networkx.algorithms.approximation import steiner_tree

    costs = {(tail, head): cost for tail, head, cost, capacity in problem.network.arcs() if capacity}
    undirected = all(costs.get((head, tail)) == cost for (tail, head), cost in costs.items())
    if len(problem.requests) > 1 or not undirected or len(costs) < problem.network.arc_count:
        return None
    graph, request = problem.network.to_networkx().to_undirected(), problem.requests[0]
    graph.remove_nodes_from(set(graph) - node_connected_component(graph, request.sender))
    started = time.thread_time()
    tree = steiner_tree(graph, [request.sender, *request.receivers], weight="cost")
    return Trial("legal", tree.size(weight="cost"), None, time.thread_time() - started)
