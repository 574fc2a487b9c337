"""Every single failure: as a job, a sentence, a table and heat for the picture."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from pottsroute.formats.spreadsheet import table_to_csv
from pottsroute.model import Network, Problem, ProgressCallback, Result
from pottsroute.model.words import counted
from pottsroute.solve.failures import Failure, Link, link_arcs, single_failures
from pottsroute.ui import jobs, memory
from pottsroute.ui.setup import Setup
from pottsroute.ui.text import escape, number

_SLOT, _TABLE = "failures", "failure_table"
_HEADINGS = ("Link", "Unrouted", "Extra cost", "Outcome", "Proved lost", "Routes moved", "Load before")


def ranked(before: Result, setup: Setup, asked: bool) -> list[Failure]:
    """Empty until it has been asked for."""

    def work(report: ProgressCallback) -> list[Failure]:
        arguments = (before, setup.method, setup.seed, setup.time_limit)
        return single_failures(*arguments, parameters=setup.parameters, progress=report)

    if asked and jobs.stopped(_SLOT):
        jobs.forget(_SLOT)
    if not (asked or jobs.started(_SLOT, before)):
        return []
    return jobs.run(_SLOT, before, work, "Cutting", memory=memory.to_solve(setup.problem, setup.method))


def wholly_proved(failure: Failure) -> bool:
    return math.isclose(failure.proved_lost, failure.unrouted, rel_tol=1e-6)


def summary(failures: Sequence[Failure], problem: Problem) -> str:
    if not failures:
        return ""
    links, worst = problem.network.link_count, failures[0]
    lost, unsure = (sum(failure.status == status for failure in failures) for status in ("lost", "not-found"))
    words = f"Stopped after {len(failures):,} of {counted(links, 'link')}. " if len(failures) < links else ""
    if not worst.unrouted:
        dearest = f" The dearest is **{escape(_name(worst))}**, at {number(worst.extra_cost)} more."
        words += f"**Every failure{' so far' if words else ''} heals.**"
        return f"{words}{dearest if worst.extra_cost > 0 else ''} "
    share = worst.unrouted / problem.volumes.sum()
    words += f"**Traffic is sure to be lost with {lost:,} of {counted(len(failures), 'link')}**"
    words += f", and the method found no complete routing without {unsure:,} more" if unsure else ""
    return f"{words}. The worst is **{escape(_name(worst))}**, with {share:.1%} of the traffic unrouted. "


def heat(failures: Sequence[Failure], network: Network) -> tuple[list[float], str]:
    """From 0 to 1 for each arc, in the order of the ranking: any loss is hotter than any extra cost."""
    unrouted, dearest = failures[0].unrouted, max(failure.extra_cost for failure in failures)
    values, warm = np.zeros(network.arc_count), 0.4 if unrouted else 1.0
    for failure in failures:
        if failure.unrouted:
            values[link_arcs(network, failure.links)] = 0.6 + 0.4 * failure.unrouted / unrouted
        elif failure.extra_cost > 0:
            values[link_arcs(network, failure.links)] = warm * failure.extra_cost / dearest
    return values.tolist(), "if cut: extra cost, then traffic unrouted" if unrouted else "if cut: extra cost"


def table(failures: Sequence[Failure], cuts: Sequence[Link], cut: Callable[[list[Link]], None]) -> None:
    """A click on a row cuts that link alone."""
    version, picked = st.session_state.get(_TABLE, (0, []))
    # A new key clears a stale selection, or the next click on that row would only deselect it.
    if picked and [tuple(map(str, link)) for link in picked] != cuts:
        version += 1
        st.session_state[_TABLE] = (version, [])
    key = f"{_TABLE}_{version}"

    def chosen() -> None:
        links = [failures[row].link for row, _ in st.session_state[key]["selection"]["cells"]]
        st.session_state[_TABLE] = (version, links)
        cut(links)

    figure = st.column_config.NumberColumn(format="%.5g")
    st.dataframe(
        pd.DataFrame(rows(failures), columns=list(_HEADINGS)),
        key=key,
        hide_index=True,
        on_select=chosen,
        selection_mode="single-cell",
        column_config=dict.fromkeys(("Unrouted", "Extra cost", "Proved lost", "Load before"), figure),
    )
    content = partial(table_to_csv, _HEADINGS, rows(failures))
    st.download_button(
        "Failures (CSV)", content, "failures.csv", "text/csv", icon=":material/download:", on_click="ignore"
    )


def rows(failures: Sequence[Failure]) -> list[tuple]:
    outcomes = {"healed": "healed", "lost": "proved", "not-found": "not found"}
    return [
        (_name(f), f.unrouted, f.extra_cost, outcomes[f.status], f.proved_lost, f.moved, f.carried)
        for f in failures
    ]


def _name(failure: Failure) -> str:
    return " – ".join(map(str, failure.link))
