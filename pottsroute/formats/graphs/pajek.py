"""Pajek's .net files.

networkx parses the links, one section at a time: given the whole file, it would take edges that follow arcs
for arcs, and merge namesakes.
"""

import re

from pottsroute.formats.graphs.steinlib import add_numbered_nodes, declared_count, node_number
from pottsroute.model import InputError
from pottsroute.model.importing.numbers import number
from pottsroute.model.importing.raw import RawNetwork, RawNode, point_of
from pottsroute.model.importing.words import caution, clean_name, shown

_SIGNATURE = re.compile(r"^[ \t]*\*vertices[ \t]+\d", re.IGNORECASE | re.MULTILINE)
_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")

Lines = list[tuple[str, list[str]]]


def recognises(start: str) -> bool:
    return bool(_SIGNATURE.search(start))


def parse(text: str) -> RawNetwork:
    import networkx as nx

    raw = RawNetwork("Pajek")
    for (place, (keyword, *rest)), *lines in _sections(text):
        keyword = keyword.lower()
        if keyword == "*network" and not raw.nodes:
            raw.title = " ".join(rest)
        elif keyword == "*vertices" and not raw.nodes:
            add_numbered_nodes(raw, declared_count(rest, place))
            for where, (id, *fields) in lines:
                point = point_of(fields[1], fields[2], downward=True) if len(fields) > 2 else None
                raw.nodes[node_number(raw, id, where)] = RawNode(clean_name("".join(fields[:1])), point)
        elif keyword in _LINKS:
            links = (_link(raw, fields, where) for where, fields in _as_links(keyword, lines))
            for tail, head, values in nx.parse_pajek(["*vertices 0", "*arcs", *links]).edges(data=True):
                raw.add_edge(tail, head, values, "edges" not in keyword, f"A link after {place.lower()}")
        else:
            raw.notes.append(caution(f"{place} starts {shown(keyword)}. The file was read up to there."))
            break
    return raw


def _sections(text: str) -> list[Lines]:
    sections: list[Lines] = []
    for count, line in enumerate(text.split("\n"), 1):
        fields = [field.strip('"') for field in re.findall(r'"[^"]*"|\S+', line)]
        if line.lstrip().startswith("*"):
            sections.append([])
        if sections and fields and not fields[0].startswith(("%", "#")):
            sections[-1].append((f"Line {count}", fields))
    return sections


def _as_links(keyword: str, lines: Lines) -> Lines:
    if keyword.endswith("list"):
        return [(place, [tail, head]) for place, (tail, *heads) in lines for head in heads]
    if keyword == "*matrix":
        cells = (
            (place, i, j, cell) for i, (place, row) in enumerate(lines, 1) for j, cell in enumerate(row, 1)
        )
        return [(place, [str(i), str(j), cell]) for place, i, j, cell in cells if number(cell) != 0]
    return lines


def _link(raw: RawNetwork, fields: list[str], place: str) -> str:
    """The line, checked: networkx would skip a short one, and drop a weight that it cannot read."""
    weight = fields[2:3] if len(fields) > 2 and not fields[2].isalpha() else []
    if len(fields) < 2 or (weight and number(weight[0]) is None):
        raise InputError(
            f"{place} is {shown(' '.join(fields))}, where Pajek has two nodes and perhaps a weight."
        )
    return " ".join(
        [*(node_number(raw, field, place) for field in fields[:2]), *(str(number(w)) for w in weight)]
    )
