"""Figures of two runs side by side, in which two requests compete for one arc."""

import numpy as np

from pottsroute.model import Frame, Network, Result
from pottsroute.viz import palette
from pottsroute.viz.learn.charts import Curve, draw_curves, draw_legend
from pottsroute.viz.learn.drawing import draw_network
from pottsroute.viz.learn.examples import ANNEALED, HEAD_START, NARROW, PRICED, QUENCHED
from pottsroute.viz.learn.flipbook import WIDTH, Flipbook, Page, evenly, sweeps_of
from pottsroute.viz.learn.svg import Box, text

_PAGES = 51
_PRICE_COLOUR = palette.colour(2)


def narrow_arc(network: Network) -> int:
    arc = network.arc_between(*map(network.index, NARROW))
    assert arc is not None
    return arc


def price(frame: Frame, arc: int) -> float:
    return 0.0 if frame.prices is None else float(frame.prices[arc])


def quenching() -> Flipbook:
    return _side_by_side({"Quenched": QUENCHED.solve(), "Annealed": ANNEALED.solve()})


def pricing() -> Flipbook:
    return _side_by_side({"The paper's penalty": HEAD_START.solve(), "Prices": PRICED.solve()})


def _side_by_side(runs: dict[str, Result]) -> Flipbook:
    halves = [_half(title, result, side * WIDTH / 2) for side, (title, result) in enumerate(runs.items())]
    arc_name = " → ".join(NARROW)
    captions = [f"The curves show how much of each request is on the arc {arc_name}."] * (_PAGES - 1)
    captions.append(" ".join(f"{title}: {_outcome(result)}." for title, result in runs.items()))
    pages = [
        Page(f"{page / (_PAGES - 1):.0%}", left + right, caption)
        for page, (left, right, caption) in enumerate(zip(*halves, captions, strict=True))
    ]
    return Flipbook("Progress", pages, seconds=12)


def _outcome(result: Result) -> str:
    if not result.legal:
        return "no legal routing"
    users = [
        str(r) for r, route in zip(result.problem.requests, result.routes, strict=True) if NARROW in route
    ]
    return f"{users[0] if users else 'nobody'} gets the arc, at a total cost of {result.cost:.1f}"


def _half(title: str, result: Result, left: float) -> list[str]:
    problem, frames = result.problem, sweeps_of(result)
    arc = narrow_arc(problem.network)
    loads = np.array([frame.loads[:, arc] for frame in frames])
    prices = np.array([price(frame, arc) for frame in frames])
    curves = [Curve(load, palette.colour(request)) for request, load in enumerate(loads.T)]
    legend = {str(request): palette.colour(number) for number, request in enumerate(problem.requests)}
    if prices.any():
        curves.append(Curve(prices, _PRICE_COLOUR))
        legend["price"] = _PRICE_COLOUR
    ticks = {0.07: "sweep 1", 0.98: str(len(frames))}
    drawn = []
    for now in evenly(range(len(frames)), _PAGES):
        frame = frames[now]
        temperature = "T ≈ 0" if frame.temperature < 1e-4 else f"T = {float(f'{frame.temperature:.2g}'):g}"
        cost = f"cost {frame.cost:.2f}" + (f" · price {prices[now]:.2f}" if prices.any() else "")
        drawn.append(
            text(left + 14, 16, title, "bold start")
            + text(left + 362, 16, f"{temperature} · {cost}", "end")
            + draw_network(problem, Box(left + 30, 54, 318, 200), frame.loads)
            + draw_curves(Box(left + 42, 290, 312, 80), curves, now, ticks)
            + draw_legend(left + 100, 386, legend)
        )
    return drawn
