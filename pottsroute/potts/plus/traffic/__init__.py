"""potts-plus for whole demand matrices: one Potts system for each destination."""

from pottsroute.potts.plus.traffic.bounds import least_factor
from pottsroute.potts.plus.traffic.drawing import drawn_from_flows
from pottsroute.potts.plus.traffic.solver import solve_traffic

__all__ = ["drawn_from_flows", "least_factor", "solve_traffic"]
