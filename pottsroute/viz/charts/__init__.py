"""Plotly charts of comparisons, experiments and utilisation."""

from pottsroute.viz.charts.comparison import cost_bars, gap_against_time
from pottsroute.viz.charts.experiments import section_chart, sweep_chart
from pottsroute.viz.charts.utilisation import utilisation_chart

__all__ = ["cost_bars", "gap_against_time", "section_chart", "sweep_chart", "utilisation_chart"]
