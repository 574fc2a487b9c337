"""The first screen: the heading, the solve and the player."""

import streamlit as st

from pottsroute.model import Problem, Result
from pottsroute.model.words import counted
from pottsroute.solve import METHODS
from pottsroute.ui import jobs, player, state
from pottsroute.ui.anneal.requests import add_request, draw_requests
from pottsroute.ui.anneal.share import python_menu, share_menu
from pottsroute.ui.frame import input_errors
from pottsroute.ui.setup import Setup
from pottsroute.ui.text import escape, number

_SLOT = "anneal"
_LONGEST_TITLE = 60
_LONGEST_DESCRIPTION = 260


def solve_and_play() -> Result | None:
    """None if there is nothing to solve, or the method refused the problem."""
    setup = state.setup()
    # Laid out before the solve, so that the player keeps its place in the page, and with that its state.
    with st.container(key="stage", gap="xsmall"):
        heading = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        words, picture = st.container(gap="xsmall"), st.container()
    title = _cut(setup.problem.title, _LONGEST_TITLE) or "Your network"
    heading.title(escape(title), anchor=False, width="content")
    badges = heading.empty()
    badges.markdown(_method_badge(setup))
    waited = False

    def show(subject: Result | Problem) -> None:
        with picture:
            player.show(subject, key="player", height="window", on_request=add_request)

    def show_problem_meanwhile() -> None:
        nonlocal waited
        waited = True
        show(setup.problem)

    result = None
    with words:
        if not setup.problem.requests:
            jobs.forget(_SLOT)
            _ask_for_requests(setup.problem)
        else:
            with input_errors():
                result = jobs.solve(
                    setup.problem,
                    **setup.options,
                    record=player.drawable(setup.problem),
                    slot=_SLOT,
                    meanwhile=show_problem_meanwhile,
                )
                _explain(setup, result)
    if waited:
        st.rerun()
    if result:
        badges.markdown(f"{_method_badge(setup)} {_result_badge(result)}")
    with heading:
        st.space("stretch")
        python_menu(setup)
        share_menu(setup, result)
    show(result or setup.problem)
    return result


def _ask_for_requests(problem: Problem) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        invitation = "Press **Add request** and click a sender and a receiver, or"
        st.markdown(f"{_size(problem)}, and no requests yet. {invitation}", width="content")
        lonely = problem.network.node_count < 2
        st.button("Draw five at random", type="primary", disabled=lonely, on_click=draw_requests)


def _explain(setup: Setup, result: Result) -> None:
    if jobs.stopped(_SLOT):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("You stopped this solve, so it shows what had been found by then.", width="content")
            st.button("Solve again", icon=":material/replay:", on_click=jobs.forget, args=(_SLOT,))
        return
    frames = result.recording.frames if result.recording else ()
    if any(frame.neurons is not None for frame in frames):
        shown = (
            "Each node has a neuron that weighs its neighbours, and the arc widths show its choice "
            "hardening as the temperature falls."
        )
    elif len(frames) > 1:
        shown = "This method has no neurons, so the picture plays its steps, with each request in its colour."
    else:
        shown = "The picture shows the final routing, with each request in its colour." if frames else ""
    description = _cut(setup.problem.description, _LONGEST_DESCRIPTION)
    if description and setup.sample:
        as_written = setup.method == "potts" and not setup.parameters.changed()
        lead = "Notice" if as_written else "With the default method"
        st.markdown(f"{shown} **{lead}:** {escape(description)}")
    else:
        st.markdown(f"{shown} {escape(description) or _size(setup.problem) + '.'}")


def _method_badge(setup: Setup) -> str:
    kind = setup.problem.kind
    return f":blue-badge[{METHODS[setup.method].variant(kind)} · {kind}]" if setup.problem.requests else ""


def _result_badge(result: Result) -> str:
    if result.legal:
        return f":green-badge[{result.status} · cost {number(result.cost)}]"
    return ":red-badge[infeasible]" if result.status == "infeasible" else ":red-badge[no legal routing found]"


def _size(problem: Problem) -> str:
    return f"{counted(problem.network.node_count, 'node')} and {counted(problem.network.link_count, 'link')}"


def _cut(text: str, length: int) -> str:
    return text.strip() if len(text) <= length else text[: length - 1] + "…"
