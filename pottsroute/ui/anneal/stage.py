"""The first screen: the heading, the solve and the player."""

from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pottsroute.model import Problem, Result
from pottsroute.model.words import counted
from pottsroute.solve import METHODS
from pottsroute.solve.interventions import COLDEST
from pottsroute.ui import history, jobs, player, state
from pottsroute.ui.anneal import chain
from pottsroute.ui.anneal.rival import find_rival, offer_better
from pottsroute.ui.anneal.share import python_menu, share_menu
from pottsroute.ui.frame import input_errors
from pottsroute.ui.network.drawing import moved
from pottsroute.ui.requests import add_request
from pottsroute.ui.setup import Setup
from pottsroute.ui.text import escape, number
from pottsroute.ui.traffic import offer_traffic
from pottsroute.viz.player import Film

_LONGEST_TITLE = 60
_LONGEST_DESCRIPTION = 260
# Drawing the widgets keeps a browser busy. In a new tab, and after an intervention, the film goes first.
_HEAD_START = 0.6


def solve_and_play() -> Result | None:
    """The result after any interventions. None if there is nothing to solve, or the method refused."""
    setup = state.setup()
    st.html(Path(__file__).with_name("stage.css"))
    # Laid out before the solve, so that the player keeps its place in the page, and with that its state.
    with st.container(key="stage", gap="xsmall"):
        heading = st.container(
            key="stage_heading", horizontal=True, vertical_alignment="center", gap="xsmall"
        )
        notices = st.container(key="stage_notices", gap="xsmall")
        words, picture = st.container(key="stage_words", gap="xsmall"), st.container()
        below = st.container(key="stage_wait")
    title = _cut(setup.problem.title, _LONGEST_TITLE) or "Your network"
    heading.title(escape(title), anchor=False, width="content")
    badges = heading.empty()
    if setup.problem.requests:
        badges.markdown(_method_badge(METHODS[setup.method].variant(setup.problem.kind), setup.problem))
    waited = False

    def show_problem_meanwhile() -> None:
        nonlocal waited
        waited = True
        with picture:
            _play(setup.problem)

    first = None
    with notices:
        offer_traffic()
        if not setup.problem.requests:
            chain.forget()
        else:
            with input_errors():
                first = chain.first_solve(setup, show_problem_meanwhile)
    if waited:
        st.rerun()
    film = None
    if first:
        words.markdown(_explanation(setup, first))
        with below:
            film = chain.with_interventions(setup, first)
        badges.markdown(
            f"{_method_badge(film.result.variant, film.result.problem)} {_result_badge(film.result)}"
        )
    with picture:
        _play(film or setup.problem)
    fresh = st.session_state.get("stage_played") != setup.interventions
    st.session_state["stage_played"] = setup.interventions
    jobs.catch_up(_HEAD_START if fresh else 0)
    with heading:
        st.space("stretch")
        python_menu(setup)
        share_menu(setup, film)
    if first and film:
        _remark(first, film, notices)
    return film.result if film else None


def _play(subject: Film | Problem) -> None:
    player.show(
        subject,
        key="player",
        height="window",
        bookmark=state.bookmark(),
        on_request=add_request,
        on_interventions=chain.intervene,
        on_undo=chain.undo,
        on_move=_move,
    )


def _move(node: int, x: float, y: float) -> None:
    problem = state.problem()
    history.commit(moved(problem, node, x, y), f"Moved {problem.network.names[node]}.")


def _remark(first: Result, film: Film, notices: DeltaGenerator) -> None:
    """What is said above the player is about the first solve alone, so an intervention moves nothing."""
    if film.interventions:
        _list_changes(film)
    if chain.stopped():
        with notices, st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("You stopped this solve, so it shows what had been found by then.", width="content")
            st.button("Solve again", icon=":material/replay:", on_click=chain.forget)
    elif rival := find_rival(first):
        with notices:
            offer_better(first, rival)


def _list_changes(film: Film) -> None:
    changes = "; ".join(
        change.words(before) for change, before in zip(film.interventions, film.results, strict=False)
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(
            f"**Changed in mid-run:** {escape(changes)}. The result below is for the network as it then is."
        )
        st.button("Undo all", icon=":material/undo:", on_click=chain.intervene, args=((),))
        st.button(
            "Start afresh from here",
            help="Make the changed network and requests the problem of every page, and solve it anew.",
            on_click=history.commit,
            args=(film.result.problem, f"{changes}."),
            disabled=film.result.problem == film.results[0].problem,
        )


def _explanation(setup: Setup, result: Result) -> str:
    frames = result.recording.frames if result.recording else ()
    if any(frame.neurons is not None for frame in frames):
        quenched = frames[0].temperature <= COLDEST
        shown = (
            "Each node has a neuron that weighs its neighbours. Under **Neurons**, arc widths show its choice"
        )
        shown += (
            ", made at once: this run is quenched." if quenched else " hardening as the temperature falls."
        )
    elif len(frames) > 1:
        shown = "This method has no neurons, so the picture plays its steps."
    else:
        shown = "The picture shows the final routing." if frames else ""
    description = _cut(setup.problem.description, _LONGEST_DESCRIPTION)
    if description and setup.sample:
        as_written = setup.method == "potts" and not setup.parameters.changed()
        lead = "Notice" if as_written else "With the default method"
        return f"{shown} **{lead}:** {escape(description)}"
    return f"{shown} {escape(description) or _size(setup.problem) + '.'}"


def _method_badge(variant: str, problem: Problem) -> str:
    return f":blue-badge[{variant} · {problem.kind}]"


def _result_badge(result: Result) -> str:
    if result.legal:
        return f":green-badge[{result.status} · cost {number(result.cost)}]"
    return ":red-badge[infeasible]" if result.status == "infeasible" else ":red-badge[no legal routing found]"


def _size(problem: Problem) -> str:
    return f"{counted(problem.network.node_count, 'node')} and {counted(problem.network.link_count, 'link')}"


def _cut(text: str, length: int) -> str:
    return text.strip() if len(text) <= length else text[: length - 1] + "…"
