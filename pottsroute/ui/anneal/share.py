"""The ways to take a run elsewhere: a link, an offline page, a file, Python."""

import streamlit as st

from pottsroute.formats import write_bytes
from pottsroute.model import Result
from pottsroute.ui import link
from pottsroute.ui.setup import Setup
from pottsroute.ui.snippet import FILE_NAME, needs_file, snippet
from pottsroute.viz.standalone import standalone_html


def share_menu(setup: Setup, result: Result | None) -> None:
    with st.popover("Share", icon=":material/share:"), st.container(width=440):
        if query := link.encode(setup):
            st.markdown("This link opens the same problem, method, parameters and seed.")
            st.code(f"{(st.context.url or '').rstrip('/')}/?{query}", language=None)
        else:
            st.info(
                "This problem is too large for a link. Share its file instead.", icon=":material/link_off:"
            )
        with st.container(horizontal=True):
            _problem_button(setup, "share_problem")
            if result:
                st.download_button(
                    "Animation (HTML)",
                    lambda: standalone_html(result),
                    "pottsroute-animation.html",
                    "text/html",
                    icon=":material/movie:",
                    on_click="ignore",
                )
        st.caption(
            "The animation is one file that plays offline. For a picture of the current frame, "
            "use the :material/download: button above the network."
        )


def python_menu(setup: Setup) -> None:
    menu = st.popover("Show as Python", icon=":material/code:", disabled=not setup.problem.requests)
    with menu, st.container(width=640):
        st.code(snippet(setup), language="python")
        if needs_file(setup):
            st.caption(f"Save the problem as `{FILE_NAME}` beside the script.")
            _problem_button(setup, "python_problem")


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
