"""Telling a file's format from its content, and parsing it with the right reader."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from pathlib import PurePath
from typing import Any

from pottsroute.formats import native
from pottsroute.formats.graphs import (
    cytoscape,
    dimacs,
    gexf,
    gml,
    graphml,
    net2plan,
    node_link,
    repetita,
    sndlib,
    steinlib,
    tntp,
)
from pottsroute.formats.importing.columns import named_column
from pottsroute.formats.importing.decode import UnknownEncodingError, decode
from pottsroute.formats.importing.json_text import parse_json
from pottsroute.formats.importing.raw import RawNetwork
from pottsroute.formats.importing.words import key_of, shown
from pottsroute.formats.importing.xml_text import Element, parse_xml
from pottsroute.formats.limits import check_file_size
from pottsroute.formats.options import ReadOptions
from pottsroute.formats.tables import edge_list, matrix
from pottsroute.formats.tables.delimited import read_table
from pottsroute.formats.tables.header import has_known_header
from pottsroute.formats.tables.table import Table
from pottsroute.formats.tables.workbook import read_sheets
from pottsroute.model import InputError, Problem
from pottsroute.model.words import some

_ZIP = b"PK\x03\x04"
_UNREADABLE = (
    (b"\xd0\xcf\x11\xe0", "This is an old .xls workbook, or an encrypted one. Save it as .xlsx or CSV."),
    ((b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ", b"7z\xbc\xaf"), "This file is compressed. Unpack it first."),
    (b"%PDF-", "This is a PDF, not a network. Export the network as CSV, GraphML or JSON."),
)
_XML = re.compile(r"\s*<(\?xml|!--|!doctype|html|(\w+:)?(graphml|gexf|network)\b)", re.IGNORECASE)
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[\[\]{"])')
_OTHER_GRAPHS = re.compile(
    r"\s*(\*(vertices|network)\b|(strict\s+)?(di)?graph\s[^\[\n]{0,80}\{)", re.IGNORECASE
)
# Text that shows no format is a table, unless its extension promises more: then that reader names the fault.
_PROMISED = {
    ".json": "json",
    ".cyjs": "json",
    ".graphml": "xml",
    ".gexf": "xml",
    ".xml": "xml",
    ".gml": "gml",
}
_PROMISED |= {".stp": "stp", ".gr": "stp"}


@dataclass
class Parsed:
    """A finished problem (from the project's own JSON) or raw records, and what else a workbook holds."""

    content: Problem | RawNetwork
    notes: list[str]
    sheets: list[str] = field(default_factory=list)
    requests: Table | None = None


def parse(data: bytes, name: str, options: ReadOptions) -> Parsed:
    _check_readable(data)
    if data.startswith(_ZIP) or options.format == "xlsx":
        return _parse_workbook(read_sheets(data), options)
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
    _check_readable(data)
    if data.startswith(_ZIP):
        sheets = read_sheets(data)
        name = _requests_sheet(sheets) or next(iter(sheets))
        if len(sheets) > 1:
            sheets[name].notes.append(f"The requests come from the sheet {shown(name)}.")
        return sheets[name]
    notes: list[str] = []
    text = decode(data, encoding, notes)
    if _format_of(text, "") != "table":
        return _parse_text(text, "", ReadOptions(volumes=True))
    table = read_table(text)
    table.notes += notes
    return table


def _check_readable(data: bytes) -> None:
    check_file_size(len(data))
    for signature, message in _UNREADABLE:
        if data.startswith(signature):
            raise InputError(message)


def _format_of(text: str, name: str) -> str:
    start = text[:100_000]
    if start.startswith("version https://git-lfs"):
        raise InputError("This is a Git LFS pointer, not the file itself. Fetch it with 'git lfs pull'.")
    if _OTHER_GRAPHS.match(start):
        raise InputError("Pajek and Graphviz files are not read. Export the network as GraphML or CSV.")
    for format, found in (
        ("xml", _XML.match),
        ("json", _JSON.match),
        ("stp", steinlib.recognises),
        ("sndlib", sndlib.recognises),
        ("repetita", repetita.recognises),
        ("tntp", tntp.recognises),
        ("gml", gml.recognises),
        ("dimacs", dimacs.recognises),
    ):
        if found(start):
            return format
    promised = _PROMISED.get(PurePath(name).suffix.lower())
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
    return regular or has_known_header(table) or matrix.recognises(table)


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
    parsers: dict[str, Callable[[str], RawNetwork]] = {
        "stp": steinlib.parse,
        "sndlib": partial(sndlib.parse_text, volumes=volumes),
        "repetita": partial(repetita.parse, volumes=volumes),
        "tntp": tntp.parse,
        "gml": gml.parse,
        "dimacs": dimacs.parse,
    }
    return parsers[format](text) if format in parsers else _from_table(read_table(text), options)


def _from_xml(root: Element, volumes: bool) -> RawNetwork:
    if root.tag == "network":
        return net2plan.parse(root) if net2plan.recognises(root) else sndlib.parse_xml(root, volumes)
    if root.tag in ("graphml", "gexf"):
        return graphml.parse(root) if root.tag == "graphml" else gexf.parse(root)
    raise InputError(
        f"This XML is a {shown(root.tag)} document. GraphML, GEXF, SNDlib and Net2Plan are read."
    )


def _from_json(document: Any) -> Problem | RawNetwork:
    if native.recognises(document):
        return native.problem_from_dict(document)
    if cytoscape.recognises(document):
        return cytoscape.parse(document)
    if node_link.recognises(document):
        return node_link.parse(document)
    if isinstance(document, list) and document and node_link.member(document[0], "source") is not None:
        return node_link.parse({"edges": document})
    raise InputError(
        'This JSON is not a network in a known form. It needs "links" or "edges" (node-link), "elements" '
        f'(Cytoscape), or "format": "{native.FORMAT}".'
    )


def _from_table(table: Table, options: ReadOptions) -> RawNetwork:
    undecided = options.format != "csv" and not options.source and not has_known_header(table)
    if options.format == "matrix" or (undecided and matrix.recognises(table)):
        return matrix.parse(table)
    return edge_list.parse(table, options)


def _requests_sheet(sheets: dict[str, Table]) -> str | None:
    return next((name for name in sheets if key_of(name) in ("request", "requests")), None)


def _parse_workbook(sheets: dict[str, Table], options: ReadOptions) -> Parsed:
    requests = _requests_sheet(sheets) if len(sheets) > 1 else None
    names = [name for name in sheets if name != requests]
    if options.sheet:
        chosen = named_column(options.sheet, names, "sheet", "sheet")
    else:
        likely = (n for n in names if has_known_header(sheets[n]) or matrix.recognises(sheets[n]))
        chosen = next(likely, max(names, key=lambda name: len(sheets[name].rows)))
    notes = []
    if others := [shown(name) for name in names if name != chosen]:
        notes.append(f"The network comes from the sheet {shown(chosen)}. Not read: {some(others)}.")
    return Parsed(_from_table(sheets[chosen], options), notes, names, sheets[requests] if requests else None)
