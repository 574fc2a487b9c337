"""Editing in tables: the arcs, the nodes, and the problem's title."""

import numpy as np
import pandas as pd
import streamlit as st

from pottsroute.model import Network, Problem
from pottsroute.ui import history, state
from pottsroute.ui.frame import input_errors
from pottsroute.ui.network import edits
from pottsroute.ui.text import AS_TYPED

_HEIGHT = 390


def edit_in_tables() -> None:
    problem = state.problem()
    network = problem.network
    # Tables that keep their key keep the user's entries, as they should after an error but not after an undo.
    version = hash((network, problem.title, problem.description))
    with st.form(f"tables_{version}", border=False):
        left, right = st.columns((3, 2), gap="small")
        with left:
            arcs = _arc_table(network, f"arc_rows_{version}")
        with right:
            nodes = _node_table(network, f"node_rows_{version}")
        left, right = st.columns((2, 3), gap="small")
        title = left.text_input("Title", problem.title)
        description = right.text_input("Description", problem.description)
        with st.container(horizontal=True, vertical_alignment="center"):
            applied = st.form_submit_button("Apply changes", type="primary")
            st.caption(
                "Type in the last row to add one. To remove a row, tick its left edge and press Delete."
            )
        if applied:
            with input_errors():
                edited = edits.from_tables(problem, _node_rows(nodes), _arc_rows(arcs))
                titled = Problem(edited.network, edited.requests, title, description, edited.notes)
                history.commit(titled, "Edited the tables.")
                st.rerun()
    history.last_change()


def _arc_table(network: Network, key: str) -> pd.DataFrame:
    st.markdown("**Arcs**, one for each direction of a link. An empty capacity is unlimited.")
    names = np.array(network.names, dtype=object)
    table = pd.DataFrame(
        {
            "From": pd.array(names[network.tails], dtype="string"),
            "To": pd.array(names[network.heads], dtype="string"),
            "Cost": network.costs,
            "Capacity": np.where(np.isinf(network.capacities), np.nan, network.capacities),
        }
    )
    columns = {
        "Cost": st.column_config.NumberColumn(min_value=0, format=AS_TYPED),
        "Capacity": st.column_config.NumberColumn(min_value=0, format=AS_TYPED),
    }
    return st.data_editor(
        table,
        key=key,
        num_rows="dynamic",
        hide_index=True,
        height=_HEIGHT,
        column_config=columns,
        placeholder="",
    )


def _node_table(network: Network, key: str) -> pd.DataFrame:
    st.markdown("**Nodes.** Arcs and requests follow a new name.")
    places = edits.node_positions(network)
    names = pd.array(network.names, dtype="string")
    table = pd.DataFrame({"was": names, "Name": names, "x": places[:, 0], "y": places[:, 1]})
    across, up = ("Longitude", "Latitude") if network.geographic else ("x", "y")
    return st.data_editor(
        table,
        key=key,
        num_rows="dynamic",
        hide_index=True,
        height=_HEIGHT,
        column_order=("Name", "x", "y"),
        column_config={"x": across, "y": up},
        placeholder="",
    )


def _arc_rows(table: pd.DataFrame) -> list[edits.ArcRow]:
    ends = (table[column].fillna("") for column in ("From", "To"))
    values = (table[column].astype(float) for column in ("Cost", "Capacity"))
    return [edits.ArcRow(*row) for row in zip(*ends, *values, strict=True)]


def _node_rows(table: pd.DataFrame) -> list[edits.NodeRow]:
    was = (None if pd.isna(name) else name for name in table["was"])
    rows = zip(was, table["Name"].fillna(""), table["x"].astype(float), table["y"].astype(float), strict=True)
    return [edits.NodeRow(*row) for row in rows]
