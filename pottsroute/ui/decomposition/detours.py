"""Leaving the current problem for a subnetwork, a trial of new links or an example, and coming back."""

from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from pottsroute.decomposition import Exposure, divide, remedies, with_links
from pottsroute.model import Network, Problem
from pottsroute.model.words import counted, some
from pottsroute.ui import state
from pottsroute.ui.setup import Recipe, Setup
from pottsroute.ui.text import escape, number
from pottsroute.viz import layout
from pottsroute.viz.decomposition import exposure_of

_KEY = "decomposition_detours"
_MOST_KEPT = 12
_BACK_FROM_EXAMPLE = "Back to my problem"


class Detour(NamedTuple):
    """The problem shown, the setup it came from, the words on the way back, and any links being tried."""

    shown: Problem
    origin: Setup
    back: str
    note: str = ""
    added: tuple[tuple[int, int], ...] = ()


def current() -> Detour | None:
    """The detour that led to the current problem. It outlasts edits, which keep the title."""
    problem = state.problem()
    return next(
        (d for d in reversed(_detours()) if d.shown.title == problem.title and _related(d, problem)), None
    )


def added_links() -> tuple[tuple[int, int], ...]:
    detour = current()
    return detour.added if detour and detour.shown.network == state.problem().network else ()


def open_example(problem: Problem, recipe: Recipe | None) -> None:
    earlier = current()
    origin = earlier.origin if earlier and earlier.back == _BACK_FROM_EXAMPLE else state.setup()
    if problem != origin.problem:
        _remember(Detour(problem, origin, _BACK_FROM_EXAMPLE))
    state.set_problem(problem, recipe)


def open_subnetwork(number: int) -> None:
    whole = state.problem()
    part = subnetwork_problem(whole, number)
    note = (
        f"This is one subnetwork with its {counted(len(part.requests), 'sub-request')}, "
        "as a problem of its own. Every page now works on it."
    )
    _take(Detour(part, state.setup(), "Back to the whole network", note), f"Opened subnetwork {number + 1}.")


def subnetwork_problem(whole: Problem, number: int) -> Problem:
    """A subnetwork other than a bridge, with its sub-requests."""
    parts = exposure_of(whole).parts
    asked = {part.subnetwork: part.problem.requests for part in divide(whole, parts).subproblems}
    network = _in_place(parts.subnetwork(number), whole.network, parts.members[number])
    return Problem(
        network, asked.get(number, ()), f"Subnetwork {number + 1} of {whole.title or 'your network'}"
    )


def try_remedy(rank: int) -> None:
    problem = state.problem()
    before, network = exposure_of(problem), problem.network
    links = remedies(before)[rank].links
    linked = _in_place(with_links(network, links), network, list(range(network.node_count)))
    names = [f"{network.names[link.first]} – {network.names[link.second]}" for link in links]
    trial = Problem(linked, problem.requests, f"{problem.title or 'Your network'} + {', '.join(names)}")
    priced = some(f"{name} (cost {number(link.cost)})" for name, link in zip(names, links, strict=True))
    note = f"With {escape(priced)}: {comparison(before, exposure_of(trial))}."
    added = (*added_links(), *(link[:2] for link in links))
    back = "Take the links out" if len(links) > 1 else "Take the link out"
    _take(Detour(trial, state.setup(), back, note, added), f"Added {', '.join(names)}.")


def comparison(before: Exposure, after: Exposure) -> str:
    def figures(exposure: Exposure) -> dict[str, float]:
        losses = exposure.split_nodes
        found: dict[str, float] = {
            "split nodes": len(losses),
            "bridges": len(exposure.bridges),
            "most nodes cut off": max((loss.nodes_cut_off for loss in losses), default=0),
        }
        if exposure.problem.requests:
            word = "traffic" if exposure.problem.has_volumes else "requests"
            found[f"most {word} cut off"] = max((loss.traffic_cut_off for loss in losses), default=0)
        return found

    new = figures(after)
    return ", ".join(
        f"{name} **{number(old)} → {number(new[name])}**" for name, old in figures(before).items()
    )


def way_back() -> bool:
    """Offer the way back, if there is one. Returns whether it also said what is shown."""
    detour = current()
    if detour is None:
        return False
    explained = bool(detour.note) and detour.shown == state.problem()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(detour.back, icon=":material/undo:", on_click=_return, args=(detour,))
        if explained:
            st.markdown(detour.note, width="stretch")
    return explained


def _in_place(network: Network, whole: Network, nodes: list[int]) -> Network:
    """The network with the positions that its nodes have in the picture, which would otherwise jump."""
    if network.positions is not None:
        return network
    return Network.from_arcs(network.arcs(), network.labels, layout.positions(whole)[nodes].round(4))


def _related(detour: Detour, problem: Problem) -> bool:
    # Generated problems can share a title.
    return detour.back != _BACK_FROM_EXAMPLE or detour.shown.network == problem.network


def _take(detour: Detour, change: str) -> None:
    _remember(detour)
    state.set_setup(replace(state.setup(), problem=detour.shown, recipe=None, interventions=()), change)


def _return(detour: Detour) -> None:
    st.session_state[_KEY] = [other for other in _detours() if other is not detour]
    origin = detour.origin
    back = replace(state.setup(), problem=origin.problem, recipe=origin.recipe, interventions=())
    state.set_setup(back, f"Went back to {origin.problem.title or 'the earlier problem'}.")


def _remember(detour: Detour) -> None:
    st.session_state[_KEY] = [*_detours(), detour][-_MOST_KEPT:]


def _detours() -> list[Detour]:
    return st.session_state.get(_KEY, [])
