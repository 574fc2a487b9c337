"""Text split into rows and cells: by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from pottsroute.formats.limits import check_table_size
from pottsroute.formats.spreadsheet import unguarded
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

# In order of preference: where two fit, the comma is more likely a decimal mark or part of a name.
_SEPARATORS = ("\t", ";", ",", "|", " ")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[ \t,;]*(?=\n)', re.IGNORECASE)
# networkx ends each line with a dictionary of attributes, whose commas and spaces separate nothing.
_NETWORKX_LINE = re.compile(r"\S+ \S+ \{.*\} *(\n|$)")
_END = "\0"


def read_table(text: str) -> Table:
    check_table_size(text.count("\n"))
    if hint := _EXCEL_HINT.match(text):
        separator, text = hint[1] if hint[1] in _SEPARATORS else ",", text[hint.end() :]
    elif _NETWORKX_LINE.match(text):
        separator = " "
    else:
        sample = text[:200_000]
        separator = max(_SEPARATORS, key=lambda candidate: _fit(sample, candidate))
    check_table_size(
        0, text.count(separator) if separator != " " else sum(1 for _ in re.finditer(r"\s+", text))
    )
    # Only a quote that was never closed can swallow the line added here.
    *rows, last = _rows(f"{text}\n{_END}", separator)
    if last.cells != [_END]:
        raise InputError(f'Line {last.number} opens a quote (") that is never closed.')
    check_table_size(len(rows), columns=max((len(row.cells) for row in rows), default=0))
    return Table(without_margin(rows), "Line", "," if separator == ";" else ".")


def _rows(text: str, separator: str) -> Iterator[Row]:
    lines: Iterator[str] = io.StringIO(text)
    if separator == " ":
        lines = (re.sub(r"\s(\{[^\"{}]*\})\s*$", r' "\1"', line.replace("\t", " ")).strip() for line in lines)
    lines = (
        line.replace('"', "") if line.startswith("# ") and line.count('"') % 2 else line for line in lines
    )
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if separator == " " and cells and cells[0] in ("#", "%", "//") and not end_columns(cells[:3]):
                cells = [" ".join(cells)]
            elif separator == " " and cells and cells[0] in ("#", "%"):
                cells = cells[1:]
            if kept := trimmed([unguarded(cell.strip()) for cell in cells]):
                yield Row(number, kept)
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'Line {number} has a cell too long to be a name. Check that every quote (") is closed.'
        ) from None


def _fit(sample: str, separator: str) -> tuple[bool, ...]:
    """Whether this separator shows a known header, or the start of one, and whether it splits most rows."""
    try:
        rows = [row for row in islice(_rows(sample, separator), 2 * HEADER_SEARCH_ROWS) if not is_remark(row)]
    except InputError:
        return False, False, False
    widths = Counter(len(row.cells) > 1 for row in rows)
    splits = widths[True] > 0 and widths[True] >= widths[False]
    # Any title with "from" and "to" in it would pass for a header that is separated by spaces.
    headers = [row.cells for row in rows if len(row.cells) > 1 and separator != " "]
    half_known = any(column_of(cells[:1], ("sender", "source", "from")) is not None for cells in headers)
    return any(map(end_columns, headers)), splits and half_known, splits
