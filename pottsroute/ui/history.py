"""Undo and redo for the current problem, whichever page or panel changed it."""

from dataclasses import replace

import streamlit as st

from pottsroute.model import InputError, Problem
from pottsroute.model.words import counted
from pottsroute.ui import state
from pottsroute.ui.setup import same_arcs
from pottsroute.ui.text import escape

__all__ = ["commit", "last_change", "move", "undo_buttons"]


def commit(problem: Problem, change: str) -> None:
    """Make an edited problem the current one."""
    old = state.setup()
    if (lost := len(old.problem.requests) - len(problem.requests)) > 0:
        change += f" {counted(lost, 'request')} went with it."
    same_network = same_arcs(problem.network, old.problem.network)
    if same_network and problem.requests == old.problem.requests:
        # Moving a node changes nothing about the run.
        state.set_setup(replace(old, problem=problem), change)
        return
    if old.sample and problem.description == old.problem.description:
        # A sample's description is about its own numbers.
        problem = Problem(problem.network, problem.requests, problem.title)
    recipe = old.recipe if same_network else None
    state.set_setup(replace(old, problem=problem, recipe=recipe, interventions=()), change)


def move(steps: int) -> None:
    """Undo with -1 and redo with 1, as far as there is anything to."""
    history = state.history()
    try:
        history.move(steps)
    except InputError as error:
        st.toast(f"That step cannot be opened. {escape(error)}", icon=":material/error:")
    else:
        state.set_history(history)


def undo_buttons() -> None:
    history = state.history()
    for label, steps, possible in (("Undo", -1, history.can_undo), ("Redo", 1, history.can_redo)):
        change = history.steps[history.position + max(steps, 0)]["change"] if possible else ""
        st.button(
            label,
            key=label.lower(),
            help=f"{label}: {escape(change)}" if change else None,
            on_click=move,
            args=(steps,),
            type="tertiary",
            icon=f":material/{label.lower()}:",
            disabled=not possible,
        )


def last_change() -> None:
    if change := state.history().last_change:
        st.caption(f"Last change: {escape(change)}")
