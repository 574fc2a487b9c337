"""The methods against each other on the current problem."""

import streamlit as st

from pottsroute.ui import frame, state
from pottsroute.ui.compare import contest
from pottsroute.ui.compare.side_by_side import choose_pair
from pottsroute.ui.compare.standings import show_standings

frame.page("Compare")
problem = state.problem()
contest.describe(problem)

with st.sidebar:
    choice = contest.choose()

with frame.input_errors():
    if comparison := contest.run(problem, choice):
        show_standings(comparison, choice.seconds)
        choose_pair(comparison)
