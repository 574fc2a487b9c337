"""The frame around every page: the menu, the heading and the address bar."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import streamlit as st
from streamlit.errors import StreamlitPageNotFoundError

from pottsroute.model import InputError
from pottsroute.ui import address
from pottsroute.ui.text import escape

__all__ = ["input_errors", "page"]

_PAGES = (
    ("Anneal", "app.py", ":material/play_circle:"),
    ("Network", "pages/1_Network.py", ":material/hub:"),
    ("Decomposition", "pages/2_Decomposition.py", ":material/account_tree:"),
    ("Compare", "pages/3_Compare.py", ":material/compare_arrows:"),
    ("Experiments", "pages/4_Experiments.py", ":material/science:"),
    ("Learn", "pages/5_Learn.py", ":material/school:"),
)
_HERE = Path(__file__).parent


def page(name: str, intro: str = "", *, heading: bool = True) -> None:
    """Every page's first call. ``name`` is its name in the menu; ``intro`` is Markdown under the heading.

    The menu runs along the top, so the sidebar is the page's own.
    """
    st.set_page_config(f"{name} · pottsroute", (_HERE / "icon.svg").read_text(encoding="utf-8"), "wide")
    st.html(_HERE / "frame.css")
    with st.container(key="menu", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("**pottsroute**", width="content")
        for label, script, icon in _PAGES:
            place = st.container(key="menu_current" if label == name else None, width="content")
            # A page run by itself, as in a test, knows no others.
            with suppress(StreamlitPageNotFoundError):
                place.page_link(script, label=label, icon=icon)
    address.follow()
    if heading:
        st.title(name, anchor=False)
    if intro:
        st.markdown(intro)


@contextmanager
def input_errors() -> Iterator[None]:
    """Show an ``InputError`` from the block as a message, and go on with the page."""
    try:
        yield
    except InputError as error:
        st.error(escape(error), icon=":material/error:")
