"""Figures in which two requests compete for one arc, mostly as two runs side by side."""

import numpy as np

from pottsroute.model import Frame, Network, Result
from pottsroute.viz import palette
from pottsroute.viz.learn.charts import Curve, draw_curves, draw_legend, draw_title
from pottsroute.viz.learn.drawing import draw_network
from pottsroute.viz.learn.examples import (
    ANNEALED,
    HEAD_START,
    NARROW,
    PRICED,
    QUENCHED,
    TWO_TREES,
    Costs,
    Example,
)
from pottsroute.viz.learn.flipbook import Flipbook, Page, evenly, heat, sweeps_of
from pottsroute.viz.learn.svg import Box, text

_PAGES = 51
_ARC = " → ".join(NARROW)
_PRICE_COLOUR = palette.colour(2)


def narrow_arc(network: Network) -> int:
    arc = network.arc_between(*map(network.index, NARROW))
    assert arc is not None
    return arc


def price(frame: Frame, arc: int) -> float:
    return 0.0 if frame.prices is None else float(frame.prices[arc])


def quenching(costs: Costs = ()) -> Flipbook:
    return _side_by_side({"Quenched": QUENCHED, "Annealed": ANNEALED}, costs)


def pricing(costs: Costs = ()) -> Flipbook:
    return _side_by_side({"Penalty": HEAD_START, "Prices": PRICED}, costs)


def two_trees(costs: Costs = ()) -> Flipbook:
    result = TWO_TREES.with_costs(costs).solve()
    frames, pages = sweeps_of(result, 10, 0.02), []
    curves, legend = _curves(result, frames)
    ticks = {0.1: heat(frames[0]), 0.9: heat(frames[-1])}
    for now in evenly(range(len(frames)), _PAGES):
        right = (
            draw_title(f"Each tree's load on {_ARC}")
            + draw_legend(90, 54, legend)
            + draw_curves(Box(46, 85, 312, 250), curves, now, ticks)
        )
        caption = f"{outcome(result)}." if now == len(frames) - 1 else "An arrow's width is a tree's load."
        pages.append(Page(heat(frames[now]), draw_network(result.problem, frames[now].loads), right, caption))
    return Flipbook("Cooling", pages)


def outcome(result: Result) -> str:
    if not result.legal:
        return "there is no legal routing"
    users = [
        str(r) for r, route in zip(result.problem.requests, result.routes, strict=True) if NARROW in route
    ]
    return f"{users[0] if users else 'nobody'} gets the arc, at a total cost of {result.cost:.1f}"


def _side_by_side(examples: dict[str, Example], costs: Costs) -> Flipbook:
    runs = {title: example.with_costs(costs).solve() for title, example in examples.items()}
    halves = [_half(title, result) for title, result in runs.items()]
    captions = [f"The curves show how much of each request is on the arc {_ARC}."] * (_PAGES - 1)
    captions.append(" ".join(f"{title}: {outcome(result)}." for title, result in runs.items()))
    pages = [
        Page(f"{page / (_PAGES - 1):.0%}", left, right, caption)
        for page, (left, right, caption) in enumerate(zip(*halves, captions, strict=True))
    ]
    return Flipbook("Progress", pages, seconds=12)


def _curves(result: Result, frames: list[Frame]) -> tuple[list[Curve], dict[str, str]]:
    """Each request's load on the narrow arc, and its price if it has one, with their legend."""
    problem = result.problem
    arc = narrow_arc(problem.network)
    loads = np.array([frame.loads[:, arc] for frame in frames])
    prices = np.array([price(frame, arc) for frame in frames])
    curves = [Curve(load, palette.colour(request)) for request, load in enumerate(loads.T)]
    legend = {str(request): palette.colour(number) for number, request in enumerate(problem.requests)}
    if prices.any():
        curves.append(Curve(prices, _PRICE_COLOUR, term="price"))
        legend["price"] = _PRICE_COLOUR
    return curves, legend


def _half(title: str, result: Result) -> list[str]:
    problem, frames = result.problem, sweeps_of(result)
    curves, legend = _curves(result, frames)
    ticks = {0.07: "sweep 1", 0.98: str(len(frames))}
    drawn = []
    for now in evenly(range(len(frames)), _PAGES):
        frame = frames[now]
        paid = f" · price {price(frame, narrow_arc(problem.network)):.2f}" if "price" in legend else ""
        drawn.append(
            text(14, 14, title, "bold start")
            + text(362, 14, f"{heat(frame)} · cost {frame.cost:.2f}{paid}", "end")
            + draw_network(problem, frame.loads, box=Box(30, 54, 318, 200))
            + draw_curves(Box(42, 290, 312, 80), curves, now, ticks)
            + draw_legend(100, 386, legend)
        )
    return drawn
