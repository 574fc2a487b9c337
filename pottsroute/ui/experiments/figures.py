"""The measured figures beside the paper's."""

import pandas as pd
import streamlit as st

from pottsroute.experiments import Reproduction, Sweep, report, summarise
from pottsroute.experiments.summary import Row
from pottsroute.solve import METHODS
from pottsroute.ui.experiments.store import own_log
from pottsroute.viz.charts import section_chart, sweep_chart

_PLAIN_CHART = {"displayModeBar": False}


def show_figures(plan: Reproduction | Sweep) -> None:
    rows = summarise(plan, own_log(plan.tasks()).outcomes)
    if isinstance(plan, Sweep):
        _show_sweep(plan, rows)
    elif sections := report.sections(rows):
        tabs = st.tabs([section.title for section in sections], key="experiment_tab", on_change="rerun")
        for tab, section in zip(tabs, sections, strict=True):
            if tab.open:
                with tab:
                    _show_section(section, rows)
    else:
        st.info("Run to measure this size." if rows else "Choose a row in the sidebar.")


def _show_section(section: report.Section, rows: list[Row]) -> None:
    measured = any(row.instances for row in rows)
    key = "Dots are ours; diamonds are the paper's." if measured else "These are the paper's. Run adds ours."
    st.caption(f"{section.note} {key}")
    st.plotly_chart(section_chart(section, rows), config=_PLAIN_CHART, key=f"chart_{section.title}")
    _show_table(report.section_table(section, rows))
    methods = {measure.partition(":")[2] for measure in report.measures_shown(section, rows)}
    names = [
        f"{report.measure_label(f'cpu:{name}', rows[0].size)}: {method.title}."
        for name, method in METHODS.items()
        if name in methods
    ]
    st.caption(" ".join([report.LEGEND, *names]))


def _show_sweep(plan: Sweep, rows: list[Row]) -> None:
    if not any(row.instances for row in rows):
        st.info("Run anneals the same instances at each value, and measures them against the proven optimum.")
        return
    for column, section in zip(
        st.columns(2, gap="large"), (report.SWEEP_GAP, report.SWEEP_LEGAL), strict=True
    ):
        column.plotly_chart(
            sweep_chart(plan, section, rows), config=_PLAIN_CHART, key=f"sweep_{section.title}"
        )
    _show_table(report.sweep_table(plan, rows))
    st.caption(
        "The dashed line is the paper's value. Bars and brackets are 95% confidence intervals. Gaps count "
        "only legal results, so a value that solves only the easy instances can show a small gap."
    )


def _show_table(table: list[list[str]]) -> None:
    st.dataframe(pd.DataFrame(table[1:], columns=table[0]), hide_index=True, height="content")
