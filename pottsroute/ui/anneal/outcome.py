"""The result in words and tables, and its downloads."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from pottsroute.formats import result_to_csv, result_to_json
from pottsroute.model import Result
from pottsroute.model.legality import allowed
from pottsroute.ui.anneal.bottlenecks import arc_loads, show_bottlenecks, utilisations
from pottsroute.ui.compare.optimum import optimum_button
from pottsroute.ui.frame import input_errors
from pottsroute.ui.moves import route_text
from pottsroute.ui.text import escape, number


def show_result(result: Result) -> None:
    limited = result.utilisation > 0 and not result.failed_requests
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
        if limited and result.problem.has_volumes:
            st.metric("Busiest arc", f"{result.utilisation:.1%}", help="Load / capacity.", width="content")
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
    problem = result.problem
    sections = [
        ("routes", "Routes" if result.legal else "Attempted routes", _routes),
        ("loads", "Arc loads", _loads),
    ]
    if limited:
        sections.insert(0, ("bottlenecks", "Bottlenecks", show_bottlenecks))
    for name, label, fill in sections:
        # With real traffic the bottlenecks are the answer. All else is built only when it is opened.
        wanted = name == "bottlenecks" and problem.has_volumes
        section = st.expander(label, wanted, key=f"result_{name}_{wanted}", on_change="rerun")
        if section.open:
            with section, input_errors():
                fill(result)
    # Last, since it may wait for a search.
    with optimum_place:
        optimum_button(result)


def _routes(result: Result) -> None:
    st.dataframe(route_table(result), hide_index=True)


def _loads(result: Result) -> None:
    st.dataframe(load_table(result), hide_index=True, placeholder="unlimited")


def route_table(result: Result) -> pd.DataFrame:
    problem, failed = result.problem, set(result.failed_requests)
    return pd.DataFrame(
        {
            "Request": [f"{place}. {request}" for place, request in enumerate(problem.requests, 1)],
            **({"Volume": problem.volumes} if problem.has_volumes else {}),
            "Cost": result.route_costs,
            "Route": [
                f"not complete: {route_text(route) or 'no arcs'}" if place in failed else route_text(route)
                for place, route in enumerate(result.routes)
            ],
        }
    )


def load_table(result: Result) -> pd.DataFrame:
    """The arcs in use, the fullest first."""
    network, loads, shares = result.problem.network, arc_loads(result), utilisations(result)
    arcs = np.lexsort((-loads, -shares))[: np.count_nonzero(loads)]
    capacities = network.capacities[arcs]
    over, full = loads[arcs] > allowed(capacities), allowed(loads[arcs]) >= capacities
    return pd.DataFrame(
        {
            "Arc": [network.arc_name(arc) for arc in arcs],
            "Load": loads[arcs],
            "Capacity": np.where(np.isinf(capacities), np.nan, capacities),
            "State": np.select([over, full], ["overloaded", "full"], ""),
            "Cost": network.costs[arcs],
        }
    )
