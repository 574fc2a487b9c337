"""Random networks and requests."""

from pottsroute.generate.gravity import gravity_requests
from pottsroute.generate.paper import random_network, random_problem, random_requests
from pottsroute.generate.shapes import clustered_network, geometric_network, grid_network, ring_network

__all__ = [
    "clustered_network",
    "geometric_network",
    "gravity_requests",
    "grid_network",
    "random_network",
    "random_problem",
    "random_requests",
    "ring_network",
]
