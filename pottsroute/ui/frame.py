"""The frame around every page: the menu with Undo, the heading and the address bar."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.errors import StreamlitPageNotFoundError

from pottsroute.model import InputError
from pottsroute.ui import address, history, jobs, state
from pottsroute.ui.changed import settings_chip
from pottsroute.ui.floor import FLOOR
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
# These pages do not use the session's settings.
_OWN_SETTINGS = ("Experiments", "Learn")
_ICON, *_SHEETS = (
    Path(__file__).with_name(name).read_text(encoding="utf-8")
    for name in ("icon.svg", "frame.css", "small_screens.css")
)
_STYLE = f"<style>{''.join(_SHEETS)}</style>"


def page(name: str, intro: str = "", *, heading: bool = True) -> None:
    """Every page's first call. ``name`` is its name in the menu; ``intro`` is Markdown under the heading.

    The menu runs along the top, so the sidebar is the page's own.
    """
    with _begin(name):
        _menu(name)
    if heading:
        st.title(name, anchor=False)
    if intro:
        st.markdown(intro)


@contextmanager
def picture_page(name: str, sidebar: Callable[[], None]) -> Iterator[None]:
    """Around a page that a whole class runs at once, and whose picture must not wait for its widgets.

    Its menu and sidebar keep their places, and are filled by ``jobs.catch_up`` or before any long wait.
    """

    def fill() -> None:
        with top:
            _menu(name)
        shown = state.setup()
        with side:
            sidebar()
        if state.setup() is not shown:
            st.rerun()

    with FLOOR.held():
        top, side = _begin(name), st.sidebar.container(key="choices", gap="xsmall")
        # A container with nothing in it would take no room.
        top.empty()
        jobs.put_off(fill)
        try:
            yield
        finally:
            # Also before a rerun: Streamlit forgets what was entered in a widget that a run left out.
            jobs.catch_up()


def _begin(name: str) -> DeltaGenerator:
    st.set_page_config(f"{name} · pottsroute", _ICON, "wide")
    st.html(_STYLE)
    jobs.begin_page()
    address.follow()
    return st.container(key="top", gap="xsmall")


def _menu(current: str) -> None:
    with st.container(key="menu", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("**pottsroute**", width="content")
        with st.container(key="pages", horizontal=True, gap="xxsmall", width="content"):
            for label, script, icon in _PAGES:
                # A page run by itself, as in a test, knows no others.
                with suppress(StreamlitPageNotFoundError):
                    place = st.container(key="menu_current", width="content") if label == current else st
                    place.page_link(script, label=label, icon=icon)
        with st.container(key="tools", horizontal=True, horizontal_alignment="right", gap="xsmall"):
            if current not in _OWN_SETTINGS:
                settings_chip()
            history.undo_buttons()
    address.show_fault()


@contextmanager
def input_errors() -> Iterator[None]:
    """Show an ``InputError`` from the block as a message, and go on with the page."""
    try:
        yield
    except jobs.Withdrawn as error:
        st.info(escape(error), icon=":material/stop:")
    except InputError as error:
        st.error(escape(error), icon=":material/error:")
