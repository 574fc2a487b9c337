"""Methods that prove a routing optimal, or a problem infeasible."""

from pottsroute.exact.branch_and_bound import solve_branch_and_bound
from pottsroute.exact.milp import solve_milp

__all__ = ["solve_branch_and_bound", "solve_milp"]
