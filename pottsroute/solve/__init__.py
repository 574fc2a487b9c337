"""The method table, decomposition around a method, and the final check."""

from pottsroute.solve.methods import METHODS, Method, find_method
from pottsroute.solve.pipeline import solve

__all__ = ["METHODS", "Method", "find_method", "solve"]
