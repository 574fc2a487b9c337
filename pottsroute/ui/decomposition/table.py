"""The table of subnetworks, and the routing that its costs come from."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pottsroute.decomposition import Exposure
from pottsroute.formats import losses
from pottsroute.formats.parts import parts_to_graphml, ranking_to_csv, subnetworks_to_csv
from pottsroute.model import InputError, Problem, Result
from pottsroute.solve import METHODS
from pottsroute.ui import jobs, state
from pottsroute.ui.text import escape, number
from pottsroute.viz.decomposition import rows

_KEY = "decomposition_routing"
# Receivers times nodes times arcs. Above this, opening the page does not start a solve.
_UNASKED_WORK = 5_000_000


def table_data(problem: Problem) -> dict[str, Any]:
    result = _routing()
    return {"rows": rows(problem, result), "costHeading": f"Cost ({result.variant})" if result else "Cost"}


def table_download(problem: Problem) -> None:
    result = _routing()
    # Each is made afresh: the cached exposure may be of an equal problem with another user's title.
    files: list[tuple[str, str, Callable[[], bytes]]] = [
        ("Table as CSV", "subnetworks.csv", lambda: subnetworks_to_csv(Exposure(problem), result)),
        ("Ranking as CSV", "ranking.csv", lambda: ranking_to_csv(Exposure(problem))),
        ("Parts as GraphML", "decomposition.graphml", lambda: parts_to_graphml(Exposure(problem))),
    ]
    try:
        losses(problem, "graphml")
    except InputError as error:
        del files[-1]
        st.caption(f"There is no GraphML file. {escape(error)}")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(_source_of_costs(problem, result), width="stretch")
        for label, name, make in files:
            st.download_button(
                label, make, name, icon=":material/download:", type="tertiary", on_click="ignore"
            )


def find_costs(problem: Problem) -> None:
    """Solve a small problem unasked. It goes before the figure: a rerun could undo a click on the menu."""
    receivers = sum(len(request.receivers) for request in problem.requests)
    work = receivers * problem.network.node_count * problem.network.arc_count
    if _routing() is None and 0 < work <= _UNASKED_WORK:
        options = {**state.setup().options, "decompose": True}
        st.session_state[_KEY] = (state.setup(), jobs.solve(problem, **options, slot="decomposition_costs"))


def show_costs_of(result: Result) -> None:
    if _routing() is not result:
        st.session_state[_KEY] = (state.setup(), result)
        st.rerun()


def _routing() -> Result | None:
    setup, result = st.session_state.get(_KEY, (None, None))
    return result if setup == state.setup() else None


def _source_of_costs(problem: Problem, result: Result | None) -> str:
    if not problem.requests:
        return "The problem has no requests yet. Add some on the Network page to see sub-requests and costs."
    if result is None:
        return "The costs appear once the problem is solved. **Measure** solves it."
    title = METHODS[result.method].title
    if result.legal:
        return f"The costs add up to {number(result.cost)}, the cost of the routing by {title}."
    return f"{title}: {escape(result.message)}"
