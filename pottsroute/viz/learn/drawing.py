"""A small network with its costs written on it, and arrows as wide as a probability or a load."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from pottsroute.model import Problem
from pottsroute.model.arrays import Floats
from pottsroute.viz import palette
from pottsroute.viz.learn.examples import link_name
from pottsroute.viz.learn.svg import Box, points, rect, tag, term, text

_WHOLE_HALF = Box(40, 62, 300, 285)
_RADIUS = 15
_FULL_WIDTH = 9
_FAINTEST = 0.02


def draw_network(
    problem: Problem,
    shares: Floats,
    notes: Mapping[int, str] | None = None,
    *,
    box: Box = _WHOLE_HALF,
    backward: bool = False,
    asleep: Collection[int] = (),
    ringed: Collection[int] = (),
) -> str:
    """Draw the first requests, one for each row of ``shares``, which has shape (requests, arcs).

    Its terms are "cost", "capacity", "notes", "rings", and "shares" (or "neurons" if ``backward``).

    Args:
        notes: words beside nodes.
        box: where the centres of the nodes go.
        backward: the arrows run against their arcs, as the neurons of a multicast do.
    """
    network = problem.network
    assert network.positions is not None
    unit = (network.positions - network.positions.min(axis=0)) / np.ptp(network.positions, axis=0)
    places = np.array([box.left, box.top + box.height]) + unit * (box.width, -box.height)
    links, arrows, labels = [], [], []
    for arc, (tail, head) in enumerate(zip(network.tails.tolist(), network.heads.tolist(), strict=True)):
        start, end = places[[head, tail] if backward else [tail, head]]
        arrows.append(_arrows(start, end, shares[:, arc].tolist()))
        one_way = network.arc_between(head, tail) is None
        if tail < head or one_way:
            links.append(
                tag("polyline", points=points([start, end]), css="link" if network.capacities[arc] else "cut")
            )
            labels.append(_plate(problem, arc, (start + end) / 2, one_way))
    rings = [
        tag("circle", cx=places[node, 0], cy=places[node, 1], r=_RADIUS + 7, css="ring") for node in ringed
    ]
    nodes = [
        tag("g", _node(problem, node, places[node], len(shares)), css="asleep" if node in asleep else "awake")
        for node in range(network.node_count)
    ]
    for node, words in (notes or {}).items():
        neighbours = network.links[(network.links == node).any(axis=1)].sum(axis=1) - node
        x, y = places[node] + _note_offset(places[neighbours] - places[node], words)
        labels.append(term("notes", text(x, y, words, "bold halo")))
    flows = term("neurons" if backward else "shares", "".join(arrows))
    return "".join([*links, term("rings", "".join(rings)), flows, *nodes, *labels])


def _plate(problem: Problem, arc: int, place: Floats, one_way: bool) -> str:
    """A link's cost, which a click chooses for changing, and whatever is unusual about the link."""
    network, (x, y) = problem.network, place
    capacity = network.capacities[arc]
    if not capacity:
        return text(x, y, "cut", "bold halo")
    plate = (
        rect(Box(x - 22, y - 20, 44, 40), css="target")
        + rect(Box(x - 14, y - 10, 28, 20), rx=6, css="plate")
        + text(x, y, f"{network.costs[arc]:.1f}", "small")
    )
    drawn = tag("g", plate, data_term="cost", data_link=link_name(*network.arc_labels(arc)))
    if one_way:
        return drawn + text(x + 20, y + 6, "one way", "small bold start")
    if capacity < len(problem.requests):
        return drawn + term("capacity", text(x, y - 22, f"holds {capacity:.0f}", "small bold"))
    return drawn


def _note_offset(to_neighbours: Floats, words: str) -> Floats:
    """Above or below the node. Only if links are in the way there, to its right."""
    sides = np.array([(0, -1), (0, 1), (1, 0)])
    nearness = (sides @ (to_neighbours.T / np.linalg.norm(to_neighbours, axis=1))).max(axis=1)
    side = nearness[:2].argmin() if nearness[:2].min() < 0.78 else 2
    aside = -9 * np.sign(to_neighbours[:, 0]).mean() if side < 2 else 0
    return sides[side] * np.array([_RADIUS + 6 + 3.6 * len(words), _RADIUS + 13]) + (aside, 0)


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
            style, ink = f"fill:{colour};stroke:{colour}", "#000" if request else "#fff"
        elif node in receivers:
            style = f"stroke:{colour};stroke-width:4"
    circle = tag("circle", cx=x, cy=y, r=_RADIUS, css="node", style=style)
    return circle + text(x, y, problem.network.names[node], "bold", ink)
