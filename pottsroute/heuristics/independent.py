"""The method ``independent``: the paper's IBF."""

import math
from functools import partial

from pottsroute.heuristics.steps import Steps, arc_list, overdue
from pottsroute.model import Attempt, Parameters, Problem, Run
from pottsroute.search import Routing

_MULTICAST_NOTE = (
    "The paper defines IBF for unicast only. Here each receiver gets its own shortest path from the "
    "sender, so even a legal tree need not be the cheapest."
)


def solve_independent(problem: Problem, parameters: Parameters, run: Run) -> Attempt:
    """Give every receiver its shortest path, as if no arc could fill.

    No route is cheaper than the path to its farthest receiver. That bound makes a legal unicast optimal.
    """
    routing, steps = Routing(problem), Steps(problem, run)
    graph, bills = routing.graph, []
    for request, (sender, receivers) in enumerate(problem.terminals):
        if run.report(request / len(problem.requests), "Finding shortest paths") and overdue(run):
            break
        if len(receivers) == 1:
            routing.reconnect(request, receivers[0])
            farthest = routing.shortest_cost(request)
        else:
            sweep = graph.shortest_paths(graph.costs, sender, receivers)
            routing.place(request, graph.pruned(sweep.parents, receivers))
            farthest = max(sweep.distances[node] for node in receivers)
        bills.append(farthest * routing.volumes[request])
        if steps.is_due(request):
            steps.show(routing.routes, partial(_caption, problem, routing, request))
    notes = (_MULTICAST_NOTE,) if problem.kind.multicast else ()
    return Attempt(routing.routes(), lower_bound=math.fsum(bills), recording=steps.recording, notes=notes)


def _caption(problem: Problem, routing: Routing, request: int) -> str:
    over = sorted(routing.overloaded.intersection(routing.route(request)))
    caption = f"{problem.requests[request]} takes the shortest way, blind to the other requests."
    return caption + (f" That overloads {arc_list(problem.network, over)}." if over else "")
