"""Methods that prove a routing optimal, or a problem infeasible."""

from pottsroute.exact.milp import solve_milp

__all__ = ["solve_milp"]
