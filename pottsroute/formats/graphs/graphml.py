"""GraphML, with yEd's labels, positions and groups.

networkx writes it. Its reader is not used: it expands entities, and stops at one badly typed attribute.
"""

import io
import json
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from pottsroute.formats.native import (
    VERSION,
    check_version,
    requests_from_list,
    requests_to_list,
    version_for,
)
from pottsroute.formats.text.json_text import parse_json
from pottsroute.formats.text.xml_text import Element
from pottsroute.model import InputError, Problem, Request
from pottsroute.model.importing.raw import Demand, RawNetwork, RawNode, is_true, point_of
from pottsroute.model.importing.words import caution, clean_name, shown
from pottsroute.model.words import counted

# GraphML has no place for requests, so they travel as JSON in an attribute of the graph.
_REQUESTS, _VERSION_KEY = "pottsroute_requests", "pottsroute_version"


def parse(root: Element) -> RawNetwork:
    raw = RawNetwork("GraphML")
    graphs = root.all("graph")
    if not graphs:
        raise InputError("The GraphML has no <graph> element.")
    if len(graphs) > 1:
        raw.notes.append(caution(f"The file holds {len(graphs)} graphs. Only the first was read."))
    keys = _Keys(root)
    _read_graph(raw, graphs[0], keys, None)
    if groups := sum(bool(node.all("graph")) for node in graphs[0].below("node")):
        raw.notes.append(f"Nested graphs were flattened, and {counted(groups, 'group')} kept as plain nodes.")
    if hyperedges := sum(1 for _ in graphs[0].below("hyperedge")):
        raw.notes.append(
            caution(f"Left out {counted(hyperedges, 'hyperedge')}: an arc joins exactly two nodes.")
        )
    if inside := sum(bool(edge.all("graph")) for edge in graphs[0].below("edge")):
        raw.notes.append(
            caution(f"The graphs nested in {counted(inside, 'edge')} were added to the network.")
        )
    about = keys.values(graphs[0])
    raw.describe(about)
    if _VERSION_KEY in about:
        raw.has_volumes = check_version(about[_VERSION_KEY], VERSION) > 1
    for number, request in enumerate(requests_from_list(parse_json(about.get(_REQUESTS) or "[]"), []), 1):
        sender, *receivers = ends = [clean_name(node) for node in (request.sender, *request.receivers)]
        for node in ends:
            raw.check_known(node, f"Request {number}")
        raw.requests.append(Demand(sender, tuple(receivers), request.volume))
    return raw


def to_graphml(
    problem: Problem,
    node_values: Sequence[Mapping[str, Any]] = (),
    arc_values: Sequence[Mapping[str, Any]] = (),
) -> bytes:
    """The whole problem, with any further attributes of its nodes and arcs, in the network's order.

    An unlimited capacity is left out, as networkx expects.
    """
    import networkx as nx

    network = problem.network
    requests = [
        Request(clean_name(r.sender), map(clean_name, r.receivers), r.volume) for r in problem.requests
    ]
    graph = nx.DiGraph()
    graph.graph[_VERSION_KEY] = version_for(problem)
    graph.graph[_REQUESTS] = json.dumps(requests_to_list(requests), ensure_ascii=False)
    for key, text in (("name", problem.title), ("description", problem.description)):
        if text:
            graph.graph[key] = re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\ud800-\udfff]", "", text)
    names = [clean_name(name) for name in network.names]
    graph.add_nodes_from(names)
    if network.positions is not None:
        axes = ("Longitude", "Latitude") if network.geographic else ("x", "y")
        for name, place in zip(names, network.positions.tolist(), strict=True):
            if not math.isnan(sum(place)):
                graph.nodes[name].update(zip(axes, place, strict=True))
    # networkx would declare one key for the whole numbers and another for the fractions.
    whole = version_for(problem) == 1
    for tail, head, cost, capacity in network.arcs():
        limit = {} if math.isinf(capacity) else {"capacity": capacity if whole else float(capacity)}
        graph.add_edge(clean_name(str(tail)), clean_name(str(head)), cost=cost, **limit)
    for name, values in zip(names, node_values, strict=False):
        graph.nodes[name].update(values)
    for tail, head, values in zip(network.tails, network.heads, arc_values, strict=False):
        graph.edges[names[tail], names[head]].update(values)
    buffer = io.BytesIO()
    nx.write_graphml_xml(graph, buffer, named_key_ids=True)
    return buffer.getvalue()


class _Keys:
    """The names and defaults that <key> elements give to <data> elements."""

    def __init__(self, root: Element) -> None:
        self._names = {key.get("id"): key.get("attr.name") or key.get("id") for key in root.all("key")}
        self._defaults = {
            tag: {
                self._names[key.get("id")]: key.text_of("default")
                for key in root.all("key")
                if key.get("for").lower() in (tag, "all", "") and key.text_of("default")
            }
            for tag in ("graph", "node", "edge")
        }

    def values(self, element: Element) -> dict[str, Any]:
        given = {self._names.get(d.get("key"), d.get("key")): d.text for d in element.all("data") if d.text}
        return self._defaults[element.tag] | given


def _read_graph(raw: RawNetwork, graph: Element, keys: _Keys, outer: bool | None) -> None:
    default = graph.get("edgedefault").lower()
    if default not in ("directed", "undirected", ""):
        raise InputError(f"{graph.place} has edgedefault={shown(default)}. Write directed or undirected.")
    directed = default == "directed" if default else outer
    for element in graph.children:
        if element.tag == "node":
            raw.add_node(element.get("id"), _node(element, keys), f"The node on line {element.line}")
        elif element.tag == "edge":
            _read_edge(raw, element, keys, directed)
        for inner in element.all("graph"):
            _read_graph(raw, inner, keys, directed)


def _node(element: Element, keys: _Keys) -> RawNode:
    node = RawNode.from_attributes(keys.values(element))
    for data in element.all("data"):
        node.label = node.label or clean_name(data.text_of("nodelabel") or data.text_of("label.text"))
        box = next(data.below("geometry"), None)
        corner = point_of(box.get("x"), box.get("y"), downward=True) if box else None
        if box and corner and not node.point:
            width, height = point_of(box.get("width"), box.get("height")) or (0, 0)
            node.point = corner[0] + width / 2, corner[1] - height / 2
    return node


def _read_edge(raw: RawNetwork, element: Element, keys: _Keys, directed: bool | None) -> None:
    values, ends = keys.values(element), [element.get("source"), element.get("target")]
    if label := next(filter(None, (data.text_of("edgelabel") for data in element.all("data"))), ""):
        values.setdefault("edge label", label)
    if element.get("directed"):
        directed = is_true(element.get("directed"))
    # yEd calls every graph directed. What its user drew shows in the arrowheads.
    if arrows := next(element.below("arrows"), None):
        backward, forward = (arrows.get(end) not in ("none", "") for end in ("source", "target"))
        directed = backward != forward
        if backward and not forward:
            ends.reverse()
    raw.add_edge(ends[0], ends[1], values, directed, element.place)
