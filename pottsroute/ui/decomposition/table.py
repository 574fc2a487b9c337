"""The table of subnetworks, and the routing that its costs come from."""

from typing import Any

import streamlit as st

from pottsroute.formats import table_to_csv
from pottsroute.model import Problem, Result
from pottsroute.solve import METHODS
from pottsroute.ui import jobs, state
from pottsroute.ui.text import escape, number
from pottsroute.viz.decomposition import Row, rows

_KEY = "decomposition_routing"
# Receivers times nodes times arcs. Above this, opening the page does not start a solve.
_UNASKED_WORK = 5_000_000


def table_data(problem: Problem) -> dict[str, Any]:
    result = _routing()
    listed = [
        [*row[:4], "–" if row.cost is None else number(row.cost), row.treatment]
        for row in rows(problem, result)
    ]
    return {"rows": listed, "costHeading": f"Cost ({result.variant})" if result else "Cost"}


def table_download(problem: Problem) -> None:
    result = _routing()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(_source_of_costs(problem, result), width="stretch")
        st.download_button(
            "Table as CSV",
            lambda: table_to_csv(Row._fields, rows(problem, result)),
            "subnetworks.csv",
            "text/csv",
            icon=":material/download:",
            type="tertiary",
            on_click="ignore",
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
