"""Changes to a problem's network. Each returns a new problem, and names nodes by their text."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from pottsroute.formats.importing.words import clean_name
from pottsroute.model import InputError, Label, Network, Problem, Request
from pottsroute.model.arrays import Floats
from pottsroute.model.errors import suggestion
from pottsroute.viz.layout import positions

# An arc's cost and capacity.
Values = tuple[float, float]
Link = tuple[str, str]


@dataclass(frozen=True)
class NodeRow:
    """A row of the table of nodes. ``was`` is the node's name before the edit, or None for a new node."""

    was: str | None
    name: str
    x: float = math.nan
    y: float = math.nan


@dataclass(frozen=True)
class ArcRow:
    """A row of the table of arcs. An empty cell is "" or NaN."""

    tail: str
    head: str
    cost: float
    capacity: float


def arc_values(network: Network, tail: str, head: str) -> Values | None:
    arc = network.arc_between(network.index(tail), network.index(head))
    return None if arc is None else (float(network.costs[arc]), float(network.capacities[arc]))


def link_arcs(network: Network, links: Iterable[Link]) -> list[int]:
    """The numbers of the arcs of these links, in both directions."""
    ends = [(network.index(first), network.index(second)) for first, second in links]
    arcs = (network.arc_between(*way) for pair in ends for way in (pair, pair[::-1]))
    return [arc for arc in arcs if arc is not None]


def typical_values(network: Network) -> Values:
    """A middling cost and capacity, which a new link starts from."""
    if not network.arc_count:
        return 1.0, math.inf
    middle = network.arc_count // 2
    return float(f"{np.sort(network.costs)[middle]:.3g}"), max(float(np.sort(network.capacities)[middle]), 1)


def unused_name(network: Network) -> str:
    taken = set(network.names)
    prefix = "" if all(name.isdigit() for name in taken) else "N"
    return next(name for n in count(1 if prefix else len(taken)) if (name := f"{prefix}{n}") not in taken)


def set_link(
    problem: Problem, first: str, second: str, forward: Values | None, back: Values | None
) -> Problem:
    """Add, change or remove the arcs between two nodes. None means no arc in that direction."""
    network = problem.network
    tail, head = (network.labels[network.index(name)] for name in (first, second))
    arcs = [arc for arc in network.arcs() if {arc[0], arc[1]} != {tail, head}]
    arcs += [(*ends, *values) for ends, values in (((tail, head), forward), ((head, tail), back)) if values]
    same_links = bool(forward or back) == bool(link_arcs(network, [(first, second)]))
    return _rebuilt(problem, arcs, network.labels, network.positions if same_links else _pinned(network))


def remove_links(problem: Problem, links: Iterable[Link]) -> Problem:
    network = problem.network
    gone = set(link_arcs(network, links))
    arcs = [arc for number, arc in enumerate(network.arcs()) if number not in gone]
    return _rebuilt(problem, arcs, network.labels, _pinned(network))


def close_links(problem: Problem, links: Iterable[Link]) -> Problem:
    """The problem with no capacity on these links. Unlike removing them, this keeps every arc's number."""
    network = problem.network
    capacities = network.capacities.copy()
    capacities[link_arcs(network, links)] = 0
    arrays = (network.tails, network.heads, network.costs, capacities)
    return Problem(Network(network.labels, *arrays, network.positions, network.geographic), problem.requests)


def add_node(problem: Problem, name: str, neighbour: str | None = None) -> Problem:
    """Add a node, with a typical link to ``neighbour`` if there is one."""
    network, name = problem.network, _checked_name(name)
    arcs, places = network.arcs(), _pinned(network)
    near = None if neighbour is None else network.index(neighbour)
    if near is not None:
        values = typical_values(network)
        arcs += [(name, network.labels[near], *values), (network.labels[near], name, *values)]
    if name in network.names:
        raise InputError(f"There is a node named {name!r} already.")
    return _rebuilt(problem, arcs, (*network.labels, name), np.vstack([places, _free_place(places, near)]))


def remove_node(problem: Problem, name: str) -> Problem:
    """Remove a node with its links. Requests lose it too, and go if they are left without an end."""
    network = problem.network
    number = network.index(name)
    if network.node_count == 1:
        raise InputError("The last node cannot be removed.")
    labels = [label for label in network.labels if str(label) != name]
    arcs = [arc for arc in network.arcs() if name not in (str(arc[0]), str(arc[1]))]
    return _rebuilt(problem, arcs, labels, np.delete(_pinned(network), number, axis=0))


def rename_node(problem: Problem, old: str, new: str) -> Problem:
    network, new = problem.network, _checked_name(new)
    if new != old and new in network.names:
        raise InputError(f"There is a node named {new!r} already.")
    labels = {name: new if name == old != new else label for name, label in _by_name(network).items()}
    arcs = [(labels[str(tail)], labels[str(head)], *values) for tail, head, *values in network.arcs()]
    return _rebuilt(problem, arcs, list(labels.values()), network.positions, labels)


def from_tables(problem: Problem, nodes: Sequence[NodeRow], arcs: Sequence[ArcRow]) -> Problem:
    """The problem as the two tables now have it. Arcs and requests follow a renamed or removed node."""
    network = problem.network
    labels, places, renamed = _table_nodes(network, nodes)
    known = {str(label): label for label in labels} | renamed
    removed = set(network.names) - known.keys()
    rows: dict[tuple[Label, Label], Values] = {}
    for number, row in enumerate(arcs, 1):
        ends = [
            name if name in known or name in removed else clean_name(name) for name in (row.tail, row.head)
        ]
        if removed.intersection(ends) or (not any(ends) and math.isnan(row.cost)):
            continue
        place = f"Row {number} of the arcs"
        for name in ends:
            if not name:
                raise InputError(f"{place} needs a node at both ends.")
            if name not in known:
                offer = suggestion(name, known) or " Add it to the table of nodes."
                raise InputError(f"{place} names {name!r}, which is not a node.{offer}")
        if math.isnan(row.cost):
            raise InputError(f"{place} has no cost.")
        if (pair := (known[ends[0]], known[ends[1]])) in rows:
            raise InputError(f"{place} repeats the arc {pair[0]} → {pair[1]}.")
        rows[pair] = row.cost, math.inf if math.isnan(row.capacity) else row.capacity
    listed = [(*pair, *values) for pair, values in rows.items()]
    return _rebuilt(problem, listed, labels, None if np.isnan(places).all() else places, renamed)


def _table_nodes(network: Network, rows: Sequence[NodeRow]) -> tuple[list[Label], Floats, dict[str, Label]]:
    """The labels and positions, and the new label for each old name that remains."""
    old, renamed = _by_name(network), {}
    labels: dict[str, Label] = {}
    places = []
    for number, row in enumerate(rows, 1):
        place = f"Row {number} of the nodes"
        label = old[row.name] if row.name == row.was else clean_name(row.name)
        if label == "" and row.name != row.was:
            if row.was is None and math.isnan(row.x) and math.isnan(row.y):
                continue
            raise InputError(f"{place} has no name.")
        if str(label) in labels:
            raise InputError(f"{place} repeats the name {str(label)!r}.")
        if math.isnan(row.x) != math.isnan(row.y):
            raise InputError(f"{place} needs both coordinates, or neither.")
        if network.geographic and (abs(row.x) > 180 or abs(row.y) > 90):
            raise InputError(f"{place} needs a longitude within ±180 and a latitude within ±90.")
        labels[str(label)] = label
        places.append((row.x, row.y))
        if row.was is not None:
            renamed[row.was] = label
    return list(labels.values()), np.array(places, float), renamed


def _by_name(network: Network) -> dict[str, Label]:
    return dict(zip(network.names, network.labels, strict=True))


def _checked_name(name: str) -> str:
    if not (cleaned := clean_name(name)):
        raise InputError("A node needs a name.")
    return cleaned


def _pinned(network: Network) -> Floats:
    """The given positions, or else those of the picture, which would jump if it were laid out afresh."""
    return positions(network).round(4) if network.positions is None else network.positions


def _free_place(places: Floats, near: int | None) -> Floats:
    """The roomiest spot one step from the node ``near``, or from the rightmost node."""
    known = places[~np.isnan(places[:, 0])]
    if not len(known) or (near is not None and np.isnan(places[near, 0])):
        return np.full(2, np.nan)
    centre = known[known[:, 0].argmax()] if near is None else places[near]
    step = 0.6 * (np.ptp(known, axis=0).max() or 1) / math.sqrt(len(known) + 2)
    angles = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    spots = centre + step * np.column_stack([np.cos(angles), np.sin(angles)])
    crowding = (1 / (((spots[:, None] - known) ** 2).sum(axis=2) + 1e-9 * step**2) ** 2).sum(axis=1)
    return spots[crowding.argmin()]


def _rebuilt(
    problem: Problem,
    arcs: Iterable[tuple],
    labels: Sequence[Label],
    places: Floats | None,
    renamed: Mapping[str, Label] | None = None,
) -> Problem:
    geographic = problem.network.geographic
    if geographic and places is not None:
        places = np.clip(places, (-180, -90), (180, 90))
    network = Network.from_arcs(arcs, labels, places, geographic)
    kept = _by_name(network) if renamed is None else renamed
    requests = []
    for request in problem.requests:
        receivers = [kept[str(node)] for node in request.receivers if str(node) in kept]
        if receivers and str(request.sender) in kept:
            requests.append(Request(kept[str(request.sender)], receivers))
    return Problem(network, requests, problem.title, problem.description, problem.notes)
