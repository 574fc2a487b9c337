"""How far above the optimum each method ended, and what that took."""

import plotly.graph_objects as go

from pottsroute.experiments.comparison import Comparison
from pottsroute.experiments.trial import excess
from pottsroute.solve import METHODS
from pottsroute.viz.charts.style import empty_chart, method_colour, percent


def gap_bars(comparison: Comparison) -> go.Figure:
    """A bar for every legal method; the others are listed as not legal."""
    title, gaps = _gaps(comparison)
    names = list(comparison.results)
    figure = empty_chart(title, "")
    figure.add_bar(
        y=[METHODS[name].title for name in names],
        x=[100 * gaps.get(name, 0) for name in names],
        text=[percent(gaps[name]) if name in gaps else "not legal" for name in names],
        marker_color=[method_colour(name) for name in names],
        orientation="h",
        textposition="outside",
        cliponaxis=False,
        hovertemplate="%{y}: %{text}<extra></extra>",
    )
    figure.update_xaxes(range=[0, 120 * max(gaps.values(), default=0) or 1])
    return figure.update_yaxes(autorange="reversed")


def gap_against_time(comparison: Comparison) -> go.Figure:
    """The legal methods; the best are at the lower left."""
    title, gaps = _gaps(comparison)
    figure = empty_chart("CPU time (s)", title)
    for name, gap in gaps.items():
        figure.add_scatter(
            x=[max(comparison.seconds[name], 1e-4)],
            y=[100 * gap],
            name=comparison.results[name].variant,
            mode="markers",
            marker={"size": 14, "color": method_colour(name), "opacity": 0.85},
            hovertemplate=f"{METHODS[name].title}: {percent(gap)} in %{{x:.3g}} s<extra></extra>",
        )
    top = 100 * max(gaps.values(), default=0) or 1
    figure.update_layout(showlegend=True).update_xaxes(type="log", dtick="D2", minorloglabels="complete")
    return figure.update_yaxes(range=[-0.1 * top, 1.1 * top])


def _gaps(comparison: Comparison) -> tuple[str, dict[str, float]]:
    """Without a proof the best routing found is the yardstick: a weak bound would hide the differences."""
    reference = comparison.reference
    gaps = {name: excess(result.cost, reference.best) for name, result in comparison.results.items()}
    title = f"Above the {'optimum' if reference.proved else 'best found'} (%)"
    return title, {name: gap for name, gap in gaps.items() if gap is not None}
