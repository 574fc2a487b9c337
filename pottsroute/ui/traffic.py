"""What makes a bare backbone a real problem: demands, tight capacities, and a method that can take them."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
import streamlit as st

from pottsroute import formats, generate
from pottsroute.model import Problem, ProgressCallback
from pottsroute.model.words import counted
from pottsroute.ui import jobs, memory, state
from pottsroute.ui.frame import input_errors
from pottsroute.ui.tightness import with_fitted_volumes, with_tight_capacities

__all__ = ["draw_requests", "example", "gravity_button", "offer_traffic", "open_example", "open_problem"]

# The paper's method keeps a system of neurons for each request, and beyond this it is no longer quick.
_MANY_REQUESTS = 100
_QUICK_METHODS = ("potts-plus", "auto", "negotiated")
# About 10% above the least that germany50's demands fit into.
_EXAMPLE_CAPACITY = 143


def open_problem(problem: Problem) -> None:
    """Make a newly loaded problem the current one, with a method that can take it."""
    heavy = problem.has_volumes or len(problem.requests) > _MANY_REQUESTS
    if heavy and state.setup().own_settings.get("method") not in _QUICK_METHODS:
        state.open_example(problem, "potts-plus")
    else:
        state.set_problem(problem)


@cache
def example() -> Problem:
    return formats.load_backbone("sndlib/germany50", volumes=True, capacity=_EXAMPLE_CAPACITY)


def open_example() -> None:
    open_problem(example())


def offer_traffic() -> None:
    """One line that says what the current problem lacks, if anything, with the buttons that supply it."""
    problem = state.problem()
    network = problem.network
    if not problem.requests:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            size = f"{counted(network.node_count, 'node')} and {counted(network.link_count, 'link')}"
            st.markdown(f"{size}, and no requests yet.", width="content")
            gravity_button("offer_gravity", primary=True)
            st.button("Draw five at random", disabled=not network.arc_count, on_click=draw_requests)
    elif len(problem.requests) > 1 and np.isinf(network.capacities[network.capacities > 0]).all():
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown("The arcs have no capacities, so **nothing competes**.", width="content")
            explained = "Give all arcs one capacity, into which the requests only just fit."
            if st.button("Make capacities tight", type="primary", help=explained) or _busy("tighten"):
                _change("tighten", "Finding the least capacity", with_tight_capacities)


def gravity_button(key: str, primary: bool = False) -> None:
    def draw(problem: Problem, progress: ProgressCallback) -> Problem:
        requests = generate.gravity_requests(problem.network, seed=seed)
        return with_fitted_volumes(problem.with_requests(requests), progress)

    pressed = st.button(
        "Draw a gravity matrix",
        key=key,
        type="primary" if primary else "secondary",
        disabled=not state.problem().network.arc_count,
        help="Traffic between all pairs of up to 100 nodes, in proportion to random weights of both ends. "
        "Where arcs have capacities, it is scaled so that it only just fits.",
    )
    if pressed or _busy(key):
        seed = _next_seed()
        _change(key, "Fitting the traffic to the capacities", draw)


def draw_requests(amount: int = 5, receivers: int = 1) -> None:
    """Replace the requests with random ones, different at every draw."""
    requests = generate.random_requests(state.problem().network, amount, receivers, _next_seed())
    state.set_setup(state.setup().with_requests(requests))


def _next_seed() -> int:
    st.session_state["request_draws"] = st.session_state.get("request_draws", 0) + 1
    return st.session_state["request_draws"]


def _busy(slot: str) -> bool:
    return jobs.started(slot, state.problem())


def _change(slot: str, label: str, work: Callable[[Problem, ProgressCallback], Problem]) -> None:
    problem = state.problem()
    with input_errors():
        need = memory.to_solve(problem, "potts-plus")
        changed = jobs.run(slot, problem, partial(work, problem), label, memory=need)
        if not jobs.stopped(slot):
            # A sample's description is about its own requests.
            same = changed.network == problem.network
            open_problem(state.setup().with_requests(changed.requests).problem if same else changed)
        jobs.forget(slot)
        st.rerun()
