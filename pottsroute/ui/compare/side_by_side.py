"""Two routings of one problem, with their differences marked."""

import math
from dataclasses import replace

import pandas as pd
import streamlit as st

from pottsroute.experiments.comparison import Comparison, extra_arcs
from pottsroute.model import Frame, Recording, Result
from pottsroute.model.recording import rows_by_destination
from pottsroute.model.words import counted
from pottsroute.solve import METHODS
from pottsroute.ui import player, state
from pottsroute.ui.text import number

_ALL = -1
# Among more routed arcs than this, a highlight is lost.
_CROWDED_ARCS = 30
# Of the requests that are routed differently, so many are listed.
_MOST_LISTED = 200


def choose_pair(comparison: Comparison) -> None:
    """Let the user pick two of the results, starting with the first method against the best that differs."""
    results = comparison.results
    if len(results) < 2:
        return
    st.header("Side by side", anchor=False)
    first, *others = names = list(results)
    rival = min(others, key=lambda name: (results[name].routes == results[first].routes, results[name].cost))
    chosen = []
    for column, side, start in zip(st.columns(2), ("Left", "Right"), (first, rival), strict=True):
        row = column.container(horizontal=True, vertical_alignment="bottom")
        name = row.selectbox(side, names, names.index(start), lambda name: METHODS[name].title)
        if row.button(
            "Watch it", key=f"watch_{side}", icon=":material/play_circle:", help="On the Anneal page"
        ):
            state.set_method(name)
            state.update(time_limit=None, interventions=())
            st.switch_page("app.py")
        chosen.append(results[name])
    left, right = chosen
    titles = (left.variant, right.variant) if left is not right else ("Left", "Right")
    show_pair(left, right, titles, key="pair")


def show_pair(left: Result, right: Result, titles: tuple[str, str], key: str) -> None:
    requests = left.problem.requests
    differing = [n for n in range(len(requests)) if set(left.route_arcs[n]) != set(right.route_arcs[n])]
    listed = differing
    if len(differing) > _MOST_LISTED:
        by_difference = sorted(differing, key=lambda n: -abs(left.route_costs[n] - right.route_costs[n]))
        listed = by_difference[:_MOST_LISTED]
    request, bare = None, False
    if not differing:
        st.caption("The two routings are the same.")
    else:
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            crowded = sum(map(len, left.route_arcs)) > _CROWDED_ARCS
            bare = st.toggle("Hide what they share", crowded, key=f"{key}_bare_{crowded}")
            if len(requests) > 1:
                everything = f"All requests ({len(differing):,} of {len(requests):,} routed differently)"
                choice = st.selectbox(
                    "Request",
                    [_ALL, *listed],
                    format_func=lambda n: everything if n == _ALL else f"{n + 1}. {requests[n]}",
                    label_visibility="collapsed",
                    width=400,
                )
                request = None if choice == _ALL else choice
    sides = zip(st.columns(2), ((left, right), (right, left)), titles, strict=True)
    for side, (column, (own, other), title) in enumerate(sides):
        marked = [] if bare else extra_arcs(own, other, request)
        cost = f"costs {number(own.cost)}" if own.legal else "is not legal"
        marks = f" Highlighted: {counted(len(marked), 'arc')} that it uses more." if marked else ""
        with column:
            st.markdown(f"**{title}** {cost}.{marks}")
            player.show(
                replace(own, recording=_unshared(own, other) if bare else None),
                key=f"{key}_{side}",
                height=480,
                compact=True,
                highlight=marked,
                view="loads",
                focus=request,
                autoplay=False,
            )
    if listed:
        st.dataframe(_differences(left, right, titles, listed), hide_index=True, placeholder="no route")
    if listed is not differing:
        st.caption(f"These are the {len(listed)} of {len(differing):,} requests whose costs differ most.")


def _unshared(own: Result, other: Result) -> Recording:
    """One frame with the stretches that the other routing does not give the same request."""
    problem, rows = own.problem, rows_by_destination(own.problem)
    pairs = zip(own.route_arcs, other.route_arcs, strict=True)
    stretches = [sorted({*route} - {*rival}) for route, rival in pairs]
    caption = "Only where the two routings part ways."
    frame = Frame.of_routes(problem.network, stretches, "step", caption, problem.volumes, rows)
    return Recording((frame,), rows=rows)


def _differences(left: Result, right: Result, titles: tuple[str, str], requests: list[int]) -> pd.DataFrame:
    columns: dict[str, list[str] | list[float]] = {
        "Request": [f"{n + 1}. {left.problem.requests[n]}" for n in requests]
    }
    if left.problem.has_volumes:
        columns["Volume"] = left.problem.volumes[requests].tolist()
    for title, result in zip(titles, (left, right), strict=True):
        failed = set(result.failed_requests)
        columns[f"{title}: cost"] = [math.nan if n in failed else result.route_costs[n] for n in requests]
    name = left.problem.network.arc_name
    for title, (own, other) in zip(titles, ((left, right), (right, left)), strict=True):
        columns[f"{title}: arcs of its own"] = [
            ", ".join(map(name, extra_arcs(own, other, n))) for n in requests
        ]
    return pd.DataFrame(columns)
