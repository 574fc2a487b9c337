"""The requests: typed in a table, drawn at random, or clicked together on the picture."""

import math
from collections.abc import Iterable
from typing import Any

import pandas as pd
import streamlit as st

from pottsroute.formats.request_text import NodeFinder, names_text
from pottsroute.model import InputError, Network, Problem, Request
from pottsroute.model.words import counted
from pottsroute.ui import state
from pottsroute.ui.frame import input_errors
from pottsroute.ui.setup import MAX_REQUESTS
from pottsroute.ui.text import AS_TYPED, number
from pottsroute.ui.traffic import draw_requests, gravity_button


def choose_requests() -> None:
    problem = state.problem()
    st.subheader("Requests", anchor=False)
    left, right = st.columns(2, gap="xsmall")
    if left.button("Table", icon=":material/edit:", width="stretch"):
        _table(problem)
    # A new problem gives a new key, which closes the menu and uncovers the picture.
    key = f"random_{hash(problem)}"
    menu = right.popover("Random", icon=":material/casino:", width="stretch", key=key, on_change="rerun")
    if menu.open:
        with menu:
            _random()
    total = f", total volume {number(problem.volumes.sum())}" if problem.has_volumes else ""
    st.caption(f"{counted(len(problem.requests), 'request')}{total}.")


def add_request(request: Request, replace: bool) -> None:
    _use([*(() if replace else state.problem().requests), request])


def typed_requests(rows: Iterable[tuple[Any, ...]], network: Network) -> list[Request]:
    """The requests in (sender, receivers, volume) rows. Empty rows are skipped, and no volume means 1."""
    finder, requests = NodeFinder(network), []
    for row, (sender, receivers, *given) in enumerate(rows, 1):
        if not (sender + receivers).strip():
            continue
        try:
            if not sender.strip():
                raise InputError("The sender is missing.")
            volume = 1.0 if not given or math.isnan(given[0]) else given[0]
            requests.append(Request(finder.one(sender), finder.several(receivers), volume))
        except InputError as error:
            raise InputError(f"Row {row}: {error}") from None
    return requests


def _use(requests: Iterable[Request]) -> None:
    state.set_setup(state.setup().with_requests(requests))


@st.dialog("Requests")
def _table(problem: Problem) -> None:
    rows = {
        "Sender": pd.array([str(request.sender) for request in problem.requests], dtype="string"),
        "Receivers": pd.array(
            [names_text(request.receivers) for request in problem.requests], dtype="string"
        ),
        "Volume": problem.volumes.astype(float),
    }
    with st.form("request_table", border=False):
        st.caption(
            "One request a row, with commas between receivers. Select a row and press Delete to drop it."
        )
        table = st.data_editor(
            pd.DataFrame(rows),
            num_rows="dynamic",
            hide_index=True,
            key=f"request_rows_{hash(problem)}",
            column_config={
                "Volume": st.column_config.NumberColumn(min_value=0, default=1.0, format=AS_TYPED)
            },
            placeholder="",
        )
        if st.form_submit_button("Use these requests", type="primary"):
            ends = (table[column].fillna("").tolist() for column in ("Sender", "Receivers"))
            with input_errors():
                _use(typed_requests(zip(*ends, table["Volume"].astype(float), strict=True), problem.network))
                st.rerun()


def _random() -> None:
    with st.form("random_requests", border=False):
        amount = st.number_input("How many requests", 1, MAX_REQUESTS, 5)
        receivers = st.number_input("Receivers for each", 1, value=1, help="More than one makes a multicast.")
        if st.form_submit_button("Draw new requests", type="primary"):
            with input_errors():
                draw_requests(amount, receivers)
                st.rerun()
    st.caption("Or traffic between all pairs of nodes, in volumes of very different sizes:")
    gravity_button("random_gravity")
