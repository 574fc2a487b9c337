"""The current problem, method, parameters and seed of one browser session. They survive page changes.

Every change goes through ``set_setup``, which records it for Undo and for the browser's storage.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NoReturn

import streamlit as st

from pottsroute.model import Parameters, Problem
from pottsroute.model.errors import whole_number
from pottsroute.solve import find_method
from pottsroute.ui.setup import Recipe, Setup, same_arcs
from pottsroute.ui.steps import History

__all__ = [
    "bookmark",
    "history",
    "method",
    "open_example",
    "open_in_main",
    "parameters",
    "problem",
    "seed",
    "set_bookmark",
    "set_history",
    "set_method",
    "set_problem",
    "set_seed",
    "set_setup",
    "setup",
    "update",
]

_KEY = "pottsroute_setup"
_HISTORY = "pottsroute_history"
_BOOKMARK = "pottsroute_bookmark"


def setup() -> Setup:
    if _KEY not in st.session_state:
        set_setup(Setup())
    return st.session_state[_KEY]


def set_setup(new: Setup, change: str = "") -> None:
    """``change`` says what was done, for Undo. Without it, words are found."""
    history().record(new, change)
    st.session_state[_KEY] = new
    st.session_state.pop(_BOOKMARK, None)


def history() -> History:
    steps = st.session_state.setdefault(_HISTORY, History())
    if _KEY in st.session_state:
        steps.record(st.session_state[_KEY])
    return steps


def set_history(new: History) -> None:
    """Take up these steps, at their current one."""
    st.session_state.update({_KEY: new.setup, _HISTORY: new})
    st.session_state.pop(_BOOKMARK, None)


def bookmark() -> dict[str, Any]:
    """The view, focus, frame and neuron that a link asked for, until the setup changes."""
    return st.session_state.get(_BOOKMARK, {})


def set_bookmark(new: dict[str, Any]) -> None:
    st.session_state[_BOOKMARK] = new


def update(**changes: Any) -> None:
    """Change fields of the setup, such as ``time_limit`` or ``decompose``."""
    set_setup(replace(setup(), **changes))


def problem() -> Problem:
    return setup().problem


def set_problem(new: Problem, recipe: Recipe | None = None) -> None:
    """Make ``new`` the problem of every page. Pass the ``recipe`` if ``random_problem`` made it.

    An example's settings end here. ``history.commit`` edits a problem and keeps them.
    """
    old = setup()
    recipe = recipe or (old.recipe if same_arcs(new.network, old.problem.network) else None)
    set_setup(Setup(new, recipe=recipe).with_settings(old.own_settings))


def method() -> str:
    return setup().method


def parameters(method: str | None = None) -> Parameters:
    """What the user has set for this method, by default the current one."""
    return setup().parameters_of(find_method(method or setup().method).name)


def set_method(name: str, parameters: Parameters | Mapping[str, Any] | None = None) -> None:
    """Choose a method. Without ``parameters`` it keeps those it last had; ``{}`` resets them."""
    chosen = find_method(name)
    given = {} if parameters is None else {chosen.name: chosen.checked_parameters(parameters)}
    update(method=chosen.name, tuned={**setup().tuned, **given})


def seed() -> int:
    return setup().seed


def set_seed(new: int) -> None:
    update(seed=whole_number(new, "The seed"))


def open_example(
    problem: Problem,
    method: str = "potts",
    parameters: Parameters | Mapping[str, Any] | None = None,
    seed: int = 0,
    decompose: bool = False,
) -> None:
    """Make this the setup. The user's own settings come back when another problem is loaded."""
    chosen = find_method(method)
    new = Setup(
        problem, chosen.name, {chosen.name: chosen.checked_parameters(parameters)}, seed, None, decompose
    )
    set_setup(new.as_example(setup().own_settings), f"Opened {problem.title or 'an example'}.")


def open_in_main(
    problem: Problem,
    method: str = "potts",
    parameters: Parameters | Mapping[str, Any] | None = None,
    seed: int = 0,
    decompose: bool = False,
) -> NoReturn:
    """``open_example`` on the annealing page. Call it under ``if st.button(...)``, not in a callback."""
    open_example(problem, method, parameters, seed, decompose)
    st.switch_page("app.py")
