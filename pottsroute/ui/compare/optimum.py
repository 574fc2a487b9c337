"""One click that answers "how far from the optimum is this?"."""

from collections.abc import Hashable

import streamlit as st

from pottsroute.experiments.comparison import Comparison, compare
from pottsroute.experiments.trial import Reference, Trial, excess
from pottsroute.model import Result
from pottsroute.solve.methods import MilpParameters
from pottsroute.ui import jobs, memory
from pottsroute.ui.compare import contest
from pottsroute.ui.compare.side_by_side import show_pair
from pottsroute.ui.frame import input_errors
from pottsroute.ui.text import escape, number
from pottsroute.viz.charts.style import percent

__all__ = ["optimum_button"]

_SLOT = "optimum"
_SECONDS = 30
# Negotiation often proves the optimum at once, and gives a bound where the integer program is too large.
_METHODS = {"negotiated": None, "milp": MilpParameters(narrow=True)}


def optimum_button(result: Result) -> None:
    """Offer the question, and answer it in place. The answer stays for any result of the same problem.

    It needs the page's full width. A result that carries its own proof shows nothing.
    """
    if result.status in ("optimal", "infeasible"):
        return
    problem = result.problem
    key = (_SLOT, jobs.worded(problem))
    if not jobs.started(_SLOT, key):
        place = st.empty()
        question = "How far from the optimum is this?" if result.legal else "Is there a legal routing at all?"
        hint = f"Runs a strong heuristic and then the integer program, each for at most {_SECONDS} seconds."
        if not place.button(question, key="ask_optimum", icon=":material/target:", help=hint):
            return
        place.empty()
    with input_errors():
        _look(result, key)


def _look(result: Result, key: Hashable) -> None:
    problem = result.problem
    found = jobs.run(
        _SLOT,
        key,
        lambda progress: compare(
            problem, _METHODS, time_limit=_SECONDS, progress=progress, until_proved=True
        ),
        "Looking for the optimum",
        memory=memory.to_solve(problem, "milp"),
        shared=contest.size,
    )
    reference = Reference.of(map(Trial.of, [result, *found.results.values()]))
    st.info(_answer(result, reference, found), icon=":material/target:")
    if jobs.stopped(_SLOT):
        st.button("Look again", key="optimum_again", on_click=jobs.forget, args=(_SLOT,))
    elif "milp" in found.refusals:
        st.caption(escape(found.refusals["milp"].partition(". ")[0] + "."))
    best = found.best
    if best and excess(result.cost, best.cost) != 0 and best.cost < result.cost:
        title = "The optimum" if reference.proved else "The best found"
        if st.toggle(f"Show {title.lower()} beside this routing", key="optimum_shown"):
            show_pair(result, best, ("This routing", title), key="optimum")


def _answer(result: Result, reference: Reference, found: Comparison) -> str:
    best, bound = number(reference.best), number(reference.bound)
    if reference.infeasible:
        proof = next(each for each in found.results.values() if each.status == "infeasible")
        return f"**The method is not to blame.** {escape(proof.message)}"
    if not reference.solvable:
        return "**Still open.** The search found no legal routing, and no proof that there is none."
    if not result.legal:
        known = f"The optimum costs {best}" if reference.proved else f"The best one found costs {best}"
        return f"**A legal routing exists**, and this method missed it. {known}."
    least, most = excess(result.cost, reference.best), reference.gap(result.cost)
    if reference.proved:
        if least == 0:
            return f"**This is the optimum.** No legal routing costs less than {best}."
        distance = number(result.cost) if least is None else percent(least)
        return f"**{escape(distance)} above the optimum**, which is proved to cost {best}."
    span = f"The optimum was not proved; it costs from {bound} to {best}."
    if most is None:
        return span
    reach = f"From {percent(least)} to {percent(most)}" if least else f"At most {percent(most)}"
    return f"**{escape(reach)} above the optimum.** {span}"
