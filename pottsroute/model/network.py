"""A directed network with a cost and a capacity on every arc."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.errors import InputError, suggestion
from pottsroute.model.importing.arcs import merged_arcs
from pottsroute.model.importing.raw import is_blank
from pottsroute.model.limits import MAX_COST, check_size

if TYPE_CHECKING:
    import networkx as nx

Label = Hashable
Arc = tuple[Label, Label]


class Network:
    """An immutable network. Nodes are numbered as in ``labels``; arcs are sorted by tail, then head.

    Attributes:
        labels: each node's label. No two read the same as text, so ``7`` and ``"7"`` name one node.
        tails, heads: each arc's node numbers, shape (arcs,).
        costs: each arc's cost (the paper's d), zero or more.
        capacities: how much volume each arc holds (C): 0 if closed, ``inf`` if unlimited.
        positions: None, or shape (nodes, 2) with y upward and NaN where a node has no position.
        geographic: whether the positions are (longitude, latitude).
        notes: what ``from_arcs`` or ``from_networkx`` assumed, merged or left out.
    """

    notes: tuple[str, ...] = ()

    def __init__(
        self,
        labels: Iterable[Label],
        tails: ArrayLike,
        heads: ArrayLike,
        costs: ArrayLike,
        capacities: ArrayLike,
        positions: ArrayLike | None = None,
        geographic: bool = False,
    ) -> None:
        self.labels: tuple[Label, ...] = tuple(
            label.item() if isinstance(label, np.generic) else label for label in labels
        )
        tails, heads = np.asarray(tails, dtype=np.intp), np.asarray(heads, dtype=np.intp)
        costs, capacities = np.asarray(costs, dtype=float), np.asarray(capacities, dtype=float)
        if tails.ndim != 1 or not tails.shape == heads.shape == costs.shape == capacities.shape:
            raise InputError("Tails, heads, costs and capacities must each have one entry for every arc.")
        check_size(len(self.labels), len(tails))
        order = np.lexsort((heads, tails))
        self.tails: Ints = _frozen(tails[order])
        self.heads: Ints = _frozen(heads[order])
        self.costs: Floats = _frozen(costs[order])
        self.capacities: Floats = _frozen(capacities[order])
        self.positions: Floats | None = None if positions is None else _frozen(np.array(positions, float))
        self.geographic = bool(geographic) and positions is not None
        self._check_nodes()
        self._check_arcs()

    @classmethod
    def from_arcs(
        cls,
        arcs: Iterable[tuple[Label, Label, float, float | None]],
        labels: Iterable[Label] = (),
        positions: ArrayLike | None = None,
        geographic: bool = False,
    ) -> Network:
        """Build from one-way (tail, head, cost, capacity) rows. ``labels`` come first in the node order.

        As in a file, parallel arcs are merged, self-loops are left out, and a capacity of None or NaN is
        unlimited. The network's ``notes`` say what was merged or left out.

        >>> Network.from_arcs([("a", "b", 2.5, 1), ("b", "a", 1.0, 3)])
        Network(2 nodes, 1 links, 2 arcs)
        """
        if not isinstance(arcs, Iterable):
            raise InputError(f"Expected a list of arcs, not {type(arcs).__name__}.")
        numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
        edges = []
        for count, row in enumerate(arcs, 1):
            try:
                tail, head, cost, capacity = row
                ends = numbers.setdefault(tail, len(numbers)), numbers.setdefault(head, len(numbers))
            except (TypeError, ValueError):
                raise InputError(
                    f"Arc {count} is {row!r:.60}. Write (tail, head, cost, capacity), with None for no limit."
                ) from None
            limit = math.inf if is_blank(capacity) else _number(capacity, "capacity", tail, head)
            edges.append((*ends, _number(cost, "cost", tail, head), limit, True))
        notes: list[str] = []
        merged = merged_arcs(edges, list(numbers), notes)
        tails, heads = np.array(list(merged), np.intp).reshape(-1, 2).T
        costs, capacities = np.array(list(merged.values())).reshape(-1, 2).T
        network = cls(numbers, tails, heads, costs, capacities, positions, geographic)
        network.notes = tuple(notes)
        return network

    @classmethod
    def from_networkx(
        cls,
        graph: nx.Graph,
        cost: str | None = "cost",
        capacity: str | float | None = "capacity",
        **options: Any,
    ) -> Network:
        """Convert a networkx graph by the rules of ``read``, whose options it takes.

        By default costs and capacities are found by their usual names. Any other attribute that is named
        must exist. ``cost="hops"`` makes every edge cost 1. Capacities are taken as they stand, except that
        rates which were not asked for by name count signals. The network's ``notes`` are the import report.
        """
        # The rules end by making a Network, so they cannot be imported before this class.
        from pottsroute.model.importing.graphs import network_of

        return network_of(graph, cost, capacity, options)

    def to_networkx(self) -> nx.DiGraph:
        """A DiGraph with nodes by label and the edge attributes ``cost`` and ``capacity``."""
        import networkx as nx

        graph = nx.DiGraph(geographic=self.geographic)
        graph.add_nodes_from(self.labels)
        if self.positions is not None:
            for label, place in zip(self.labels, self.positions.tolist(), strict=True):
                if not math.isnan(sum(place)):
                    graph.nodes[label]["pos"] = tuple(place)
        for tail, head, cost, capacity in self.arcs():
            graph.add_edge(tail, head, cost=cost, capacity=capacity)
        return graph

    @property
    def node_count(self) -> int:
        return len(self.labels)

    @property
    def arc_count(self) -> int:
        return len(self.tails)

    @property
    def link_count(self) -> int:
        return len(self.links)

    @cached_property
    def links(self) -> Ints:
        """The linked node pairs, whichever way their arcs run: shape (links, 2), the lower number first."""
        low, high = np.minimum(self.tails, self.heads), np.maximum(self.tails, self.heads)
        return _frozen(np.column_stack(np.divmod(np.unique(low * self.node_count + high), self.node_count)))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The labels as text."""
        return tuple(str(label) for label in self.labels)

    def arcs(self) -> list[tuple[Label, Label, float, float]]:
        """The (tail, head, cost, capacity) rows that ``from_arcs`` takes."""
        return [
            (*self.arc_labels(arc), cost, int(capacity) if capacity.is_integer() else capacity)
            for arc, (cost, capacity) in enumerate(
                zip(self.costs.tolist(), self.capacities.tolist(), strict=True)
            )
        ]

    def index(self, label: Label) -> int:
        """The number of the node with this label."""
        number = self._node_numbers.get(str(label))
        if number is None:
            raise InputError(f"The network has no node {label!r}.{suggestion(str(label), self.names)}")
        return number

    def arc_between(self, tail: int, head: int) -> int | None:
        """The number of the arc between two node numbers, if there is one."""
        return self._arc_numbers.get((tail, head))

    def arc_labels(self, arc: int) -> Arc:
        return self.labels[self.tails[arc]], self.labels[self.heads[arc]]

    def arc_name(self, arc: int) -> str:
        return f"{self.names[self.tails[arc]]} → {self.names[self.heads[arc]]}"

    def reachable(self, start: int, arcs: Sequence[int] | None = None) -> set[int]:
        """The nodes that a signal from ``start`` can reach over ``arcs``, by default all open ones."""
        successors = self._open_successors if arcs is None else self._successors(np.asarray(arcs, np.intp))
        reached, frontier = {start}, [start]
        while frontier:
            for node in successors.get(frontier.pop(), ()):
                if node not in reached:
                    reached.add(node)
                    frontier.append(node)
        return reached

    def reversed(self) -> Network:
        """The same network with every arc turned around."""
        return Network(self.labels, self.heads, self.tails, self.costs, self.capacities)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self._content == other._content

    def __hash__(self) -> int:
        return hash(self._content)

    def __repr__(self) -> str:
        return f"Network({self.node_count} nodes, {self.link_count} links, {self.arc_count} arcs)"

    @cached_property
    def _content(self) -> tuple[Hashable, ...]:
        arrays = (self.tails, self.heads, self.costs, self.capacities, self.positions)
        return (self.labels, self.geographic, *(a.tobytes() for a in arrays if a is not None))

    @cached_property
    def _node_numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.names)}

    @cached_property
    def _arc_numbers(self) -> dict[tuple[int, int], int]:
        return {
            ends: arc for arc, ends in enumerate(zip(self.tails.tolist(), self.heads.tolist(), strict=True))
        }

    @cached_property
    def _open_successors(self) -> dict[int, list[int]]:
        return self._successors(np.flatnonzero(self.capacities > 0))

    def _successors(self, arcs: Ints) -> dict[int, list[int]]:
        successors: dict[int, list[int]] = {}
        for tail, head in zip(self.tails[arcs].tolist(), self.heads[arcs].tolist(), strict=True):
            successors.setdefault(tail, []).append(head)
        return successors

    def _check_nodes(self) -> None:
        if not self.labels:
            raise InputError("The network has no nodes.")
        for number, name in enumerate(self.names):
            if self._node_numbers[name] != number:
                raise InputError(f"Two nodes are named {name!r}. Give each its own name.")
        if self.positions is not None and (
            self.positions.shape != (self.node_count, 2) or np.isinf(self.positions).any()
        ):
            raise InputError("Positions must be one finite (x, y) pair for every node.")

    def _check_arcs(self) -> None:
        ends = np.concatenate([self.tails, self.heads])
        if ((ends < 0) | (ends >= self.node_count)).any():
            raise InputError(f"Arcs must join node numbers from 0 to {self.node_count - 1}.")
        repeated = np.diff(self.tails * self.node_count + self.heads, prepend=-1) == 0
        for faulty, complaint in (
            (self.tails == self.heads, "joins a node to itself. Remove it: no route can use it"),
            (repeated, "is given twice. Merge parallel arcs into one"),
            (~(self.costs >= 0), "has the cost {cost:g}. A cost is a number of 0 or more"),
            (self.costs > MAX_COST, f"has the cost {{cost:g}}. A cost is at most {MAX_COST:g}"),
            (~(self.capacities >= 0), "has the capacity {capacity:g}. A capacity is a number of 0 or more"),
        ):
            if faulty.any():
                arc = int(faulty.argmax())
                said = complaint.format(cost=self.costs[arc], capacity=self.capacities[arc])
                raise InputError(f"The arc {self.arc_name(arc)} {said}.")


def _frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def _number(value: Any, what: str, tail: Label, head: Label) -> float:
    """Checked before parallel arcs are merged, which could hide a fault."""
    try:
        found = float(value)
    except (TypeError, ValueError, OverflowError):
        found = math.nan
    if not found >= 0:
        given = f"{value:g}" if isinstance(value, float) else f"{value!r:.60}"
        raise InputError(
            f"The arc {tail} → {head} has the {what} {given}. A {what} is a number of 0 or more."
        )
    return found
