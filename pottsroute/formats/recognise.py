"""Telling a file's format from its content, and parsing it with the right reader."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain
from pathlib import PurePath
from typing import Any

from pottsroute.formats import foreign, native
from pottsroute.formats.graphs import (
    cytoscape,
    dimacs,
    dot,
    gexf,
    gml,
    graphml,
    matrix_market,
    net2plan,
    node_link,
    pajek,
    repetita,
    sndlib,
    steinlib,
    tntp,
)
from pottsroute.formats.tables import edge_list, layouts, matrix
from pottsroute.formats.tables.delimited import read_table
from pottsroute.formats.tables.ends import Doubt
from pottsroute.formats.tables.header import has_known_header
from pottsroute.formats.tables.table import Table
from pottsroute.formats.tables.workbook import read_sheets
from pottsroute.formats.text.decode import UnknownEncodingError, decode
from pottsroute.formats.text.json_text import parse_json
from pottsroute.formats.text.xml_text import Element, parse_xml
from pottsroute.model import InputError, Problem
from pottsroute.model.importing.columns import named_column
from pottsroute.model.importing.options import ReadOptions
from pottsroute.model.importing.raw import RawNetwork
from pottsroute.model.importing.words import caution, key_of, shown
from pottsroute.model.words import some

_ZIP = b"PK\x03\x04"
_XML = re.compile(r"\s*<(\?xml|!--|!doctype|html|(\w+:)?(graphml|gexf|network|osm|kml)\b)", re.IGNORECASE)
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[\[\]{"])')
# The formats of plain text, in the order in which they are tried. Each has ``recognises`` and ``parse``.
_READERS: dict[str, Any] = {
    "mtx": matrix_market,
    "pajek": pajek,
    "dot": dot,
    "stp": steinlib,
    "sndlib": sndlib,
    "repetita": repetita,
    "tntp": tntp,
    "gml": gml,
    "dimacs": dimacs,
}
# Text that shows no format is a table, unless its extension promises more: then that reader names the fault.
_PROMISED = {
    ".json": "json",
    ".cyjs": "json",
    ".graphml": "xml",
    ".gexf": "xml",
    ".xml": "xml",
    ".gml": "gml",
}
_PROMISED |= {".stp": "stp", ".gr": "stp", ".dot": "dot", ".gv": "dot"}


@dataclass
class Parsed:
    """A finished problem (from the project's own JSON) or raw records, and what else a workbook holds."""

    content: Problem | RawNetwork
    notes: list[str]
    sheets: list[str] = field(default_factory=list)
    requests: Table | None = None


def parse(data: bytes, name: str, options: ReadOptions) -> Parsed:
    data = foreign.unpacked(data)
    if data.startswith(_ZIP) or options.format == "xlsx":
        return _parse_workbook(*read_sheets(data), options)
    notes: list[str] = []
    try:
        content = _parse_text(decode(data, options.encoding, notes), name, options)
    except UnknownEncodingError as error:
        content = _despite_encoding(data, name, options, error)
        notes.append("The file's encoding could not be told. That affects no node's name.")
    if options.sheet:
        notes.append("The option sheet has no effect: the file is not a workbook.")
    if (options.source or options.target) and not (isinstance(content, RawNetwork) and content.headings):
        notes.append("The options source and target have no effect: the file is not an edge list.")
    return Parsed(content, notes)


def parse_requests(data: bytes, encoding: str | None) -> Table | Problem | RawNetwork:
    """The content of a file of requests: a table, or a file of a known format that has demands."""
    data = foreign.unpacked(data)
    if data.startswith(_ZIP):
        sheets, _ = read_sheets(data)
        name = _requests_sheet(sheets) or next(iter(sheets))
        if len(sheets) > 1:
            sheets[name].has_siblings = True
            sheets[name].notes.append(f"The requests come from the sheet {shown(name)}.")
        return sheets[name]
    notes: list[str] = []
    text = decode(data, encoding, notes)
    if _format_of(text, "") != "table":
        return _parse_text(text, "", ReadOptions(volumes=True))
    table = read_table(text)
    table.notes += notes
    return table


def _format_of(text: str, name: str) -> str:
    start = text[:100_000].replace("\xa0", " ")
    if _XML.match(start) or _JSON.match(start):
        return "xml" if _XML.match(start) else "json"
    if format := next((format for format, reader in _READERS.items() if reader.recognises(start)), None):
        return format
    foreign.check_text(start)
    promised = _PROMISED.get(PurePath(name.lower().removesuffix(".gz")).suffix)
    if promised and (start.lstrip()[:1] in ("<", "{", "[") or not _is_network_table(start)):
        return promised
    return "table"


def _is_network_table(start: str) -> bool:
    try:
        table = read_table(start.rpartition("\n")[0] or start)
    except InputError:
        return False
    widths = {len(row.cells) for row in table.rows}
    regular = len(table.rows) > 1 and len(widths) == 1 and widths != {1}
    return regular or _is_likely(table)


def _despite_encoding(data: bytes, name: str, options: ReadOptions, error: InputError) -> RawNetwork:
    """The network, if all that cannot be decoded lies in comments and other text that does not matter."""
    with suppress(InputError):
        raw = _parse_text(decode(data.decode("ascii", "replace").encode(), None, []), name, options)
        if isinstance(raw, RawNetwork):
            ends = (edge.source + edge.target for edge in raw.edges)
            names = (id + node.label for id, node in raw.nodes.items())
            if not any("\ufffd" in text for text in chain(names, ends, raw.columns())):
                return raw
    raise error


def _parse_text(text: str, name: str, options: ReadOptions) -> Problem | RawNetwork:
    format = options.format or _format_of(text, name)
    if format == "json":
        return _from_json(parse_json(text))
    volumes = bool(options.volumes)
    if format in ("xml", "graphml", "gexf", "net2plan") or (format == "sndlib" and _XML.match(text)):
        return _from_xml(parse_xml(text), volumes)
    if format in ("sndlib", "repetita"):
        return _READERS[format].parse(text, volumes)
    return _READERS[format].parse(text) if format in _READERS else _from_table(read_table(text), options)


def _from_xml(root: Element, volumes: bool) -> RawNetwork:
    if root.tag == "network":
        return net2plan.parse(root) if net2plan.recognises(root) else sndlib.parse_xml(root, volumes)
    if root.tag in ("graphml", "gexf"):
        return graphml.parse(root) if root.tag == "graphml" else gexf.parse(root)
    raise foreign.xml_refusal(root.tag)


def _from_json(document: Any) -> Problem | RawNetwork:
    if native.recognises(document):
        return native.problem_from_dict(document)
    if cytoscape.recognises(document):
        return cytoscape.parse(document)
    if node_link.recognises(document):
        return node_link.parse(document)
    if isinstance(document, list) and document and node_link.member(document[0], "source") is not None:
        return node_link.parse({"edges": document})
    if node_link.recognises(inner := node_link.member(document, "graph")):
        return node_link.parse(inner)
    raise foreign.json_refusal(document, native.FORMAT)


def _from_table(table: Table, options: ReadOptions) -> RawNetwork:
    undecided = not (
        options.format in ("csv", "adjacency")
        or options.source
        or options.header is not None
        or has_known_header(table)
    )
    if options.format == "adjacency" or (
        undecided and options.missing_cost is None and layouts.is_adjacency(table)
    ):
        return layouts.parse_adjacency(table)
    if options.format == "matrix" or (undecided and matrix.recognises(table)):
        return matrix.parse(table)
    return edge_list.parse(table, options)


def _requests_sheet(sheets: dict[str, Table]) -> str | None:
    return next((name for name in sheets if key_of(name) in ("request", "requests")), None)


def _parse_workbook(sheets: dict[str, Table], hidden: list[str], options: ReadOptions) -> Parsed:
    requests = _requests_sheet(sheets) if len(sheets) > 1 else None
    names = [name for name in sheets if name != requests]
    if options.sheet:
        chosen = named_column(options.sheet, names, "sheet", "sheet")
    else:
        visible = [
            n for n in names if n not in hidden and any(row.filled > 1 for row in sheets[n].rows)
        ] or names
        chosen = next(
            (n for n in visible if _is_likely(sheets[n])), max(visible, key=lambda n: len(sheets[n].rows))
        )
    notes = []
    if others := [shown(name) + " (hidden)" * (name in hidden) for name in names if name != chosen]:
        kind = "hidden sheet" if chosen in hidden else "sheet"
        note = f"The network comes from the {kind} {shown(chosen)}. Not read: {some(others)}."
        notes.append(note if options.sheet else caution(note))
    return Parsed(_from_table(sheets[chosen], options), notes, names, sheets[requests] if requests else None)


def _is_likely(table: Table) -> bool:
    try:
        return has_known_header(table) or matrix.recognises(table)
    except Doubt:
        return True
