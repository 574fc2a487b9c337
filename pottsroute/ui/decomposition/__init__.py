"""The parts of the Decomposition page."""

from pottsroute.ui.decomposition.measure import measure_panel
from pottsroute.ui.decomposition.overview import explorer, headline, reduction_panel
from pottsroute.ui.decomposition.table import find_costs, table_download

__all__ = ["explorer", "find_costs", "headline", "measure_panel", "reduction_panel", "table_download"]
