"""The small charts beside the networks."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.viz import palette
from pottsroute.viz.learn.svg import Box, points, rect, tag, text

_MOST_POINTS = 80


class Curve(NamedTuple):
    values: Floats
    colour: str
    width: float = 2.5


def draw_curves(box: Box, curves: Sequence[Curve], now: int, ticks: Mapping[float, str]) -> str:
    """Values from 0 to 1, drawn up to the position ``now``. ``ticks`` are at shares of the width."""
    drawn = []
    for level in (0, 0.5, 1):
        y = box.top + (1 - level) * box.height
        drawn.append(tag("polyline", points=points([(box.left, y), (box.left + box.width, y)]), css="grid"))
        drawn.append(text(box.left - 7, y, f"{level:g}", "small soft end"))
    for share, words in ticks.items():
        drawn.append(text(box.left + share * box.width, box.top + box.height + 15, words, "small soft"))
    for values, colour, width in curves:
        steps = np.unique(np.linspace(0, now, min(now + 1, _MOST_POINTS)).round().astype(int))
        xs = box.left + box.width * steps / max(len(values) - 1, 1)
        ys = box.top + box.height * (1 - np.minimum(values[steps].astype(float), 1))
        line = points(zip(xs, ys, strict=True))
        drawn.append(tag("polyline", points=line, stroke=colour, stroke_width=width, css="curve"))
        drawn.append(tag("circle", cx=xs[-1], cy=ys[-1], r=width + 1.5, fill=colour))
    return "".join(drawn)


def draw_legend(x: float, y: float, entries: Mapping[str, str]) -> str:
    """Words with their colours, in a row."""
    drawn = []
    for words, colour in entries.items():
        drawn += [rect(Box(x, y - 2, 16, 4), rx=2, fill=colour), text(x + 21, y, words, "small start")]
        x += 36 + 6.4 * len(words)
    return "".join(drawn)


def draw_grid(
    box: Box, columns: Sequence[str], rows: Sequence[str], cells: Sequence[Sequence[str]], shades: Floats
) -> str:
    """A table whose cells are shaded from 0 to 1. Its headings stand outside ``box``."""
    width, height = box.width / len(columns), box.height / len(rows)
    drawn = [
        text(box.left + (at + 0.5) * width, box.top - 13, name, "bold") for at, name in enumerate(columns)
    ]
    for row, name in enumerate(rows):
        top = box.top + row * height
        drawn.append(text(box.left - 14, top + height / 2, name, "bold"))
        for column, words in enumerate(cells[row]):
            left, shade = box.left + column * width, float(shades[row, column])
            colour = palette.translucent(palette.colour(0), round(0.06 + 0.94 * shade, 2))
            drawn.append(rect(Box(left + 1, top + 1, width - 2, height - 2), rx=4, fill=colour))
            drawn.append(
                text(left + width / 2, top + height / 2, words, colour="#fff" if shade > 0.7 else "")
            )
    return "".join(drawn)
