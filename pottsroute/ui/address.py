"""The address bar: a session starts from the link in it, and from then on it follows the setup."""

from pathlib import Path

import streamlit as st

from pottsroute.model import InputError
from pottsroute.ui import link, state
from pottsroute.ui.component import mount
from pottsroute.ui.text import escape

__all__ = ["follow"]


def follow() -> None:
    session = st.session_state
    session["address_runs"] = session.get("address_runs", 0) + 1
    if session["address_runs"] == 1 and link.is_link(query := st.query_params.to_dict()):
        try:
            state.set_setup(link.decode(query))
        except InputError as error:
            session["address_fault"] = (state.setup(), str(error))
    shown_for, fault = session.get("address_fault", (None, ""))
    if shown_for is state.setup():
        # The faulty link stays in the address bar, where it can be mended.
        st.error(
            f"This link cannot be opened, so a sample is shown: {escape(fault)}", icon=":material/link_off:"
        )
        return
    data = {
        "query": link.encode(state.setup()),
        "keys": list(link.KEYS),
        "prefix": link.PARAMETER_PREFIX,
        # Streamlit rewrites the address at a page change, so the script must run every time.
        "run": session["address_runs"],
    }
    with st.container(key="address"):
        mount(Path(__file__).with_name("address.js"), data, key="address_bar")
