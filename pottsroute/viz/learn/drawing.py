"""A small network with its costs written on it, and arrows as wide as a probability or a load."""

from collections.abc import Mapping, Sequence

import numpy as np

from pottsroute.model import Problem
from pottsroute.model.arrays import Floats
from pottsroute.viz import palette
from pottsroute.viz.learn.svg import Box, points, rect, tag, text

_RADIUS = 15
_FULL_WIDTH = 9
_FAINTEST = 0.02


def draw_network(
    problem: Problem,
    box: Box,
    shares: Floats,
    notes: Mapping[int, str] | None = None,
    backward: bool = False,
) -> str:
    """Draw the first requests, one for each row of ``shares``, which has shape (requests, arcs).

    Args:
        box: where the centres of the nodes go.
        notes: words beside nodes.
        backward: the arrows run against their arcs, as the neurons of a multicast do.
    """
    network = problem.network
    assert network.positions is not None
    unit = (network.positions - network.positions.min(axis=0)) / np.ptp(network.positions, axis=0)
    places = np.array([box.left, box.top + box.height]) + unit * (box.width, -box.height)
    links, arrows, labels = [], [], []
    for arc, (tail, head) in enumerate(zip(network.tails, network.heads, strict=True)):
        start, end = places[[head, tail] if backward else [tail, head]]
        arrows.append(_arrows(start, end, shares[:, arc].tolist()))
        if tail < head:
            narrow = network.capacities[arc] < len(problem.requests)
            links.append(tag("polyline", points=points([start, end]), css="link"))
            x, y = (start + end) / 2
            labels.append(rect(Box(x - 13, y - 9, 26, 18), rx=6, css="plate"))
            labels.append(text(x, y, f"{network.costs[arc]:.1f}", "small"))
            if narrow:
                labels.append(text(x, y - 22, f"holds {network.capacities[arc]:.0f}", "small bold"))
    nodes = [_node(problem, node, places[node], len(shares)) for node in range(network.node_count)]
    for node, words in (notes or {}).items():
        x, y = places[node] + _note_offset(places[network.heads[network.tails == node]] - places[node], words)
        labels.append(text(x, y, words, "bold halo"))
    return "".join([*links, *arrows, *nodes, *labels])


def _note_offset(to_neighbours: Floats, words: str) -> Floats:
    """Above or below the node. Only if links are in the way there, to its right."""
    sides = np.array([(0, -1), (0, 1), (1, 0)])
    nearness = (sides @ (to_neighbours.T / np.linalg.norm(to_neighbours, axis=1))).max(axis=1)
    side = nearness[:2].argmin() if nearness[:2].min() < 0.78 else 2
    return sides[side] * np.array([_RADIUS + 6 + 3.6 * len(words), _RADIUS + 13])


def _arrows(start: Floats, end: Floats, shares: Sequence[float]) -> str:
    """The requests' arrows side by side, to the right of the link, each with half an arrowhead."""
    length = float(np.linalg.norm(end - start))
    along = (end - start) / length
    axes = np.array([along, [-along[1], along[0]]])
    drawn, inner = [], 0.0
    for request, share in enumerate(shares):
        if share < _FAINTEST:
            continue
        outer, tip = inner + _FULL_WIDTH * share, length - _RADIUS
        neck = tip - 9 - 9 * share
        outline = [(0, inner), (tip, inner), (neck, outer + 2 + 4 * share), (neck, outer), (0, outer)]
        drawn.append(tag("polygon", points=points(start + outline @ axes), fill=palette.colour(request)))
        inner = outer
    return "".join(drawn)


def _node(problem: Problem, node: int, place: Floats, requests: int) -> str:
    """A sender is filled with its request's colour, and a receiver is ringed with it."""
    (x, y), style, ink = place, "", ""
    for request, (sender, receivers) in enumerate(problem.terminals[:requests]):
        colour = palette.colour(request)
        if node == sender:
            style, ink = f"fill:{colour};stroke:{colour}", "#fff"
        elif node in receivers:
            style = f"stroke:{colour};stroke-width:4"
    circle = tag("circle", cx=x, cy=y, r=_RADIUS, css="node", style=style)
    return circle + text(x, y, problem.network.names[node], "bold", ink)
