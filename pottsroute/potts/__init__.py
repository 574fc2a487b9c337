"""Potts mean-field annealing in plain NumPy.

After Häkkinen, Lagerholm, Peterson and Söderberg, "Local Routing Algorithms Based on Potts Neural
Networks", LU TP 98-5 (1998).
"""

from pottsroute.potts.paper import settle, solve_potts
from pottsroute.potts.parameters import PottsParameters
from pottsroute.potts.propagator import propagator_of

__all__ = ["PottsParameters", "propagator_of", "settle", "solve_potts"]
