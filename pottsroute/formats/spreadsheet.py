"""CSV that a spreadsheet shows as it was written, and never runs as a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable
from numbers import Integral, Real

# Text that itself starts with apostrophes before such a sign gets one more, so the guard can be undone.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])")


def guarded(text: str) -> str:
    """The text behind an apostrophe, if a spreadsheet would take it for a formula.

    >>> guarded("=1+1"), guarded("Oslo"), unguarded(guarded("'=1+1"))
    ("'=1+1", 'Oslo', "'=1+1")
    """
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    """The inverse of ``guarded``."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def number_text(number: float) -> str:
    """The shortest text that reads back as the same number.

    >>> number_text(3.0), number_text(0.1), number_text(math.inf)
    ('3', '0.1', 'inf')
    """
    return repr(float(number)).removesuffix(".0")


def table_to_csv(header: Iterable[object], rows: Iterable[Iterable[object]]) -> bytes:
    """A table as CSV. Numbers stay numbers, None and NaN become empty cells, and all else is guarded text.

    The byte-order mark makes Excel read the file as UTF-8.
    """
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return buffer.getvalue().encode("utf-8-sig", errors="backslashreplace")


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        return "" if math.isnan(value) else number_text(float(value))
    return guarded(str(value))
