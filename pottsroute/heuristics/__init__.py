"""The rivals without neurons: the paper's heuristics, and negotiated congestion."""

from pottsroute.heuristics.independent import solve_independent
from pottsroute.heuristics.negotiated import NegotiatedParameters, solve_negotiated
from pottsroute.heuristics.sequential import SequentialParameters, solve_sequential

__all__ = [
    "NegotiatedParameters",
    "SequentialParameters",
    "solve_independent",
    "solve_negotiated",
    "solve_sequential",
]
