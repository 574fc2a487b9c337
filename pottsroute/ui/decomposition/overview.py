"""What the decomposition is: its headline, its figure and its reduction factor."""

from collections import Counter
from functools import cache
from typing import Any

import streamlit as st

from pottsroute import samples
from pottsroute.decomposition import Decomposition
from pottsroute.model import Problem
from pottsroute.model.words import counted
from pottsroute.ui import state
from pottsroute.ui.component import mount
from pottsroute.ui.decomposition import detours
from pottsroute.ui.decomposition.table import table_data
from pottsroute.ui.setup import Recipe
from pottsroute.ui.text import escape
from pottsroute.viz import decomposition as figure

MOST_DRAWN_NODES = 10_000
MOST_DRAWN_LINKS = 30_000
_MOST_TERMS = 5
_SENDER = "decomposition_sender"
_SPREAD = "decomposition_spread"
_ISLANDS = "A chain of islands"
_EXAMPLES = {
    _ISLANDS: None,
    "Random, 30 nodes, multicast": Recipe(30, 35, 3, 4, capacity_range=(3, 6)),
    "Random, 200 nodes and 250 links": Recipe(200, 250, 6, capacity_range=(3, 6)),
}


@cache
def _example(label: str) -> Problem:
    recipe = _EXAMPLES[label]
    return recipe.problem() if recipe else samples.load("islands")


def _load(label: str) -> None:
    detours.open_example(_example(label), _EXAMPLES[label])
    st.rerun()


def headline(problem: Problem, parts: Decomposition) -> None:
    facts = [
        counted(len(parts.split_nodes), "split node"),
        counted(len(parts.members), "subnetwork"),
        f"Q\u00a0=\u00a0{parts.reduction:.3g}",
    ]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Decomposition", anchor=False, width="content")
        st.markdown(f"{escape(problem.title or 'Your network')}: **{' · '.join(facts)}**", width="stretch")
        if chosen := st.menu_button("Examples", list(_EXAMPLES)):
            _load(chosen)
    if detours.way_back():
        return
    if parts.split_nodes:
        # A phone on its side has no height to spare above the figure.
        st.html("<style>@media (max-height: 500px) { div:has(> .st-key-intro) { order: 1; } }</style>")
        st.container(key="intro").markdown(
            "Removing a **split node** would cut the network apart. Every route across it must pass through "
            "it, so the **subnetworks** on either side can be solved one by one, and nothing is lost."
        )
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info("This network has no split node: whichever node you remove, nothing comes loose.")
        if st.button("Load a network that has some", type="primary"):
            _load(_ISLANDS)


def explorer(problem: Problem) -> None:
    network = problem.network
    if network.node_count > MOST_DRAWN_NODES or network.link_count > MOST_DRAWN_LINKS:
        st.info(
            f"The figure draws up to {MOST_DRAWN_NODES:,} nodes and {MOST_DRAWN_LINKS:,} links. "
            "The CSV files list this network's subnetworks, split nodes and bridges."
        )
        return
    scene = _scene(problem)
    chosen_in, sender = st.session_state.get(_SENDER, (None, None))
    data = {
        "scene": scene,
        "table": table_data(problem),
        "ways": figure.ways(problem, sender if chosen_in == scene["id"] else None),
        "added": detours.added_links(),
        "height": "clamp(22rem, 100vh - 19.5rem, 46rem)",
    }
    mount(figure.SCRIPT, data, key="explorer", styles=figure.STYLES, on_event=_obey)


def _scene(problem: Problem) -> dict[str, Any]:
    return figure.scene(
        problem, st.session_state.get(_SPREAD, False) and problem.network.positions is not None
    )


def _obey(event: dict[str, Any]) -> None:
    # A second click may arrive after the first has changed the problem.
    if event["scene"] != _scene(state.problem())["id"]:
        return
    if "open" in event:
        detours.open_subnetwork(event["open"])
    elif "remedy" in event:
        detours.try_remedy(event["remedy"])
    elif "spread" in event:
        st.session_state[_SPREAD] = event["spread"]
    else:
        st.session_state[_SENDER] = (event["scene"], event["sender"])


def reduction_panel(parts: Decomposition) -> None:
    st.subheader("How much smaller is the work?", anchor=False)
    st.markdown(
        "Bellman-Ford takes about $(N-1)L$ steps on $N$ nodes and $L$ links. The reduction factor $Q$ "
        "is the share of that which is left when each subnetwork $s$ is taken by itself."
    )
    if parts.members:
        st.latex(filled_formula(parts))
    st.caption("Q looks at the network alone. Skipping bridges and unused subnetworks saves more.")


def filled_formula(parts: Decomposition) -> str:
    """Q with this network's numbers, as LaTeX. Subnetworks of one size share a term."""
    sizes = Counter(
        (len(nodes) - 1, links) for nodes, links in zip(parts.members, parts.link_counts, strict=True)
    )
    terms = [
        rf"{nodes} \cdot {links}" if times == 1 else rf"{times}\,({nodes} \cdot {links})"
        for (nodes, links), times in sizes.items()
    ]
    if len(terms) > _MOST_TERMS:
        terms[_MOST_TERMS - 2 : -1] = [r"\dots"]
    left = sum(nodes * links * times for (nodes, links), times in sizes.items())
    nodes, links = parts.network.node_count - 1, parts.network.link_count
    return (
        r"\begin{aligned} Q &= \frac{\sum_s (N_s - 1)\,L_s}{(N - 1)\,L} \\[0.4em]"
        rf" &= \frac{{{' + '.join(terms)}}}{{{nodes} \cdot {links}}} \\[0.4em]"
        rf" &= \frac{{{left}}}{{{nodes * links}}} = \mathbf{{{parts.reduction:.3g}}} \end{{aligned}}"
    )
