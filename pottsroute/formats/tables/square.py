"""Finding a square matrix in a table, among captions, totals and remarks."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

from pottsroute.formats.limits import MAX_COLUMNS
from pottsroute.formats.tables.ends import Column, Doubt, is_plain_list
from pottsroute.formats.tables.table import HEADER_SEARCH_ROWS, Row, Table, is_remark, names_values, trimmed
from pottsroute.model.importing.numbers import is_amount, plain_number
from pottsroute.model.importing.words import clean_name, key_of, shown, whole_spelling
from pottsroute.model.words import some

_NO_ARC = ("", "-", "–", "—", "x", "na", "n/a", "#n/a", "nan", "none", "null")
_SUMS = ("total", "totals", "sum", "rowsum", "all", "mean", "average", "degree")


@dataclass
class Matrix:
    """``rows`` hold the values alone. ``skipped`` are the rows above and below, and ``caution`` a guess."""

    row_names: list[str]
    column_names: list[str]
    rows: list[Row]
    skipped: list[Row] = field(default_factory=list)
    caution: str = ""
    named: bool = True


def find(table: Table, certain: bool) -> Matrix | None:
    """The matrix in the table. Unless it is ``certain`` to be one, an edge list must not pass for it."""
    rows = [row for row in table.rows if not is_remark(row)]
    start = next((i for i, row in enumerate(rows[:HEADER_SEARCH_ROWS]) if len(row.cells) > 1), None)
    if start is None or not 1 < len(rows) - start <= MAX_COLUMNS + 1:
        return None
    top, *below = body = rows[start:]
    found = _named(body, certain) or _named(_names_first(body), False) or _nameless(body, certain)
    if found is None and len(below) > 2:
        # A line gives the size, or a caption stands over the names of the columns.
        sized = len(top.cells) < len(below) and set(map(clean_name, top.cells)) == {str(len(below))}
        start += 1
        if sized and (len(below) > 4 or _is_bare_square(below)):
            found = _nameless(below, True)
        elif below[0].cells[0] == "":
            found = _named(below, False)
    if found:
        found.skipped[:0] = rows[:start]
    return found


def marks_no_arc(cell: Any) -> bool:
    return str(cell).lower() in _NO_ARC or plain_number(cell) == math.inf


def is_value(cell: Any) -> bool:
    return marks_no_arc(cell) or is_amount(cell)


def _named(rows: list[Row], certain: bool) -> Matrix | None:
    """A matrix with names along the top and down the side."""
    top, *below = rows
    footer: list[Row] = []
    while len(below) > 2 and _is_footer(below[-1], top):
        footer.insert(0, below.pop())
    down = [clean_name(row.cells[0]) for row in below]
    spelling = {_as_in_r(name): name for name in down} | {name: name for name in down}
    across = [spelling.get(name, spelling.get(_as_in_r(name), name)) for name in map(clean_name, top.cells)]
    # A symmetric matrix without names also has the same cells along the top and down the side.
    repeats = len(set(across)) < len(across)
    if _is_bare_square(_cut_square(rows)) and (across[0] or repeats):
        return None
    if across[0] and all(map(is_value, across)) and (repeats or len(set(_diagonal(rows))) == 1):
        return None
    # The corner may be missing, as R writes it, or else be empty or hold a caption.
    cornerless = across[0] and len(across) == len(down) == len(below[0].cells) - 1
    names = across if cornerless or set(across) == set(down) else across[1:]
    matrix = Matrix(down, names, [Row(row.number, row.cells[1:]) for row in below], footer)
    if _goes_by_position(matrix, captioned=bool(across[0]) and not cornerless, certain=certain):
        matrix.caution = f"The columns {some(map(shown, names))} were taken as the rows' nodes, in order."
        matrix.column_names = down
        return matrix
    _drop_side_columns(matrix)
    names = matrix.column_names
    shared = len(set(names) & set(down))
    exact = shared == len(names) == len(down)
    # One misspelt or missing name should be reported, not make the table an edge list.
    nearly = abs(len(names) - len(down)) <= 1 and shared >= max(len(names) - 1, 3 if across[0] else 1)
    numeric = all(is_value(cell) for row in matrix.rows[:3] for cell in row.cells)
    if names == [str(number) for number in range(len(names))] and not certain and not (exact and numeric):
        return None  # pandas also numbers the columns of an edge list so.
    plausible = certain or not across[0] or len(names) > 4 or (numeric and not all(map(is_value, across)))
    return matrix if len(names) > 1 and (exact or nearly) and plausible else None


def _as_in_r(name: str) -> str:
    """R makes a heading of a name by putting dots for its signs, and an X before a digit."""
    return re.sub(r"^x(?=[\d.])", "", re.sub(r"\W", ".", whole_spelling(name).casefold()))


def _is_footer(row: Row, top: Row) -> bool:
    """A row of totals, or a remark that no column is named after."""
    name = clean_name(row.cells[0])
    if any(cell != "" and is_value(cell) for cell in row.cells[1:]):
        return key_of(name) in _SUMS
    return row.filled == 1 and _as_in_r(name) not in (_as_in_r(clean_name(cell)) for cell in top.cells)


def _goes_by_position(matrix: Matrix, captioned: bool, certain: bool) -> bool:
    """Whether the columns have no names of nodes, but R's V1, V2, pandas' 0, 1, or abbreviations."""
    names, rows = matrix.column_names, matrix.rows
    counted = Column(name.rstrip("]") for name in names).runs
    if len(names) != len(rows) or set(names) == set(matrix.row_names) or not _is_square(rows):
        return False
    if captioned and (not counted or all(map(is_value, names))):
        return False
    if not counted and not set(names).isdisjoint(matrix.row_names):
        return False
    return _is_bare_square(rows) or (counted and (certain or _is_symmetric(rows)))


def _drop_side_columns(matrix: Matrix) -> None:
    """Remarks and totals, if every row has a column of its own without them. One more column of values may be
    a node that nothing leaves."""
    names, down = matrix.column_names, set(matrix.row_names)
    if not down.issubset(names):
        return
    width = max(len(row.cells) for row in matrix.rows)
    spare = {i: name for i, name in enumerate(names + [""] * (width - len(names))) if name not in down}
    symmetric = names[: len(down)] == matrix.row_names and _is_symmetric(matrix.rows)
    beside = {
        column: name
        for column, name in spare.items()
        if (name and (len(spare) > 1 or symmetric or key_of(name) in _SUMS))
        or not any(is_amount(row.cell(column)) for row in matrix.rows)
    }
    if beside:
        matrix.caution = (
            f"Left out beside the matrix: {some(shown(n or 'remarks') for n in beside.values())}."
        )
        matrix.column_names = [name for column, name in enumerate(names) if column not in beside]
        for row in matrix.rows:
            row.cells[:] = trimmed([cell for column, cell in enumerate(row.cells) if column not in beside])


def _nameless(rows: list[Row], certain: bool) -> Matrix | None:
    """A matrix with no names, or with names only along the top."""
    top, *below = rows
    bare = _cut_square(rows)
    remarks = [cell for row in rows for cell in row.cells[len(rows) :] if cell != ""]
    square = _is_square(bare) and all(map(is_value, bare[0].cells)) and not any(map(is_value, remarks))
    if square and (certain or _is_bare_square(bare) or _is_no_edge_list(bare)):
        numbers = [str(number) for number in range(1, len(rows) + 1)]
        caution = f"Left out beside the matrix: {some(map(shown, remarks))}." if remarks else ""
        return Matrix(numbers, numbers, bare, caution=caution, named=False)
    names = [clean_name(cell) for cell in top.cells]
    if len(names) != len(below) or not _is_square(below):
        return None
    open_question = not any(is_value(name) or names_values(name) for name in names)
    if certain or _is_bare_square(below) or (open_question and _is_no_edge_list(below)):
        return Matrix(names, names, below)
    return None


def _is_no_edge_list(rows: list[Row]) -> bool:
    """Whether a square with a filled diagonal is a matrix all the same. Raises Doubt if it may be either."""
    if len(rows) < 3 or not all(is_value(cell) for row in rows for cell in row.cells):
        return False
    listed = is_plain_list(Column.of(rows, 0), Column.of(rows, 1))
    even = len(set(_diagonal(rows))) == 1
    if listed and len(rows) <= 4:
        return even and _is_symmetric(rows)
    binary = all(plain_number(cell) in (0, 1) for row in rows for cell in row.cells)
    if binary or _is_symmetric(rows) or (even and not listed and len(rows) > 4):
        return True
    raise Doubt(
        "This square of numbers may be a matrix or a list of edges. Set the option format to matrix or csv.",
        {"It is a matrix": {"format": "matrix"}, "Each row is an edge": {"format": "csv"}},
    )


def _names_first(rows: list[Row]) -> list[Row]:
    """The rows with their last column moved to the front, unless it holds numbers."""
    top, *below = rows
    if any(plain_number(row.cells[-1]) is not None for row in below):
        return rows
    return [top, *(Row(row.number, trimmed([row.cells[-1], *row.cells[:-1]])) for row in below)]


def _cut_square(rows: list[Row]) -> list[Row]:
    return [Row(row.number, row.cells[: len(rows)]) for row in rows]


def _diagonal(rows: list[Row]) -> list[Any]:
    return [row.cell(index) for index, row in enumerate(rows)]


def _is_square(rows: list[Row]) -> bool:
    return len(rows) > 1 and max(len(row.cells) for row in rows) == len(rows)


def _is_symmetric(rows: list[Row]) -> bool:
    return all(row.cell(j) == rows[j].cell(i) for i, row in enumerate(rows) for j in range(i))


def _is_bare_square(rows: list[Row]) -> bool:
    """Whether the rows are a square of values with nothing on its diagonal."""
    empty = all(marks_no_arc(cell) or plain_number(cell) == 0 for cell in _diagonal(rows))
    return _is_square(rows) and empty and all(is_value(row.cell(0)) for row in rows)
