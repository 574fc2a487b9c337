"""Counts and lists as messages word them."""

from collections.abc import Iterable
from itertools import islice


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "node"), counted(1200, "node"), counted(2, "capacity"), counted(2, "way")
    ('1 node', '1,200 nodes', '2 capacities', '2 ways')
    """
    plural = noun[:-1] + "ies" if noun.endswith("y") and noun[-2] not in "aeiou" else noun + "s"
    return f"{count:,} {noun if count == 1 else plural}"


def some(items: Iterable[str], most: int = 3, separator: str = ", ", count: int = 0) -> str:
    """The first few distinct items, and how many more there are. With their ``count``, only those are read.

    >>> some("abacde")
    'a, b, c and 2 more'
    """
    listed = list(dict.fromkeys(islice(items, most) if count else items))
    more = (count or len(listed)) - most
    return separator.join(listed[:most]) + (f" and {more:,} more" if more > 0 else "")
