"""A figure with one slider. Every position is drawn beforehand, so the slider needs no server."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from pottsroute.model import Frame, Network, Result
from pottsroute.model.arrays import Floats

# A page has two halves, each in its own coordinates. A phone shows one above the other.
WIDTH, HEIGHT = 380, 400

Item = TypeVar("Item")


class Page(NamedTuple):
    """The slider's value in words, the two drawings as SVG elements, and a sentence about them."""

    value: str
    left: str
    right: str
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


def neurons_of(frame: Frame, request: int = 0) -> Floats:
    """One request's neurons, shape (1, arcs)."""
    assert frame.neurons is not None
    return frame.neurons[[request]].astype(float)


def unit_of(frame: Frame) -> float:
    """The cost that the solver counts as 1. It is 1 until the reader changes a cost."""
    assert frame.energies is not None
    assert frame.energies.unit is not None
    return float(frame.energies.unit[0])


def energies_of(frame: Frame) -> tuple[Floats, Floats]:
    """Each arc's cost, and the first request's distance beyond it, in the units of the picture."""
    assert frame.energies is not None
    return frame.energies.arc_cost * unit_of(frame), frame.energies.distance[0] * unit_of(frame)


def distances(network: Network, frame: Frame) -> Floats:
    """D_i = Σ_j v_ij E_ij."""
    neurons = neurons_of(frame)[0]
    energies = np.where(neurons > 0, np.add(*energies_of(frame)), 0)
    return np.bincount(network.tails, neurons * energies, network.node_count).astype(float)


def heat(frame: Frame) -> str:
    return "T ≈ 0" if frame.temperature < 1e-4 else f"T = {float(f'{frame.temperature:.2g}'):g}"


def evenly(items: Sequence[Item], count: int) -> list[Item]:
    """``count`` items from the first to the last. They repeat if there are fewer."""
    return [items[at] for at in np.linspace(0, len(items) - 1, count).round().astype(int)]
