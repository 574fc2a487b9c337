"""The top of the Network page: the title, the choice of what to do, and downloads."""

import re
from functools import partial
from pathlib import Path

import streamlit as st

from pottsroute import formats
from pottsroute.model import InputError, Problem
from pottsroute.model.words import counted
from pottsroute.ui import history, state
from pottsroute.ui.text import escape
from pottsroute.ui.widgets import bound
from pottsroute.viz.editor import blank_network, is_blank

PICTURE, TABLES, CUT = "Draw", "Tables", "Cut links"

_VIEW = "network_chosen_view"
_LONGEST_TITLE = 40
_DOWNLOADS = (
    ("json", "Problem (JSON)", "application/json", "Everything: network, positions, requests and title."),
    ("graphml", "Problem (GraphML)", "application/xml", "The same, for networkx, igraph, Gephi and yEd."),
    ("csv", "Edge list (CSV)", "text/csv", "The network alone, one arc a row, for a spreadsheet."),
)


def heading() -> str:
    """Returns the chosen view."""
    problem = state.problem()
    network, title = problem.network, problem.title or "Your network"
    st.html(Path(__file__).with_name("page.css"))
    with st.container(key="stage", gap="xsmall"):
        with st.container(key="network_title", horizontal=True, vertical_alignment="center", gap="xsmall"):
            short = title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1] + "…"
            st.title(escape(short), anchor=False, width="content")
            sizes = (
                (0 if is_blank(network) else network.node_count, "node"),
                (network.link_count, "link"),
                (len(problem.requests), "request"),
            )
            st.markdown(f":gray-badge[{' · '.join(counted(*size) for size in sizes)}]", width="content")
            st.space("stretch")
            st.button("Blank network", icon=":material/draw:", type="tertiary", on_click=_start_blank)
            menu = st.popover("Download", icon=":material/download:", key="downloads", on_change="rerun")
            if menu.open:
                with menu:
                    _downloads(problem)
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            view = st.session_state.get(_VIEW, PICTURE)
            st.segmented_control(
                "View",
                (PICTURE, TABLES, CUT),
                required=True,
                label_visibility="collapsed",
                **bound("network_view", view, choose_view),
            )
            st.space("stretch")
            if st.button("Watch it anneal", icon=":material/play_arrow:", type="primary"):
                st.switch_page("app.py")
    return view


def choose_view(view: str) -> None:
    st.session_state[_VIEW] = view


def _start_blank() -> None:
    history.commit(Problem(blank_network()), "Started a blank network.")
    choose_view(PICTURE)


def _downloads(problem: Problem) -> None:
    stem = re.sub(r"\W+", "_", problem.title).strip("_")[:60] or "network"
    for format, label, mime, summary in _DOWNLOADS:
        try:
            formats.losses(problem, format)
        except InputError as error:
            st.caption(f"{label} is not available. {escape(error)}")
            continue
        content = partial(formats.write_bytes, problem, format)
        st.download_button(label, content, f"{stem}.{format}", mime, on_click="ignore", width="stretch")
        st.caption(summary)
    st.download_button(
        "Requests (CSV)",
        partial(formats.requests_to_csv, problem.requests),
        f"{stem}_requests.csv",
        "text/csv",
        on_click="ignore",
        disabled=not problem.requests,
        width="stretch",
    )
    st.caption("The table to upload along with the edge list.")
