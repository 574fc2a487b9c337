"""Undo and redo for the current problem, whichever page or panel changed it."""

from dataclasses import dataclass, field

import streamlit as st

from pottsroute.model import Problem
from pottsroute.model.words import counted
from pottsroute.ui import state
from pottsroute.ui.text import escape

MAX_STEPS = 50
# Large networks get fewer steps, so that a session's memory stays bounded.
MAX_KEPT_ARCS = 2_000_000


@dataclass
class History:
    """The problems so far, each with the words for the change that made it, and which one is current."""

    steps: list[tuple[Problem, str]] = field(default_factory=list)
    position: int = -1

    @property
    def can_undo(self) -> bool:
        return self.position > 0

    @property
    def can_redo(self) -> bool:
        return self.position < len(self.steps) - 1

    @property
    def problem(self) -> Problem:
        return self.steps[self.position][0]

    @property
    def last_change(self) -> str:
        return self.steps[self.position][1]

    def record(self, problem: Problem, change: str) -> None:
        if self.steps and _same(problem, self.problem):
            return
        self.steps = [*self.steps[: self.position + 1], (problem, change)][-MAX_STEPS - 1 :]
        while len(self.steps) > 2 and sum(p.network.arc_count for p, _ in self.steps) > MAX_KEPT_ARCS:
            del self.steps[0]
        self.position = len(self.steps) - 1

    def move(self, steps: int) -> Problem:
        self.position = min(max(self.position + steps, 0), len(self.steps) - 1)
        return self.problem


def current() -> History:
    """The session's history, caught up with any change that was made elsewhere."""
    history = st.session_state.setdefault("pottsroute_history", History())
    problem = state.problem()
    if not history.steps:
        history.record(problem, "")
    elif problem.network == history.problem.network:
        history.record(problem, "Changed the requests.")
    else:
        history.record(problem, f"Loaded {problem.title or 'another network'}.")
    return history


def commit(problem: Problem, change: str) -> None:
    """Make an edited problem the current one."""
    history = current()
    if lost := len(history.problem.requests) - len(problem.requests):
        change += f" {counted(lost, 'request')} went with it."
    if (
        state.setup().sample
        and problem != history.problem
        and problem.description == history.problem.description
    ):
        # A sample's description is about its own numbers.
        problem = Problem(problem.network, problem.requests, problem.title)
    history.record(problem, change)
    state.set_problem(problem)


def buttons() -> None:
    history = current()

    def move(steps: int) -> None:
        state.set_problem(current().move(steps))

    st.button("Undo", icon=":material/undo:", disabled=not history.can_undo, on_click=move, args=(-1,))
    st.button("Redo", icon=":material/redo:", disabled=not history.can_redo, on_click=move, args=(1,))


def last_change() -> None:
    if change := current().last_change:
        st.caption(f"Last change: {escape(change)}")


def _same(first: Problem, second: Problem) -> bool:
    return first == second and (first.title, first.description) == (second.title, second.description)
