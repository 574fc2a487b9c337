"""Figures of the propagator and of what is read from it: loads, loops, and the way out of a dead end."""

from collections.abc import Iterator

import numpy as np

from pottsroute.model import Frame, Network, Problem, Recording
from pottsroute.model.arrays import Floats
from pottsroute.potts import PottsParameters, propagator_of
from pottsroute.viz.learn.charts import Bar, draw_bars, draw_footnote, draw_grid, draw_title
from pottsroute.viz.learn.drawing import draw_network
from pottsroute.viz.learn.examples import DEAD_END, TWO_REQUESTS, Costs
from pottsroute.viz.learn.flipbook import (
    Flipbook,
    Page,
    energies_of,
    evenly,
    heat,
    neurons_of,
    sweeps_of,
    unit_of,
)

# Beyond this, a loop is as good as certain, and rounding decides the penalty's digits.
_CERTAIN = 0.995


def propagator_at(network: Network, frame: Frame, request: int = 0, transposed: bool = False) -> Floats:
    return np.abs(propagator_of(network, Recording((frame,), transposed), 0, request))


def moments(costs: Costs = ()) -> Iterator[tuple[Problem, Frame, Floats]]:
    """From hot to cold: the problem, a frame, and the first request's propagator."""
    example = TWO_REQUESTS.with_costs(costs)
    for frame in evenly(sweeps_of(example.solve(), 30, 0.01), 36):
        yield example.problem, frame, propagator_at(example.problem.network, frame)


def _choices(network: Network, name: str) -> list[tuple[int, int]]:
    """A node's arcs, each with the neighbour that it leads to."""
    return [
        (int(arc), int(network.heads[arc])) for arc in np.flatnonzero(network.tails == network.index(name))
    ]


def propagator(costs: Costs = ()) -> Flipbook:
    pages = []
    for problem, frame, paths in moments(costs):
        network, neurons = problem.network, neurons_of(frame)
        names, (a, g), choices = network.names, map(network.index, "AG"), _choices(network, "A")
        terms = {(a, g): "entry"} | {(node, g): "ahead" for _, node in choices}
        cells = [[f"{value:.2f}" for value in row] for row in paths]
        right = (
            draw_title("P: from the row's node to the column's")
            + draw_grid(names, names, cells, np.sqrt(np.minimum(paths / 3, 1)), terms)
            + draw_footnote("framed: the entries in the sum below")
        )
        working = " + ".join(
            f"{neurons[0, arc]:.2f} × {paths[node, g]:.2f} (via {names[node]})" for arc, node in choices
        )
        caption = f"Visits to G by a signal from A: {working} = {paths[a, g]:.2f}."
        pages.append(Page(heat(frame), draw_network(problem, neurons), right, caption))
    return Flipbook("Cooling", pages)


def loads_of(problem: Problem, frame: Frame, request: int = 0) -> tuple[Floats, Floats]:
    """Each node's chance of lying on the request's route, and the load that follows on each arc."""
    paths = propagator_at(problem.network, frame, request)
    presence = paths[problem.terminals[request][0]] / paths.diagonal()
    return presence, presence[problem.network.tails] * neurons_of(frame, request)


def load(costs: Costs = ()) -> Flipbook:
    pages = []
    for problem, frame, paths in moments(costs):
        network, neurons = problem.network, neurons_of(frame)
        presence, loads = loads_of(problem, frame)
        a, c = map(network.index, "AC")
        bars = [
            Bar(
                f"C → {network.names[node]}",
                f"F × v = {presence[c]:.2f} × {neurons[0, arc]:.2f}",
                loads[0, arc],
                f"L = {loads[0, arc]:.2f}",
            )
            for arc, node in _choices(network, "C")
        ]
        left = draw_network(problem, loads, dict(enumerate(f"F = {share:.2f}" for share in presence)))
        caption = (
            f"C is on the route with probability {paths[a, c]:.2f} / {paths[c, c]:.2f} = {presence[c]:.2f}. "
            "An arrow's width is now the load."
        )
        pages.append(Page(heat(frame), left, draw_bars("The loads on the arcs from C", bars), caption))
    return Flipbook("Cooling", pages)


def loops(costs: Costs = ()) -> Flipbook:
    pages, gamma = [], PottsParameters().gamma
    for problem, frame, paths in moments(costs):
        network = problem.network
        g = network.index("G")
        back = {node: min(paths[node, g] / paths[g, g], 1) for _, node in _choices(network, "G")}
        bars = [
            Bar(
                f"via {network.names[node]}",
                "penalty: huge" if share > _CERTAIN else f"penalty: {gamma * share / (1 - share):.2f}",
                share,
                f"Y = {share:.2f}",
            )
            for node, share in back.items()
        ]
        left = draw_network(problem, neurons_of(frame), ringed=[g])
        right = draw_bars("Does it come back to G?", bars) + draw_footnote(
            f"the penalties include γ = {gamma:g}"
        )
        caption = (
            f"A signal that starts at G is there {paths[g, g]:.2f} times on average, the start included."
        )
        pages.append(Page(heat(frame), left, right, caption))
    return Flipbook("Cooling", pages)


def escape(costs: Costs = ()) -> Flipbook:
    example = DEAD_END.with_costs(costs)
    network, pages = example.problem.network, []
    for frame in evenly(sweeps_of(example.solve(), 2000, 0.02), 48):
        assert frame.escapes is not None
        assert frame.energies is not None
        neurons, escapes = neurons_of(frame), frame.escapes[0].astype(float)
        energies = np.add(*energies_of(frame))
        bars = [
            Bar(
                f"via {network.names[node]}",
                f"d + D = {energies[arc]:,.1f}",
                neurons[0, arc],
                f"v = {neurons[0, arc]:.2f}",
            )
            for arc, node in _choices(network, "B")
        ]
        own, price = escapes[network.index("B")], frame.energies.escape[0] * unit_of(frame)
        bars.append(Bar("escape", f"{price:,.1f}", own, f"v = {own:.2f}"))
        notes = {node: f"{share:.0%}" for node, share in enumerate(escapes) if share >= 0.005}
        caption = "Beside a node is the share of its neuron that takes the escape."
        left = draw_network(example.problem, neurons, notes)
        pages.append(Page(heat(frame), left, draw_bars("The neuron of B", bars), caption))
    return Flipbook("Cooling", pages)
