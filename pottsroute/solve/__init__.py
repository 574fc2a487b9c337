"""The method table, decomposition around a method, and the final check."""

from pottsroute.solve.methods import METHODS, Method, find_method
from pottsroute.solve.pipeline import solve
from pottsroute.solve.utilisation import least_utilisation

__all__ = ["METHODS", "Method", "find_method", "least_utilisation", "solve"]
