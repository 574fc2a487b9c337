"""Figures of one request's neurons. Every number in them is read from the solver's frames."""

import math

import numpy as np

from pottsroute.model import Frame, Network
from pottsroute.model.arrays import Floats
from pottsroute.potts import settle
from pottsroute.viz import palette
from pottsroute.viz.learn.charts import (
    Bar,
    Curve,
    draw_bars,
    draw_curves,
    draw_footnote,
    draw_grid,
    draw_legend,
    draw_title,
)
from pottsroute.viz.learn.drawing import draw_network
from pottsroute.viz.learn.examples import ONE_REQUEST, Costs
from pottsroute.viz.learn.flipbook import (
    Flipbook,
    Page,
    distances,
    energies_of,
    evenly,
    heat,
    neurons_of,
    sweeps_of,
    unit_of,
)
from pottsroute.viz.learn.svg import Box

# The node whose two best choices are nearly tied.
_WATCHED = "C"
_SETTLING_SWEEPS = 40


def sharpness(network: Network, frame: Frame) -> Floats:
    """Σ_j v_ij² for each node."""
    return np.bincount(network.tails, neurons_of(frame)[0] ** 2).astype(float)


def estimates(costs: Costs = ()) -> tuple[Floats, Floats]:
    """The distances and the neurons, from the start to sweep N - 1 at T ≈ 0.

    The solver starts from a large number where Bellman-Ford has infinity. So a choice counts only once it
    leads to a node that knows a way, and until then the distance shows as infinite.
    """
    problem = ONE_REQUEST.with_costs(costs).problem
    network = problem.network
    receiver = np.arange(network.node_count) == problem.terminals[0][1][0]
    history = [np.where(receiver, 0, np.inf)]
    choices: list[Floats] = [np.zeros((1, network.arc_count))]
    for frame in settle(problem, 0, network.node_count - 1).frames:
        choices.append(neurons_of(frame) * np.isfinite(history[-1])[network.heads])
        informed = receiver | (np.bincount(network.tails, choices[-1][0]) > 0.5)
        history.append(np.where(informed, distances(network, frame), np.inf))
    return np.round(history, 2), np.array(choices)


def bellman_ford(costs: Costs = ()) -> Flipbook:
    problem = ONE_REQUEST.with_costs(costs).problem
    names = problem.network.names
    history, choices = estimates(costs)
    improved = np.vstack([np.isfinite(history[0]), history[1:] < history[:-1]])
    written = [["∞" if math.isinf(value) else f"{value:.1f}" for value in row] for row in history]
    pages = []
    for sweep, arrows in enumerate(choices):
        past = np.arange(len(history)) <= sweep
        cells = [row if shown else [""] * len(row) for row, shown in zip(written, past, strict=True)]
        rows = [str(number) for number in range(len(history))]
        left = draw_network(problem, arrows, {node: f"D = {d}" for node, d in enumerate(written[sweep])})
        right = (
            draw_title("The estimates after each sweep")
            + draw_grid(names, rows, cells, 1.0 * improved * past[:, None])
            + draw_footnote("blue: improved in that sweep")
        )
        news = ", ".join(name for name, better in zip(names, improved[sweep], strict=True) if better)
        if not sweep:
            caption = "At the start only the receiver Z knows its distance. Move the slider to sweep."
        elif news:
            caption = f"Better estimates in this sweep: {news}. Each arrow is a node's best neighbour so far."
        else:
            caption = "Nothing changed, so the estimates are exact. Follow the arrows from A for the route."
        pages.append(Page(str(sweep), left, right, caption))
    return Flipbook("Sweep", pages)


def settled(temperature: float, costs: Costs = ()) -> Frame:
    """The neurons at rest, at a temperature in the units of the picture."""
    problem = ONE_REQUEST.with_costs(costs).problem
    unit = unit_of(settle(problem, temperature, 1).frames[0])
    return settle(problem, temperature / unit, _SETTLING_SWEEPS).frames[-1]


def softening(costs: Costs = ()) -> Flipbook:
    problem = ONE_REQUEST.with_costs(costs).problem
    network = problem.network
    choices = np.flatnonzero(network.tails == network.index(_WATCHED))
    pages = []
    for temperature in np.logspace(-2, 1, 19).tolist():
        frame = settled(temperature, costs)
        neurons, (cost, ahead) = neurons_of(frame), energies_of(frame)
        notes = {node: f"D = {value:.2f}" for node, value in enumerate(distances(network, frame))}
        bars = [
            Bar(
                f"via {network.names[network.heads[arc]]}",
                f"E = {cost[arc]:.1f} + {ahead[arc]:.2f} = {cost[arc] + ahead[arc]:.2f}",
                neurons[0, arc],
                f"v = {neurons[0, arc]:.2f}",
            )
            for arc in choices
        ]
        favourite = choices[neurons[0, choices].argmax()]
        caption = (
            f"{_WATCHED} gives {neurons[0, favourite]:.0%} to its favourite, "
            f"{network.names[network.heads[favourite]]}. An arrow's width is its probability."
        )
        left, right = draw_network(problem, neurons, notes), draw_bars(f"The neuron of {_WATCHED}", bars)
        pages.append(Page(f"T = {temperature:.2g}", left, right, caption))
    return Flipbook("Temperature", pages, start=6)


def annealing(costs: Costs = ()) -> Flipbook:
    example = ONE_REQUEST.with_costs(costs)
    network = example.problem.network
    frames = sweeps_of(example.solve(), coldest=0.008)
    sharp = np.array([sharpness(network, frame) for frame in frames])
    choosers, watched = np.flatnonzero(sharp[0]), network.index(_WATCHED)
    curves = [Curve(sharp[:, node], palette.NEUTRAL, 1.2) for node in choosers if node != watched]
    curves.append(Curve(sharp[:, watched], palette.colour(1)))
    curves.append(Curve(np.array([frame.saturation for frame in frames]), palette.colour(0), 3.5, "mean"))
    hot, cold = frames[0].temperature, frames[-1].temperature
    ticks = {
        math.log(hot / tick) / math.log(hot / cold): f"{tick:g}"
        for tick in (100, 10, 1, 0.1, 0.01)
        if tick >= cold
    }
    legend = {"mean": palette.colour(0), f"node {_WATCHED}": palette.colour(1), "others": palette.NEUTRAL}
    pages = []
    for now in evenly(range(len(frames)), 64):
        frame = frames[now]
        right = (
            draw_title("How decided the neurons are")
            + draw_legend(80, 54, legend)
            + draw_curves(Box(46, 85, 312, 250), curves, now, ticks)
            + draw_footnote("temperature, falling")
        )
        decided = ", ".join(network.names[node] for node in choosers if sharp[now, node] > 0.9)
        caption = f"Saturation {frame.saturation:.2f}. Decided (above 0.9): {decided or 'no node yet'}."
        pages.append(Page(heat(frame), draw_network(example.problem, neurons_of(frame)), right, caption))
    return Flipbook("Cooling", pages)
