"""Rows of cells, and the headings by which the readers of tables find their columns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pottsroute.model.importing.columns import CAPACITY_WORDS, COST_WORDS
from pottsroute.model.importing.numbers import plain_number
from pottsroute.model.importing.words import clean_name, words_of

# A title and a few remarks may stand above the header.
HEADER_SEARCH_ROWS = 50

# Each pair names the start and the end of an edge. The first ones win, and also count before another word.
_END_WORDS = (
    ("source", "target"),
    ("from", "to"),
    ("source", "destination"),
    ("origin", "destination"),
    ("tail", "head"),
    ("source", "dest"),
    ("source", "sink"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("origin", "dest"),
    ("start", "end"),
    ("init", "term"),
    ("sender", "receiver"),
    ("von", "nach"),
    ("quelle", "ziel"),
    ("start", "ziel"),
    ("source", "cible"),
    ("origine", "destination"),
    ("origen", "destino"),
    ("origem", "destino"),
)
_VALUE_WORDS = frozenset((*COST_WORDS, *CAPACITY_WORDS))
_MOST_TELLING = 4
_FILLERS = frozenset(("node", "vertex", "id", "name", "city", "site", "router", "station", "label", "zone"))


class Row(NamedTuple):
    """``number`` counts from 1 as the user's editor does. Cells are text, or numbers from a workbook.

    ``width`` counts the empty cells at the end of a line too. It is 0 in a workbook, where no cell can slip.
    """

    number: int
    cells: list[Any]
    width: int = 0

    def cell(self, column: int) -> Any:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return sum(cell != "" for cell in self.cells)


@dataclass
class Table:
    """The rows that hold anything, without empty cells at their ends. ``noun`` is "Line" or "Row"."""

    rows: list[Row]
    noun: str
    decimal: str = "."
    notes: list[str] = field(default_factory=list)
    separator: str = ""
    has_siblings: bool = False  # Whether it is one of several sheets.

    def remarks(self, header: Row | None = None) -> list[str]:
        """The text of the comments, and of the titles above the first row of the table proper."""
        first = header or next((row for row in self.rows if row.filled > 1 and not is_remark(row)), None)
        rows = (
            row
            for row in self.rows[:HEADER_SEARCH_ROWS]
            if is_remark(row) or (first and row.number < first.number)
        )
        return [" ".join(map(str, row.cells)) for row in rows]

    def place(self, row: Row) -> str:
        return f"{self.noun} {row.number}"

    def note_skipped(self, rows: Sequence[Row], what: str) -> None:
        if rows:
            first = clean_name(" ".join(map(str, rows[0].cells)))
            more = f" and {len(rows) - 1} more" if len(rows) > 1 else ""
            self.notes.append(f"Skipped {self.place(rows[0]).lower()} ({first[:60]!r}){more} as {what}.")


@dataclass
class Header:
    """``rows`` are those below the header's own ``row``. Cytoscape has one column for both ends."""

    headings: list[str]
    source: int
    target: int
    rows: list[Row]
    row: Row | None


def trimmed(cells: list[Any]) -> list[Any]:
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def without_margin(rows: list[Row]) -> list[Row]:
    """The rows without the empty columns to the left of the table."""
    margin = min((next(i for i, cell in enumerate(row.cells) if cell != "") for row in rows), default=0)
    return [Row(row.number, row.cells[margin:], row.width) for row in rows] if margin else rows


def is_remark(row: Row) -> bool:
    first = row.cells[0]
    marked = isinstance(first, str) and first.startswith(("#", "%", "//"))
    return marked and (row.filled == 1 or first.lstrip("#%/").startswith(" "))


def names_values(heading: object) -> bool:
    """Whether the heading names a cost or a capacity."""
    return not _VALUE_WORDS.isdisjoint(words_of(str(heading)))


def meaning(heading: object) -> str:
    """A heading's words without those that only say "node".

    >>> meaning("# FromNodeId"), meaning("Source (name)"), meaning("source_x")
    ('from', 'source', 'source x')
    """
    text = str(heading)
    # "FROMNODEID" shows no word boundaries.
    words = " ".join(word for word in words_of(text) if word not in _FILLERS)
    return words.removesuffix("nodeid").removesuffix("node").strip()


def column_of(headings: Sequence[object], words: Collection[str]) -> int | None:
    return next((column for column, heading in enumerate(headings) if meaning(heading) in words), None)


def end_columns(headings: Sequence[object]) -> tuple[int, int] | None:
    """The columns of an edge's two ends, if the headings name them.

    >>> end_columns(["km", "To airport", "From airport"]), end_columns(["source", "sink", "9"])
    ((2, 1), None)
    """
    if sum(plain_number(heading) is not None for heading in headings[:200]) == len(headings) - 2 > 0:
        return None  # An edge between nodes that happen to have such names.
    meanings = [meaning(heading) for heading in headings[:200]]
    longer = [
        (said, end + said.removeprefix(start))
        for start, end in _END_WORDS[:_MOST_TELLING]
        for said in meanings
        if said.startswith(f"{start} ")
    ]
    for start, end in (*_END_WORDS, *longer):
        if start in meanings and end in meanings:
            return meanings.index(start), meanings.index(end)
    return None
