"""The network cut at its split nodes: the subnetworks, the hypertree, and what they save."""

import streamlit as st

import pottsroute as pr
from pottsroute.ui import decomposition, frame, state

frame.page("Decomposition", heading=False)
problem = state.problem()
parts = pr.decompose(problem.network)

decomposition.headline(problem, parts)
with frame.input_errors():
    decomposition.find_costs(problem)
decomposition.explorer(problem)
decomposition.table_download(problem)

left, right = st.columns(2, gap="large")
with left:
    decomposition.reduction_panel(parts)
with right, frame.input_errors():
    decomposition.measure_panel(problem)
