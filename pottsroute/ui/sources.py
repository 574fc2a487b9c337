"""Where a network comes from: a sample, the library, a generator or a file."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from pottsroute import formats, generate, samples
from pottsroute.model import Network, Problem
from pottsroute.model.words import counted
from pottsroute.ui import state
from pottsroute.ui.frame import input_errors
from pottsroute.ui.network.upload import upload_panel
from pottsroute.ui.setup import MAX_LINKS, MAX_NODES, MAX_REQUESTS, MAX_SEED, Recipe, Setup
from pottsroute.ui.traffic import open_example, open_problem
from pottsroute.ui.widgets import bound

_CHOICE = "network_source"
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


def choose_network() -> None:
    panels = {"Sample": _sample, "Library": _library, "Generate": _generator, "Upload": upload_panel}
    setup = state.setup()
    # The choice follows a new network, and otherwise stays where the user put it.
    followed, source = st.session_state.get(_CHOICE, (None, "Sample"))
    network = hash(setup.problem.network)
    if followed != network:
        source = _origin(setup) or source

    def choose(chosen: str) -> None:
        st.session_state[_CHOICE] = (network, chosen)

    choose(source)
    st.subheader("Network", anchor=False)
    st.segmented_control(
        "Network source",
        list(panels),
        required=True,
        label_visibility="collapsed",
        width="stretch",
        **bound("source", source, choose),
    )
    panels[source]()


def _origin(setup: Setup) -> str | None:
    if setup.sample:
        return "Sample"
    if setup.recipe:
        return "Generate"
    return "Library" if _from_library(setup.problem) else None


def _from_library(problem: Problem) -> bool:
    return "TopoHub" in problem.description


def _sample() -> None:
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
    st.button(
        "A real backbone, with real traffic",
        icon=":material/public:",
        help="SNDlib's germany50 with its 662 demands, and capacities that they only just fit into.",
        on_click=open_example,
        width="stretch",
    )


def _library() -> None:
    search = st.text_input("Search real backbones", placeholder="A name or a city", key="library_search")
    found = {_entry_text(entry): entry for entry in formats.backbones(search)}
    if not found:
        st.caption("No network has that in its name or among its nodes. Most names are in English.")
        return
    problem, names = state.problem(), [entry.name for entry in found.values()]
    current = names.index(problem.title) if _from_library(problem) and problem.title in names else 0
    label = f"{counted(len(found), 'network')} found"
    entry = found[st.selectbox(label, list(found), current, help=_LIBRARY_CREDIT)]
    with st.form("library", border=False):
        left, right = st.columns(2)
        capacity = left.number_input(
            "Capacity",
            0.0,
            value=None,
            step=1.0,
            format="%g",
            placeholder="Unlimited",
            help="The library has distances but no capacities. One click makes them tight later.",
        )
        requests = right.number_input(
            "Requests",
            1,
            MAX_REQUESTS,
            None,
            placeholder=f"All {entry.demands:,}" if entry.demands else "None",
            help="The largest of its demands." if entry.demands else "Between random nodes.",
        )
        if st.form_submit_button("Load network", type="primary", width="stretch"):
            with input_errors():
                open_problem(_backbone(entry, capacity, requests))
                st.rerun()


def _entry_text(entry: formats.Backbone) -> str:
    return f"{entry.name} · {entry.nodes} nodes · {entry.collection.removeprefix('Topology ')}"


def _backbone(entry: formats.Backbone, capacity: float | None, requests: int | None) -> Problem:
    if entry.demands:
        return formats.load_backbone(entry.key, capacity=capacity, demands=requests, volumes=True)
    problem = formats.load_backbone(entry.key, capacity=capacity)
    return problem.with_requests(generate.random_requests(problem.network, requests or 0, seed=state.seed()))


def _generator() -> None:
    name = st.selectbox("Shape", list(_SHAPES), key="shape")
    shape, recipe = _SHAPES[name], state.setup().recipe
    old = recipe if name == "Random" and recipe and recipe.fits else Recipe()
    st.caption(shape.summary)
    with st.form(f"generate_{name}", border=False):
        columns = st.columns(2)
        shown = (old.nodes, old.links) if name == "Random" else [size[3] for size in shape.sizes]
        sizes = [
            columns[index % 2].number_input(*size[:3], value)
            for index, (size, value) in enumerate(zip(shape.sizes, shown, strict=True))
        ]
        requests = columns[0].number_input("Requests", 0, MAX_REQUESTS, old.requests)
        receivers = columns[1].number_input("Receivers each", 1, MAX_NODES - 1, old.receivers)
        with st.expander("Seed, costs and capacities"):
            seed = st.number_input("Network seed", 0, MAX_SEED, old.seed)
            ranges = _ranges(shape, old)
        if st.form_submit_button("Generate network", type="primary", width="stretch"):
            with input_errors():
                if name == "Random":
                    recipe = Recipe(sizes[0], sizes[1], requests, receivers, seed, **ranges)
                    state.set_problem(recipe.problem(), recipe)
                else:
                    network = shape.make(*sizes, seed=seed, **ranges)
                    drawn = generate.random_requests(network, requests, receivers, seed)
                    state.set_problem(Problem(network, drawn, f"{name} network, seed {seed}"))
                st.rerun()


def _ranges(shape: _Shape, old: Recipe) -> dict[str, Any]:
    left, right = st.columns(2)
    ranges: dict[str, Any] = {}
    if shape.random_costs:
        ranges["cost_range"] = (
            left.number_input("Lowest cost", 0.0, value=float(old.cost_range[0]), format="%g"),
            right.number_input("Highest cost", 0.0, value=float(old.cost_range[1]), format="%g"),
        )
    ranges["capacity_range"] = (
        left.number_input("Lowest capacity", 1, value=old.capacity_range[0]),
        right.number_input("Highest capacity", 1, value=old.capacity_range[1]),
    )
    return ranges
