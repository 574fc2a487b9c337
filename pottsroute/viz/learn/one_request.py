"""Figures of one request's neurons. Every number in them is read from the solver's frames."""

import math

import numpy as np

from pottsroute.model import Frame, Network, Recording
from pottsroute.model.arrays import Floats
from pottsroute.potts import propagator_of, settle
from pottsroute.viz import palette
from pottsroute.viz.learn.charts import Curve, draw_curves, draw_grid, draw_legend
from pottsroute.viz.learn.drawing import draw_network
from pottsroute.viz.learn.examples import MULTICAST, ONE_REQUEST, TWO_REQUESTS
from pottsroute.viz.learn.flipbook import Flipbook, Page, evenly, sweeps_of
from pottsroute.viz.learn.svg import Box, rect, text

_NETWORK = Box(38, 62, 345, 285)
_SIDE = 595
# The node whose two best choices are nearly tied.
_WATCHED = "C"
_SETTLING_SWEEPS = 40


def neurons_of(frame: Frame) -> Floats:
    """The first request's neurons, shape (1, arcs)."""
    assert frame.neurons is not None
    return frame.neurons[:1].astype(float)


def distances(network: Network, frame: Frame) -> Floats:
    """D_i = Σ_j v_ij E_ij."""
    assert frame.energies is not None
    neurons = neurons_of(frame)[0]
    energies = np.where(neurons > 0, frame.energies.arc_cost + frame.energies.distance[0], 0)
    return np.bincount(network.tails, neurons * energies).astype(float)


def sharpness(network: Network, frame: Frame) -> Floats:
    """Σ_j v_ij² for each node."""
    return np.bincount(network.tails, neurons_of(frame)[0] ** 2).astype(float)


def estimates() -> tuple[Floats, Floats]:
    """The distances and the neurons, from the start to sweep N - 1 at T ≈ 0.

    The solver starts from a large number where Bellman-Ford has infinity. So a choice counts only once it
    leads to a node that knows a way, and until then the distance shows as infinite.
    """
    problem = ONE_REQUEST.problem
    network = problem.network
    receiver = np.arange(network.node_count) == problem.terminals[0][1][0]
    history = [np.where(receiver, 0, np.inf)]
    choices: list[Floats] = [np.zeros((1, network.arc_count))]
    for frame in settle(problem, 0, network.node_count - 1).frames:
        choices.append(neurons_of(frame) * np.isfinite(history[-1])[network.heads])
        informed = receiver | (np.bincount(network.tails, choices[-1][0]) > 0.5)
        history.append(np.where(informed, distances(network, frame), np.inf))
    return np.round(history, 2), np.array(choices)


def bellman_ford() -> Flipbook:
    problem = ONE_REQUEST.problem
    names = problem.network.names
    history, choices = estimates()
    improved = np.vstack([np.isfinite(history[0]), history[1:] < history[:-1]])
    written = [["∞" if math.isinf(value) else f"{value:.1f}" for value in row] for row in history]
    pages = []
    for sweep, arrows in enumerate(choices):
        past = np.arange(len(history)) <= sweep
        cells = [row if shown else [""] * len(row) for row, shown in zip(written, past, strict=True)]
        rows = [str(number) for number in range(len(history))]
        svg = (
            draw_network(problem, _NETWORK, arrows, {n: f"D = {d}" for n, d in enumerate(written[sweep])})
            + text(_SIDE, 28, "The estimates after each sweep", "bold")
            + draw_grid(Box(470, 75, 276, 270), names, rows, cells, 0.8 * improved * past[:, None])
            + text(_SIDE + 10, 366, "blue: improved in that sweep", "small soft")
        )
        news = ", ".join(name for name, better in zip(names, improved[sweep], strict=True) if better)
        if not sweep:
            caption = "At the start only the receiver Z knows its distance. Move the slider to sweep."
        elif news:
            caption = f"Better estimates in this sweep: {news}. Each arrow is a node's best neighbour so far."
        else:
            caption = "Nothing changed, so the estimates are exact. Follow the arrows from A for the route."
        pages.append(Page(str(sweep), svg, caption))
    return Flipbook("Sweep", pages)


def settled(temperature: float) -> Frame:
    return settle(ONE_REQUEST.problem, temperature, _SETTLING_SWEEPS).frames[-1]


def softening() -> Flipbook:
    problem = ONE_REQUEST.problem
    network = problem.network
    choices = np.flatnonzero(network.tails == network.index(_WATCHED))
    pages = []
    for temperature in np.logspace(-2, 1, 19).tolist():
        frame = settled(temperature)
        assert frame.energies is not None
        neurons = neurons_of(frame)
        notes = {node: f"D = {value:.2f}" for node, value in enumerate(distances(network, frame))}
        svg = draw_network(problem, _NETWORK, neurons, notes)
        svg += text(_SIDE, 28, f"The neuron of {_WATCHED}", "bold")
        for row, arc in enumerate(choices):
            cost, ahead = frame.energies.arc_cost[arc], frame.energies.distance[0, arc]
            top, share = 85 + 100 * row, neurons[0, arc]
            svg += text(465, top, f"via {network.names[network.heads[arc]]}", "bold start")
            svg += text(515, top, f"E = {cost:.1f} + {ahead:.2f} = {cost + ahead:.2f}", "start")
            svg += rect(Box(465, top + 18, 210, 26), rx=4, css="track")
            svg += rect(Box(465, top + 18, 210 * share, 26), rx=4, fill=palette.colour(0))
            svg += text(685, top + 31, f"v = {share:.2f}", "bold start")
        favourite = choices[neurons[0, choices].argmax()]
        caption = (
            f"{_WATCHED} gives {neurons[0, favourite]:.0%} to its favourite, "
            f"{network.names[network.heads[favourite]]}. An arrow's width is its probability."
        )
        pages.append(Page(f"T = {temperature:.2g}", svg, caption))
    return Flipbook("Temperature", pages, start=6)


def annealing() -> Flipbook:
    problem = ONE_REQUEST.problem
    network, watched = problem.network, problem.network.index(_WATCHED)
    frames = sweeps_of(ONE_REQUEST.solve(), coldest=0.008)
    sharp = np.array([sharpness(network, frame) for frame in frames])
    choosers = np.flatnonzero(sharp[0])
    curves = [Curve(sharp[:, node], palette.NEUTRAL, 1.2) for node in choosers if node != watched]
    curves.append(Curve(sharp[:, watched], palette.colour(1)))
    curves.append(Curve(np.array([frame.saturation for frame in frames]), palette.colour(0), 3.5))
    hot, cold = frames[0].temperature, frames[-1].temperature
    ticks = {math.log(hot / tick) / math.log(hot / cold): f"{tick:g}" for tick in (100, 10, 1, 0.1, 0.01)}
    legend = {"mean": palette.colour(0), f"node {_WATCHED}": palette.colour(1), "others": palette.NEUTRAL}
    pages = []
    for now in evenly(range(len(frames)), 64):
        frame = frames[now]
        svg = (
            draw_network(problem, _NETWORK, neurons_of(frame))
            + text(_SIDE, 28, "How decided the neurons are", "bold")
            + draw_legend(485, 56, legend)
            + draw_curves(Box(465, 85, 280, 250), curves, now, ticks)
            + text(_SIDE + 10, 374, "temperature, falling", "small soft")
        )
        decided = ", ".join(network.names[node] for node in choosers if sharp[now, node] > 0.9)
        caption = f"Saturation {frame.saturation:.2f}. Decided (above 0.9): {decided or 'no node yet'}."
        pages.append(Page(f"T = {frame.temperature:.3g}", svg, caption))
    return Flipbook("Cooling", pages)


def propagator_at(frame: Frame) -> Floats:
    return propagator_of(TWO_REQUESTS.problem.network, Recording((frame,)), 0, 0)


def propagator() -> Flipbook:
    problem = TWO_REQUESTS.problem
    names = problem.network.names
    a, b, g = map(problem.network.index, "ABG")
    pages = []
    for frame in evenly(sweeps_of(TWO_REQUESTS.solve(), 30, 0.01), 36):
        paths = np.abs(propagator_at(frame))
        notes = dict(enumerate(f"{share:.0%}" for share in paths[a] / paths.diagonal()))
        cells = [[f"{value:.1f}" for value in row] for row in paths]
        svg = (
            draw_network(problem, _NETWORK, neurons_of(frame), notes)
            + text(_SIDE, 28, "P: from the row's node to the column's", "bold")
            + draw_grid(Box(470, 75, 276, 276), names, names, cells, np.sqrt(np.minimum(paths / 3, 1)))
        )
        caption = (
            f"Beside each node is its chance of lying on the route from A to Z. A signal sent from G to B "
            f"comes back to G with probability Y\u00a0=\u00a0{paths[b, g] / paths[g, g]:.2f}."
        )
        pages.append(Page(f"T = {frame.temperature:.2g}", svg, caption))
    return Flipbook("Cooling", pages)


def multicast() -> Flipbook:
    problem = MULTICAST.problem
    pages = []
    for frame in evenly(sweeps_of(MULTICAST.solve(), 10, 0.005), 48):
        svg = (
            text(190, 28, "The neurons: where do I get it from?", "bold")
            + draw_network(problem, Box(30, 85, 315, 270), neurons_of(frame), backward=True)
            + text(570, 28, "The signal: the load on each arc", "bold")
            + draw_network(problem, Box(415, 85, 315, 270), frame.loads)
        )
        pages.append(
            Page(f"T = {frame.temperature:.2g}", svg, f"Expected cost of the tree: {frame.cost:.2f}.")
        )
    return Flipbook("Cooling", pages)
