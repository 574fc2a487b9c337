"""Text split into rows and cells: by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from pottsroute.formats.limits import check_table_size
from pottsroute.formats.spreadsheet import unguarded
from pottsroute.formats.tables.ends import Column, affinity
from pottsroute.formats.tables.table import (
    HEADER_SEARCH_ROWS,
    Row,
    Table,
    column_of,
    end_columns,
    is_remark,
    trimmed,
    without_margin,
)
from pottsroute.model import InputError
from pottsroute.model.importing.numbers import is_amount
from pottsroute.model.importing.words import caution

# In order of preference: where two fit, the comma is more likely a decimal mark or part of a name.
_SEPARATORS = ("\t", ";", ",", "|", " ")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[ \t,;]*(?=\n)', re.IGNORECASE)
# networkx writes attributes as a dictionary, and a grid's nodes as pairs. Each is one cell.
_GROUP = r"(?:^|(?<={0})) *(\{{.*\}}(?= *$)|\([^()]*\)(?= *(?:{0}|$)))"
# What pottsroute writes is plain CSV, whatever the names look like.
_OWN_HEADER = re.compile(r"source,target,cost,capacity,type[,\n]|sender,receivers(,volume)?\n")
_END = "\0"
# Stands for a comma inside a name while a line is split.
_INNER_COMMA = "\1"


def read_table(text: str) -> Table:
    check_table_size(text.count("\n"))
    sample = text[:200_000]
    exact = bool(_OWN_HEADER.match(text))
    if exact:
        separator = ","
    elif hint := _EXCEL_HINT.match(text):
        separator, text = hint[1] if hint[1] in _SEPARATORS else ",", text[hint.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(sample, candidate))
    check_table_size(
        0, text.count(separator) if separator != " " else sum(1 for _ in re.finditer(r"\s+", text))
    )
    notes = []
    if separator == "," and not exact and _has_commas_in_names(sample):
        text = _with_inner_commas(text)
        notes.append(caution("A comma followed by a space was read as part of a name."))
    # Only a quote that was never closed can swallow the line added here.
    *rows, last = _rows(f"{text}\n{_END}", separator, exact)
    if last.cells != [_END]:
        raise InputError(f'Line {last.number} opens a quote (") that is never closed.')
    check_table_size(len(rows), columns=max((len(row.cells) for row in rows), default=0))
    return Table(without_margin(rows), "Line", "," if separator == ";" else ".", notes, separator)


def _rows(text: str, separator: str, exact: bool = False) -> Iterator[Row]:
    group = re.compile(_GROUP.format(re.escape(separator)))

    def prepared(line: str) -> str:
        if separator == " ":
            line = re.sub(r"\t|(?<!\d)\xa0|\xa0(?!\d{3}\b)", " ", line).strip()
        if line.startswith("# ") and line.count('"') % 2:
            return line.replace('"', "")
        grouped = ("{" in line or "(" in line) and '"' not in line.partition("{")[0] and len(line) < 10_000
        return group.sub(lambda cell: '"{}"'.format(cell[1].replace('"', '""')), line) if grouped else line

    reader = csv.reader(
        io.StringIO(text) if exact else map(prepared, io.StringIO(text)),
        delimiter=separator,
        skipinitialspace=True,
    )
    number = 1
    try:
        for cells in reader:
            if separator == " " and cells and cells[0].startswith(("#", "%", "//")):
                marker = not cells[0].strip("#%/")
                if marker and end_columns(cells[:3]):
                    cells = cells[1:]
                elif marker or (number == 1 and not end_columns(cells) and not any(map(is_amount, cells))):
                    cells = [" ".join(cells)]
            if kept := trimmed([unguarded(cell.strip().replace(_INNER_COMMA, ",")) for cell in cells]):
                yield Row(number, kept, len(cells))
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'Line {number} has a cell too long to be a name. Check that every quote (") is closed.'
        ) from None


def _first_rows(sample: str, separator: str) -> list[Row]:
    try:
        return [
            row
            for row in islice(_rows(sample, separator), 2 * HEADER_SEARCH_ROWS)
            if not is_remark(row) or end_columns(row.cells)
        ]
    except InputError:
        return []


def _fit(sample: str, separator: str) -> tuple[int, ...]:
    """Whether this separator shows a known header or the start of one, splits most rows, and gives edges."""
    rows = _first_rows(sample, separator)
    split = [row for row in rows if len(row.cells) > 1]
    if not split:
        return ()
    splits = 2 * len(split) >= len(rows)
    # Any title with "from" and "to" in it would pass for a header that is separated by spaces.
    headers = [
        r.cells for r in split if separator != " " or (r is not split[-1] and r.width == split[-1].width)
    ]
    if separator == " " and any(mark in "".join(split[0].cells) for mark in ",;|") | ("\t" in sample):
        headers = []
    half_known = any(column_of(cells[:1], ("sender", "source", "from")) is not None for cells in headers)
    valued = sum(
        len(row.cells) > 2 and all(is_amount(c) or c[:1] == "{" for c in row.cells[2:6]) for row in split
    )
    linked = affinity(Column.of(split, 0), Column.of(split, 1)) > 0
    # Spaces also stand beside the true separator, and inside names.
    loose = separator == " " and any(cell[-1:] in (",", ";", "|") for row in split for cell in row.cells)
    edges = splits and not loose
    return (
        any(map(end_columns, headers)),
        splits and half_known,
        splits,
        edges and linked + (2 * valued > len(split)),
    )


def _has_commas_in_names(sample: str) -> bool:
    """Whether rows such as "Ashby, UK,Brook, UK,5" only make sense if a comma and a space part nothing."""
    plain, joined = _first_rows(sample, ","), _first_rows(_with_inner_commas(sample), ",")
    widths = {row.width for row in joined}
    if len(widths) != 1 or widths == {1} or [row.width for row in plain] == [row.width for row in joined]:
        return False
    if end_columns(joined[0].cells):
        return plain[0].width == joined[0].width
    return affinity(Column.of(joined, 0), Column.of(joined, 1)) > affinity(
        Column.of(plain, 0), Column.of(plain, 1)
    )


def _with_inner_commas(text: str) -> str:
    return re.sub(r",(?= +[^\W\d])", _INNER_COMMA, text)
