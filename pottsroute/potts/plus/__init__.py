"""potts-plus: the same annealing loop with arc prices, followed by a polish."""

from pottsroute.model import Parameters as PlusParameters
from pottsroute.potts import solve_potts as solve_plus

__all__ = ["PlusParameters", "solve_plus"]
