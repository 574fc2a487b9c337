"""One chapter at a time, chosen by a row of tabs or by the link."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import streamlit as st

from pottsroute.ui import state
from pottsroute.ui.component import mount
from pottsroute.ui.learn.chapters import CHAPTERS, Chapter
from pottsroute.ui.text import escape
from pottsroute.viz import decomposition, learn
from pottsroute.viz.learn.examples import Costs, Example
from pottsroute.viz.learn.flipbook import HEIGHT, WIDTH

_PARAMETER = "chapter"
_TABS = "learn_tabs"
# Widgets forget their value when the user visits another page. This does not.
_BOOKMARK = "learn_bookmark"
_COSTS = "learn_costs"
_CHEAPEST, _DEAREST = 0.1, 2.0
_HERE = Path(__file__).parent
_PAPER = (
    "J. Häkkinen, M. Lagerholm, C. Peterson and B. Söderberg, *Local Routing Algorithms Based on Potts "
    "Neural Networks*, Lund University, LU TP 98-5 (1998)"
)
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
    st.html(_HERE / "notebook.css")
    # In the order of a narrow screen. On a wide one the figure stands beside the rest.
    with st.container(key="chapter"):
        with st.container(key="lesson"):
            st.title(chapter.title, anchor=False)
            st.markdown(chapter.before)
            st.latex(chapter.equation)
            st.markdown(chapter.after)
        with st.container(key="picture"):
            st.container(key="task").markdown(f":material/touch_app: **Try it.** {chapter.task}")
            _figure(chapter)
        with st.container(key="question", gap="xsmall"):
            st.markdown(f"**{chapter.question}**")
            with st.expander("Show the answer", key=f"answer_{chapter.slug}"):
                st.markdown(chapter.answer)
        _buttons(chapter)
    where = f"In the paper: {chapter.source}." if chapter.source else "This chapter goes beyond the paper."
    st.container(key="citation").markdown(f"{where} The paper is {_PAPER}.")
    with st.container(key="turner"):
        mount(_HERE / "turn.js", {"slug": chapter.slug}, key="learn_turn")


def _turn_to(slug: str) -> None:
    st.query_params[_PARAMETER] = slug


def _changed_costs(chapter: Chapter) -> Costs:
    return st.session_state.get(_COSTS, {}).get(chapter.slug, ())


def _change_costs(event: dict[str, Any]) -> None:
    own = _example(CHAPTERS[_NUMBERS[event["chapter"]]]).costs
    wanted = {link: min(max(round(float(event["costs"][link]), 1), _CHEAPEST), _DEAREST) for link in own}
    changed = tuple((link, cost) for link, cost in wanted.items() if cost != own[link])
    st.session_state.setdefault(_COSTS, {})[event["chapter"]] = changed


def _example(chapter: Chapter) -> Example:
    """A chapter's examples all have one problem."""
    return next(iter(chapter.examples.values()))


def _figure(chapter: Chapter) -> None:
    if chapter.figure:
        data = _flipbook(chapter.slug, _changed_costs(chapter))
        mount(learn.SCRIPT, data, key="flipbook", styles=learn.STYLES, on_event=_change_costs)
    else:
        data = {
            "scene": decomposition.scene(_example(chapter).problem),
            "ways": decomposition.ways(_example(chapter).problem),
            "height": "clamp(20rem, 100vh - 22rem, 44rem)",
        }
        mount(decomposition.SCRIPT, data, key="learn_explorer", styles=decomposition.STYLES)


@lru_cache(maxsize=2 * len(CHAPTERS))
def _flipbook(slug: str, costs: Costs) -> dict[str, Any]:
    chapter = CHAPTERS[_NUMBERS[slug]]
    assert chapter.figure
    return {
        **chapter.figure(costs)._asdict(),
        "chapter": slug,
        "terms": list(chapter.terms.items()),
        "costs": {"own": _example(chapter).costs, "changed": costs, "range": (_CHEAPEST, _DEAREST)},
        "viewBox": f"0 0 {WIDTH} {HEIGHT}",
    }


def _buttons(chapter: Chapter) -> None:
    number = _NUMBERS[chapter.slug]
    with st.container(horizontal=True, key="onward"):
        for label, example in chapter.examples.items():
            if st.button(label, icon=":material/play_circle:"):
                _open(example.with_costs(_changed_costs(chapter)))
        st.space("stretch")
        if number > 0:
            st.button("Back", key="back", on_click=_turn_to, args=(CHAPTERS[number - 1].slug,))
        if number + 1 < len(CHAPTERS):
            following = CHAPTERS[number + 1]
            st.button(f"Next: {following.tab}", key="next", on_click=_turn_to, args=(following.slug,))


def _open(example: Example) -> None:
    state.open_example(example.problem, example.method, example.parameters, 0, example.decompose)
    state.update(interventions=example.interventions)
    st.switch_page("app.py")
