"""GML, as the Topology Zoo, igraph, Gephi, yEd and networkx write it.

networkx's reader is not used: it refuses repeated labels, undeclared parallel edges and text beyond ASCII.
"""

import html
import re
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from pottsroute.formats.limits import check_nesting
from pottsroute.model import InputError
from pottsroute.model.importing.raw import RawNetwork, RawNode, is_true, point_of
from pottsroute.model.importing.words import caution, shown

_TOKEN = re.compile(r'#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,10};")


@dataclass(slots=True)
class _Block:
    line: int
    entries: list[tuple[str, Any]] = field(default_factory=list)

    def blocks(self, key: str) -> list["_Block"]:
        return [value for name, value in self.entries if name.lower() == key and isinstance(value, _Block)]

    def values(self) -> dict[str, Any]:
        """The plain values. A repeated key gives a list, which is how networkx stores a position."""
        lists: dict[str, list[str]] = {}
        for name, value in self.entries:
            if not isinstance(value, _Block):
                lists.setdefault(name, []).append(value)
        return {
            name: listed if len(set(listed)) > 1 or name == "pos" else listed[0]
            for name, listed in lists.items()
        }

    def get(self, key: str) -> str | None:
        return next((v for name, v in self.entries if name.lower() == key and isinstance(v, str)), None)


def recognises(start: str) -> bool:
    """Whether "graph [" comes first, or after a few entries such as Creator and Version."""
    tokens = (match[0].lower() for match in islice(_TOKEN.finditer(start), 500) if match[0][0] != "#")
    for key, value in zip(tokens, tokens, strict=False):
        if value == "[" or not key.isidentifier():
            return key == "graph"
    return False


def parse(text: str) -> RawNetwork:
    raw = RawNetwork("GML")
    document = _document(text)
    graphs = document.blocks("graph")
    if not graphs:
        raise InputError("The GML has no 'graph [ ... ]'.")
    if len(graphs) > 1:
        raw.notes.append(caution(f"The file holds {len(graphs)} graphs. Only the first was read."))
    graph = graphs[0]
    by_yed = "yfiles" in (document.get("creator") or "").lower()
    for block in graph.blocks("node"):
        node = RawNode.from_attributes(block.values())
        for graphics in block.blocks("graphics"):
            node.point = point_of(graphics.get("x"), graphics.get("y"), by_yed) or node.point
        raw.add_node(block.get("id"), node, f"The node on line {block.line}")
    directed = is_true(graph.get("directed"))
    for block in graph.blocks("edge"):
        _read_edge(raw, block, directed, by_yed)
    raw.describe(graph.values())
    return raw


def _read_edge(raw: RawNetwork, block: _Block, directed: bool, by_yed: bool) -> None:
    values = {name: v for name, v in block.values().items() if name.lower() not in ("source", "target")}
    ends, drawn = [block.get("source"), block.get("target")], block.blocks("labelgraphics")
    if by_yed or drawn:
        values["edge label"] = values.pop("label", None) or next((label.get("text") for label in drawn), None)
    if own := block.get("directed"):
        directed = is_true(own)
    # As in its GraphML, what yEd's user drew shows in the arrowheads.
    for graphics in block.blocks("graphics") if by_yed else ():
        backward, forward = (
            graphics.get(f"{end}arrow") not in (None, "none") or graphics.get("arrow") in (side, "both")
            for end, side in (("source", "first"), ("target", "last"))
        )
        directed = backward != forward
        if backward and not forward:
            ends.reverse()
    raw.add_edge(ends[0], ends[1], values, directed, f"Line {block.line}")


def _document(text: str) -> _Block:
    open_blocks, key = [_Block(1)], None
    line, counted_to = 1, 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        line, counted_to = line + text.count("\n", counted_to, match.start()), match.start()
        if token[0] == "#" and (key is None or not re.fullmatch("#[0-9A-Fa-f]{6}", token)):
            continue
        if key is None:
            if token == "]" and len(open_blocks) > 1:
                open_blocks.pop()
            elif token[0] in '[]"':
                raise InputError(f"Line {line} has {shown(token)} where GML needs a key.")
            else:
                key = token
            continue
        if token == "]" or (token[0] == '"' and (len(token) == 1 or token[-1] != '"')):
            raise InputError(f"Line {line}: the key {shown(key)} has no value, or its quote is not closed.")
        if key.lower() in ("id", "source", "target") and re.fullmatch(r"[+-]?[0-9]{1,30}", token):
            token = str(int(token))
        value = _Block(line) if token == "[" else _plain(token)
        open_blocks[-1].entries.append((key, value))
        key = None
        if isinstance(value, _Block):
            open_blocks.append(value)
            check_nesting(len(open_blocks))
    if len(open_blocks) > 1:
        raise InputError(f"The '[' on line {open_blocks[-1].line} is not closed. The file may be cut short.")
    return open_blocks[0]


def _plain(token: str) -> str:
    if token[0] == '"':
        return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
    # igraph writes NaN where an edge lacks an attribute that others have.
    return "" if token.lower() == "nan" else token
