"""The compact choice of a network: a sample, a generated one, or an upload."""

import streamlit as st

from pottsroute import samples
from pottsroute.ui import state
from pottsroute.ui.anneal.widgets import bound
from pottsroute.ui.frame import input_errors
from pottsroute.ui.network.upload import upload_panel
from pottsroute.ui.setup import MAX_LINKS, MAX_NODES, MAX_REQUESTS, MAX_SEED, Recipe


def choose_network() -> None:
    setup = state.setup()
    # The choice follows a new network, and otherwise stays where the user put it.
    if "source" not in st.session_state or st.session_state.get("source_of") != hash(setup.problem.network):
        st.session_state["source"] = "Sample" if setup.sample else "Generate" if setup.recipe else "Upload"
        st.session_state["source_of"] = hash(setup.problem.network)
    st.subheader("Network", anchor=False)
    source = st.segmented_control(
        "Network source",
        ("Sample", "Generate", "Upload"),
        key="source",
        required=True,
        label_visibility="collapsed",
        width="stretch",
    )
    if source == "Sample":
        _choose_sample()
    elif source == "Generate":
        _generate()
    else:
        upload_panel()


def _choose_sample() -> None:
    def load(name: str | None) -> None:
        if name:
            state.set_problem(samples.load(name))

    setup = state.setup()
    # With other requests it is no longer the sample, and choosing the sample again brings them back.
    untouched = setup.sample and samples.load(setup.sample) == setup.problem
    st.selectbox(
        "Sample",
        samples.names(),
        index=0 if untouched else None,
        format_func=lambda name: samples.load(name).title,
        placeholder="Choose a sample",
        label_visibility="collapsed",
        **bound("sample", setup.sample if untouched else None, load),
    )


def _generate() -> None:
    current = state.setup().recipe
    old = current if current and current.fits else Recipe()
    with st.form("generate", border=False):
        left, right = st.columns(2)
        nodes = left.number_input("Nodes", 2, MAX_NODES, old.nodes)
        links = right.number_input("Links", 1, MAX_LINKS, old.links)
        requests = left.number_input("Requests", 0, MAX_REQUESTS, old.requests)
        receivers = right.number_input("Receivers each", 1, MAX_NODES - 1, old.receivers)
        with st.expander("Seed, costs and capacities"):
            seed = st.number_input("Network seed", 0, MAX_SEED, old.seed)
            left, right = st.columns(2)
            costs = (
                left.number_input("Lowest cost", 0.0, value=float(old.cost_range[0]), format="%g"),
                right.number_input("Highest cost", 0.0, value=float(old.cost_range[1]), format="%g"),
            )
            capacities = (
                left.number_input("Lowest capacity", 1, value=old.capacity_range[0]),
                right.number_input("Highest capacity", 1, value=old.capacity_range[1]),
            )
        if st.form_submit_button("Generate network", type="primary", width="stretch"):
            with input_errors():
                recipe = Recipe(nodes, links, requests, receivers, seed, costs, capacities)
                state.set_problem(recipe.problem(), recipe)
                st.rerun()
