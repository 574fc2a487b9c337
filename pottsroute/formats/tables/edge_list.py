"""Edge lists: one row an edge, with or without a header. Gephi's and Cytoscape's tables are such lists."""

import ast
import math
import re
from dataclasses import dataclass
from typing import Any

from pottsroute.formats.importing.columns import CAPACITY_WORDS, COST_WORDS, matching_column, named_column
from pottsroute.formats.importing.numbers import plain_number
from pottsroute.formats.importing.raw import RawNetwork, RawNode
from pottsroute.formats.importing.words import clean_name, key_of, shown, some, words_of
from pottsroute.formats.options import ReadOptions
from pottsroute.formats.spreadsheet import table_to_csv
from pottsroute.formats.tables.table import (
    HEADER_SEARCH_ROWS,
    Row,
    Table,
    column_of,
    end_columns,
    is_remark,
    meaning,
    numbered_ends,
)
from pottsroute.model import InputError, Network

# Cytoscape's edge table has no columns for the ends, but names each edge "a (interacts with) b".
_CYTOSCAPE_NAME = re.compile(r"(.+) \([^()]*\) (.+)")
_DIRECTIONS = {
    "type": {"directed": True, "arc": True, "undirected": False, "mutual": False, "link": False},
    "directed": {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False},
}
_AXES = ("x", "y", "longitude", "latitude", "lon", "lat", "lng")
_LONE_NODE = "node"


@dataclass
class _Header:
    headings: list[str]
    source: int
    target: int
    rows: list[Row]
    row: Row | None


def has_known_header(table: Table) -> bool:
    return any(end_columns(row.cells) for row in table.rows[:HEADER_SEARCH_ROWS])


def parse(table: Table, options: ReadOptions) -> RawNetwork:
    header = _header(table, options)
    headings, ends = header.headings, (header.source, header.target)
    raw = RawNetwork(
        "an edge list", is_table=True, headings=headings, decimal=table.decimal, notes=table.notes
    )
    places = [_position_columns(headings, end) for end in ends]
    taken = {*ends, *(column for place in places for column in place.values())}
    others = [column for column in range(len(headings)) if column not in taken]
    kind = column_of(headings, ("directed",))
    kind = column_of(headings, ("type",)) if kind is None else kind
    directions = {} if kind is None else _DIRECTIONS[meaning(headings[kind])]
    usual = True if meaning(headings[header.source]) == "tail" else None
    repeats = []
    for row in header.rows:
        said = "" if kind is None else clean_name(row.cell(kind)).lower()
        if is_remark(row) or (header.row and row.cells == header.row.cells):
            repeats.append(row)
            continue
        names = _ends(table, header, row)
        for name, columns in zip(names, places, strict=True):
            if name and name not in raw.nodes and columns:
                node = RawNode.from_attributes({axis: row.cell(column) for axis, column in columns.items()})
                raw.add_node(name, node, table.place(row))
        if said == _LONE_NODE and not names[1]:
            raw.nodes.setdefault(names[0], RawNode())
        else:
            values = _values(row, headings, others)
            raw.add_edge(*names, values, directions.get(said, usual), table.place(row))
    table.note_skipped(repeats, "a remark or a repeated header")
    if not raw.edges and not raw.nodes:
        raise InputError("The table has a header but no rows below it.")
    _order_nodes(raw, header)
    if header.row is None or len(others) == 1:
        _take_columns_in_order(raw, [headings[column] for column in others], header.row is None)
    return raw


def to_csv(network: Network) -> bytes:
    """One row an arc, as Gephi imports it. A node without arcs has a row of its own, of the type Node."""
    header = ["source", "target", "cost", "capacity", "type"]
    places: list[list[float]] = [[] for _ in network.names]
    if network.positions is not None:
        axes = ("longitude", "latitude") if network.geographic else ("x", "y")
        header += [f"{end}_{axis}" for end in ("source", "target") for axis in axes]
        places = network.positions.tolist()
    names = [clean_name(name) for name in network.names]
    rows: list[tuple[int, list[Any]]] = []
    for tail, head, (*_, cost, capacity) in zip(network.tails, network.heads, network.arcs(), strict=True):
        values = [cost, None if math.isinf(capacity) else capacity, "Directed"]
        rows.append((tail, [names[tail], names[head], *values, *places[tail], *places[head]]))
    for node in set(range(network.node_count)).difference(network.links.ravel().tolist()):
        blank = [None] * len(places[node])
        rows.append((node, [names[node], None, None, None, _LONE_NODE.title(), *places[node], *blank]))
    return table_to_csv(header, (row for _, row in sorted(rows, key=lambda entry: entry[0])))


def _header(table: Table, options: ReadOptions) -> _Header:
    for index, row in enumerate(table.rows[:HEADER_SEARCH_ROWS]):
        headings = _headings(row)
        wanted = [matching_column(name, headings) for name in (options.source, options.target) if name]
        ends = end_columns(headings) or _cytoscape_columns(headings, table.rows[index + 1 : index + 20])
        if ends or (len(wanted) == 2 and all(wanted)):
            table.note_skipped(table.rows[:index], "a title above the header")
            return _chosen(_Header(headings, *(ends or (0, 1)), table.rows[index + 1 :], row), options)
    header = _chosen(_unknown_header(table), options)
    for column, chosen in ((header.source, options.source), (header.target, options.target)):
        if not chosen and key_of(header.headings[column]) in (*COST_WORDS, *CAPACITY_WORDS):
            raise InputError(
                f"The columns are {some(map(shown, header.headings), 8)}, but an edge list needs two "
                "for each edge's ends. Name them source and target, or set the options so named."
            )
    first, second = (shown(header.headings[column]) for column in (header.source, header.target))
    opening = "No header was recognised, so every row is an edge. " if header.row is None else ""
    table.notes.append(f"{opening}Edges run between {first} and {second}.")
    return header


def _unknown_header(table: Table) -> _Header:
    """The first two columns are the ends, and the first full row is a header if it is unlike the others."""
    candidates = [row for row in table.rows if len(row.cells) > 1]
    if not candidates:
        raise InputError(
            "This is not a network in a known format. An edge list needs at least two columns, such as "
            "source,target,cost,capacity."
        )
    start = table.rows.index(candidates[0])
    table.note_skipped(table.rows[:start], "a title")
    first, *rest = rows = table.rows[start:]
    if any(meaning(cell) == "receivers" for cell in first.cells):
        raise InputError("This is a table of requests. Load a network first, then add these requests to it.")
    if (
        not rest
        and any(plain_number(cell) is None for cell in first.cells[2:])
        and "{" not in str(first.cells)
    ):
        raise InputError(f"{table.place(first)} is neither an edge nor a header with rows below it.")
    sample = [row for row in rest[:50] if not is_remark(row)]
    text_over_numbers = any(
        plain_number(cell) is None
        and 2 * sum(plain_number(r.cell(i)) is not None for r in sample) > len(sample)
        for i, cell in enumerate(first.cells)
    )
    named = {str(cell) for row in rest for cell in row.cells[:2]}
    unlike = named.isdisjoint(map(str, first.cells[:2])) and all(plain_number(c) is None for c in first.cells)
    known = any(set(words_of(str(cell))) & {*COST_WORDS, *CAPACITY_WORDS} for cell in first.cells[2:])
    # "A,B" is more likely an edge, and "node1,node2" a header.
    numbered = bool(rest) and numbered_ends(first.cells) and len(str(first.cells[0])) > 1
    if "{" not in str(first.cells[-1]) and (known or (unlike and (text_over_numbers or numbered))):
        return _Header(_headings(first), 0, 1, rest, first)
    width = max(len(row.cells) for row in rows)
    return _Header([f"column {column + 1}" for column in range(width)], 0, 1, rows, None)


def _headings(row: Row) -> list[str]:
    headings: dict[str, None] = {}
    for column, cell in enumerate(row.cells, 1):
        name = clean_name(cell) or f"column {column}"
        headings[f"{name} (column {column})" if name in headings else name] = None
    return list(headings)


def _chosen(header: _Header, options: ReadOptions) -> _Header:
    if options.source:
        header.source = header.headings.index(named_column(options.source, header.headings, "source"))
    if options.target:
        header.target = header.headings.index(named_column(options.target, header.headings, "target"))
    if (options.source or options.target) and header.source == header.target:
        raise InputError("The options source and target must name two different columns.")
    return header


def _cytoscape_columns(headings: list[str], rows: list[Row]) -> tuple[int, int] | None:
    for column, heading in enumerate(headings):
        if key_of(heading) in ("name", "sharedname") and any(
            _CYTOSCAPE_NAME.fullmatch(str(row.cell(column))[:1000]) for row in rows
        ):
            return column, column
    return None


def _ends(table: Table, header: _Header, row: Row) -> tuple[str, str]:
    if len(row.cells) > len(header.headings):
        raise InputError(
            f"{table.place(row)} has {len(row.cells)} cells but the header has {len(header.headings)}. "
            "Put quotes around a name or number that holds the separator."
        )
    source, target = clean_name(row.cell(header.source)), clean_name(row.cell(header.target))
    if header.source != header.target:
        return source, target
    if not (match := _CYTOSCAPE_NAME.fullmatch(source[:1000])):
        raise InputError(f"{table.place(row)} is named {shown(source)}, not 'source (interaction) target'.")
    return match[1], match[2]


def _values(row: Row, headings: list[str], columns: list[int]) -> dict[str, Any]:
    last = row.cells[-1]
    if len(row.cells) == 3 and isinstance(last, str) and last.startswith("{") and len(last) < 1000:
        try:
            return {str(name): value for name, value in ast.literal_eval(last).items()}
        except (ValueError, SyntaxError, AttributeError, TypeError, RecursionError, MemoryError):
            pass
    return {headings[column]: row.cell(column) for column in columns}


def _position_columns(headings: list[str], end: int) -> dict[str, int]:
    """Columns such as source_x and source_y, by axis."""
    wanted = {f"{meaning(headings[end])} {axis}": axis for axis in _AXES}
    return {
        wanted[meaning(heading)]: column
        for column, heading in enumerate(headings)
        if meaning(heading) in wanted
    }


def _order_nodes(raw: RawNetwork, header: _Header) -> None:
    """Sources go first, so that a list sorted by source keeps its order of nodes."""
    present = {*raw.nodes, *(end for edge in raw.edges for end in (edge.source, edge.target))}
    listed = [clean_name(row.cell(header.source)) for row in header.rows] if raw.nodes else []
    order = listed + [edge.source for edge in raw.edges] + [edge.target for edge in raw.edges]
    raw.nodes = {name: raw.nodes.get(name) or RawNode() for name in dict.fromkeys(order) if name in present}


def _take_columns_in_order(raw: RawNetwork, names: list[str], headerless: bool) -> None:
    """Without telling names, numbers in the third column are costs and in the fourth capacities."""
    ignored = {*CAPACITY_WORDS, "id", "key", "type", "directed"}
    numeric = [
        name if any(plain_number(edge.values.get(name)) is not None for edge in raw.edges) else None
        for name in names[:2]
        if headerless or ignored.isdisjoint(words_of(name))
    ]
    raw.cost_column, raw.capacity_column = [*numeric, None, None][:2]
