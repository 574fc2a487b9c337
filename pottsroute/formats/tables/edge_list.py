"""Edge lists: one row an edge, with or without a header. Gephi's and Cytoscape's tables are such lists."""

import ast
import math
import re
from bisect import bisect_left
from dataclasses import replace
from typing import Any

from pottsroute.formats.spreadsheet import table_to_csv
from pottsroute.formats.tables.header import cytoscape_ends, find_header, has_known_header
from pottsroute.formats.tables.layouts import take_counts
from pottsroute.formats.tables.table import (
    Header,
    Row,
    Table,
    column_of,
    is_remark,
    meaning,
)
from pottsroute.model import InputError, Network
from pottsroute.model.importing.columns import (
    CAPACITY_WORDS,
    first_values,
    holds_numbers,
    names_costs,
    names_no_costs,
)
from pottsroute.model.importing.directions import gives_directions
from pottsroute.model.importing.numbers import UNSAVED, is_amount, not_a_number, plain_number
from pottsroute.model.importing.options import ReadOptions
from pottsroute.model.importing.raw import RawNetwork, RawNode
from pottsroute.model.importing.words import caution, clean_name, shown, whole_spelling, words_of
from pottsroute.model.limits import check_size

_AXES = ("x", "y", "longitude", "latitude", "lon", "lat", "lng")
_LONE_NODE = "node"
_OWN_HEADER = ["source", "target", "cost", "capacity", "type"]


def parse(table: Table, options: ReadOptions) -> RawNetwork:
    headed = options.header is False or has_known_header(table)
    counted_nodes = None if headed else take_counts(table, bool(options.header))
    header = find_header(table, options if counted_nodes is None else replace(options, header=None))
    headings, ends = header.headings, (header.source, header.target)
    raw = RawNetwork(
        "an edge list", counted_nodes or {}, is_table=True, headings=headings, decimal=table.decimal
    )
    raw.notes, raw.remarks = table.notes, table.remarks(header.row)
    raw.ends = headings[header.source], headings[header.target]
    raw.first_rows = [
        [str(row.cell(i)) for i in range(len(headings))] for row in header.rows[:8] if not is_remark(row)
    ]
    places = [_position_columns(headings, end) for end in ends]
    taken = {*ends, *(column for place in places for column in place.values())}
    raw.position_columns = tuple(headings[column] for column in taken.difference(ends))
    others = [column for column in range(len(headings)) if column not in taken]
    kind = column_of(headings, ("type",))
    usual = True if meaning(headings[header.source]) == "tail" else None
    # What pottsroute wrote is exact: no row is a remark, and the names 2 and 2.0 are two nodes.
    exact = headings[:5] == _OWN_HEADER
    if header.source != header.target:
        check_size(nodes=len({row.cell(end) for row in header.rows for end in ends} - {""}))
    repeats = []
    for row in header.rows:
        remark = is_remark(row) and not (exact and row.cell(4) in ("Directed", "Node"))
        if remark or (header.row and row.cells == header.row.cells):
            repeats.append(row)
            continue
        names = _ends(table, header, row)
        for name, columns in zip(names, places, strict=True):
            if name and name not in raw.nodes and columns:
                node = RawNode.from_attributes({axis: row.cell(column) for axis, column in columns.items()})
                raw.add_node(name, node, table.place(row))
        if not names[1] and kind is not None and clean_name(row.cell(kind)).lower() == _LONE_NODE:
            raw.nodes.setdefault(names[0], RawNode())
        else:
            raw.add_edge(*names, _values(table, row, headings, others), usual, table.place(row))
    table.note_skipped(repeats, "a remark or a repeated header")
    if not raw.edges and not raw.nodes:
        raise InputError("The table has a header but no rows below it.")
    if not exact:
        _unify_numbers(raw)
    if not counted_nodes:
        _order_nodes(raw, header)
    _guess_columns(
        raw, [headings[column] for column in others if column != kind], header.row is None, options
    )
    return raw


def to_csv(network: Network) -> bytes:
    """One row an arc, as Gephi imports it. A node without arcs has a row of its own, of the type Node."""
    header = list(_OWN_HEADER)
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
    for name in (source, target):
        if name.startswith(UNSAVED):
            raise InputError(f"{table.place(row)} has a {name:.80}, which {not_a_number(name)}.")
    if header.source != header.target:
        return source, target
    if not (ends := cytoscape_ends(source)):
        raise InputError(f"{table.place(row)} is named {shown(source)}, not 'source (interaction) target'.")
    return ends


def _values(table: Table, row: Row, headings: list[str], columns: list[int]) -> dict[str, Any]:
    last = row.cells[-1]
    if len(row.cells) == 3 and isinstance(last, str) and last.startswith("{") and last.endswith("}"):
        try:
            return _attributes(last[:10_000])
        except (ValueError, SyntaxError, AttributeError, TypeError, RecursionError, MemoryError):
            if columns and headings[columns[0]].startswith("column "):
                raise InputError(
                    f"{table.place(row)} ends in {shown(last)}, which is no dictionary."
                ) from None
    return {headings[column]: row.cells[column] for column in columns[: bisect_left(columns, len(row.cells))]}


def _attributes(text: str) -> dict[str, Any]:
    """A dictionary as Python prints it. A value such as np.float64(2.5) or inf stays text."""
    tree: Any = ast.parse(text, mode="eval").body
    return {
        str(ast.literal_eval(name)): value.value if isinstance(value, ast.Constant) else ast.unparse(value)
        for name, value in zip(tree.keys, tree.values, strict=True)
    }


def _unify_numbers(raw: RawNetwork) -> None:
    """Where some whole numbers are written as decimals, as pandas does in a column with gaps, 2.0 is 2."""
    names = {end: whole_spelling(end) for edge in raw.edges for end in (edge.source, edge.target)}
    changed = {name: whole for name, whole in names.items() if name != whole}
    numbers = all(whole.removeprefix("-").isdecimal() for whole in names.values())
    fractions = any(plain_number(name) is not None and not whole.isdecimal() for name, whole in names.items())
    if 0 < len(changed) < len(names) and (numbers or (names.keys() & changed.values() and not fractions)):
        raw.rename_ends(changed)
        raw.nodes = {changed.get(name, name): node for name, node in raw.nodes.items()}
        raw.notes.append(
            "Ids such as {} were read as whole numbers, such as {}.".format(*next(iter(changed.items())))
        )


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


def _guess_columns(raw: RawNetwork, names: list[str], headerless: bool, options: ReadOptions) -> None:
    """Without a header, the cost follows the ends and the capacity the cost. With one, a lone column of
    numbers under an unfamiliar name is the cost, unless its name or values are of something else."""
    if headerless:
        after = [name for name in names if raw.headings.index(name) > raw.headings.index(raw.ends[1])]
        numeric = [name if any(map(is_amount, first_values(raw, name))) else None for name in after[:2]]
        raw.cost_column, raw.capacity_column = [*numeric, None, None][:2]
        if raw.capacity_column and _are_dates(raw, raw.capacity_column):
            raw.capacity_column = None
        if raw.cost_column and _are_dates(raw, raw.cost_column):
            raw.cost_column = None
        return
    unfamiliar = [name for name in names if {*CAPACITY_WORDS, "id", "key"}.isdisjoint(words_of(name))]
    unfamiliar = [
        name
        for name in unfamiliar
        if not (name.startswith(("column ", "Unnamed", "row names")) or gives_directions(name))
    ]
    if (
        len(unfamiliar) != 1
        or names_costs(name := unfamiliar[0])
        or names_no_costs(name)
        or name == options.capacity
    ):
        return
    values = [plain_number(value) for value in first_values(raw, name)]
    shares = all(value is not None and 0 <= value < 1 for value in values)
    if holds_numbers(raw, name) and not shares and not _are_dates(raw, name):
        raw.cost_column = name
        if not options.cost:
            raw.notes.append(
                caution(f"{shown(name)} was taken for the cost, as the only other column of numbers.")
            )


def _are_dates(raw: RawNetwork, column: str) -> bool:
    """Whether the values look like Unix times, which KONECT and SNAP put after the ends."""
    return all(
        re.fullmatch(r"(9|1[0-8])\d{4}(?!0000)\d{4}", str(value)) for value in first_values(raw, column)
    )
