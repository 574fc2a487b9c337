"""Node-link JSON, as networkx and D3 write it, with its edges under "links" or "edges"."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from pottsroute.formats.native import FORMAT
from pottsroute.model import InputError
from pottsroute.model.importing.geometry import distances
from pottsroute.model.importing.numbers import number
from pottsroute.model.importing.raw import RawNetwork, RawNode, is_true, on_globe
from pottsroute.model.importing.words import caution, clean_name
from pottsroute.model.limits import check_size

_END_KEYS = (("source", "target"), ("from", "to"), ("src", "dst"))


def recognises(document: Any) -> bool:
    return any(isinstance(member(document, key), list) for key in ("links", "edges"))


def member(entry: Any, key: str) -> Any:
    """The value of a key in any letter case, or None, also if the entry is no JSON object."""
    if not isinstance(entry, Mapping):
        return None
    if key in entry:
        return entry[key]
    return next((value for name, value in entry.items() if name.strip().lower() == key), None)


def stated_direction(document: Any) -> bool | None:
    said = member(document, "directed")
    if said is None and (kind := member(member(document, "options"), "type")) in ("directed", "undirected"):
        return kind == "directed"
    return None if said is None else is_true(said)


def parse(document: Mapping[str, Any]) -> RawNetwork:
    raw = RawNetwork("node-link JSON")
    nodes = member(document, "nodes") or []
    lists = {key: found for key in ("links", "edges") if isinstance(found := member(document, key), list)}
    if isinstance(nodes, Mapping):
        nodes = [{"id": id, **(entry if isinstance(entry, Mapping) else {})} for id, entry in nodes.items()]
    if not isinstance(nodes, list):
        raise InputError('"nodes" must be a list.')
    check_size(len(nodes), sum(map(len, lists.values())))
    # Early D3 files give nodes no ids, and their edges name them by position or by name.
    positions = []
    nodes = list(map(_flat, nodes))
    for index, entry in enumerate(nodes):
        node = RawNode.from_attributes(entry) if isinstance(entry, Mapping) else RawNode()
        id = _own_id(entry)
        positions.append(_id(index if id is None else id))
        raw.add_node(positions[-1], node, f'Entry {index + 1} of "nodes"')
    by_position = bool(nodes) and not any(
        isinstance(entry, Mapping) and type(_own_id(entry)) is int for entry in nodes
    )
    by_name = {node.label: id for id, node in raw.nodes.items()}

    def end(value: Any) -> str:
        id = _id(_own_id(value))
        if id in raw.nodes or not id:
            return id
        if by_position and type(value) is int and 0 <= value < len(nodes):
            return positions[value]
        return by_name.get(id, id)

    directed = stated_direction(document)
    mixed = member(member(document, "options"), "type") == "mixed"
    for key, edges in lists.items():
        for index, entry in enumerate(edges, 1):
            place = f'Entry {index} of "{key}"'
            source, target, values = _edge(_flat(entry), place)
            # In graphology's mixed graphs an edge is one-way unless it says otherwise.
            one_way = not is_true(values.pop("undirected", False)) if mixed else directed
            raw.add_edge(end(source), end(target), values, one_way, place)
    for key in ("arcs", "requests"):
        if member(document, key):
            raw.notes.append(
                caution(f'The "{key}" were not read. They need "format": "{FORMAT}" and "version": 1.')
            )
    about = member(document, "graph")
    if isinstance(about, Mapping):
        raw.describe(about)
        _read_demands(raw, about.get("demands"))
    if _lengths_are_great_circles(raw):
        raw.make_geographic()
    return raw


def _flat(entry: Any) -> Any:
    """The entry with the attributes that graphology and its relatives keep one level down."""
    if not isinstance(entry, Mapping):
        return entry
    inner = (entry.get(key) for key in ("attributes", "data", "properties", "metadata", "value"))
    return {name: value for part in inner if isinstance(part, Mapping) for name, value in part.items()} | {
        name: value for name, value in entry.items() if not isinstance(value, Mapping) or name != "value"
    }


def _own_id(entry: Any) -> Any:
    if not isinstance(entry, Mapping):
        return entry
    keys = ("key", "id") if "attributes" in entry else ("id", "key")
    return next((id for key in keys if (id := member(entry, key)) is not None), None)


def _id(value: Any) -> str:
    """networkx writes a tuple, such as a grid's (0, 1), as a list."""
    return clean_name(tuple(value) if isinstance(value, list) else value)


def _edge(entry: Any, place: str) -> tuple[Any, Any, dict[str, Any]]:
    if not isinstance(entry, Mapping):
        raise InputError(f'{place} must be an object with "source" and "target".')
    keys = next((pair for pair in _END_KEYS if member(entry, pair[0]) is not None), _END_KEYS[0])
    values = {name: value for name, value in entry.items() if name.strip().lower() not in keys}
    return member(entry, keys[0]), member(entry, keys[1]), values


def _read_demands(raw: RawNetwork, demands: Any) -> None:
    """TopoHub keeps SNDlib's demands as {source: {target: volume}}."""
    if not demands:
        return
    if not isinstance(demands, Mapping) or not all(isinstance(row, Mapping) for row in demands.values()):
        raw.notes.append('The "demands" were not read: they are not in the form {source: {target: volume}}.')
        return
    for source, row in demands.items():
        for target, value in row.items():
            raw.add_demand(source, [target], value, f"The entry {source:.60} → {target:.60}")


def _lengths_are_great_circles(raw: RawNetwork) -> bool:
    """TopoHub does not say that its positions are longitudes and latitudes, but its "dist" proves it."""
    points = {id: node.point for id, node in raw.nodes.items() if node.point}
    edges = [edge for edge in raw.edges[:200] if edge.source in points and edge.target in points]
    if not edges or not all(map(on_globe, points.values())):
        return False
    places = np.array([points[id] for edge in edges for id in (edge.source, edge.target)])
    computed = distances(places, True, np.arange(len(places)).reshape(-1, 2)).sum()
    given = sum(number(edge.values.get("dist")) or 0 for edge in edges)
    return given > 0 and math.isclose(given, computed, rel_tol=0.1)
