"""The method ``independent``: the paper's IBF."""

import math
from functools import partial

import numpy as np

from pottsroute.heuristics.graph import Graph
from pottsroute.heuristics.steps import Steps, arc_list, overdue
from pottsroute.model import Attempt, Parameters, Problem, Run

_MULTICAST_NOTE = (
    "The paper defines IBF for unicast only. Here each receiver gets its own shortest path from the "
    "sender, so even a legal tree need not be the cheapest."
)


def solve_independent(problem: Problem, parameters: Parameters, run: Run) -> Attempt:
    """Give every receiver its shortest path, as if no arc could fill.

    No route is cheaper than the path to its farthest receiver. That bound makes a legal unicast optimal.
    """
    graph, steps = Graph(problem.network), Steps(problem.network, run)
    routes: list[list[int]] = [[] for _ in problem.requests]
    farthest = []
    for request, terminals in enumerate(problem.terminals):
        if run.report(request / len(routes), f"Request {request + 1} of {len(routes)}") and overdue(run):
            break
        routes[request], distance = graph.shortest_paths(graph.costs, *terminals) or ([], 0.0)
        farthest.append(distance)
        steps.show(routes, partial(_caption, problem, routes, request))
    notes = (_MULTICAST_NOTE,) if problem.kind.multicast else ()
    return Attempt(routes, lower_bound=math.fsum(farthest), recording=steps.recording, notes=notes)


def _caption(problem: Problem, routes: list[list[int]], request: int) -> str:
    network, route = problem.network, np.array(routes[request], dtype=int)
    loads = np.bincount([arc for arcs in routes for arc in arcs], minlength=network.arc_count)
    over = route[loads[route] > network.capacities[route]].tolist()
    caption = f"{problem.requests[request]} takes the shortest way, blind to the other requests."
    return caption + (f" That overloads {arc_list(network, over)}." if over else "")
