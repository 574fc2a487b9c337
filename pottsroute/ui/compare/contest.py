"""The choice of methods, and the run."""

from dataclasses import dataclass

import streamlit as st

from pottsroute.experiments.comparison import Comparison, compare
from pottsroute.model import Problem
from pottsroute.model.words import counted
from pottsroute.solve import METHODS
from pottsroute.ui import jobs, memory, state
from pottsroute.ui.text import escape

_SLOT = "compare"
# Up to this many arcs times receivers, the comparison is quick enough to start by itself.
_SMALL = 6000


@dataclass(frozen=True)
class Choice:
    # "auto" would only repeat one of the others.
    methods: tuple[str, ...] = tuple(name for name in METHODS if name != "auto")
    seconds: float = 5.0


def describe(problem: Problem) -> None:
    network = problem.network
    sizes = (counted(network.node_count, "node"), counted(network.link_count, "link"))
    st.markdown(
        f"**{escape(problem.title or 'Your network')}** · {', '.join(sizes)}, "
        f"{counted(len(problem.requests), 'request')}{' with volumes' * problem.has_volumes}. "
        "Change it on the Anneal or Network page."
    )


def choose() -> Choice:
    """The choice outlives a visit to another page, which widgets do not."""
    if "compare_seconds" not in st.session_state:
        st.session_state["compare_start"] = st.session_state.get("compare_choice", Choice())
    start = st.session_state["compare_start"]
    st.subheader("Methods", anchor=False)
    with st.container(gap="xsmall"):
        methods = tuple(
            name
            for name, method in METHODS.items()
            if st.checkbox(method.title, name in start.methods, key=f"compare_{name}", help=method.summary)
        )
    seconds = st.number_input(
        "Time limit for each (s)", 0.1, 3600.0, start.seconds, 5.0, "%g", key="compare_seconds"
    )
    setup = state.setup()
    changed = [METHODS[name].title for name in methods if setup.parameters_of(name).changed()]
    st.caption(
        f"From the Anneal page: seed {setup.seed}, decomposition {'on' if setup.decompose else 'off'}, "
        + (f"and your parameters for {', '.join(changed)}." if changed else "and the default parameters.")
    )
    st.caption(
        "The sequential heuristic gets the same CPU time as Potts annealing, unless it runs out of orders."
    )
    st.session_state["compare_choice"] = choice = Choice(methods, seconds)
    return choice


def size(comparison: Comparison) -> int:
    return sum(map(memory.of_result, comparison.results.values()))


def run(problem: Problem, choice: Choice) -> Comparison | None:
    if not problem.requests or not choice.methods:
        st.info(
            "Tick a method in the sidebar." if problem.requests else "Add a request on the Anneal page first."
        )
        return None
    setup = state.setup()
    methods = {name: setup.parameters_of(name) for name in choice.methods}
    key = (_SLOT, jobs.worded(problem), tuple(methods.items()), setup.seed, choice.seconds, setup.decompose)
    small = problem.network.arc_count * sum(len(request.receivers) for request in problem.requests) <= _SMALL
    if not small and not jobs.started(_SLOT, key):
        place = st.empty()
        label = f"Run {counted(len(methods), 'method')}, at most {choice.seconds:g} s each"
        if not place.button(label, type="primary", icon=":material/play_arrow:"):
            return None
        place.empty()
    comparison = jobs.run(
        _SLOT,
        key,
        lambda progress: compare(problem, methods, setup.seed, choice.seconds, setup.decompose, progress),
        "Comparing",
        memory=max(memory.to_solve(problem, name) for name in methods),
        shared=size,
    )
    if jobs.stopped(_SLOT):
        st.button("Stopped early. Run again", on_click=jobs.forget, args=(_SLOT,), icon=":material/replay:")
    return comparison
