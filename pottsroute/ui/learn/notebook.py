"""One chapter at a time, chosen by a row of tabs or by the link."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from pottsroute.ui import state
from pottsroute.ui.component import mount
from pottsroute.ui.learn.chapters import CHAPTERS, Chapter
from pottsroute.ui.text import escape
from pottsroute.viz import decomposition, learn
from pottsroute.viz.learn.flipbook import HEIGHT, WIDTH

_PARAMETER = "chapter"
_TABS = "learn_tabs"
# Widgets forget their value when the user visits another page. This does not.
_BOOKMARK = "learn_bookmark"
_NUMBERS = {chapter.slug: number for number, chapter in enumerate(CHAPTERS)}


def choose_chapter() -> Chapter:
    """Show the tabs. Turning to a chapter puts it in the address; arriving does not, so that Back leaves."""
    slug = st.query_params.get(_PARAMETER) or st.session_state.get(_BOOKMARK, CHAPTERS[0].slug)
    if slug not in _NUMBERS:
        st.warning(f"There is no chapter “{escape(slug[:40])}”, so this is the first one.")
        slug = CHAPTERS[0].slug
    st.session_state[_TABS] = st.session_state[_BOOKMARK] = slug
    st.segmented_control(
        "Chapter",
        list(_NUMBERS),
        format_func=lambda slug: f"{_NUMBERS[slug] + 1} · {CHAPTERS[_NUMBERS[slug]].tab}",
        key=_TABS,
        on_change=lambda: _turn_to(st.session_state[_TABS] or slug),
        label_visibility="collapsed",
        width="stretch",
    )
    return CHAPTERS[_NUMBERS[slug]]


def show_chapter(chapter: Chapter) -> None:
    st.html(Path(__file__).with_name("notebook.css"))
    words, picture = st.columns([5, 7], gap="medium")
    with words, st.container(key="lesson"):
        st.title(chapter.title, anchor=False)
        st.markdown(chapter.before)
        st.latex(chapter.equation)
        st.markdown(chapter.after)
        with st.container(key="question", gap="xsmall"):
            st.markdown(f"**{chapter.question}**")
            with st.expander("Show the answer", key=f"answer_{chapter.slug}"):
                st.markdown(chapter.answer)
    with picture:
        st.container(key="task").markdown(f":material/touch_app: **Try it.** {chapter.task}")
        _figure(chapter)
        _buttons(chapter)


def _turn_to(slug: str) -> None:
    st.query_params[_PARAMETER] = slug


def _figure(chapter: Chapter) -> None:
    if chapter.figure:
        mount(learn.SCRIPT, _flipbook(chapter.figure), key="flipbook", styles=learn.STYLES)
    else:
        (example,) = chapter.examples.values()
        data = {
            "scene": decomposition.scene(example.problem),
            "ways": decomposition.ways(example.problem),
            "height": "clamp(20rem, 100vh - 21rem, 44rem)",
        }
        mount(decomposition.SCRIPT, data, key="learn_explorer", styles=decomposition.STYLES)


@cache
def _flipbook(figure: Callable[[], learn.Flipbook]) -> dict[str, Any]:
    return {**figure()._asdict(), "id": figure.__name__, "width": WIDTH, "height": HEIGHT}


def _buttons(chapter: Chapter) -> None:
    number = _NUMBERS[chapter.slug]
    with st.container(horizontal=True):
        for label, example in chapter.examples.items():
            if st.button(label, icon=":material/play_circle:"):
                state.open_in_main(example.problem, example.method, example.parameters, 0, example.decompose)
        st.space("stretch")
        if number > 0:
            st.button("Back", key="back", on_click=_turn_to, args=(CHAPTERS[number - 1].slug,))
        if number + 1 < len(CHAPTERS):
            following = CHAPTERS[number + 1]
            st.button(f"Next: {following.tab}", key="next", on_click=_turn_to, args=(following.slug,))
