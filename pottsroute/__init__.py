"""Static routing with Potts mean-field annealing."""

from pottsroute.decomposition import decompose
from pottsroute.formats import read, write
from pottsroute.generate import random_problem
from pottsroute.model import InputError, Network, Problem, Progress, Request, Result, Resume
from pottsroute.potts import PottsParameters
from pottsroute.solve import least_utilisation, solve
from pottsroute.solve.failures import Failure, single_failures

__all__ = [
    "Failure",
    "InputError",
    "Network",
    "PottsParameters",
    "Problem",
    "Progress",
    "Request",
    "Result",
    "Resume",
    "decompose",
    "least_utilisation",
    "random_problem",
    "read",
    "single_failures",
    "solve",
    "write",
]
