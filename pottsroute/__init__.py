"""Static routing with Potts mean-field annealing."""

from pottsroute.generate import random_problem
from pottsroute.model import InputError, Network, Problem, Progress, Request, Result
from pottsroute.potts import PottsParameters
from pottsroute.solve import solve

__all__ = [
    "InputError",
    "Network",
    "PottsParameters",
    "Problem",
    "Progress",
    "Request",
    "Result",
    "random_problem",
    "solve",
]
