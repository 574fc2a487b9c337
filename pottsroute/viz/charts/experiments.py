"""Measured figures with their confidence intervals, beside the paper's."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from pottsroute.experiments.estimates import Estimate
from pottsroute.experiments.plans import SWEEPABLE, Sweep
from pottsroute.experiments.report import Section, measure_label, measures_shown
from pottsroute.experiments.summary import Row
from pottsroute.potts import PottsParameters
from pottsroute.viz.charts.style import empty_chart, method_colour
from pottsroute.viz.palette import DANGER, NEUTRAL

# The measures that would otherwise share a colour with another in their section.
_OWN_COLOURS = {"undecided": DANGER, "unfinished:branch-and-bound": method_colour("potts-plus")}


def section_chart(section: Section, rows: Sequence[Row]) -> go.Figure:
    """For each size, our figures as dots with their intervals and the paper's as open diamonds."""
    rows = [row for row in rows if measures_shown(section, [row])]
    figure = empty_chart("", _axis_title(section))
    sizes = [str(row.size) for row in rows]
    for measure in measures_shown(section, rows):
        label = measure_label(measure, rows[0].size)
        colour = _OWN_COLOURS.get(measure) or method_colour(measure.partition(":")[2] or measure)
        colour = method_colour("potts") if measure == "reduction" else colour
        shared = {"x": sizes, "mode": "markers", "offsetgroup": measure, "legendgroup": measure}
        if any(measure in row.ours for row in rows):
            points = _points([row.ours.get(measure) for row in rows], section, label)
            figure.add_scatter(marker={"color": colour, "size": 8}, **points, **shared)
        if any(measure in row.paper for row in rows):
            figure.add_scatter(
                y=[row.paper[measure] * section.factor if measure in row.paper else None for row in rows],
                name=f"{label}, paper",
                marker={"color": colour, "size": 12, "symbol": "diamond-open", "line_width": 1.5},
                hovertemplate=f"{label} in the paper: %{{y:.4g}}{section.unit}<extra>%{{x}}</extra>",
                **shared,
            )
    figure.update_layout(scattermode="group", scattergap=0.45, showlegend=True, legend_tracegroupgap=0)
    # On a phone each entry of the legend takes a line.
    figure.update_layout(height=290 + 16 * len(figure.data))
    figure.update_traces(cliponaxis=False)
    figure.update_xaxes(type="category", showgrid=True, tickson="boundaries")
    return figure.update_yaxes(type="log", dtick=1) if section.unit == "s" else figure


def sweep_chart(plan: Sweep, section: Section, rows: Sequence[Row]) -> go.Figure:
    """The section's figures against the swept parameter, with the paper's value marked."""
    setting = PottsParameters.settings()[SWEEPABLE[plan.parameter].field]
    figure = empty_chart(setting.label, _axis_title(section))
    for measure in measures_shown(section, rows):
        bound = measure.startswith("gap-to-bound")
        figure.add_scatter(
            x=plan.values,
            mode="lines+markers",
            line={"color": method_colour("potts"), "dash": "dot" if bound else "solid"},
            **_points([row.ours.get(measure) for row in rows], section, "To the bound" if bound else "Potts"),
        )
    figure.add_vline(setting.default, line={"color": NEUTRAL, "dash": "dash", "width": 1})
    if plan.values[0] > 0 and plan.values[-1] > 20 * plan.values[0]:
        figure.update_xaxes(type="log", tickvals=plan.values, ticktext=[f"{v:g}" for v in plan.values])
    return figure


def _points(estimates: list[Estimate | None], section: Section, label: str) -> dict[str, Any]:
    def reach(end: str) -> list[float | None]:
        ends = [(getattr(e, end), e.value) if e else (None, 0.0) for e in estimates]
        return [None if limit is None else abs(limit - value) * section.factor for limit, value in ends]

    bars = {"array": reach("high"), "arrayminus": reach("low"), "thickness": 1.2, "width": 0}
    return {
        "y": [estimate.value * section.factor if estimate else None for estimate in estimates],
        "error_y": None if section.unit == "s" else bars,
        "customdata": [estimate.instances if estimate else 0 for estimate in estimates],
        "name": label,
        "hovertemplate": f"{label}: %{{y:.3g}}{section.unit} (n = %{{customdata}})<extra>%{{x}}</extra>",
    }


def _axis_title(section: Section) -> str:
    return f"{section.title} ({section.unit})" if section.unit else section.title
