"""What makes a bare backbone a real problem: demands, tight capacities, and a method that can take them."""

import numpy as np
import streamlit as st

from pottsroute.model import Problem
from pottsroute.ui import state

__all__ = ["offer_traffic", "open_problem"]

# The paper's method keeps a system of neurons for each request, and beyond this it is no longer quick.
_MANY_REQUESTS = 100


def open_problem(problem: Problem) -> None:
    """Make a newly loaded problem the current one, with a method that can take it."""
    state.set_problem(problem)
    if len(problem.requests) > _MANY_REQUESTS and state.method() not in ("potts-plus", "auto"):
        state.set_method("potts-plus")


def offer_traffic() -> None:
    """One line that says what the current problem lacks, if anything."""
    problem = state.problem()
    if len(problem.requests) > 1 and np.isinf(problem.network.capacities).all():
        st.markdown("No arc has a capacity, so nothing competes.")
