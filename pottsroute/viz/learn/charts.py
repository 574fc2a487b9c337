"""The small charts beside the networks."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.viz import palette
from pottsroute.viz.learn.flipbook import WIDTH
from pottsroute.viz.learn.svg import Box, points, rect, tag, term, text

_MOST_POINTS = 80
_GRID = Box(56, 72, 306, 280)


class Curve(NamedTuple):
    values: Floats
    colour: str
    width: float = 2.5
    term: str = "curve"


class Bar(NamedTuple):
    """A share from 0 to 1, under its name and a line of working, and with its value in words."""

    name: str
    working: str
    share: float
    value: str


def draw_title(words: str) -> str:
    return text(WIDTH / 2, 22, words, "bold")


def draw_bars(title: str, bars: Sequence[Bar]) -> str:
    """Its terms are "working" and "bars"."""
    drawn, pitch = [draw_title(title)], min(320 / len(bars), 100)
    for row, (name, working, share, value) in enumerate(bars):
        top = 75 + pitch * row
        drawn.append(
            text(24, top, name, "bold start") + term("working", text(WIDTH - 16, top, working, "end"))
        )
        bar = (
            rect(Box(24, top + 16, 240, 26), rx=4, css="track")
            + rect(Box(24, top + 16, 240 * float(np.clip(share, 0, 1)), 26), rx=4, fill=palette.colour(0))
            + text(WIDTH - 16, top + 29, value, "bold end")
        )
        drawn.append(term("bars", bar))
    return "".join(drawn)


def draw_curves(box: Box, curves: Sequence[Curve], now: int, ticks: Mapping[float, str]) -> str:
    """Values from 0 to 1, drawn up to the position ``now``. ``ticks`` are at shares of the width."""
    drawn = []
    for level in (0, 0.5, 1):
        y = box.top + (1 - level) * box.height
        drawn.append(tag("polyline", points=points([(box.left, y), (box.left + box.width, y)]), css="grid"))
        drawn.append(text(box.left - 7, y, f"{level:g}", "small soft end"))
    for share, words in ticks.items():
        drawn.append(
            term("ticks", text(box.left + share * box.width, box.top + box.height + 15, words, "small soft"))
        )
    for values, colour, width, name in curves:
        steps = np.unique(np.linspace(0, now, min(now + 1, _MOST_POINTS)).round().astype(int))
        xs = box.left + box.width * steps / max(len(values) - 1, 1)
        ys = box.top + box.height * (1 - np.minimum(values[steps].astype(float), 1))
        line = points(zip(xs, ys, strict=True))
        tip = tag("circle", cx=xs[-1], cy=ys[-1], r=width + 1.5, fill=colour)
        drawn.append(
            term(name, tag("polyline", points=line, stroke=colour, stroke_width=width, css="curve") + tip)
        )
    return "".join(drawn)


def draw_legend(x: float, y: float, entries: Mapping[str, str]) -> str:
    """Words with their colours, in a row."""
    drawn = []
    for words, colour in entries.items():
        drawn += [rect(Box(x, y - 2, 16, 4), rx=2, fill=colour), text(x + 21, y, words, "small start")]
        x += 36 + 7 * len(words)
    return "".join(drawn)


def draw_grid(
    columns: Sequence[str],
    rows: Sequence[str],
    cells: Sequence[Sequence[str]],
    shades: Floats,
    terms: Mapping[tuple[int, int], str] | None = None,
) -> str:
    """A table whose cells are shaded from 0 to 1. Those in ``terms`` are framed."""
    width, height = _GRID.width / len(columns), _GRID.height / len(rows)
    drawn = [
        text(_GRID.left + (at + 0.5) * width, _GRID.top - 13, name, "bold") for at, name in enumerate(columns)
    ]
    for row, name in enumerate(rows):
        top = _GRID.top + row * height
        drawn.append(text(_GRID.left - 8, top + height / 2, name, "bold end"))
        for column, words in enumerate(cells[row]):
            left, own = _GRID.left + column * width, (terms or {}).get((row, column))
            # Light enough for the text on it, in both themes.
            colour = palette.translucent(palette.colour(0), round(0.06 + 0.5 * float(shades[row, column]), 2))
            cell = rect(
                Box(left + 1, top + 1, width - 2, height - 2), rx=4, fill=colour, css="framed" if own else ""
            )
            drawn.append(term(own or "cells", cell + text(left + width / 2, top + height / 2, words)))
    return "".join(drawn)


def draw_footnote(words: str) -> str:
    return text(WIDTH / 2, 378, words, "small soft")
