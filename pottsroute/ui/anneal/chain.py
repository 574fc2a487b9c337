"""The annealing page's solves: the first, and one for each intervention."""

from collections.abc import Callable
from dataclasses import replace
from weakref import WeakKeyDictionary

import streamlit as st

from pottsroute.model import InputError, Network, Problem, Result, Resume
from pottsroute.solve.interventions import MAX_INTERVENTIONS, Intervention
from pottsroute.ui import jobs, memory, player, state
from pottsroute.ui.frame import input_errors
from pottsroute.ui.setup import Setup, same_arcs
from pottsroute.viz.player import Film

__all__ = ["first_solve", "forget", "intervene", "stopped", "undo", "with_interventions"]

# Every solve of a film keeps its frames, so that any intervention can be undone or branched from.
_MOST_FILM_BYTES = 400 * 2**20

_last_change: WeakKeyDictionary[Result, tuple[Intervention, Problem]] = WeakKeyDictionary()


def first_solve(setup: Setup, meanwhile: Callable[[], None]) -> Result:
    """Moving a node is no reason to solve again, so the result may be about the nodes' earlier places."""
    solved = st.session_state.get("anneal_problem")
    if solved is None or not _same_but_for_places(solved, setup.problem):
        solved = st.session_state["anneal_problem"] = setup.problem
    return _solve(setup, solved, 0, meanwhile=meanwhile)


def with_interventions(setup: Setup, first: Result) -> Film:
    """The film as far as it can be solved. An intervention that fails says why, and ends it."""
    results = [first]
    with input_errors():
        for change in setup.interventions:
            if sum(map(memory.of_result, results)) > _MOST_FILM_BYTES:
                raise InputError("This run is too large to keep more changes. Undo one, or start afresh.")
            problem, start = _changed(results[-1], change), change.resume(results[-1])
            results.append(_solve(setup, problem, len(results), start))
    forget(len(results))
    if first.problem.network != setup.problem.network:
        results = [_placed(result, setup.problem.network) for result in results]
    return Film(tuple(results), setup.interventions[: len(results) - 1])


def intervene(interventions: tuple[Intervention, ...]) -> None:
    """Replace the setup's. One made at an earlier frame drops the later ones, until it is undone."""
    if len(interventions) > MAX_INTERVENTIONS:
        raise InputError(
            f"A run takes {MAX_INTERVENTIONS} changes. Undo one, or start afresh below the player."
        )
    st.session_state.setdefault("anneal_undo", {})[interventions] = (
        state.problem(),
        state.setup().interventions,
    )
    state.update(interventions=interventions)


def undo() -> None:
    setup = state.setup()
    problem, before = st.session_state.get("anneal_undo", {}).pop(setup.interventions, (None, ()))
    known = problem is not None and _same_but_for_places(problem, setup.problem)
    state.update(interventions=before if known else setup.interventions[:-1])


def stopped() -> bool:
    return any(jobs.stopped(_slot(number)) for number in range(MAX_INTERVENTIONS + 1))


def forget(first: int = 0) -> None:
    for number in range(first, MAX_INTERVENTIONS + 1):
        jobs.forget(_slot(number))


def _solve(
    setup: Setup,
    problem: Problem,
    number: int,
    start: Resume | None = None,
    meanwhile: Callable[[], None] | None = None,
) -> Result:
    record = player.drawable(setup.problem)
    return jobs.solve(
        problem, **setup.options, record=record, start=start, slot=_slot(number), meanwhile=meanwhile
    )


def _changed(before: Result, change: Intervention) -> Problem:
    """Kept from one run of the page to the next: a whole matrix takes a tenth of a second to build."""
    known = _last_change.get(before)
    if known is None or known[0] != change:
        known = _last_change[before] = change, change.apply(before.problem)
    return known[1]


def _slot(number: int) -> str:
    return f"anneal_{number}" if number else "anneal"


def _same_but_for_places(one: Problem, other: Problem) -> bool:
    def rest(problem: Problem) -> tuple[object, ...]:
        return problem.requests, problem.title, problem.description, problem.notes

    return one is other or (rest(one) == rest(other) and same_arcs(one.network, other.network))


def _placed(result: Result, like: Network) -> Result:
    """The result with its nodes where ``like`` has them. It stays one object, so that its scene is cached."""
    copies = st.session_state.setdefault("anneal_placed", WeakKeyDictionary())
    if result not in copies or copies[result][0] != like:
        old, problem = result.problem.network, result.problem
        network = Network(
            old.labels, old.tails, old.heads, old.costs, old.capacities, like.positions, like.geographic
        )
        placed = Problem(network, problem.requests, problem.title, problem.description, problem.notes)
        copies[result] = like, replace(result, problem=placed)
    return copies[result][1]
