"""The colours of every figure. They read on light and dark backgrounds."""

__all__ = ["COLOURS", "DANGER", "HEAT", "NEUTRAL", "colour", "translucent"]

# Six of Okabe and Ito's colours and two of Paul Tol's, both sets made for colour-blind readers.
# Vermilion comes late, since it is the nearest to DANGER.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#999933", "#aa4499", "#d55e00")
DANGER = "#e5383b"
HEAT = "#ff7a1a"
NEUTRAL = "#8793a1"
MAP = "#8a9c94"
MESSAGE = "#8e5bd6"
# From empty to full, without the orange of prices or the red of an overload.
UTILISATION_RAMP = ("#a7bccb", "#79bbdf", "#4a9fe0", "#4c6fdc", "#b83bb4")
HEAT_RAMP = ("#f3cf6b", HEAT, DANGER)


def colour(number: int) -> str:
    """The colour of a request, subnetwork or method, counted from 0. The colours repeat after eight."""
    return COLOURS[number % len(COLOURS)]


def translucent(hex_colour: str, opacity: float) -> str:
    """The colour in the form that CSS and Plotly both take.

    >>> translucent("#0072b2", 0.5)
    'rgba(0, 114, 178, 0.5)'
    """
    red, green, blue = bytes.fromhex(hex_colour.removeprefix("#"))
    return f"rgba({red}, {green}, {blue}, {opacity:g})"
