"""potts-plus for whole demand matrices: one Potts system for each destination."""

from pottsroute.potts.plus.traffic.solver import solve_traffic

__all__ = ["solve_traffic"]
