"""potts-plus for whole demand matrices: one Potts system for each destination."""

from pottsroute.potts.plus.traffic.bounds import least_factor
from pottsroute.potts.plus.traffic.solver import solve_traffic

__all__ = ["least_factor", "solve_traffic"]
