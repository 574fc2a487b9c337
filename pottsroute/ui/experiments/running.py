"""Starting, resuming and exporting a run."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pottsroute.experiments import Reproduction, Sweep, summarise
from pottsroute.experiments.report import instances_csv, summary_csv
from pottsroute.ui import jobs
from pottsroute.ui.experiments.store import measure_missing, shared_log

_SLOT = "experiment"


def controls(plan: Reproduction | Sweep) -> bool:
    """The row of buttons. True if the plan should be running."""
    log, tasks = shared_log(), plan.tasks()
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
        kept = "Results are saved as they arrive." if log.path else "Results last until the server stops."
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
        hint = "Forget these results, to measure them again."
        st.button("Clear", help=hint, on_click=log.forget, args=(tasks,), disabled=running or not done)
    return clicked or running


def run(plan: Reproduction | Sweep, workers: int) -> None:
    """Wait for the run, and then draw the page again with its results."""
    tasks = plan.tasks()
    try:
        jobs.run(_SLOT, tuple(tasks), partial(measure_missing, tasks, workers), "Measuring")
    except Exception:
        jobs.forget(_SLOT)
        raise
    jobs.forget(_SLOT)
    st.rerun()
