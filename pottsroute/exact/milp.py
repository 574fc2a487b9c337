"""The method ``milp``: an integer program solved by HiGHS."""

import math

import numpy as np

from pottsroute.exact.highs import INFEASIBLE, OPTIMAL, TIME_LIMIT, Answer, run_highs
from pottsroute.exact.program import Program, build_program
from pottsroute.model import Attempt, Problem, Run, check
from pottsroute.model.arrays import Floats

# HiGHS's tolerances are absolute, about 1e-6. Costs are scaled so that the optimum is at least 2**19,
# whatever the user's units. A power of two leaves whole-number costs recognisable, which HiGHS exploits.
_SCALE_EXPONENT = 20
# Dearer arcs are presented at this cost, to keep the arithmetic sound. That can only lower the optimum.
_CEILING = 2.0**36


def solve_milp(problem: Problem, run: Run) -> Attempt:
    """Prove the optimum or infeasibility; failing that in time, give the best found and a lower bound."""
    program = build_program(problem)
    costs = problem.network.costs
    bound = _farthest_receivers(problem)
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
        if answer["bound"] is not None and math.isfinite(answer["bound"]):
            bound = max(bound, math.ldexp(answer["bound"], -exponent))
        if answer["x"] is not None:
            routes = program.routes(answer["x"])
        if answer["status"] != OPTIMAL:
            why = "was cut short" if answer["status"] == TIME_LIMIT else "failed, perhaps for lack of memory,"
            return Attempt(routes, lower_bound=bound, notes=(f"HiGHS {why} before it had a proof.",))
        if not check(problem, routes).loads[scaled > _CEILING].any():
            return Attempt(routes, optimal=True, lower_bound=bound)
        # The routing needs an arc whose cost was understated, so the optimum lies on a larger scale.
        floor = math.ldexp(_CEILING, -exponent)


def _minimise(program: Program, costs: Floats, run: Run) -> Answer:
    """The linear relaxation goes first: it is usually whole already, and several times faster."""
    arguments = program.arguments(costs)
    relaxed = run_highs({**arguments, "integrality": None}, run.share(0, 0.5))
    if relaxed["status"] == INFEASIBLE or (relaxed["status"] == OPTIMAL and program.is_whole(relaxed["x"])):
        return relaxed
    answer = run_highs(arguments, run.share(0.5, 1))
    bounds = [found["bound"] for found in (relaxed, answer) if found["bound"] is not None]
    return {**answer, "bound": max(bounds, default=None)}


def _farthest_receivers(problem: Problem) -> float:
    """A lower bound: every route costs at least the distance to its farthest receiver."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    network = problem.network
    usable = network.capacities > 0
    ends = (network.tails[usable].astype(np.int32), network.heads[usable].astype(np.int32))
    graph = csr_array((network.costs[usable], ends), shape=(network.node_count,) * 2)
    return math.fsum(
        dijkstra(graph, indices=sender)[list(receivers)].max() for sender, receivers in problem.terminals
    )
