"""Widgets that show a value kept elsewhere."""

from collections.abc import Callable
from typing import Any

import streamlit as st

__all__ = ["bound"]


def bound(key: str, value: Any, write: Callable[[Any], None]) -> dict[str, Any]:
    """The keywords that make a widget show ``value`` and pass a change to ``write`` before the next run.

    Streamlit forgets a widget's own value at a page change, and a link or another page may have set it.
    """

    def changed() -> None:
        # Streamlit also calls back when only its own record of the widget has changed.
        if st.session_state[key] != value:
            write(st.session_state[key])

    st.session_state[key] = value
    return {"key": key, "on_change": changed}
