"""Finding an edge list's header, and in it the columns of the edges' two ends."""

import re

from pottsroute.formats.tables.ends import (
    Column,
    affinity,
    guess_ends,
    twin_headings,
)
from pottsroute.formats.tables.plausible import (
    ADVICE,
    check_first_row,
    check_headings,
    check_outcome,
    is_text,
    recurs,
)
from pottsroute.formats.tables.table import (
    HEADER_SEARCH_ROWS,
    Header,
    Row,
    Table,
    end_columns,
    is_remark,
    meaning,
    names_values,
)
from pottsroute.model import InputError
from pottsroute.model.importing.columns import matching_column, named_column
from pottsroute.model.importing.numbers import is_amount, plain_number
from pottsroute.model.importing.options import ReadOptions
from pottsroute.model.importing.words import caution, clean_name, key_of, shown, words_of

# Cytoscape's edge table has no columns for the ends, but names each edge "a (interacts with) b".
_CYTOSCAPE_NAME = re.compile(r"(.+) \([^()]*\) (.+)")


def has_known_header(table: Table) -> bool:
    return any(end_columns(row.cells) for row in table.rows[:HEADER_SEARCH_ROWS])


def cytoscape_ends(name: object) -> tuple[str, str] | None:
    match = _CYTOSCAPE_NAME.fullmatch(str(name)) if len(str(name)) < 1000 else None
    return (match[1], match[2]) if match else None


def find_header(table: Table, options: ReadOptions) -> Header:
    index = None if options.header is False else _header_index(table, options)
    if index is None:
        rows = [row for row in table.rows if not is_remark(row)]
        start = next((i for i, row in enumerate(rows) if len(row.cells) > 1), None)
        if start is None:
            raise InputError(f"This is not a network in a known format. {ADVICE}")
        table.note_skipped([row for row in table.rows if row.number < rows[start].number], "a title")
        headings = [f"column {column + 1}" for column in range(max(len(row.cells) for row in rows))]
        header = Header(headings, 0, 1, [row for row in table.rows if row.number >= rows[start].number], None)
        ends = None
    else:
        header, ends = _header_at(table, index)
    if ends or (options.source and options.target):
        header.source, header.target = ends or (0, 1)
        return _chosen(header, options)
    decided = bool(options.source or options.target)
    if not decided and not options.format:
        check_headings(header)
    (header.source, header.target), sure = (
        ((0, 1), True) if decided else guess_ends(header.headings, header.rows, header.row is not None)
    )
    if not decided and not options.format:
        check_outcome(table, header, sure)
    header = _chosen(header, options)
    first, second = (shown(header.headings[column]) for column in (header.source, header.target))
    opening = "No header was recognised, so every row is an edge. " if header.row is None else ""
    note = f"{opening}Edges run between {first} and {second}."
    table.notes.append(note if sure else caution(f"{note} The options source and target change that."))
    return header


def _header_index(table: Table, options: ReadOptions) -> int | None:
    """The first row that names the ends, or names a cost or capacity, or is unlike the rows below it."""
    top = table.rows[:HEADER_SEARCH_ROWS]
    for index, row in enumerate(top):
        headings = _headings(row.cells)
        wanted = [matching_column(name, headings) for name in (options.source, options.target) if name]
        chosen = len(wanted) == 2 and all(name in row.cells for name in wanted)
        if chosen or _known_ends(row, table.rows[index + 1 : index + 20]):
            return index
    for index, row in enumerate(top):
        below = [other for other in table.rows[index + 1 : index + 2001] if not is_remark(other)]
        if len(row.cells) < 2 or (
            is_remark(row) and not (_names_values(row) and _is_commented_header(row, below))
        ):
            continue
        if options.header or _numbers_columns(row, below) or _names_values(row) or _unlike(row, below):
            return index
        caption = (
            all(plain_number(cell) is None for cell in row.cells) and below and _unlike(below[0], below[1:])
        )
        if row.filled > 1 and not caption:
            if options.header is None and not options.source:
                check_first_row(table, row, below)
            return None
    return None


def _header_at(table: Table, index: int) -> tuple[Header, tuple[int, int] | None]:
    """Captions may stand above the headings, and units below them. All these rows make one header."""
    last = index
    while last < index + 3 and _continues_header(table.rows[last], table.rows[last + 1 : last + 2001]):
        last += 1
    block, rows = table.rows[index : last + 1], table.rows[last + 1 :]
    ends = next(filter(None, (_known_ends(row, rows[:20]) for row in reversed(block))), None)
    main = next((row for row in reversed(block) if end_columns(row.cells)), None)
    main = main or max(reversed(block), key=lambda row: row.filled)
    cells = list(main.cells)
    for row in reversed(block):
        cells += [""] * (len(row.cells) - len(cells))
        for column, cell in enumerate(row.cells if row is not main else ()):
            unit = row.number > main.number or (names_values(cell) and not names_values(cells[column]))
            if cells[column] == "":
                cells[column] = cell
            elif cell != "" and unit:
                upper, lower = (cells[column], cell) if row.number > main.number else (cell, cells[column])
                cells[column] = f"{upper} ({str(lower).strip('()[]')})"
    table.note_skipped(table.rows[:index], "a title above the header")
    if len(block) > 1:
        table.notes.append(
            caution(f"{table.noun}s {block[0].number} to {block[-1].number} were read as one header.")
        )
    if _has_row_names(table, len(cells), main, rows):
        table.notes.append("The header is one cell short, so the first column was read as R's row names.")
        cells, ends = ["row names", *cells], ends and (ends[0] + 1, ends[1] + 1)
    # A column may have an empty heading. Only a row with more separators than the header is too long.
    fitting = (len(row.cells) for row in rows if row.width <= main.width)
    cells += [""] * (max(fitting, default=0) - len(cells))
    return Header(_headings(cells), 0, 1, rows, main), ends


def _known_ends(row: Row, below: list[Row]) -> tuple[int, int] | None:
    if ends := end_columns(row.cells):
        # Beside "u" and "v", "start" and "end" are times.
        timed = (
            meaning(row.cells[ends[0]]) == "start" and (twins := twin_headings(row.cells)) and twins < ends
        )
        return twin_headings(row.cells) if timed else ends
    for column, cell in enumerate(row.cells):
        if key_of(str(cell)) in ("name", "sharedname") and any(cytoscape_ends(r.cell(column)) for r in below):
            return column, column
    return None


def _continues_header(above: Row, rows: list[Row]) -> bool:
    if len(rows) < 2 or is_remark(rows[0]):
        return False
    row, below = rows[0], [other for other in rows[1:] if not is_remark(other)]
    if end_columns(row.cells) and row.filled == len(row.cells) > 2:
        return not recurs(row, below) and _unlike(row, below)
    # Below full headings, a row with two ends is an edge, however faulty its values.
    ends = end_columns(above.cells)
    whole = ends and above.filled == len(above.cells) and row.cell(ends[0]) != row.cell(ends[1])
    return not whole and _unlike(row, below)


def _has_row_names(table: Table, width: int, header: Row, rows: list[Row]) -> bool:
    """R writes a name before each row, and no heading above them. A decimal comma also makes rows longer."""
    if not rows or not header.width or any(row.width != header.width + 1 for row in rows) or width < 2:
        return False
    names, first, second = (Column.of(rows, column) for column in range(3))
    plain, shifted = affinity(names, first), affinity(first, second)
    counts = names.kind == "whole" and (names.runs or first.kind == second.kind == "text")
    return names.unique and (shifted > plain or (counts and (not plain or table.separator != ",")))


def _names_values(row: Row) -> bool:
    return any(is_text(cell) and names_values(cell) for cell in row.cells[1:]) and all(
        plain_number(cell) is None for cell in row.cells[2:]
    )


def _numbers_columns(row: Row, below: list[Row]) -> bool:
    """pandas heads columns that have no names 0, 1, 2, after an empty cell if it writes its index."""
    cells = [str(cell) for cell in row.cells]
    indexed = cells[0] == ""
    counted = cells[indexed:] == [str(number) for number in range(len(cells) - indexed)]
    return counted and bool(below) and (indexed or all(is_text(other.cell(0)) for other in below))


def _is_commented_header(row: Row, below: list[Row]) -> bool:
    terse = all(len(words_of(cell)) == 1 for cell in row.cells if names_values(cell))
    return terse and any(len(other.cells) == len(row.cells) for other in below[:5])


def _unlike(row: Row, below: list[Row]) -> bool:
    sample = below[:50]
    if not sample or not all(is_text(cell) or cell == "" for cell in row.cells) or recurs(row, below):
        return False
    over_numbers = any(
        2 * sum(is_amount(other.cell(column)) for other in sample) > len(sample)
        for column, cell in enumerate(row.cells)
        if cell != ""
    )
    # "A,B" is more likely an edge, and "node1,node2" a header.
    twins = twin_headings(row.cells)
    shapes = {re.sub(r"\d+", "0", str(cell)) for cell in (*row.cells, *sample[0].cells)}
    return over_numbers or (twins is not None and len(row.cells[twins[0]]) > 1 and len(shapes) > 1)


def _headings(cells: list[object]) -> list[str]:
    headings: dict[str, None] = {}
    for column, cell in enumerate(cells, 1):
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
