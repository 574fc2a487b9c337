"""potts-plus: the same annealing loop with arc prices and shared costs, followed by a polish."""

from pottsroute.model import Attempt, Problem, Run
from pottsroute.model.recording import rows_by_destination
from pottsroute.potts.plus import solver
from pottsroute.potts.plus.solver import PlusParameters
from pottsroute.potts.plus.traffic import solve_traffic

__all__ = ["PlusParameters", "solve_plus"]


def solve_plus(problem: Problem, parameters: PlusParameters, run: Run) -> Attempt:
    """A demand matrix gets a Potts system for each destination, any other problem one for each receiver."""
    solve = solver.solve_plus if rows_by_destination(problem) is None else solve_traffic
    return solve(problem, parameters, run)
