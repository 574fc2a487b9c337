"""The method ``milp``: an integer program solved by HiGHS."""

import math

import numpy as np

from pottsroute.exact.highs import CUT_SHORT, INFEASIBLE, OPTIMAL, Answer, run_highs
from pottsroute.exact.program import Program, build_program
from pottsroute.model import Attempt, Problem, Run
from pottsroute.model.arrays import Floats

# HiGHS's tolerances are absolute, about 1e-6. Costs are scaled so that the optimum is at least 2**19,
# whatever the user's units. A power of two leaves whole-number costs recognisable, which HiGHS exploits.
_SCALE_EXPONENT = 20
# Dearer arcs are presented at this cost, to keep the arithmetic sound. That can only lower the optimum.
_CEILING = 2.0**36
_SHORT_SEARCH_NODES = 200


def solve_milp(problem: Problem, run: Run) -> Attempt:
    """Prove the optimum or infeasibility; failing that in time, give the best found and a lower bound."""
    program = build_program(problem)
    costs, bound = program.costs, _farthest_receivers(problem, run)
    routes: list[list[int]] = [[] for _ in problem.requests]
    # An optimum that is not zero is at least this.
    floor = bound or float(costs[costs > 0].min(initial=1.0))
    while True:
        exponent = _SCALE_EXPONENT - math.frexp(floor)[1]
        with np.errstate(over="ignore"):
            scaled = np.ldexp(costs, exponent)
        answer = _minimise(program, np.minimum(scaled, _CEILING), run)
        if answer["status"] == INFEASIBLE:
            return Attempt(routes, infeasible="The arcs cannot hold all the requests at once.")
        bound = max(bound, math.ldexp(answer.get("bound", 0.0), -exponent))
        if "x" in answer:
            routes = program.routes(answer["x"])
        if answer["status"] != OPTIMAL:
            why = "was cut short" if answer["status"] == CUT_SHORT else "failed, perhaps for lack of memory,"
            return Attempt(routes, lower_bound=bound, notes=(f"HiGHS {why} before it had a proof.",))
        if not (program.flows(answer["x"]).ravel()[scaled > _CEILING] > 0.5).any():
            return Attempt(routes, optimal=True, lower_bound=bound)
        # The routing needs an arc whose cost was understated, so the optimum lies on a larger scale.
        floor = math.ldexp(_CEILING, -exponent)


def least_whole_utilisation(problem: Problem, run: Run) -> Attempt:
    """A short search for the least highest load / capacity, to which ``optimal`` and the bound refer."""
    program = build_program(problem, stretch=True)
    model = program.stretching(whole=True)
    model["options"] |= {"mip_max_nodes": _SHORT_SEARCH_NODES, "mip_abs_gap": 0.0}
    answer = run_highs(model, run)
    routes = program.routes(answer["x"]) if "x" in answer else [[] for _ in problem.requests]
    return Attempt(routes, answer["status"] == OPTIMAL, lower_bound=max(answer.get("bound", 0.0), 0.0))


def _minimise(program: Program, costs: Floats, run: Run) -> Answer:
    """The linear relaxation goes first: without volumes it is usually whole, and several times faster."""
    relaxed = Answer()
    if not program.problem.has_volumes or not len(program.scarce):
        relaxed = run_highs(program.model(costs, whole=False), run.share(0, 0.5))
        if relaxed["status"] == INFEASIBLE or ("x" in relaxed and program.is_whole(relaxed["x"])):
            return relaxed
    answer = run_highs(program.model(costs, whole=True), run.share(0.5, 1))
    answer["bound"] = max(relaxed.get("bound", 0.0), answer.get("bound", 0.0))
    return answer


def _farthest_receivers(problem: Problem, run: Run) -> float:
    """A lower bound: every route costs at least the distance to its farthest receiver."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    network = problem.network
    usable = network.capacities > 0
    ends = (network.tails[usable].astype(np.int32), network.heads[usable].astype(np.int32))
    graph = csr_array((network.costs[usable], ends), shape=(network.node_count,) * 2)
    distances: dict[int, list[float]] = {}
    costs: list[float] = []
    for (sender, receivers), volume in zip(problem.terminals, problem.volumes.tolist(), strict=True):
        if sender not in distances:
            if costs and run.report(0, "Building the integer program"):
                break
            distances[sender] = dijkstra(graph, indices=sender).tolist()
        costs.append(volume * max(distances[sender][receiver] for receiver in receivers))
    return math.fsum(costs)
