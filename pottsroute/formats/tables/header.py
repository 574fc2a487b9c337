"""Finding an edge list's header, and in it the columns of the edges' two ends."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from pottsroute.formats.importing.columns import CAPACITY_WORDS, COST_WORDS, matching_column, named_column
from pottsroute.formats.importing.numbers import plain_number
from pottsroute.formats.importing.words import clean_name, key_of, shown, words_of
from pottsroute.formats.options import ReadOptions
from pottsroute.formats.tables.table import HEADER_SEARCH_ROWS, Row, Table, end_columns, is_remark, meaning
from pottsroute.model import InputError
from pottsroute.model.words import some

# Cytoscape's edge table has no columns for the ends, but names each edge "a (interacts with) b".
_CYTOSCAPE_NAME = re.compile(r"(.+) \([^()]*\) (.+)")
# These could as well be the names of two nodes, so by themselves they do not make a row a header.
_NUMBERED_ENDS = (("1", "2"), ("a", "b"), ("a", "z"), ("u", "v"), ("i", "j"))
_VALUE_WORDS = frozenset((*COST_WORDS, *CAPACITY_WORDS))
_ADVICE = "An edge list starts with a header such as source,target,cost,capacity."


@dataclass
class Header:
    """``rows`` are those below the header's own ``row``. Cytoscape has one column for both ends."""

    headings: list[str]
    source: int
    target: int
    rows: list[Row]
    row: Row | None


def has_known_header(table: Table) -> bool:
    return any(end_columns(row.cells) for row in table.rows[:HEADER_SEARCH_ROWS])


def cytoscape_ends(name: object) -> tuple[str, str] | None:
    match = _CYTOSCAPE_NAME.fullmatch(str(name)) if len(str(name)) < 1000 else None
    return (match[1], match[2]) if match else None


def find_header(table: Table, options: ReadOptions) -> Header:
    for index, row in enumerate(table.rows[:HEADER_SEARCH_ROWS]):
        headings = _headings(row)
        wanted = [matching_column(name, headings) for name in (options.source, options.target) if name]
        ends = end_columns(row.cells) or _cytoscape_columns(headings, table.rows[index + 1 : index + 20])
        if ends or (len(wanted) == 2 and all(name in row.cells for name in wanted)):
            table.note_skipped(table.rows[:index], "a title above the header")
            return _chosen(Header(headings, *(ends or (0, 1)), table.rows[index + 1 :], row), options)
    header = _unfamiliar_header(table)
    if not (options.format or options.source or options.target):
        _check_guess(table, header)
    header = _chosen(header, options)
    first, second = (shown(header.headings[column]) for column in (header.source, header.target))
    opening = "No header was recognised, so every row is an edge. " if header.row is None else ""
    table.notes.append(f"{opening}Edges run between {first} and {second}.")
    return header


def _unfamiliar_header(table: Table) -> Header:
    """A row is the header if it names a cost or capacity, or is unlike the rows below it."""
    start = next((index for index, row in enumerate(table.rows) if len(row.cells) > 1), None)
    if start is None:
        raise InputError(f"This is not a network in a known format. {_ADVICE}")
    for index, row in enumerate(table.rows[start:HEADER_SEARCH_ROWS], start):
        widest_yet = all(len(above.cells) < len(row.cells) for above in table.rows[:index])
        if widest_yet and (_names_values(row) or _unlike(row, table.rows[index + 1 :])):
            table.note_skipped(table.rows[:index], "a title above the header")
            ends = _numbered_ends(row.cells) or (0, 1)
            return Header(_headings(row), *ends, table.rows[index + 1 :], row)
    table.note_skipped(table.rows[:start], "a title")
    width = max(len(row.cells) for row in table.rows)
    return Header([f"column {column + 1}" for column in range(width)], 0, 1, table.rows[start:], None)


def _is_text(cell: object) -> bool:
    """networkx's dictionary of attributes counts as a value."""
    return cell != "" and plain_number(cell) is None and not str(cell).startswith("{")


def _names_values(row: Row) -> bool:
    return any(
        _is_text(cell) and _VALUE_WORDS.intersection(words_of(cell)) for cell in row.cells[1:]
    ) and all(plain_number(cell) is None for cell in row.cells[2:])


def _unlike(row: Row, below: list[Row]) -> bool:
    sample = [other for other in below[:50] if not is_remark(other)]
    if not sample or not all(_is_text(cell) or cell == "" for cell in row.cells):
        return False
    if any(cell in row.cells[:2] for other in below for cell in other.cells[:2]):
        return False
    over_numbers = any(
        2 * sum(plain_number(other.cell(column)) is not None for other in sample) > len(sample)
        for column, cell in enumerate(row.cells)
        if cell != ""
    )
    # "A,B" is more likely an edge, and "node1,node2" a header.
    return over_numbers or (_numbered_ends(row.cells) is not None and len(row.cells[0]) > 1)


def _numbered_ends(cells: Sequence[object]) -> tuple[int, int] | None:
    meanings = [meaning(cell) for cell in cells]
    pairs = (pair for pair in _NUMBERED_ENDS if set(pair).issubset(meanings))
    return next(((meanings.index(first), meanings.index(second)) for first, second in pairs), None)


def _check_guess(table: Table, header: Header) -> None:
    """Refuse what only happens to have two columns."""
    top = header.row or header.rows[0]
    keys = [key_of(str(cell)) for cell in top.cells]
    if "receivers" in keys:
        raise InputError("This is a table of requests. Load a network first, then add these requests to it.")
    if keys[:2] in (["id", "label"], ["id", "name"]) and header.source == 0:
        raise InputError(f"This looks like a table of nodes. Export the table of edges instead. {_ADVICE}")
    if header.row is not None:
        if _VALUE_WORDS.intersection((keys[header.source], keys[header.target])):
            raise InputError(
                f"The columns are {some(map(shown, header.headings), 8)}, but an edge list needs two for "
                "each edge's ends. Name them source and target."
            )
        return
    rows = [row for row in header.rows[:50] if not is_remark(row)]
    wordy = sum(_is_text(row.cell(2)) or len(row.cells) == 1 for row in rows)
    if 2 * wordy >= len(rows) or (len(rows) == 1 and all(map(_is_text, top.cells))):
        raise InputError(
            f"This is not a network in a known format: {table.place(top).lower()} is no header that is "
            f"known, and the rows are not two nodes followed by numbers. {_ADVICE}"
        )


def _headings(row: Row) -> list[str]:
    headings: dict[str, None] = {}
    for column, cell in enumerate(row.cells, 1):
        name = clean_name(cell) or f"column {column}"
        while name in headings:
            name = f"{name} (column {column})"
        headings[name] = None
    return list(headings)


def _chosen(header: Header, options: ReadOptions) -> Header:
    source, target = (
        header.headings.index(named_column(name, header.headings, option)) if name else None
        for name, option in ((options.source, "source"), (options.target, "target"))
    )
    if source is not None and source == target:
        raise InputError("The options source and target must name two different columns.")
    if source is not None or target is not None:
        # An end that is not chosen keeps its column, or takes over the one that was given up.
        spare = [c for c in (header.source, header.target, 0, 1) if c not in (source, target)]
        header.source = spare[0] if source is None else source
        kept = header.target if header.target in spare else spare[0] if spare else 0
        header.target = kept if target is None else target
    return header


def _cytoscape_columns(headings: list[str], rows: list[Row]) -> tuple[int, int] | None:
    for column, heading in enumerate(headings):
        if key_of(heading) in ("name", "sharedname") and any(
            cytoscape_ends(row.cell(column)) for row in rows
        ):
            return column, column
    return None
