"""Refusing a table that only happens to have two columns, or whose first row is in doubt."""

from pottsroute.formats.tables.ends import (
    Column,
    Doubt,
    affinity,
    hangs_together,
    is_plain_list,
    names_no_end,
    twin_headings,
)
from pottsroute.formats.tables.table import (
    Header,
    Row,
    Table,
    is_remark,
    names_values,
)
from pottsroute.model import InputError
from pottsroute.model.importing.numbers import is_amount, plain_number
from pottsroute.model.importing.words import key_of, shown
from pottsroute.model.words import some

ADVICE = "An edge list starts with a header such as source,target,cost,capacity."


def check_first_row(table: Table, row: Row, below: list[Row]) -> None:
    """Words that occur nowhere else, above a network that hangs together, may be headings or a lone edge."""
    if len(below) < 2 or not all(map(is_text, row.cells)) or recurs(row, below):
        return
    first, second = Column.of(below, 0), Column.of(below, 1)
    if max(map(len, row.cells)) > 2 and hangs_together(first, second):
        raise Doubt(
            f"{table.place(row)} ({some(map(shown, row.cells))}) may be a header, or an edge apart from all "
            "others. Set the option header to true or false, or head the columns source and target.",
            {"The first row is a header": {"header": True}, "The first row is an edge": {"header": False}},
        )


def check_headings(header: Header) -> None:
    keys = [key_of(str(cell)) for cell in (header.row or header.rows[0]).cells]
    if "receivers" in keys:
        raise InputError("This is a table of requests. Load a network first, then add these requests to it.")
    places = {"x", "lat", "latitude"}.intersection(keys) and {"y", "lon", "lng", "longitude"}.intersection(
        keys
    )
    if not twin_headings(header.headings[: len(keys)] if header.row else []) and (
        keys[:2] in (["id", "label"], ["id", "name"]) or (header.row and places and len(keys) in (3, 4))
    ):
        raise InputError(f"This looks like a table of nodes. Export the table of edges instead. {ADVICE}")


def check_outcome(table: Table, header: Header, sure: bool) -> None:
    """Refuse what only happens to have two columns."""
    ends = header.source, header.target
    first, second = (Column.of(header.rows, column) for column in ends)
    if header.row is not None and any(names_no_end(header.headings[column]) for column in ends):
        raise Doubt(
            f"The columns are {some(map(shown, header.headings), 8)}, but an edge list needs two for "
            "each edge's ends. Name them source and target."
        )
    others = [Column.of(header.rows, i) for i in range(min(len(header.headings), 8)) if i not in ends]
    numbers = sum(column.kind != "text" for column in others)
    named = header.row is not None and any(map(names_values, header.headings))
    fractions = any(
        c.kind == "amounts" and all(plain_number(cell) is not None for cell in c.cells)
        for c in (first, second)
    )
    unlike = first.kind != second.kind or (header.headings[0] == "column 1" and first.kind != "text")
    if not sure and (fractions or (unlike and numbers and not named and header.row)):
        raise Doubt(
            f"{shown(header.headings[ends[0]])} and {shown(header.headings[ends[1]])} do not hold one set of "
            "names, and the table is no square matrix either. Set the options source and target to the "
            "columns of the ends. A matrix needs the same names along the top and down the side."
        )
    if header.row is None:
        if any(name.startswith("{") for name in second.names):
            raise InputError(f"This is networkx's multiline adjacency list, which is not read. {ADVICE}")
        if len(others) == numbers > 2 and first.kind != "text" and not is_plain_list(first, second):
            raise Doubt(
                "These numbers are no square matrix, and as edges their first two columns repeat themselves. "
                "If they are edges, set the option format to csv.",
                {"Each row is an edge": {"format": "csv"}},
            )
        rows = [row for row in header.rows[:50] if not is_remark(row)]
        following = min({0, 1, 2} - set(ends))
        wordy = sum(is_text(row.cell(following)) or len(row.cells) == 1 for row in rows)
        ragged = len({len(row.cells) for row in rows}) > 1
        lone = len(rows) == 1 and all(map(is_text, rows[0].cells))
        if lone or (2 * wordy >= len(rows) and (ragged or not affinity(first, second))):
            raise InputError(
                f"This is not a network in a known format: {table.place(rows[0]).lower()} is no header that "
                f"is known, and the rows are not two nodes followed by numbers. {ADVICE}"
                + " For adjacency lists, set the option format to 'adjacency'."
                * ragged
            )


def is_text(cell: object) -> bool:
    """networkx's dictionary of attributes counts as a value."""
    return cell != "" and not is_amount(cell) and not str(cell).startswith("{")


def recurs(row: Row, below: list[Row]) -> bool:
    words = set(row.cells[:4]) - {""}
    return any(not words.isdisjoint(other.cells[:4]) for other in below)
