"""Potts mean-field annealing in plain NumPy."""

from pottsroute.model import Attempt, Problem, Run
from pottsroute.potts.parameters import PottsParameters


def solve_potts(problem: Problem, parameters: PottsParameters, run: Run) -> Attempt:
    raise NotImplementedError
