"""The current problem, method, parameters and seed of one browser session. They survive page changes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NoReturn

import streamlit as st

from pottsroute.model import Parameters, Problem
from pottsroute.model.errors import whole_number
from pottsroute.solve import find_method
from pottsroute.ui.setup import Recipe, Setup

__all__ = [
    "method",
    "open_in_main",
    "parameters",
    "problem",
    "seed",
    "set_method",
    "set_problem",
    "set_seed",
    "set_setup",
    "setup",
    "update",
]

_KEY = "pottsroute_setup"


def setup() -> Setup:
    if _KEY not in st.session_state:
        set_setup(Setup())
    return st.session_state[_KEY]


def set_setup(new: Setup) -> None:
    st.session_state[_KEY] = new


def update(**changes: Any) -> None:
    """Change fields of the setup, such as ``time_limit`` or ``decompose``."""
    set_setup(replace(setup(), **changes))


def problem() -> Problem:
    return setup().problem


def set_problem(new: Problem, recipe: Recipe | None = None) -> None:
    """Make ``new`` the problem of every page. Pass the ``recipe`` if ``random_problem`` made it."""
    same_network = new.network == problem().network
    update(problem=new, recipe=recipe or (setup().recipe if same_network else None))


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


def open_in_main(
    problem: Problem,
    method: str = "potts",
    parameters: Parameters | Mapping[str, Any] | None = None,
    seed: int = 0,
    decompose: bool = False,
) -> NoReturn:
    """Go to the annealing page and play this. Call it under ``if st.button(...)``, not in a callback."""
    set_problem(problem)
    set_method(method, parameters or {})
    update(seed=seed, decompose=decompose, time_limit=None)
    st.switch_page("app.py")
