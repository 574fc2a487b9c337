"""Graphviz's DOT, parsed by pydot. networkx's converter is not used: it drops subgraphs and defaults."""

import re
import threading
from collections.abc import Mapping
from itertools import product
from typing import Any

from pottsroute.model import InputError
from pottsroute.model.importing.raw import RawNetwork, RawNode
from pottsroute.model.importing.words import caution, clean_name

_COMMENT = r"//[^\n]*|#[^\n]*|/\*.*?\*/"
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_SIGNATURE = re.compile(
    rf"(?>\s+|{_COMMENT})*+(strict\s+)?(di)?graph\b\s*({_QUOTED}|[\w.]+)?(?>\s+|{_COMMENT})*+\{{",
    re.IGNORECASE | re.DOTALL,
)
# pydot needs seconds for a thousand edges, and twice as long for each subgraph around them.
_MOST_WORK = 400_000
_LOCK = threading.Lock()

Graph = Mapping[str, Any]


def recognises(start: str) -> bool:
    return bool(_SIGNATURE.match(start))


def parse(text: str) -> RawNetwork:
    from pydot.dot_parser import GraphParser
    from pyparsing import ParseBaseException

    _check_work(text)
    try:
        with _LOCK:
            graph, *others = GraphParser.parser.parse_string(text, parse_all=True)
    except ParseBaseException as error:
        raise InputError(
            f"Line {error.lineno}, column {error.column} cannot be parsed as Graphviz DOT."
        ) from None
    raw = RawNetwork("Graphviz DOT", title="" if graph.get_name() == "G" else _plain(graph.get_name()))
    if others:
        raw.notes.append(caution(f"The file holds {len(others) + 1} graphs. Only the first was read."))
    _read(raw, graph.obj_dict, {}, graph.get_type().lower() == "digraph")
    if graph.obj_dict.get("strict") or re.match(r"(?is)(?>\s+|" + _COMMENT + ")*+strict", text):
        ends = ((e.source, e.target) if e.directed else frozenset((e.source, e.target)) for e in raw.edges)
        raw.edges = list(dict(zip(ends, raw.edges, strict=True)).values())
    return raw


def _check_work(text: str) -> None:
    depth = work = 0
    for piece in re.split(
        "([{}])", re.sub(f"{_QUOTED}|{_COMMENT}", "_", text[: 10 * _MOST_WORK], flags=re.DOTALL)
    ):
        depth = max(depth + (piece == "{") - (piece == "}"), 0)
        work += len(piece.strip()) * 2 ** max(depth - 1, 0)
        if work > _MOST_WORK or len(text) > 10 * _MOST_WORK:
            raise InputError(
                "This Graphviz file is too large, or its subgraphs too deeply nested. "
                "Convert it to GML with gv2gml."
            )


def _read(raw: RawNetwork, graph: Graph, defaults: dict[str, str], directed: bool) -> list[str]:
    """Add the statements in their order. Returns the nodes named, which a subgraph stands for in an edge."""
    groups = (group for kind in ("nodes", "edges", "subgraphs") for group in graph[kind].values())
    named: list[str] = []

    def nodes_of(end: str | Graph) -> list[str]:
        if not isinstance(end, str):
            return _read(raw, end, defaults, directed)
        # A colon outside quotes starts the name of a port.
        id = _plain(re.sub(rf"^({_QUOTED}|[^:]*):.*", r"\1", end) if not re.fullmatch(_QUOTED, end) else end)
        if id not in raw.nodes:
            raw.add_node(id, RawNode(), "A node")
        return [id]

    for item in sorted((item for group in groups for item in group), key=lambda item: item["sequence"]):
        values = {_plain(name): _plain(value) for name, value in item["attributes"].items()}
        if item["type"] == "edge":
            tails, heads = map(nodes_of, item["points"])
            named += tails + heads
            values = defaults | values
            way = values.pop("dir", "forward" if directed else "none")
            values = {"edge label" if name == "label" else name: value for name, value in values.items()}
            for ends in product(tails, heads):
                tail, head = ends[::-1] if way == "back" else ends
                raw.add_edge(tail, head, values, way in ("forward", "back"), f"Edge {len(raw.edges) + 1}")
        elif item["type"] != "node":
            named += nodes_of(item)
        elif item["name"].lower() == "edge":
            defaults = defaults | values
        elif item["name"].lower() not in ("node", "graph"):
            named += nodes_of(item["name"])
            known, given = raw.nodes[named[-1]], RawNode.from_attributes(values)
            label = "" if given.label == r"\N" else clean_name(re.sub(r"\\[nlr]", " ", given.label))
            raw.nodes[named[-1]] = RawNode(
                label or known.label, given.point or known.point, given.globe or known.globe
            )
    return list(dict.fromkeys(named))


def _plain(word: object) -> str:
    text = "" if word is None else str(word)
    if text.startswith("<") and text.endswith(">"):
        return clean_name(re.sub(r"<[^<>]*>", " ", text[1:-1]))
    return clean_name(text[1:-1].replace('\\"', '"') if re.fullmatch(_QUOTED, text, re.DOTALL) else text)
