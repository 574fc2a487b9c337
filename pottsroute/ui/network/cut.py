"""Cut links, solve again, and see which routes moved and what that cost."""

import math
from dataclasses import replace

import pandas as pd
import streamlit as st

from pottsroute.model import Network, Problem, Result
from pottsroute.model.words import counted, some
from pottsroute.solve import METHODS
from pottsroute.ui import jobs, player, state
from pottsroute.ui.anneal.widgets import bound
from pottsroute.ui.frame import input_errors
from pottsroute.ui.network import edits, history
from pottsroute.ui.network.edits import Link
from pottsroute.ui.network.heading import CUT, VIEW_KEY
from pottsroute.ui.network.moves import Move, moves, route_text
from pottsroute.ui.text import escape, number

_CUTS = "network_cuts"
_SLOTS = ("before_cut", "after_cut")


def start(link: Link) -> None:
    """Open this view with one link cut."""
    _set_cuts([link])
    st.session_state[VIEW_KEY] = CUT


def cut_and_compare() -> None:
    problem = state.problem()
    if not problem.requests:
        st.info("A cut is judged by the routes it moves, so add requests first: **Random** in the sidebar.")
        return
    cuts = _cuts(problem.network)
    with st.container(gap="xsmall"), input_errors():
        method = _controls(problem, cuts)
        with st.container(gap="xsmall"):
            before = _solved(problem, method, _SLOTS[0])
            after = _solved(edits.close_links(problem, cuts), method, _SLOTS[1]) if cuts else None
            cut_arcs = edits.link_arcs(problem.network, cuts)
            moved = moves(before, after, set(cut_arcs)) if after else []
            _summary(before, after, moved)
        _pictures(before, after, cut_arcs, cuts)
        if moved:
            _table(problem, moved)
        if after and not before.status == after.status == "optimal" and any(not m.used_cut for m in moved):
            st.caption(
                "Neither routing is sure to be the cheapest, so a route may also have moved because the "
                "method searched differently. The integer program gives the cut's true price."
            )


def _cuts(network: Network) -> list[Link]:
    """The links that are cut. They belong to one network, and are forgotten with it."""
    owner, cuts = st.session_state.get(_CUTS, (None, []))
    return cuts if owner == network else []


def _set_cuts(cuts: list[Link]) -> None:
    network = state.problem().network
    ordered = [(a, b) if network.index(a) < network.index(b) else (b, a) for a, b in cuts]
    st.session_state[_CUTS] = (network, ordered)


def _controls(problem: Problem, cuts: list[Link]) -> str:
    names = problem.network.names
    links = {f"{names[a]} – {names[b]}": (names[a], names[b]) for a, b in problem.network.links.tolist()}
    chosen = [text for text, link in links.items() if link in cuts]
    left, middle, right = st.columns((5, 3, 2), gap="xsmall", vertical_alignment="bottom")
    left.multiselect(
        "Cut links",
        list(links),
        placeholder="Click a link in the picture, or choose here",
        select_all=False,
        label_visibility="collapsed",
        **bound("cut_links", chosen, lambda texts: _set_cuts([links[text] for text in texts])),
    )
    method = middle.selectbox(
        "Method",
        list(METHODS),
        list(METHODS).index(state.method()),
        lambda name: METHODS[name].title,
        label_visibility="collapsed",
    )
    if right.button(
        "Keep the cut", disabled=not cuts, width="stretch", help="Remove these links from the network."
    ):
        history.commit(edits.remove_links(problem, cuts), f"Removed {', '.join(chosen)}.")
        st.rerun()
    return method


def _solved(problem: Problem, method: str, slot: str) -> Result:
    result = jobs.solve(problem, **replace(state.setup(), method=method).options, slot=slot)
    if jobs.stopped(slot):
        st.button(
            "You stopped this solve. Solve again", key=f"again_{slot}", on_click=jobs.forget, args=(slot,)
        )
    return result


def _summary(before: Result, after: Result | None, moved: list[Move]) -> None:
    if not before.legal:
        st.warning(f"Before any cut: {escape(before.message)}")
    if after is None:
        st.markdown("Click a link that a route uses. The problem is solved again without it.")
    elif not after.legal:
        st.error(f"After the cut: {escape(after.message)}")
    elif before.legal:
        idle = "" if any(move.used_cut for move in moved) else "No route used what was cut. "
        routes = counted(len(before.routes), "route")
        shifted = f"**{len(moved):,} of {routes} moved**" if moved else "**Nothing moved**"
        named = some(str(before.problem.requests[move.request]) for move in moved)
        named = f" ({escape(named)})" if moved and len(named) < 70 else ""
        st.markdown(f"{idle}{shifted}{named}, and {_cost_change(before.cost, after.cost)}.")


def _cost_change(before: float, after: float) -> str:
    if math.isclose(before, after):
        return f"the total cost stays at {number(before)}"
    share = f" ({(after - before) / before:+.1%})" if before else ""
    if after > before:
        return f"the total cost **rises by {number(after - before)}**{share}"
    return (
        f"the total cost falls by {number(before - after)}{share}. A cut cannot lower the optimum, so the "
        "first routing was not the cheapest"
    )


def _pictures(before: Result, after: Result | None, cut_arcs: list[int], cuts: list[Link]) -> None:
    shown = {"Before the cut": before} | ({"After cutting what is shaded": after} if after else {})
    for index, (column, (words, result)) in enumerate(
        zip(st.columns(len(shown)), shown.items(), strict=True)
    ):
        with column, st.container(gap="xsmall"):
            if after:
                st.markdown(
                    f"**{words}**" + (f", cost {number(result.cost)}" if result.legal else ", not legal")
                )
            click = player.show(
                result, key=f"cut_{index}", height="window", compact=True, clicks=True, highlight=cut_arcs
            )
        if click and click.arc is not None:
            tail, head = map(str, before.problem.network.arc_labels(click.arc))
            others = [link for link in cuts if set(link) != {tail, head}]
            _set_cuts(others if len(others) < len(cuts) else [*cuts, (tail, head)])
            st.rerun()


def _table(problem: Problem, moved: list[Move]) -> None:
    rows = [
        {
            "Request": f"{move.request + 1}: {problem.requests[move.request]}",
            "Used a cut link": "yes" if move.used_cut else "no",
            "Extra cost": move.cost_after - move.cost_before if move.before and move.after else None,
            "Route before": route_text(move.before),
            "Route after": route_text(move.after),
        }
        for move in moved
    ]
    extra = st.column_config.NumberColumn(format="%+.5g")
    st.dataframe(pd.DataFrame(rows), hide_index=True, column_config={"Extra cost": extra}, placeholder="")
