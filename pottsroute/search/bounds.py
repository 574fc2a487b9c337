"""Turn what the requests pay under prices into a bound on the optimum."""

import math

from pottsroute.model import Problem
from pottsroute.model.legality import ROUNDING, TOLERANCE


def lagrangian(problem: Problem, bills: float, tolls: float) -> float:
    """A legal routing pays at most ``tolls``, Σ price × capacity, in prices. The rest of its bills is cost.

    ``bills`` is the least that the requests can pay in cost and price, if each ignores the others.
    """
    # The margin covers rounding in the two sums, which can be far larger than their difference.
    bound = max(bills * (1 - ROUNDING / 100) - tolls * (1 + problem.has_volumes * TOLERANCE), 0.0)
    whole = not (problem.network.costs % 1).any() and not (problem.volumes % 1).any()
    return float(math.ceil(bound)) if whole and math.isfinite(bound) else bound
