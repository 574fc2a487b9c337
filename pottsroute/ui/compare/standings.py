"""A comparison as a verdict, a table and charts."""

import pandas as pd
import streamlit as st

from pottsroute.experiments.comparison import Comparison
from pottsroute.formats import table_to_csv
from pottsroute.model import Result
from pottsroute.model.words import counted
from pottsroute.solve import METHODS
from pottsroute.ui.text import escape, number
from pottsroute.viz.charts import cost_bars, gap_against_time

_PLAIN_CHART = {"displayModeBar": False}


def show_standings(comparison: Comparison, time_limit: float) -> None:
    st.info(_verdict(comparison), icon=":material/target:")
    table = _table(comparison)
    gap = table.columns[2]
    formats = {"Busiest arc (%)": "%.1f", "CPU time (s)": "%.3f"}
    if comparison.reference.solvable and comparison.reference.best >= 1e4:
        formats |= dict.fromkeys(("Cost", "Lower bound"), "%,.0f")
    st.dataframe(
        table,
        hide_index=True,
        placeholder="–",
        column_config={name: st.column_config.NumberColumn(format=how) for name, how in formats.items()}
        | {gap: st.column_config.NumberColumn("Gap (%)", help=gap, format="%.3f")},
    )
    if late := [result.variant for result in comparison.results.values() if result.seconds >= time_limit]:
        st.caption(
            f"**Used the whole {time_limit:g} s:** {', '.join(late)}. More time may change their lines."
        )
    remarks = [(name, " ".join(result.notes)) for name, result in comparison.results.items() if result.notes]
    for name, remark in (*remarks, *comparison.refusals.items()):
        st.caption(f"**{METHODS[name].title}:** {escape(remark)}")
    if comparison.reference.solvable:
        left, right = st.columns(2, gap="large")
        left.plotly_chart(cost_bars(comparison), config=_PLAIN_CHART, key="cost_bars")
        right.plotly_chart(gap_against_time(comparison), config=_PLAIN_CHART, key="gap_against_time")
    st.download_button(
        "Table (CSV)",
        table_to_csv(table.columns, table.to_numpy().tolist()),
        "comparison.csv",
        "text/csv",
        icon=":material/download:",
        on_click="ignore",
    )


def _verdict(comparison: Comparison) -> str:
    reference, results = comparison.reference, comparison.results.values()
    if reference.infeasible:
        return escape(next(result.message for result in results if result.status == "infeasible"))
    if not reference.solvable:
        return "No method found a legal routing, and none proved that there is none."
    if reference.proved:
        reached = [result.variant for result in results if reference.gap(result.cost) == 0]
        return f"**The optimum is {number(reference.best)}**, proved. Reached by {', '.join(reached)}."
    advice = (
        "Give the integer program more time" if "milp" in comparison.results else "Add the integer program"
    )
    known = f"**The best routing found costs {number(reference.best)}.**"
    bound = f" The optimum is at least {number(reference.bound)}." if reference.bound else ""
    return known + bound + ("" if "milp" in comparison.refusals else f" {advice} for a proof.")


def _table(comparison: Comparison) -> pd.DataFrame:
    reference = comparison.reference
    rows = []
    for name, result in comparison.results.items():
        gap = reference.gap(result.cost)
        rows.append(
            (
                f"{METHODS[name].title} ({result.variant})",
                result.cost if result.legal else None,
                None if gap is None else 100 * gap,
                _legality(result),
                100 * result.utilisation
                if result.problem.has_volumes and not result.failed_requests
                else None,
                result.lower_bound,
                comparison.seconds[name],
            )
        )
    gap_title = f"Gap to the {'optimum' if reference.proved else 'best bound'} (%)"
    # The cost comes first, since a phone shows only two columns.
    columns = ["Method", "Cost", gap_title, "Legal", "Busiest arc (%)", "Lower bound", "CPU time (s)"]
    table = pd.DataFrame(rows, columns=columns)
    table = table.astype({name: float for name in columns if name not in ("Method", "Legal")})
    return table if table["Busiest arc (%)"].any() else table.drop(columns="Busiest arc (%)")


def _legality(result: Result) -> str:
    if result.legal:
        return "yes, proved optimal" if result.status == "optimal" else "yes"
    if result.status == "infeasible":
        return "proved impossible"
    if result.failed_requests:
        return f"no: {counted(len(result.failed_requests), 'request')} not routed"
    return f"no: {counted(len(result.overloaded_arcs), 'arc')} overloaded"
