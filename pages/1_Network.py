"""Load or draw a network, edit it, and see what the failure of its links does."""

import streamlit as st

from pottsroute.ui import frame
from pottsroute.ui.network.cut import cut_and_heal
from pottsroute.ui.network.drawing import draw
from pottsroute.ui.network.heading import CUT, PICTURE, TABLES, heading
from pottsroute.ui.network.tables import edit_in_tables
from pottsroute.ui.requests import choose_requests
from pottsroute.ui.sources import choose_network

frame.page("Network", heading=False)

with st.sidebar, st.container(key="choices", gap="xsmall"):
    choose_network()
    choose_requests()

views = {PICTURE: draw, TABLES: edit_in_tables, CUT: cut_and_heal}
views[heading()]()
