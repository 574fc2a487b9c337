"""A figure with one slider. Every position is drawn beforehand, so the slider needs no server."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from pottsroute.model import Frame, Result

WIDTH, HEIGHT = 760, 400

Item = TypeVar("Item")


class Page(NamedTuple):
    """The slider's value in words, the drawing as SVG elements, and a sentence about it."""

    value: str
    svg: str
    caption: str


class Flipbook(NamedTuple):
    """``control`` names the slider. ``seconds`` is how long playing all pages takes."""

    control: str
    pages: Sequence[Page]
    start: int = 0
    seconds: float = 9


def sweeps_of(result: Result, hottest: float = np.inf, coldest: float = 0) -> list[Frame]:
    frames = result.recording.frames if result.recording else ()
    return [frame for frame in frames if frame.phase == "anneal" and coldest <= frame.temperature <= hottest]


def evenly(items: Sequence[Item], count: int) -> list[Item]:
    """``count`` items from the first to the last. They repeat if there are fewer."""
    return [items[at] for at in np.linspace(0, len(items) - 1, count).round().astype(int)]
