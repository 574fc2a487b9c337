"""Edge lists: one row an edge, with or without a header. Gephi's and Cytoscape's tables are such lists."""

import ast
import math
from bisect import bisect_left
from typing import Any

from pottsroute.formats.importing.columns import CAPACITY_WORDS
from pottsroute.formats.importing.numbers import plain_number
from pottsroute.formats.importing.raw import RawNetwork, RawNode
from pottsroute.formats.importing.words import clean_name, shown, words_of
from pottsroute.formats.options import ReadOptions
from pottsroute.formats.spreadsheet import table_to_csv
from pottsroute.formats.tables.header import Header, cytoscape_ends, find_header
from pottsroute.formats.tables.table import (
    Row,
    Table,
    column_of,
    is_remark,
    meaning,
)
from pottsroute.model import InputError, Network
from pottsroute.model.limits import check_size

_DIRECTIONS = {
    "type": {"directed": True, "arc": True, "undirected": False, "mutual": False, "link": False},
    "directed": {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False},
}
_AXES = ("x", "y", "longitude", "latitude", "lon", "lat", "lng")
_LONE_NODE = "node"


def parse(table: Table, options: ReadOptions) -> RawNetwork:
    header = find_header(table, options)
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
    if header.source != header.target:
        check_size(nodes=len({row.cell(end) for row in header.rows for end in ends} - {""}))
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
    _guess_columns(raw, [headings[column] for column in others if column != kind], header.row is None)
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


def _ends(table: Table, header: Header, row: Row) -> tuple[str, str]:
    if len(row.cells) > len(header.headings):
        raise InputError(
            f"{table.place(row)} has {len(row.cells)} cells but the header has {len(header.headings)}. "
            "Put quotes around a name or number that holds the separator."
        )
    source, target = clean_name(row.cell(header.source)), clean_name(row.cell(header.target))
    if header.source != header.target:
        return source, target
    if not (ends := cytoscape_ends(source)):
        raise InputError(f"{table.place(row)} is named {shown(source)}, not 'source (interaction) target'.")
    return ends


def _values(row: Row, headings: list[str], columns: list[int]) -> dict[str, Any]:
    last = row.cells[-1]
    if len(row.cells) == 3 and isinstance(last, str) and last.startswith("{") and len(last) < 1000:
        try:
            return {str(name): value for name, value in ast.literal_eval(last).items()}
        except (ValueError, SyntaxError, AttributeError, TypeError, RecursionError, MemoryError):
            pass
    return {headings[column]: row.cells[column] for column in columns[: bisect_left(columns, len(row.cells))]}


def _position_columns(headings: list[str], end: int) -> dict[str, int]:
    """Columns such as source_x and source_y, by axis."""
    wanted = {f"{meaning(headings[end])} {axis}": axis for axis in _AXES}
    return {
        wanted[meaning(heading)]: column
        for column, heading in enumerate(headings)
        if meaning(heading) in wanted
    }


def _order_nodes(raw: RawNetwork, header: Header) -> None:
    """Sources go first, so that a list sorted by source keeps its order of nodes."""
    present = {*raw.nodes, *(end for edge in raw.edges for end in (edge.source, edge.target))}
    listed = [clean_name(row.cell(header.source)) for row in header.rows] if raw.nodes else []
    order = listed + [edge.source for edge in raw.edges] + [edge.target for edge in raw.edges]
    raw.nodes = {name: raw.nodes.get(name) or RawNode() for name in dict.fromkeys(order) if name in present}


def _guess_columns(raw: RawNetwork, names: list[str], headerless: bool) -> None:
    """Without a header, the cost comes third and the capacity fourth. With one, a lone column of numbers
    under an unfamiliar name is the cost."""

    def if_numeric(name: str) -> str | None:
        return name if any(plain_number(edge.values.get(name)) is not None for edge in raw.edges) else None

    unfamiliar = [name for name in names if {*CAPACITY_WORDS, "id", "key"}.isdisjoint(words_of(name))]
    if headerless:
        raw.cost_column, raw.capacity_column = [*map(if_numeric, names[:2]), None, None][:2]
    elif len(unfamiliar) == 1 and not unfamiliar[0].startswith(("column ", "Unnamed")):
        raw.cost_column = if_numeric(unfamiliar[0])
