"""Run a method on each subnetwork and join the results."""

from collections.abc import Callable

from pottsroute.model import Attempt, Problem, Run


def solve_by_parts(problem: Problem, route: Callable[[Problem, Run], Attempt], run: Run) -> Attempt:
    return route(problem, run)
