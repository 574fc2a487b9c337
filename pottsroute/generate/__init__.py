"""Random networks and requests."""

from pottsroute.generate.paper import random_network, random_problem, random_requests

__all__ = ["random_network", "random_problem", "random_requests"]
