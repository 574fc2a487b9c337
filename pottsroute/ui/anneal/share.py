"""The ways to take a run elsewhere: a link and its QR code, an offline page, a file, Python."""

from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

import segno
import streamlit as st

from pottsroute.formats import write_bytes
from pottsroute.ui import link, reach
from pottsroute.ui.component import mount
from pottsroute.ui.frame import input_errors
from pottsroute.ui.setup import Setup
from pottsroute.ui.snippet import FILE_NAME, needs_file, snippet
from pottsroute.viz.player import Film
from pottsroute.viz.standalone import standalone_html

_BOOKMARK, _SHORT = "share_bookmark", "share_short"
# A code holds six times this, but a phone cannot read so fine a one across a room.
_QR_LENGTH = 450


def share_menu(setup: Setup, film: Film | None) -> None:
    menu = st.popover("Share", icon=":material/share:", key="share", on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(key="sharing", width=440, gap="xsmall"):
        bookmark = _bookmark()
        with input_errors():
            _link(setup, bookmark)
        with st.container(horizontal=True):
            _problem_button(setup, "share_problem")
            if film:
                st.download_button(
                    "Animation (HTML)",
                    lambda: standalone_html(film, bookmark),
                    "pottsroute-animation.html",
                    "text/html",
                    help="One file that plays offline. The player's download button gives a still.",
                    icon=":material/movie:",
                    on_click="ignore",
                )


def python_menu(setup: Setup) -> None:
    menu = st.popover(
        "Show as Python",
        icon=":material/code:",
        disabled=not setup.problem.requests,
        key="python",
        on_change="rerun",
    )
    if not menu.open:
        return
    with menu, st.container(width=640):
        st.code(snippet(setup), language="python")
        if needs_file(setup):
            st.caption(f"Save the problem as `{FILE_NAME}` beside the script.")
            _problem_button(setup, "python_problem")


def _bookmark() -> dict[str, Any]:
    def receive(event: Any) -> None:
        st.session_state[_BOOKMARK] = link.bookmark(event)

    bookmark = st.session_state.get(_BOOKMARK, {})
    with st.container(key="unseen_share"):
        mount(
            Path(__file__).with_name("share.js"), {"bookmark": bookmark}, key="share_asks", on_event=receive
        )
    return bookmark


def _link(setup: Setup, bookmark: dict[str, Any]) -> None:
    shortened, short = st.session_state.get(_SHORT, (None, None))
    query = short if shortened is setup else link.encode(setup)
    address = _address()
    url = query and "&".join(filter(None, (f"{address}/?{query}", urlencode(bookmark))))
    if url and (len(url) <= _QR_LENGTH or shortened is setup):
        with st.container(key="qr", horizontal_alignment="center"):
            st.image(segno.make_qr(url).svg_data_uri(scale=8, light="white"), width=260)
    else:
        st.info(
            f"This problem is too large for {'a QR code' if url else 'a link'}. A short link has a code: "
            "this server then keeps the problem, and gives it to anyone who has that link."
        )
        if st.button("Make a short link", type="primary", icon=":material/qr_code_2:"):
            st.session_state[_SHORT] = (setup, link.shorten(setup))
            st.rerun()
    if url:
        st.code(url, language=None)
        st.caption("It opens the same problem, settings and changes, with the player where you have it.")


def _address() -> str:
    """The app's address for others, or a warning if there is none."""
    url = (st.context.url or "").rstrip("/")
    if not reach.is_local(urlsplit(url).hostname or ""):
        return url
    if st.get_option("server.address") == "0.0.0.0" and (others := reach.network_addresses(url)):
        return (
            st.selectbox("This machine's address on the class's network", others) if others[1:] else others[0]
        )
    st.warning(
        "This address works only on this machine. For a class, start the app with "
        "`pottsroute --address 0.0.0.0`."
    )
    return url


def _problem_button(setup: Setup, key: str) -> None:
    st.download_button(
        "Problem (JSON)",
        lambda: write_bytes(setup.problem, "json"),
        FILE_NAME,
        "application/json",
        key=key,
        icon=":material/description:",
        on_click="ignore",
    )
