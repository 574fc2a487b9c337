"""The result in words and tables, and its downloads."""

import math
from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from pottsroute.formats import result_to_csv, result_to_json
from pottsroute.model import Arc, Result
from pottsroute.ui.compare.optimum import optimum_button
from pottsroute.ui.text import escape, number


def show_result(result: Result) -> None:
    st.header("Result", anchor=False)
    if result.legal:
        st.success(escape(result.message), icon=":material/check_circle:")
    else:
        st.error(escape(result.message), icon=":material/error:")
    for note in result.notes:
        st.caption(escape(note))
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.metric("Total cost", number(result.cost) if result.legal else "none", width="content")
        if result.lower_bound is not None and result.status != "optimal":
            st.metric(
                "Lower bound", number(result.lower_bound), help="No routing costs less.", width="content"
            )
        st.metric("Time", f"{result.seconds:.2f} s", help="With the recording of frames.", width="content")
        st.space("stretch")
        with st.container(horizontal=True, width="content"):
            for kind, write, mime in (
                ("JSON", result_to_json, "application/json"),
                ("CSV", result_to_csv, "text/csv"),
            ):
                st.download_button(
                    f"Result ({kind})",
                    partial(write, result),
                    f"result.{kind.lower()}",
                    mime,
                    icon=":material/download:",
                    on_click="ignore",
                )
    optimum_place = st.container()
    routes, loads = st.columns([5, 4])
    routes.subheader("Routes" if result.legal else "Attempted routes", anchor=False)
    routes.dataframe(route_table(result), hide_index=True)
    loads.subheader("Arc loads", anchor=False)
    loads.dataframe(load_table(result), hide_index=True, placeholder="unlimited")
    # Last, since it may wait for a search.
    with optimum_place:
        optimum_button(result)


def route_table(result: Result) -> pd.DataFrame:
    failed = set(result.failed_requests)
    return pd.DataFrame(
        {
            "Request": [f"{place}. {request}" for place, request in enumerate(result.problem.requests, 1)],
            "Cost": result.route_costs,
            "Route": [
                f"not complete: {route_text(route) or 'no arcs'}" if place in failed else route_text(route)
                for place, route in enumerate(result.routes)
            ],
        }
    )


def load_table(result: Result) -> pd.DataFrame:
    """The arcs in use, the fullest first."""
    network = result.problem.network
    rows = []
    for arc in sorted({arc for route in result.route_arcs for arc in route}):
        load, capacity = result.loads[network.arc_labels(arc)], float(network.capacities[arc])
        state = "overloaded" if load > capacity else "full" if load == capacity else ""
        shown = math.nan if math.isinf(capacity) else capacity
        rows.append((capacity - load, network.arc_name(arc), load, shown, state, network.costs[arc]))
    rows.sort(key=lambda row: (row[0], -row[2]))
    return pd.DataFrame([row[1:] for row in rows], columns=["Arc", "Load", "Capacity", "State", "Cost"])


def route_text(route: Sequence[Arc]) -> str:
    """A path, or a tree as its branches.

    >>> route_text([("s", "a"), ("a", "x"), ("a", "y")])
    's → a → x; a → y'
    """
    branches: list[list[object]] = []
    for tail, head in route:
        if not branches or branches[-1][-1] != tail:
            branches.append([tail])
        branches[-1].append(head)
    return "; ".join(" → ".join(map(str, branch)) for branch in branches)
