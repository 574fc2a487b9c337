"""What the charts share. Backgrounds and text colours are left to the page's theme."""

import plotly.graph_objects as go

from pottsroute.solve import METHODS
from pottsroute.viz.palette import NEUTRAL, colour


def method_colour(method: str) -> str:
    """A method has the same colour in every chart."""
    return colour(list(METHODS).index(method)) if method in METHODS else NEUTRAL


def empty_chart(x_title: str, y_title: str, height: int = 320) -> go.Figure:
    figure = go.Figure()
    figure.update_layout(
        height=height,
        margin={"l": 0, "r": 10, "t": 30, "b": 0},
        xaxis_title=x_title,
        yaxis_title=y_title,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
    )
    return figure


def percent(share: float) -> str:
    """
    >>> percent(0), percent(0.01234), percent(0.0000004), percent(25)
    ('0%', '1.23%', '<0.001%', '2,500%')
    """
    if 0 < share < 1e-5:
        return "<0.001%"
    return f"{share:,.0%}" if share >= 1 else f"{share * 100:.3g}%"
