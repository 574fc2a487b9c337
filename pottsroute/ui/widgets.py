"""Widgets that show a value kept elsewhere."""

from collections.abc import Callable
from typing import Any

import streamlit as st

__all__ = ["bound"]


def bound(key: str, value: Any, write: Callable[[Any], None]) -> dict[str, Any]:
    """The keywords that make a widget show ``value`` and pass a change to ``write`` before the next run.

    Streamlit forgets a widget's own value at a page change, and a link or another page may have set it.
    When something else changes the value, the widget gets a new key, ``key`` and a number. A browser that
    has yet to hear of the change sends the old value with its next click, which would pass for a choice.
    """
    drawn = st.session_state.setdefault("bound_widgets", {})
    number, shown = drawn.get(key, (0, value))
    if value != shown and st.session_state.get(_numbered(key, number), shown) == shown:
        number += 1
    drawn[key] = number, value
    key = _numbered(key, number)

    def changed() -> None:
        # Streamlit also calls back when only its own record of the widget has changed.
        if st.session_state[key] != value:
            write(st.session_state[key])

    st.session_state[key] = value
    return {"key": key, "on_change": changed}


def _numbered(key: str, number: int) -> str:
    return f"{key}-{number}" if number else key
