"""Load a network from the library, a generator or a file; edit it; and see what cutting a link does."""

import streamlit as st

from pottsroute.ui import frame
from pottsroute.ui.network import history
from pottsroute.ui.network.cut import cut_and_compare
from pottsroute.ui.network.heading import CUT, PICTURE, TABLES, heading
from pottsroute.ui.network.picture import edit_on_picture
from pottsroute.ui.network.sources import choose_source
from pottsroute.ui.network.tables import edit_in_tables
from pottsroute.ui.requests import choose_requests

frame.page("Network", heading=False)
history.current()

with st.sidebar, st.container(key="choices", gap="xsmall"):
    choose_source()
    choose_requests()

views = {PICTURE: edit_on_picture, TABLES: edit_in_tables, CUT: cut_and_compare}
views[heading()]()
