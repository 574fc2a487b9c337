"""Changes to a problem's network. Each returns a new problem, and names nodes by their text."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice
from string import ascii_uppercase

import numpy as np

from pottsroute.model import InputError, Label, Network, Problem, Request
from pottsroute.model.arrays import Floats
from pottsroute.model.errors import suggestion
from pottsroute.model.importing.words import clean_name
from pottsroute.solve.failures import link_arcs
from pottsroute.viz.editor import blank_network, is_blank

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


def node_positions(network: Network) -> Floats:
    return np.full((network.node_count, 2), np.nan) if network.positions is None else network.positions


def unused_names(network: Network, amount: int) -> list[str]:
    """Names for new nodes: numbers among numbers, and otherwise letters first."""
    taken = set() if is_blank(network) else set(network.names)
    if taken and all(name.isdigit() for name in taken):
        names: Iterable[str] = map(str, count(len(taken)))
    else:
        names = chain(ascii_uppercase, (f"N{number}" for number in count(1)))
    return list(islice((name for name in names if name not in taken), amount))


def add_link(problem: Problem, first: str, second: str) -> Problem:
    """Link two nodes both ways, with a middling cost and capacity. An arc that is there keeps its own."""
    network, usual = problem.network, (1.0, 1.0)
    if network.arc_count:
        cost, capacity = (np.sort(of)[(len(of) - 1) // 2] for of in (network.costs, network.capacities))
        usual = float(f"{cost:.3g}"), float(capacity) or 1.0
    forward, back = arc_values(network, first, second), arc_values(network, second, first)
    return set_link(problem, first, second, forward or back or usual, back or forward or usual)


def set_link(
    problem: Problem, first: str, second: str, forward: Values | None, back: Values | None
) -> Problem:
    """Add, change or remove the arcs between two nodes. None means no arc in that direction."""
    network = problem.network
    tail, head = (network.labels[network.index(name)] for name in (first, second))
    arcs = [arc for arc in network.arcs() if {arc[0], arc[1]} != {tail, head}]
    arcs += [(*ends, *values) for ends, values in (((tail, head), forward), ((head, tail), back)) if values]
    return _rebuilt(problem, arcs, network.labels, network.positions)


def remove_links(problem: Problem, links: Iterable[Link]) -> Problem:
    network = problem.network
    gone = set(link_arcs(network, links))
    arcs = [arc for number, arc in enumerate(network.arcs()) if number not in gone]
    return _rebuilt(problem, arcs, network.labels, network.positions)


def add_node(problem: Problem, name: str, position: Floats) -> Problem:
    network, name = problem.network, _checked_name(name)
    if is_blank(network):
        return _rebuilt(problem, [], [name], np.array([position]))
    if name in network.names:
        raise InputError(f"There is a node named {name!r} already.")
    places = np.vstack([node_positions(network), position])
    return _rebuilt(problem, network.arcs(), (*network.labels, name), places)


def move_node(problem: Problem, name: str, position: Floats) -> Problem:
    network = problem.network
    places = node_positions(network).copy()
    places[network.index(name)] = position
    return _rebuilt(problem, network.arcs(), network.labels, places)


def remove_node(problem: Problem, name: str) -> Problem:
    """Remove a node with its links. Requests lose it too, and go if they are left without an end."""
    network = problem.network
    number = network.index(name)
    if network.node_count == 1:
        return Problem(blank_network(), (), problem.title)
    labels = [label for label in network.labels if str(label) != name]
    arcs = [arc for arc in network.arcs() if name not in (str(arc[0]), str(arc[1]))]
    return _rebuilt(problem, arcs, labels, np.delete(node_positions(network), number, axis=0))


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
        if known[ends[0]] == known[ends[1]]:
            raise InputError(f"{place} joins a node to itself. Remove it: no route can use it.")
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
            requests.append(Request(kept[str(request.sender)], receivers, request.volume))
    return Problem(network, requests, problem.title, problem.description, problem.notes)
