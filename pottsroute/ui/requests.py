"""The requests: typed in a table, drawn at random, or clicked together on the picture."""

from collections.abc import Iterable

import pandas as pd
import streamlit as st

from pottsroute.formats.request_text import NodeFinder, names_text
from pottsroute.generate import random_requests
from pottsroute.model import InputError, Network, Problem, Request
from pottsroute.model.words import counted
from pottsroute.ui import state
from pottsroute.ui.frame import input_errors
from pottsroute.ui.setup import MAX_REQUESTS


def choose_requests() -> None:
    problem = state.problem()
    st.subheader("Requests", anchor=False)
    left, right = st.columns(2, gap="xsmall")
    # A new problem gives new keys, which closes the menus and uncovers the picture.
    with left.popover("Table", icon=":material/edit:", width="stretch", key=f"table_{hash(problem)}"):
        _table(problem)
    with right.popover("Random", icon=":material/casino:", width="stretch", key=f"random_{hash(problem)}"):
        _random(problem)
    st.caption(f"{counted(len(problem.requests), 'request')}. To click one together, press **Add request**.")


def add_request(request: Request, replace: bool) -> None:
    _use([*(() if replace else state.problem().requests), request])


def draw_requests(amount: int = 5, receivers: int = 1) -> None:
    """Replace the requests with random ones, different at every draw."""
    seed = st.session_state["request_draws"] = st.session_state.get("request_draws", 0) + 1
    _use(random_requests(state.problem().network, amount, receivers, seed))


def typed_requests(rows: Iterable[tuple[str, str]], network: Network) -> list[Request]:
    """The requests in (sender, receivers) rows. Empty rows are skipped."""
    finder, requests = NodeFinder(network), []
    for number, (sender, receivers) in enumerate(rows, 1):
        if not (sender + receivers).strip():
            continue
        try:
            if not sender.strip():
                raise InputError("The sender is missing.")
            requests.append(Request(finder.one(sender), finder.several(receivers)))
        except InputError as error:
            raise InputError(f"Row {number}: {error}") from None
    return requests


def _use(requests: Iterable[Request]) -> None:
    state.set_setup(state.setup().with_requests(requests))


def _table(problem: Problem) -> None:
    rows = [(str(request.sender), names_text(request.receivers)) for request in problem.requests]
    with st.form("request_table", border=False, width=380):
        st.caption(
            "One request a row, with commas between receivers. Select a row and press Delete to drop it."
        )
        table = st.data_editor(
            pd.DataFrame(rows, columns=["Sender", "Receivers"], dtype="string"),
            num_rows="dynamic",
            hide_index=True,
            key=f"request_rows_{hash(problem)}",
        )
        if st.form_submit_button("Use these requests", type="primary"):
            with input_errors():
                _use(typed_requests(table.fillna("").itertuples(index=False), problem.network))
                st.rerun()


def _random(problem: Problem) -> None:
    with st.form("random_requests", border=False):
        amount = st.number_input("How many requests", 1, MAX_REQUESTS, 5)
        receivers = st.number_input("Receivers for each", 1, value=1, help="More than one makes a multicast.")
        if st.form_submit_button("Draw new requests", type="primary"):
            with input_errors():
                draw_requests(amount, receivers)
                st.rerun()
