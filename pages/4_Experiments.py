"""The paper's tables measured again, and sweeps of its parameters."""

import streamlit as st

from pottsroute.ui import frame
from pottsroute.ui.experiments import running
from pottsroute.ui.experiments.choices import choose_plan
from pottsroute.ui.experiments.figures import show_figures

frame.page(
    "Experiments",
    "Rerun the paper's tables on fresh random problems, and see what it could not: "
    "how many are solvable, and how far each method is from the proven optimum. "
    "Choose the experiment in the sidebar.",
)

with frame.input_errors():
    with st.sidebar:
        plan, workers = choose_plan()
    progress = st.container()
    wanted = running.controls(plan)
    show_figures(plan)
    if wanted:
        with progress:
            running.run(plan, workers)
