"""Short names for NumPy array types, and lists of lists as arrays."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]


class Ragged(Sequence[Any]):
    """``count`` lists, kept as ``flattened`` gives them. Making 200,000 real ones takes half a second.

    The lists hold the entries themselves, or what ``name`` gives for each.
    """

    def __init__(self, owners: Ints, entries: Ints, count: int, name: Callable[[int], Any] = int) -> None:
        self.owners, self.entries, self._count, self._name = owners, entries, count, name

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, number: Any) -> Any:
        return self.lists[number]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.lists)

    @cached_property
    def lists(self) -> list[list[Any]]:
        # Millions of entries then share a few objects.
        used = np.flatnonzero(counts := np.bincount(self.entries))
        names = np.empty(len(counts), object)
        names[used] = np.fromiter(map(self._name, used.tolist()), object, len(used))
        listed, ends = names[self.entries].tolist(), np.searchsorted(self.owners, np.arange(self._count + 1))
        return [listed[start:end] for start, end in pairwise(ends.tolist())]


def flattened(routes: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    """Every entry of every route, as two arrays: the route's number, and the entry."""
    if isinstance(routes, Ragged):
        return routes.owners, routes.entries
    owners = np.arange(len(routes)).repeat(np.fromiter(map(len, routes), np.intp, len(routes)))
    return owners, np.fromiter(chain.from_iterable(routes), np.intp, len(owners))
