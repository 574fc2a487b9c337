"""Where a network comes from: the library, a generator or a file."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from pottsroute import formats, generate
from pottsroute.model import Network, Problem
from pottsroute.model.words import counted
from pottsroute.ui import state
from pottsroute.ui.frame import input_errors
from pottsroute.ui.network.upload import upload_panel
from pottsroute.ui.setup import MAX_LINKS, MAX_NODES, MAX_REQUESTS, MAX_SEED

_LIBRARY_CREDIT = (
    "From the Internet Topology Zoo (Knight, Nguyen, Falkner, Bowden and Roughan; CC BY 4.0) and SNDlib "
    "(Orlowski, Wessäly, Pióro and Tomaszewski), by way of TopoHub (Jurkiewicz)."
)


@dataclass(frozen=True)
class _Shape:
    """``sizes`` are the generator's first arguments, each as (label, lowest, highest, default)."""

    make: Callable[..., Network]
    summary: str
    sizes: tuple[tuple[str, int, int, int], ...]
    random_costs: bool = True


_SHAPES = {
    "Random": _Shape(
        generate.random_network,
        "The paper's: a random tree with random links added.",
        (("Nodes", 2, MAX_NODES, 20), ("Links", 1, MAX_LINKS, 30)),
    ),
    "Grid": _Shape(
        generate.grid_network,
        "Many routes of similar length, and no split nodes.",
        (("Rows", 1, 50, 4), ("Columns", 1, 50, 6)),
    ),
    "Ring": _Shape(
        generate.ring_network,
        "Two ways round, and random short cuts across.",
        (("Nodes", 3, MAX_NODES, 12), ("Chords", 0, MAX_LINKS, 3)),
    ),
    "Geometric": _Shape(
        generate.geometric_network,
        "Random points, the closest ones linked. An arc costs its length.",
        (("Nodes", 2, MAX_NODES, 30), ("Links", 1, MAX_LINKS, 70)),
        random_costs=False,
    ),
    "Clustered": _Shape(
        generate.clustered_network,
        "Dense groups joined by a few bridges. With one bridge each, it decomposes.",
        (
            ("Clusters", 1, 40, 4),
            ("Nodes in each", 2, 50, 6),
            ("Links in each", 1, 250, 10),
            ("Bridges", 1, 50, 2),
        ),
    ),
}


def choose_source() -> None:
    st.subheader("Network", anchor=False)
    panels = {"Library": _library, "Generate": _generator, "Upload": upload_panel}
    with st.container(key="source"):
        source = st.segmented_control(
            "Network source",
            list(panels),
            default="Library",
            key="network_source",
            required=True,
            label_visibility="collapsed",
            width="stretch",
        )
    panels[source]()


def _library() -> None:
    search = st.text_input("Search real backbones", placeholder="A name or a city", key="library_search")
    found = {_entry_text(entry): entry for entry in formats.backbones(search)}
    if not found:
        st.caption("No network has that in its name or among its nodes. Most names are in English.")
        return
    entry = found[st.selectbox(f"{counted(len(found), 'network')} found", list(found), key="library_entry")]
    with st.form("library", border=False):
        left, right = st.columns(2)
        capacity = left.number_input(
            "Capacity",
            1,
            value=None,
            placeholder="Unlimited",
            help="The library has distances but no capacities. With a low one, requests compete for links.",
        )
        made = "The largest of its demands." if entry.demands else "Between random nodes."
        requests = right.number_input("Requests", 0, MAX_REQUESTS, 5, help=made)
        if st.form_submit_button("Load network", type="primary", width="stretch"):
            with input_errors():
                state.set_problem(_backbone(entry, capacity, requests))
                st.rerun()
    st.caption(_LIBRARY_CREDIT)


def _entry_text(entry: formats.Backbone) -> str:
    return f"{entry.name} · {entry.nodes} nodes · {entry.collection.removeprefix('Topology ')}"


def _backbone(entry: formats.Backbone, capacity: int | None, requests: int) -> Problem:
    problem = formats.load_backbone(entry.key, capacity=capacity, demands=requests if entry.demands else None)
    if entry.demands or not requests:
        return problem
    drawn = generate.random_requests(problem.network, requests, seed=state.seed())
    notes = (*problem.notes, "The network has no demands, so its requests are between random nodes.")
    return Problem(problem.network, drawn, problem.title, problem.description, notes)


def _generator() -> None:
    name = st.selectbox("Shape", list(_SHAPES), index=1, key="shape")
    shape = _SHAPES[name]
    st.caption(shape.summary)
    with st.form(f"generate_{name}", border=False):
        columns = st.columns(2)
        sizes = [columns[index % 2].number_input(*size) for index, size in enumerate(shape.sizes)]
        requests = columns[0].number_input("Requests", 0, MAX_REQUESTS, 5)
        receivers = columns[1].number_input("Receivers each", 1, MAX_NODES, 1)
        with st.expander("Seed, costs and capacities"):
            seed = st.number_input("Network seed", 0, MAX_SEED, 0)
            ranges = _ranges(shape)
        if st.form_submit_button("Generate network", type="primary", width="stretch"):
            with input_errors():
                network = shape.make(*sizes, seed=seed, **ranges)
                drawn = generate.random_requests(network, requests, receivers, seed)
                state.set_problem(Problem(network, drawn, f"{name} network, seed {seed}"))
                st.rerun()


def _ranges(shape: _Shape) -> dict[str, Any]:
    left, right = st.columns(2)
    ranges: dict[str, Any] = {}
    if shape.random_costs:
        ranges["cost_range"] = (
            left.number_input("Lowest cost", 0.0, value=0.0, format="%g"),
            right.number_input("Highest cost", 0.0, value=1.0, format="%g"),
        )
    ranges["capacity_range"] = (
        left.number_input("Lowest capacity", 1, value=1),
        right.number_input("Highest capacity", 1, value=6),
    )
    return ranges
