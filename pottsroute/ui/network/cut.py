"""Cut links and watch the routing heal, or cut every link in turn and see which failures are worst."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from pottsroute.model import Label, Network, Problem, Result
from pottsroute.model.words import counted, some
from pottsroute.solve import METHODS
from pottsroute.solve.failures import Failure, Healing, heal, link_arcs
from pottsroute.solve.interventions import Intervention
from pottsroute.ui import history, jobs, memory, player, state
from pottsroute.ui.frame import input_errors
from pottsroute.ui.moves import Move, moves, route_text
from pottsroute.ui.network import edits, ranking
from pottsroute.ui.network.edits import Link
from pottsroute.ui.network.heading import CUT, choose_view
from pottsroute.ui.setup import Setup
from pottsroute.ui.text import escape, number
from pottsroute.ui.traffic import offer_traffic
from pottsroute.ui.widgets import bound
from pottsroute.viz.editor import Sheet
from pottsroute.viz.player import Film

_CUTS = "network_cuts"
_BEFORE, _AFTER = "before_cut", "after_cut"


def start(link: Link) -> None:
    """Open this view with one link cut."""
    _set_cuts([link])
    choose_view(CUT)


def cut_and_heal() -> None:
    with st.container(gap="xsmall"):
        offer_traffic()
        setup = state.setup()
        if setup.problem.requests:
            with input_errors():
                _cut_and_heal(setup, _cuts(setup.problem.network))


def _cut_and_heal(setup: Setup, cuts: list[Link]) -> None:
    controls, words = (st.container(gap="xsmall") for _ in range(2))
    with controls:
        rank = _controls(setup.problem, cuts)
    with words:
        before = jobs.solve(setup.problem, **setup.options, slot=_BEFORE)
        _offer_again(_BEFORE)
        if not before.legal:
            st.error(f"A cut is judged against a legal routing, and there is none. {escape(before.message)}")
            return
        failures = ranking.ranked(before, setup, rank)
        healing = _healed(before, setup, cuts) if cuts else None
        moved = moves(before, healing.routes, link_arcs(setup.problem.network, cuts)) if healing else []
        if healing:
            _summary(before, healing.failure, moved)
        else:
            invitation = (
                f"{'Redder is worse. ' if failures else ''}Click a link to cut it and watch the healing."
            )
            st.markdown(ranking.summary(failures, setup.problem) + invitation)
    left, right = st.columns((13, 7), gap="small") if failures else (st.container(), None)
    with left:
        _picture(before, healing, failures, cuts)
    if right:
        with right:
            ranking.table(failures, cuts, _set_cuts)
    if moved:
        _table(setup.problem, moved)
    if healing and any(not move.used_cut for move in moved) and setup.method not in ("milp", "bb"):
        st.caption(
            "A route that did not use the cut may have made room, or the method may just have found a better "
            "one. The integer program gives the cut's true price."
        )


def _cuts(network: Network) -> list[Link]:
    """The links that are cut. They belong to one network, and are forgotten with it."""
    owner, cuts = st.session_state.get(_CUTS, (None, []))
    return cuts if owner == network else []


def _set_cuts(cuts: Sequence[tuple[Label, Label]]) -> None:
    network = state.problem().network
    ends = (sorted(map(network.index, link)) for link in cuts)
    st.session_state[_CUTS] = (network, [(network.names[a], network.names[b]) for a, b in ends])


def _controls(problem: Problem, cuts: list[Link]) -> bool:
    """Returns whether the ranking was asked for."""
    names = problem.network.names
    links = {f"{names[a]} – {names[b]}": (names[a], names[b]) for a, b in problem.network.links.tolist()}
    chosen = [text for text, link in links.items() if link in cuts]
    with st.container(horizontal=True, gap="xsmall"):
        rank = st.button(
            "Cut every link in turn", icon=":material/content_cut:", on_click=_set_cuts, args=([],)
        )
        st.selectbox(
            "Method",
            list(METHODS),
            format_func=lambda name: METHODS[name].title,
            label_visibility="collapsed",
            width=200,
            **bound("cut_method", state.method(), state.set_method),
        )
        st.multiselect(
            "Cut links",
            list(links),
            placeholder="No link is cut",
            select_all=False,
            label_visibility="collapsed",
            **bound("cut_links", chosen, lambda texts: _set_cuts([links[text] for text in texts])),
        )
        if cuts:
            st.button("Mend", on_click=_set_cuts, args=([],))
            if st.button("Keep the cut", help="Remove these links from the network."):
                placed = Sheet(problem.network).pinned(problem)
                history.commit(edits.remove_links(placed, cuts), f"Removed {', '.join(chosen)}.")
                st.rerun()
    return rank


def _healed(before: Result, setup: Setup, cuts: list[Link]) -> Healing:
    record = player.drawable(setup.problem)
    healing = jobs.run(
        _AFTER,
        (before, *cuts),
        lambda report: heal(before, cuts, record=record, progress=report, **setup.options),
        "Healing",
        memory=memory.to_solve(setup.problem, setup.method, record),
    )
    _offer_again(_AFTER)
    return healing


def _offer_again(slot: str) -> None:
    if jobs.stopped(slot):
        st.button(
            "You stopped this solve. Solve again", key=f"again_{slot}", on_click=jobs.forget, args=(slot,)
        )


def _summary(before: Result, failure: Failure, moved: list[Move]) -> None:
    problem = before.problem
    if failure.unrouted_requests:
        named = escape(some((str(problem.requests[request]) for request in failure.unrouted_requests), 3))
        volume = f", a volume of {number(failure.unrouted)}" if problem.has_volumes else ""
        if failure.status == "not-found":
            proof = "This is not proved: another method may find room."
        elif ranking.wholly_proved(failure):
            proof = "No routing loses less."
        else:
            proof = f"Every routing loses at least {number(failure.proved_lost)}."
        lost = counted(len(failure.unrouted_requests), "request")
        st.markdown(f":red[**{lost} left unrouted**]{volume} ({named}). {proof}")
    elif not moved:
        st.markdown("No route used what was cut, so **nothing moved**.")
    else:
        named = some(str(problem.requests[move.request]) for move in moved)
        named = f" ({escape(named)})" if len(named) < 70 else ""
        shifted = f"**{len(moved):,} of {counted(len(problem.requests), 'route')} moved**{named}"
        st.markdown(f"{shifted}, and {_cost_change(before.cost, failure.extra_cost)}.")


def _cost_change(before: float, extra: float) -> str:
    if not extra:
        return f"the total cost stays at {number(before)}"
    share = f" ({extra / before:+.1%})" if before else ""
    if extra > 0:
        return f"the total cost **rises by {number(extra)}**{share}"
    return (
        f"the total cost falls by {number(-extra)}{share}. A cut cannot lower the optimum, so the "
        "first routing was not the cheapest"
    )


def _picture(before: Result, healing: Healing | None, failures: list[Failure], cuts: list[Link]) -> None:
    network = before.problem.network
    show = partial(player.show, key="cut_picture", height="window", compact=True, clicks=True)
    if healing:
        subject = _film(before, healing.result, cuts) if healing.result else Problem(network)
        click = show(subject, view="loads", highlight=link_arcs(network, cuts))
    elif failures:
        heat, label = ranking.heat(failures, network)
        click = show(Problem(network), heat=heat, heat_label=label)
    else:
        click = show(before)
    if click and click.arc is not None:
        tail, head = map(str, network.arc_labels(click.arc))
        others = [link for link in cuts if set(link) != {tail, head}]
        _set_cuts(others if len(others) < len(cuts) else [*cuts, (tail, head)])
        st.rerun()


def _film(before: Result, after: Result, cuts: list[Link]) -> Film | Result:
    """The routing before the cut, and then the healing. A film cannot lose the requests that are cut off."""
    if after is before or len(after.routes) < len(before.routes):
        return after
    network = before.problem.network
    closed = [(*network.arc_labels(arc), float(network.costs[arc]), 0.0) for arc in link_arcs(network, cuts)]
    return Film((before, after), (Intervention(arcs=tuple(closed)),))


def _table(problem: Problem, moved: list[Move]) -> None:
    rows = [
        {
            "Request": f"{move.request + 1}: {problem.requests[move.request]}",
            **({"Volume": problem.requests[move.request].volume} if problem.has_volumes else {}),
            "Used a cut link": "yes" if move.used_cut else "no",
            "Extra cost": move.extra_cost,
            "Route before": route_text(move.before),
            "Route after": route_text(move.after),
        }
        for move in moved
    ]
    extra = st.column_config.NumberColumn(format="%+.5g")
    st.dataframe(pd.DataFrame(rows), hide_index=True, column_config={"Extra cost": extra}, placeholder="")
