"""Which two columns hold the edges' ends where no heading says so, judged by the network that they give."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations, pairwise
from typing import Any

from pottsroute.formats.tables.table import Row, is_remark, names_values
from pottsroute.model import InputError
from pottsroute.model.importing.build import part_sizes
from pottsroute.model.importing.directions import gives_directions
from pottsroute.model.importing.numbers import is_amount
from pottsroute.model.importing.words import clean_name, key_of, shown, whole_spelling, words_of

Pair = tuple[int, int]

# The first rows and columns are enough to judge by.
_ROWS, _COLUMNS = 2000, 12
# Headings that differ only in these words name the two ends, as in "Node A" and "Node Z".
_TWINS = (("1", "2"), ("a", "b"), ("a", "z"), ("u", "v"), ("i", "j"), ("left", "right"), ("local", "remote"))
_ROW_NUMBER = re.compile(
    r"(link|edge|arc|row|line|record|circuit|segment|object|[fg])?(id|no|nr|number|name)?"
)
_UNNAMED = re.compile(r"|column\d+|unnamed\d+|index|idx|key")


class Doubt(InputError):
    """A table that can be read in several ways. ``readings`` has each one's words and options."""

    def __init__(self, message: str, readings: dict[str, dict[str, Any]] | None = None) -> None:
        super().__init__(message)
        self.readings = readings or {}


class Column:
    """The cells of one column, as names."""

    def __init__(self, cells: Iterable[object]) -> None:
        self.cells = [whole_spelling(clean_name(cell)) for cell in cells]
        self.names = set(self.cells) - {""}

    @classmethod
    def of(cls, rows: Sequence[Row], column: int) -> "Column":
        return cls(row.cell(column) for row in rows[:_ROWS] if not is_remark(row))

    @cached_property
    def kind(self) -> str:
        """Either "whole" (numbers), "amounts" (fractions, or numbers with units) or "text"."""
        sample = [cell for cell in self.cells[:100] if cell]
        whole = sum(cell.isdecimal() for cell in sample)
        if whole == len(sample):
            return "whole"
        amounts = sum(is_amount(cell) or cell.startswith("{") for cell in sample)
        return "amounts" if amounts == len(sample) else "whole" if 2 * whole > len(sample) else "text"

    @property
    def unique(self) -> bool:
        return len(self.names) == len(self.cells)

    @cached_property
    def runs(self) -> bool:
        """Whether it counts the rows, as 0, 1, 2 or L7, L8, L9 do."""
        parts = [re.fullmatch(r"(\D*)(\d{1,18})", cell) for cell in self.cells]
        return len(parts) > 1 and all(
            a and b and a[1] == b[1] and int(a[2]) + 1 == int(b[2]) for a, b in pairwise(parts)
        )


def affinity(first: Column, second: Column) -> float:
    """From 0 to 1, how much two columns draw on one set of names. It is 0 if they repeat each other."""
    loops = sum(a == b for a, b in zip(first.cells, second.cells, strict=True))
    if 3 * loops > len(first.cells):
        return 0.0
    return len(first.names & second.names) / max(len(first.names | second.names), 1)


def hangs_together(first: Column, second: Column) -> bool:
    links = zip(first.cells, second.cells, strict=True)
    return len(part_sizes(links, {*first.cells, *second.cells})) == 1


def is_plain_list(first: Column, second: Column) -> bool:
    """Whether the columns give edges without self-loops or repeats, which the rows of a matrix seldom do."""
    pairs = set(zip(first.cells, second.cells, strict=True))
    named = first.kind != "amounts" and second.kind != "amounts"
    return named and len(pairs) == len(first.cells) and all(a != b and a and b for a, b in pairs)


def twin_headings(headings: Sequence[object]) -> Pair | None:
    """
    >>> twin_headings(["Link ID", "A-End", "Z-End"]), twin_headings(["cost1", "cost2"])
    ((1, 2), None)
    """
    words = {i: words_of(str(name)) for i, name in enumerate(headings[:_COLUMNS]) if not names_values(name)}
    for (i, first), (j, second) in combinations(words.items(), 2):
        differing = [pair for pair in zip(first, second, strict=False) if pair[0] != pair[1]]
        if len(first) == len(second) and len(differing) == 1 and differing[0] in _TWINS:
            return i, j
    return None


def names_no_end(heading: str) -> bool:
    """Whether the heading is that of a value, a direction, or the edge's own name."""
    own = re.fullmatch(r"(link|edge|arc|circuit|segment)(id|no|nr|number|name)", key_of(heading))
    return bool(own) or names_values(heading) or gives_directions(heading)


def guess_ends(headings: list[str], rows: list[Row], headed: bool) -> tuple[Pair, bool]:
    """The columns of the ends, and whether the outcome bears the guess out. It may raise Doubt."""
    columns = {i: Column.of(rows, i) for i in range(min(len(headings), _COLUMNS))}
    twins = twin_headings(headings) if headed and "0" not in headings else None
    if twins and _are_named(headings, twins) and _alike(columns[twins[0]], columns[twins[1]]):
        # After a column of names, s1 and s2 may be the first columns of a matrix.
        return twins, headings[0] != "column 1" or columns[0].kind != "text"
    able = [
        i
        for i, column in columns.items()
        if not (headed and names_no_end(headings[i]))
        and 2 * column.cells.count("") <= len(column.cells)
        and (column.kind != "amounts" or i < 2)
    ]
    if headed and len(able) > 2:
        able = [i for i in able if not _numbers_rows(headings[i], i, columns)]
    if len(able) < 2:
        return (0, 1), False
    usual = able[0], able[1]
    first, second = columns[usual[0]], columns[usual[1]]
    scores = {(i, j): affinity(columns[i], columns[j]) for i, j in combinations(able, 2)}
    rivals = sorted((pair for pair in scores if scores[pair] > scores[usual]), key=lambda pair: -scores[pair])
    texts = [pair for pair in rivals if columns[pair[0]].kind == columns[pair[1]].kind == "text"]
    following = (able[1], able[2]) if able[1] + 1 in able else None
    if texts and not scores[usual]:
        # Words do not meet by chance, as numbers do.
        if len(texts) == 1 or hangs_together(*(columns[i] for i in texts[0])):
            return texts[0], False
        raise _doubt(headings, texts[0], texts[1])
    if following and first.unique and _alike(second, third := columns[following[1]]):
        # A count of the rows shares its numbers with numbered nodes, so their affinity proves little.
        counts = first.runs and scores[following] > 0 and is_plain_list(second, third)
        if first.runs and first.kind != second.kind and (scores[following] or second.kind == "text"):
            return following, False
        if counts and len(headings) > 3 and any(map(str.__eq__, first.cells, second.cells)):
            return following, False
        loose = first.runs or not hangs_together(first, second)
        if (
            (counts and (headed or (len(headings) > 3 and scores[following] >= scores[usual])))
            or (following in rivals and (loose or not scores[usual]))
            or (loose and not scores[usual] and second.kind == "text" and len(first.cells) > 1)
        ):
            raise _doubt(headings, usual, following)
    if not scores[usual] and not _alike(first, second):
        words = [i for i in able if columns[i].kind == "text"]
        if len(words) > 1:
            raise _doubt(headings, usual, (words[0], words[1]))
    return usual, bool(scores[usual]) and not texts


def _alike(first: Column, second: Column) -> bool:
    return first.kind == second.kind != "amounts" or affinity(first, second) > 0


def _are_named(headings: list[str], pair: Pair) -> bool:
    return not any(_UNNAMED.fullmatch(key_of(headings[i])) for i in pair)


def _numbers_rows(heading: str, index: int, columns: dict[int, Column]) -> bool:
    """Whether the column is an id or an index. In "id, parent, level" the id is an end all the same."""
    key = key_of(heading)
    if not columns[index].unique or not (_UNNAMED.fullmatch(key) or _ROW_NUMBER.fullmatch(key)):
        return False
    if key not in ("id", "name") or index + 2 not in columns:
        return True
    own, after, last = (columns[index + step] for step in range(3))
    return not affinity(own, after) or (own.kind != "text" and affinity(after, last) > 0)


def _doubt(headings: list[str], *pairs: Pair) -> Doubt:
    readings = {
        f"between {shown(headings[i])} and {shown(headings[j])}": {
            "source": headings[i],
            "target": headings[j],
        }
        for i, j in pairs
    }
    return Doubt(
        f"The edges may run {', or '.join(readings)}. Set the options source and target, or give two columns "
        "those headings.",
        {f"Edges run {words}": options for words, options in readings.items()},
    )
