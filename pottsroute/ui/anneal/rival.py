"""A word of warning when the paper's method ends well above a quick rival."""

import streamlit as st

from pottsroute.model import InputError, Kind, Result
from pottsroute.ui import jobs, state
from pottsroute.ui.text import number

__all__ = ["find_rival", "offer_better"]

_RIVAL, _BETTER = "negotiated", "potts-plus"
_SECONDS = 2.0
# The paper's own gaps reach a few per cent, and those are no news.
_WELL_ABOVE = 0.05


def find_rival(result: Result) -> Result | None:
    """The rival's result, if this one is from ``potts`` and clearly worse."""
    problem = result.problem
    if result.method != "potts" or result.status == "infeasible" or problem.kind == Kind.SINGLE_UNICAST:
        return None
    try:
        rival = jobs.solve(problem, _RIVAL, time_limit=_SECONDS, slot="anneal_rival")
    except InputError:
        return None
    return rival if rival.legal and result.cost > (1 + _WELL_ABOVE) * rival.cost else None


def offer_better(result: Result, rival: Result) -> None:
    if result.legal and rival.cost:
        verdict = f"ended {result.cost / rival.cost - 1:.0%} above the quick method `{_RIVAL}`, which finds"
    else:
        verdict = f"did worse than the quick method `{_RIVAL}`, which finds a legal routing of"
    with st.container(key="stage_rival", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(
            f":orange[:material/warning:] `potts` {verdict} cost {number(rival.cost)}.", width="content"
        )
        st.button(f"Try {_BETTER}", on_click=state.set_method, args=(_BETTER,))
