"""How far above the optimum each method ended, and what that took."""

from textwrap import wrap

import plotly.graph_objects as go

from pottsroute.experiments.comparison import Comparison
from pottsroute.experiments.trial import excess
from pottsroute.solve import METHODS
from pottsroute.viz.charts.style import empty_chart, method_colour, percent
from pottsroute.viz.palette import NEUTRAL


def cost_bars(comparison: Comparison) -> go.Figure:
    """A bar for each method, hatched if it overloads an arc, and a line at the optimum or the bound."""
    reference, results = comparison.reference, comparison.results
    _, gaps = _gaps(comparison)
    # A routing that leaves requests out has no cost worth comparing.
    costs = [0 if result.failed_requests else sum(result.route_costs) for result in results.values()]
    labels = [f"+{percent(gaps[name])}" if gaps.get(name) else "" for name in results]
    line = "the optimum" if reference.proved else "the lower bound"
    figure = empty_chart(f"Cost (dashed: {line})" if reference.bound else "Cost", "")
    names = [
        METHODS[name].title + ("" if result.legal else " (not legal)") for name, result in results.items()
    ]
    figure.add_bar(
        y=names,
        x=costs,
        text=labels,
        marker_color=[method_colour(name) for name in results],
        marker_pattern_shape=["" if result.legal else "/" for result in results.values()],
        orientation="h",
        textposition="outside",
        cliponaxis=False,
        hovertemplate="%{y}: %{x:.6g}<extra></extra>",
    )
    if reference.bound:
        figure.add_vline(reference.bound, line={"color": NEUTRAL, "dash": "dash", "width": 1.5})
    figure.update_xaxes(range=[0, 1.2 * max(*costs, reference.bound) or 1])
    # On a phone, names on one line would take most of the width, and the longest bar's label would be cut.
    lines = ["<br>".join(wrap(name, 20)) for name in names]
    figure.update_layout(margin_r=40, height=max(320, 80 + 36 * len(names)))
    return figure.update_yaxes(autorange="reversed", tickvals=names, ticktext=lines)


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
    ticks = [digit * 10.0**power for power in range(-4, 4) for digit in (1, 3)]
    figure.update_xaxes(type="log", tickvals=ticks, ticktext=[f"{tick:g}" for tick in ticks])
    figure.update_layout(showlegend=True)
    return figure.update_yaxes(range=[-0.1 * top, 1.1 * top])


def _gaps(comparison: Comparison) -> tuple[str, dict[str, float]]:
    """Without a proof the best routing found is the yardstick: a weak bound would hide the differences."""
    reference = comparison.reference
    gaps = {name: excess(result.cost, reference.best) for name, result in comparison.results.items()}
    title = f"Above the {'optimum' if reference.proved else 'best found'} (%)"
    return title, {name: gap for name, gap in gaps.items() if gap is not None}
