"""What the browser holds of a session: the link in the address bar, and the history in its storage.

A session starts from both, and from then on both follow the setup.
"""

import secrets
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from pottsroute.model import InputError
from pottsroute.ui import link, state, steps
from pottsroute.ui.component import mount
from pottsroute.ui.setup import Setup
from pottsroute.ui.text import escape

__all__ = ["follow", "show_fault"]

# Set by a browser that has stored something, so that only its sessions wait to hear of it.
_COOKIE = "pottsroute_stored"
# A run that is cut short loses its messages, so a new problem goes along with every run for this long.
_RESEND_SECONDS = 2.0


@dataclass
class _Visit:
    waiting: bool
    name: str = field(default_factory=secrets.token_hex)
    runs: int = 0
    # When each packed problem first went to the browser.
    sent: dict[str, float] = field(default_factory=dict)
    fault: tuple[Setup | None, str] = (None, "")


def follow() -> None:
    """Ends the run if the browser has yet to say what it has stored."""
    if "address_visit" not in st.session_state:
        st.session_state["address_visit"] = _Visit(waiting=st.context.cookies.get(_COOKIE) == "1")
        if not _visit().waiting:
            _open_link(st.query_params.to_dict())
    visit = _visit()
    visit.runs += 1
    data = {
        "session": visit.name,
        # Streamlit rewrites the address at a page change, so the script must run every time.
        "run": visit.runs,
        "cookie": _COOKIE,
        "version": steps.VERSION,
        **({} if visit.waiting else _news(visit)),
    }
    with st.container(key="unseen_address"):
        mount(Path(__file__).with_name("address.js"), data, key="address_bar", on_event=_receive)
    if visit.waiting:
        st.stop()


def show_fault() -> None:
    shown_for, fault = _visit().fault
    if shown_for is state.setup():
        st.error(escape(fault), icon=":material/link_off:")


def _visit() -> _Visit:
    return st.session_state["address_visit"]


def _news(visit: _Visit) -> dict[str, Any]:
    setup, history, now = state.setup(), state.history(), time.monotonic()
    visit.sent = {digest: visit.sent.get(digest, now) for digest in history.problems}
    fresh = (digest for digest, since in visit.sent.items() if now - since < _RESEND_SECONDS)
    address = {
        "query": link.encode(setup),
        "bookmark": state.bookmark(),
        "keys": [*link.KEYS, *link.BOOKMARK_KEYS],
        "prefix": link.PARAMETER_PREFIX,
    }
    return {
        # A faulty link stays in the address bar, where it can be mended.
        "address": None if visit.fault[0] is setup else address,
        "outline": history.outline,
        "problems": {digest: history.problems[digest] for digest in fresh},
    }


def _receive(event: Mapping[str, Any]) -> None:
    visit = _visit()
    if event["type"] == "missing":
        visit.sent.clear()
    elif event["type"] == "refused":
        st.toast("This browser refuses to store your problem. Download it to keep it.", duration="long")
    elif event["type"] == "stored":
        visit.waiting = False
        query = dict(parse_qsl(event["query"], keep_blank_values=True))
        if event["record"]:
            _restore(event["record"], announce=not event["ownTab"] and not link.is_link(query))
        _open_link(query)


def _restore(record: Mapping[str, Any], announce: bool) -> None:
    try:
        history = steps.History.from_record(record)
    except InputError as error:
        st.toast(f"The problem that this browser kept cannot be opened. {escape(error)}", duration="long")
        return
    state.set_history(history)
    _visit().sent = dict.fromkeys(record["problems"], time.monotonic() - _RESEND_SECONDS)
    if announce and history.can_undo:
        st.toast("This is where you left off. Your browser kept it.", icon=":material/history:")


def _open_link(query: Mapping[str, str]) -> None:
    """The link becomes a step after those that were stored, unless it is only their own address."""
    if not link.is_link(query):
        return
    earlier = state.setup() if state.history().steps else None
    given = {key: text for key, text in query.items() if link.is_link({key: text})}
    if earlier is None or given != dict(parse_qsl(link.encode(earlier) or "")):
        try:
            setup = link.decode(query)
        except InputError as error:
            shown = "your last problem" if earlier else "a sample"
            _visit().fault = (state.setup(), f"This link cannot be opened, so {shown} is shown: {error}")
            return
        # Like an example's, its parameters are meant for its problem.
        tuning = {
            name: value for name, value in (earlier.own_settings if earlier else {}).items() if "." in name
        }
        general = {name: value for name, value in setup.settings.items() if "." not in name}
        state.set_setup(setup.as_example(tuning | general), "Opened a link.")
    state.set_bookmark(link.bookmark(query))
