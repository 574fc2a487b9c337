"""A square matrix of costs, in which row i and column j give the arc from i to j."""

import math
from dataclasses import dataclass, field
from typing import Any

from pottsroute.formats.importing.numbers import plain_number
from pottsroute.formats.importing.raw import RawNetwork, RawNode
from pottsroute.formats.importing.words import clean_name, shown
from pottsroute.formats.limits import MAX_COLUMNS
from pottsroute.formats.tables.table import HEADER_SEARCH_ROWS, Row, Table, is_remark, trimmed
from pottsroute.model import InputError
from pottsroute.model.errors import suggestion
from pottsroute.model.words import some

_NO_ARC = ("", "-", "–", "—", "x", "na", "n/a", "#n/a", "nan", "none", "null")


@dataclass
class Matrix:
    """``rows`` hold the values alone, and ``titles`` are the rows above the matrix."""

    row_names: list[str]
    column_names: list[str]
    rows: list[Row]
    titles: list[Row] = field(default_factory=list)
    named: bool = True


def recognises(table: Table) -> bool:
    return find(table, certain=False) is not None


def parse(table: Table) -> RawNetwork:
    matrix = find(table, certain=True)
    if matrix is None:
        raise InputError(
            "This is not a square matrix. It needs as many rows as columns, with the same node names along "
            "the top and down the side, or with no names at all."
        )
    raw = RawNetwork(
        "a cost matrix", is_table=True, decimal=table.decimal, notes=table.notes, cost_column="cost"
    )
    table.note_skipped(matrix.titles, "a title")
    if "" in matrix.column_names:
        raise InputError("A column of the matrix has no name. Give it the name of its node, or delete it.")
    for name in matrix.column_names:
        raw.add_node(name, RawNode(), "The top row of the matrix")
    if all(map(_is_value, matrix.column_names)):
        raw.notes.append(f"The rows and columns are the nodes {some(matrix.column_names)}.")
    cells = entries(table, matrix)
    order = {name: index for index, name in enumerate(matrix.column_names)}
    sides = {
        order[tail] < column
        for tail, row in zip(matrix.row_names, matrix.rows, strict=True)
        for column, cell in enumerate(row.cells)
        if cell != "" and column != order[tail]
    }
    triangular = len(sides) == 1
    # Blanks that only leave out one triangle say nothing about how the matrix marks a missing link.
    full = len(cells) == len(order) * (len(order) - 1) // (2 if triangular else 1)
    if full and any(plain_number(cell) == 0 for *_, cell in cells):
        raw.notes.append("A 0 in the matrix was read as no link, since nothing else marks a missing one.")
        cells = [entry for entry in cells if plain_number(entry[-1]) != 0]
    if triangular:
        raw.notes.append("Only one triangle of the matrix is filled, so it stands for both directions.")
    for row, tail, head, cell in cells:
        raw.add_edge(tail, head, {"cost": cell}, not triangular, table.place(row))
    return raw


def entries(table: Table, matrix: Matrix) -> list[tuple[Row, str, str, Any]]:
    """The cells off the diagonal that do not mark a missing arc."""
    entries, loops, unseen = [], 0, dict.fromkeys(matrix.column_names)
    for tail, row in zip(matrix.row_names, matrix.rows, strict=True):
        if tail not in unseen:
            raise InputError(
                f"{table.place(row)} of the matrix is for {shown(tail)}, which heads no column or has a row "
                f"already.{suggestion(tail, unseen)}"
            )
        del unseen[tail]
        if len(row.cells) > len(matrix.column_names):
            raise InputError(f"{table.place(row)} has more values than the matrix has columns.")
        for head, cell in zip(matrix.column_names, row.cells, strict=False):
            if cell == "" or _marks_no_arc(cell):
                continue
            if tail != head:
                entries.append((row, tail, head, cell))
            else:
                loops += plain_number(cell) != 0
    if unseen:
        table.notes.append(
            f"{len(unseen):,} of the columns have no row, such as {shown(next(iter(unseen)))}."
        )
    if loops:
        table.notes.append(f"Left out {loops:,} of the diagonal's values: no route can use a self-loop.")
    return entries


def _marks_no_arc(cell: Any) -> bool:
    return str(cell).lower() in _NO_ARC or plain_number(cell) == math.inf


def _is_value(cell: Any) -> bool:
    return _marks_no_arc(cell) or plain_number(cell) is not None


def find(table: Table, certain: bool) -> Matrix | None:
    """The matrix in the table. Unless it is ``certain`` to be one, an edge list must not pass for it."""
    rows = [row for row in table.rows if not is_remark(row)]
    start = next((i for i, row in enumerate(rows[:HEADER_SEARCH_ROWS]) if len(row.cells) > 1), None)
    if start is None or len(rows) - start > MAX_COLUMNS + 1:
        return None
    titles, body = rows[:start], rows[start:]
    found = _named(body, certain) or _named(_names_first(body), False) or _nameless(body, certain)
    if found is None and len(body) > 3 and body[1].cells[0] == "":
        # A caption stands over the names of the columns.
        titles, found = rows[: start + 1], _named(body[1:], False)
    if found:
        found.titles = titles
    return found


def _named(rows: list[Row], certain: bool) -> Matrix | None:
    """A matrix with names along the top and down the side."""
    top, *below = rows
    down = [clean_name(row.cells[0]) for row in below]
    spelling = {name.casefold(): name for name in down} | {name: name for name in down}
    across = [spelling.get(name, spelling.get(name.casefold(), name)) for name in map(clean_name, top.cells)]
    values = [Row(row.number, row.cells[1:]) for row in below]
    # A symmetric matrix without names also has the same cells along the top and down the side.
    if _is_bare_square(rows) and (across[0] or len(set(across)) < len(across)):
        return None
    numeric = all(_is_value(cell) for row in values[:3] for cell in row.cells)
    # The corner may be missing, as R writes it, or else be empty or hold a caption.
    names = across if set(across) == set(down) else across[1:]
    shared = len(set(names) & set(down))
    exact = shared == len(names) == len(down)
    # One misspelt or missing name should be reported, not make the table an edge list.
    nearly = abs(len(names) - len(down)) <= 1 and shared >= max(len(names) - 1, 3 if across[0] else 1)
    plausible = certain or not across[0] or len(names) > 4 or (numeric and not all(map(_is_value, across)))
    return Matrix(down, names, values) if len(names) > 1 and (exact or nearly) and plausible else None


def _nameless(rows: list[Row], certain: bool) -> Matrix | None:
    """A matrix with no names, or with names only along the top."""
    top, *below = rows
    if _is_bare_square(rows) or (certain and _is_square(rows) and all(map(_is_value, top.cells))):
        numbers = [str(number) for number in range(1, len(rows) + 1)]
        return Matrix(numbers, numbers, rows, named=False)
    if len(top.cells) == len(below) and (_is_bare_square(below) or (certain and _is_square(below))):
        names = [clean_name(cell) for cell in top.cells]
        return Matrix(names, names, below)
    return None


def _names_first(rows: list[Row]) -> list[Row]:
    """The rows with their last column moved to the front, unless it holds numbers."""
    top, *below = rows
    if any(plain_number(row.cells[-1]) is not None for row in below):
        return rows
    return [top, *(Row(row.number, trimmed([row.cells[-1], *row.cells[:-1]])) for row in below)]


def _is_square(rows: list[Row]) -> bool:
    return len(rows) > 1 and max(len(row.cells) for row in rows) == len(rows)


def _is_bare_square(rows: list[Row]) -> bool:
    """Whether the rows are a square of values with nothing on its diagonal."""
    diagonal = (row.cell(index) for index, row in enumerate(rows))
    return (
        _is_square(rows)
        and all(_marks_no_arc(cell) or plain_number(cell) == 0 for cell in diagonal)
        and all(_is_value(row.cell(0)) for row in rows)
    )
