"""Time one method with and without decomposition."""

import math
from statistics import median
from typing import Any, NamedTuple

import streamlit as st

from pottsroute.model import Problem, Progress, ProgressCallback, Result
from pottsroute.model.words import counted
from pottsroute.solve import METHODS, solve
from pottsroute.ui import jobs, memory, state
from pottsroute.ui.decomposition.table import show_costs_of
from pottsroute.ui.text import escape, number

_SLOT = "decomposition_measure"
_MOST_RUNS = 7
_ENOUGH_SECONDS = 1.5
# Times within this factor of each other are within the noise.
_ALIKE = 1.15


class Timing(NamedTuple):
    result: Result
    seconds: float
    runs: int


def measure(problem: Problem, options: dict[str, Any], report: ProgressCallback) -> tuple[Timing, Timing]:
    """The whole network, then the subnetworks. Quick solves are repeated in turn, for a median."""
    runs: dict[bool, list[Result]] = {False: [], True: []}
    stopped = False
    while not stopped and len(runs[True]) < _MOST_RUNS:
        for decompose, results in runs.items():

            def watch(progress: Progress, half: bool = decompose) -> bool:
                nonlocal stopped
                words = "by subnetworks" if half else "the whole network"
                stopped |= bool(report(Progress((half + progress.fraction) / 2, words)))
                return stopped

            results.append(solve(problem, **options, decompose=decompose, progress=watch))
        # The first solve may have had libraries to load, so it alone does not end the repeats.
        if sum(result.seconds for result in runs[False][1:] + runs[True]) > _ENOUGH_SECONDS:
            break
        if runs[False][0].seconds > 3 * _ENOUGH_SECONDS:
            break
    whole, split = (Timing(rs[0], median(r.seconds for r in rs[1:] or rs), len(rs)) for rs in runs.values())
    return whole, split


def verdict(whole: Timing, split: Timing) -> str:
    ratio = whole.seconds / split.seconds
    if ratio > _ALIKE:
        speed = f"Decomposition made it **{ratio:,.1f} times as fast**."
    elif ratio < 1 / _ALIKE:
        speed = (
            f"Decomposition made it **{1 / ratio:,.1f} times as slow**. "
            "Each subnetwork starts the method afresh, and here that costs more than it saves."
        )
    else:
        speed = "Both ways took **about the same time**."
    if math.isclose(whole.result.cost, split.result.cost, rel_tol=1e-9):
        return speed
    return f"{speed} The optimum is the same both ways; the costs differ because the method missed it."


def measure_panel(problem: Problem) -> None:
    st.subheader("Does it pay?", anchor=False)
    st.markdown("Solve this problem with and without decomposition, from the same seed.")
    setup = state.setup()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        method = st.selectbox(
            "Method",
            list(METHODS),
            list(METHODS).index(setup.method),
            lambda name: METHODS[name].title,
            width=260,
        )
        pressed = st.button("Measure", icon=":material/timer:", type="primary", disabled=not problem.requests)
    parameters = setup.parameters_of(method)
    options = {"method": method, "parameters": parameters, "seed": setup.seed, "time_limit": setup.time_limit}
    key = (problem, *options.values())
    if pressed:
        jobs.forget(_SLOT)
    elif not jobs.started(_SLOT, key):
        return
    whole, split = jobs.run(
        _SLOT,
        key,
        lambda report: measure(problem, options, report),
        "Solving",
        memory=memory.to_solve(problem, method, False),
    )
    if jobs.stopped(_SLOT):
        st.info("Stopped before both solves had finished, so there is nothing to compare.")
        return
    show_costs_of(split.result)
    for column, label, (result, seconds, _) in zip(
        st.columns(2), ("Whole network", "By subnetworks"), (whole, split), strict=True
    ):
        column.metric(label, f"{seconds:,.2f} s" if seconds >= 1 else f"{1000 * seconds:.1f} ms")
        column.caption(
            f"{result.status}, cost {number(result.cost)}" if result.legal else escape(result.message)
        )
    st.markdown(verdict(whole, split))
    limit = f", each limited to {number(setup.time_limit)} s" if setup.time_limit else ""
    st.caption(f"Wall-clock time on this server, from {counted(whole.runs, 'run')} each way{limit}.")
