"""Split-node decomposition (the paper's section "Problem Reduction")."""

from pottsroute.decomposition.exposure import Exposure
from pottsroute.decomposition.hypertree import Crossing, Decomposition, decompose
from pottsroute.decomposition.new_links import remedies, with_links
from pottsroute.decomposition.subproblems import Division, Subproblem, divide

__all__ = [
    "Crossing",
    "Decomposition",
    "Division",
    "Exposure",
    "Subproblem",
    "decompose",
    "divide",
    "remedies",
    "with_links",
]
