"""Cytoscape's JSON (.cyjs), and the element lists of Cytoscape.js."""

from collections.abc import Mapping
from typing import Any

from pottsroute.formats.graphs.node_link import member, stated_direction
from pottsroute.model import InputError
from pottsroute.model.importing.raw import RawNetwork, RawNode, point_of


def recognises(document: Any) -> bool:
    if member(document, "elements") is not None:
        return True
    listed = document if isinstance(document, list) else member(document, "nodes")
    return isinstance(listed, list) and bool(listed) and member(member(listed[0], "data"), "id") is not None


def parse(document: Any) -> RawNetwork:
    raw = RawNetwork("Cytoscape JSON")
    elements = member(document, "elements")
    elements = document if elements is None else elements
    lists = {"elements": elements}
    if isinstance(elements, Mapping):
        lists = {key: member(elements, key) or [] for key in ("nodes", "edges")}
    directed = stated_direction(document)
    for key, entries in lists.items():
        if not isinstance(entries, list):
            raise InputError(f'"{key}" must be a list.')
        for index, entry in enumerate(entries, 1):
            place, data = f'Entry {index} of "{key}"', member(entry, "data")
            if not isinstance(data, Mapping):
                raise InputError(f'{place} has no "data".')
            if key == "edges" or (key == "elements" and member(data, "source") is not None):
                values = {name: v for name, v in data.items() if name.lower() not in ("source", "target")}
                raw.add_edge(member(data, "source"), member(data, "target"), values, directed, place)
            else:
                node, position = RawNode.from_attributes(data), member(entry, "position")
                drawn = point_of(member(position, "x"), member(position, "y"), downward=True)
                node.point = drawn or node.point
                raw.add_node(member(data, "id"), node, place)
    if isinstance(about := member(document, "data"), Mapping):
        raw.describe(about)
    return raw
