"""Split-node decomposition (the paper's section "Problem Reduction")."""

from pottsroute.decomposition.hypertree import Crossing, Decomposition, decompose
from pottsroute.decomposition.subproblems import Division, Subproblem, divide

__all__ = ["Crossing", "Decomposition", "Division", "Subproblem", "decompose", "divide"]
