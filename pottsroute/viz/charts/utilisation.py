"""How full the arcs would be on shortest paths, and how full a routing leaves them."""

from html import escape

import numpy as np
import plotly.graph_objects as go

from pottsroute.model import Network
from pottsroute.model.arrays import Floats
from pottsroute.viz.charts.style import empty_chart
from pottsroute.viz.palette import DANGER, NEUTRAL, colour

_MOST_ARCS = 200
_MOST_NAMES = 24


def utilisation_chart(network: Network, before: Floats, after: Floats) -> go.Figure:
    """A bar for each arc's load / capacity before, the highest first, and a dot for the same arc after."""
    peak = np.maximum(before, after)
    arcs = np.argsort(-peak, kind="stable")[: min(_MOST_ARCS, np.count_nonzero(peak))]
    arcs = arcs[np.lexsort((-after[arcs], -before[arcs]))]
    places = list(range(len(arcs)))
    # Plotly reads tags in any text.
    names = [escape(network.arc_name(arc), quote=False) for arc in arcs.tolist()]
    which = "The arcs in use" if len(arcs) == np.count_nonzero(peak) else f"The {len(arcs)} busiest arcs"
    figure = empty_chart(f"{which}, the fullest on shortest paths first", "Load / capacity")
    shared = {"x": places, "customdata": names, "hovertemplate": "%{customdata}: %{y:.1%}"}
    figure.add_bar(
        y=before[arcs].tolist(), name="Shortest paths", marker={"color": NEUTRAL, "opacity": 0.55}, **shared
    )
    dots = {"color": colour(0), "size": 11 if len(arcs) <= _MOST_NAMES else 5}
    figure.add_scatter(y=after[arcs].tolist(), name="This routing", mode="markers", marker=dots, **shared)
    figure.add_hline(1, line={"color": DANGER, "dash": "dash", "width": 1.5})
    named = len(arcs) <= _MOST_NAMES
    figure.update_xaxes(tickvals=places if named else [], ticktext=names if named else [])
    return figure.update_yaxes(tickformat=".0%", rangemode="tozero").update_layout(
        bargap=0.15, dragmode=False
    )
