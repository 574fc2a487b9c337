"""Starting, resuming and exporting a run."""

import time
from collections.abc import Callable
from functools import partial

import streamlit as st

from pottsroute.experiments import Reproduction, Sweep, summarise
from pottsroute.experiments.report import instances_csv, summary_csv
from pottsroute.ui import jobs
from pottsroute.ui.experiments.store import measure_missing, own_log, shared_log

_SLOT = "experiment"
# The page is drawn again for new results, but no more often than this.
_REDRAW_SECONDS = 4.0


def controls(plan: Reproduction | Sweep) -> bool:
    """The row of buttons. True if the plan should be running."""
    tasks = plan.tasks()
    log = own_log(tasks)
    done = sum(task in log.outcomes for task in tasks)
    running = jobs.started(_SLOT, tuple(tasks))
    if not running:
        # The choices have changed, so what was running has lost its progress bar and its Stop button.
        jobs.forget(_SLOT)
    with st.container(horizontal=True, vertical_alignment="center"):
        clicked = st.button(
            "Resume" if 0 < done < len(tasks) else "Run",
            key="experiment_run",
            type="primary",
            icon=":material/play_arrow:",
            disabled=running or done == len(tasks),
        )
        kept = (
            "Results are saved as they arrive."
            if shared_log().path
            else "Results last until the server stops."
        )
        st.caption(f"{done:,} of {len(tasks):,} measured. {kept}")
        exports: dict[str, Callable[[], bytes]] = {
            "Figures": lambda: summary_csv(plan, summarise(plan, log.outcomes)),
            "Instances": partial(instances_csv, plan, log.outcomes),
        }
        for name, write in exports.items():
            st.download_button(
                f"{name} (CSV)",
                write,
                f"{name.lower()}.csv",
                "text/csv",
                icon=":material/download:",
                on_click="ignore",
                disabled=not done,
            )
        hint = "Put these results aside, to measure them again. Other visitors keep them."
        st.button("Clear", help=hint, on_click=log.forget, args=(tasks,), disabled=running or not done)
    return clicked or running


def run(plan: Reproduction | Sweep, workers: int) -> None:
    """Wait for the run, and draw the page again as its results arrive."""
    tasks = plan.tasks()
    log = own_log(tasks)
    drawn, shown = time.monotonic(), len(log.outcomes)

    def follow() -> None:
        if time.monotonic() - drawn > _REDRAW_SECONDS and len(own_log(tasks).outcomes) > shown:
            st.rerun()

    try:
        jobs.run(
            _SLOT, tuple(tasks), partial(measure_missing, log, tasks, workers), "Measuring", often=follow
        )
    except Exception:
        jobs.forget(_SLOT)
        raise
    jobs.forget(_SLOT)
    st.rerun()
