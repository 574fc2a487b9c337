"""Plotly charts of comparisons and experiments."""

from pottsroute.viz.charts.comparison import gap_against_time, gap_bars
from pottsroute.viz.charts.experiments import section_chart, sweep_chart

__all__ = ["gap_against_time", "gap_bars", "section_chart", "sweep_chart"]
