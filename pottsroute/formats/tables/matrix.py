"""A square matrix of costs, in which row i and column j give the arc from i to j."""

from typing import Any

from pottsroute.formats.tables.square import Matrix, find, is_value, marks_no_arc
from pottsroute.formats.tables.table import Row, Table
from pottsroute.model import InputError
from pottsroute.model.errors import suggestion
from pottsroute.model.importing.numbers import plain_number
from pottsroute.model.importing.raw import RawNetwork, RawNode
from pottsroute.model.importing.words import caution, shown
from pottsroute.model.words import some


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
    if "" in matrix.column_names:
        raise InputError("A column of the matrix has no name. Give it the name of its node, or delete it.")
    for name in matrix.column_names:
        raw.add_node(name, RawNode(), "The top row of the matrix")
    if all(map(is_value, matrix.column_names)):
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
    table.note_skipped(matrix.skipped, "no part of the matrix")
    if matrix.caution:
        table.notes.append(caution(matrix.caution))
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
            if cell == "" or marks_no_arc(cell):
                continue
            if tail != head:
                entries.append((row, tail, head, cell))
            else:
                loops += plain_number(cell) != 0
    if unseen:
        table.notes.append(
            caution(f"{len(unseen):,} of the columns have no row, such as {shown(next(iter(unseen)))}.")
        )
    if loops:
        table.notes.append(f"Left out {loops:,} of the diagonal's values: no route can use a self-loop.")
    return entries
