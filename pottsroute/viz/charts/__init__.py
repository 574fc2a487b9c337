"""Plotly charts of comparisons and experiments."""

from pottsroute.viz.charts.comparison import cost_bars, gap_against_time
from pottsroute.viz.charts.experiments import section_chart, sweep_chart

__all__ = ["cost_bars", "gap_against_time", "section_chart", "sweep_chart"]
