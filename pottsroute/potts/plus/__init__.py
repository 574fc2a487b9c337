"""potts-plus: the same annealing loop with arc prices and shared costs, followed by a polish."""

from pottsroute.potts.plus.solver import PlusParameters, solve_plus

__all__ = ["PlusParameters", "solve_plus"]
