"""The network as the neurons see it: each node's choices side by side, with normalised costs."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from pottsroute.model import Problem, Run
from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.legality import allowed
from pottsroute.potts.interruption import Interrupted, checker, never

# With this many numbers a step, taking in every node's first choice, then its second, beats ``reduceat``.
_WIDE = 500
# So many numbers are transposed at a time, to stay in the cache.
_BLOCK = 2**16
# Sums of costs must stay finite in single precision.
_DEAREST = 1e20
# An arc this many times dearer than the longest of the shortest ways has no say in the scale.
_FORBIDDING = 100
# Nor do arcs so cheap that single precision would lose them beside that way.
_LONGEST = 1e4

# A request's root, which its neurons point toward, and its sources, where its paths start.
Ends = tuple[int, list[int]]


def cost_scale(costs: Floats) -> float:
    """The cost that counts as 1: the largest, unless it dwarfs the ordinary ones."""
    positive = costs[costs > 0]
    return float(min(positive.max(), 4 * np.median(positive))) if positive.size else 1.0


@dataclass(frozen=True)
class Patch:
    """Consecutive nodes, of rising degree, that are updated at once, and their choices."""

    nodes: slice
    choices: slice
    degrees: Ints

    def sum(self, values: Floats) -> Floats:
        """Add up each node's choices along the first axis."""
        return self._reduce(np.add, values, 0.0)

    def min(self, values: Floats) -> Floats:
        return self._reduce(np.minimum, values, np.inf)

    def spread(self, values: np.ndarray) -> np.ndarray:
        """Repeat each node's values for each of its choices."""
        return values.repeat(self.degrees, axis=0)

    @cached_property
    def runs(self) -> list[tuple[slice, slice, int]]:
        """The (nodes, choices, degree) of each run of nodes of equal degree, counted within the patch."""
        edges = [0, *(np.flatnonzero(np.diff(self.degrees)) + 1).tolist(), len(self.degrees)]
        starts = self.starts.tolist()
        return [
            (slice(first, last), slice(starts[first], starts[last]), int(self.degrees[first]))
            for first, last in pairwise(edges)
        ]

    @cached_property
    def starts(self) -> Ints:
        return np.concatenate([[0], np.cumsum(self.degrees)])

    @cached_property
    def _ranks(self) -> list[tuple[int, Ints]]:
        """For each k: the first node that has a k-th choice, and that choice of it and of all later nodes."""
        firsts = np.searchsorted(self.degrees, np.arange(self.degrees[-1]), side="right").tolist()
        return [(first, self.starts[first:-1] + rank) for rank, first in enumerate(firsts)]

    def _reduce(self, operation: np.ufunc, values: Floats, empty: float) -> Floats:
        narrow = values.size < _WIDE * self.degrees[-1]
        if narrow and self.degrees[0]:
            return operation.reduceat(values, self.starts[:-1], axis=0)
        if self.degrees[0]:
            reduced = values.take(self._ranks[0][1], axis=0)
        else:
            reduced = np.full((len(self.degrees), *values.shape[1:]), empty, values.dtype)
        if narrow:
            first = self.runs[0][0].stop
            reduced[first:] = operation.reduceat(values, self.starts[first:-1], axis=0)
            return reduced
        for first, choices in self._ranks[bool(self.degrees[0]) :]:
            rest = reduced[first:]
            operation(rest, values.take(choices, axis=0), out=rest)
        return reduced


class ChoiceGraph:
    """Every arc that some request fits is a choice that its owner can make: to go on to the neighbour.

    The owner is the arc's tail, or its head if ``transposed``. Nodes are renumbered by rising degree, so
    that nodes of one degree form a rectangular block of choices.

    Attributes:
        nodes, arcs: the network's number of each node and choice.
        numbers: the inverse of ``nodes``.
        ends: each request's root and sources.
        to_root: for each request, every node's shortest distance to its root, in the user's units.
        longest_way: the longest of the shortest ways from a source to its root.
        scale: the user's cost that is 1 in ``costs``.
        volume_unit: the user's volume that is 1 in ``volumes`` and ``capacities``: the mean.
    """

    def __init__(
        self, problem: Problem, transposed: bool, run: Run | None = None, scale: float = 0.0
    ) -> None:
        """The scale is fitted to the costs unless it is given. If ``run`` ends, ``to_root`` is cut short."""
        network = self.network = problem.network
        self.transposed, self.node_count = transposed, network.node_count
        arcs = np.flatnonzero(allowed(network.capacities) >= problem.volumes.min())
        owners, neighbours = (network.heads, network.tails) if transposed else (network.tails, network.heads)
        degrees = np.bincount(owners[arcs], minlength=self.node_count)
        self.nodes = np.argsort(degrees, kind="stable")
        self.numbers = np.argsort(self.nodes)
        self.arcs = arcs[np.argsort(self.numbers[owners[arcs]], kind="stable")]
        self.owners = self.numbers[owners[self.arcs]]
        self.neighbours = self.numbers[neighbours[self.arcs]]
        self.volume_unit = float(problem.volumes.mean())
        self.volumes = np.maximum(problem.volumes / self.volume_unit, 1e-20).astype(np.float32)
        self.equal_volumes = bool((problem.volumes == problem.volumes[0]).all())
        room = np.minimum(network.capacities[self.arcs], 1e9 * self.volume_unit) / self.volume_unit
        # Where all volumes are equal, room for part of one more is no room.
        self.capacities = (np.floor(allowed(room)) if self.equal_volumes else room).astype(np.float32)
        self.whole = Patch(slice(0, self.node_count), slice(0, len(self.arcs)), degrees[self.nodes])
        self.ends: list[Ends] = [self._ends(*terminals) for terminals in problem.terminals]
        costs = network.costs[self.arcs]
        roots, columns = np.unique([root for root, _ in self.ends], return_inverse=True)
        distances = self.shortest_distances(costs[:, None], roots, run)
        self.to_root: list[Floats] = [distances[:, column] for column in columns]
        ways = np.concatenate(
            [to_root[ends[1]] for to_root, ends in zip(self.to_root, self.ends, strict=True)]
        )
        longest = float(ways.max(initial=0, where=np.isfinite(ways)))
        # Files mark forbidden arcs by a huge cost, and may have more of them than of the real ones.
        ordinary = costs[costs <= _FORBIDDING * longest] if longest else costs
        self.scale = scale or max(cost_scale(ordinary), longest / _LONGEST)
        self.longest_way = longest / self.scale
        # Dropping the last bits makes the costs, and so every tie, the same in any unit.
        mantissas, exponents = np.frexp(np.minimum(costs, _DEAREST * self.scale) / self.scale)
        self.costs: Floats = np.ldexp(np.round(mantissas * 2**36), exponents - 36)

    @property
    def choice_count(self) -> int:
        return len(self.arcs)

    @cached_property
    def dearest(self) -> float:
        """The largest cost, or 1 if all are less."""
        return float(self.costs.max(initial=1.0))

    @cached_property
    def single_nodes(self) -> list[Patch]:
        """A patch for every node, in the network's order."""
        starts, degrees = self.whole.starts, self.whole.degrees
        return [
            Patch(slice(node, node + 1), slice(starts[node], starts[node + 1]), degrees[node : node + 1])
            for node in self.numbers.tolist()
        ]

    def on_arcs(self, values: Floats, closed: float = 0.0, precision: type = np.float32) -> Floats:
        """Move the choices from the first axis to the last, as the network's arcs."""
        spread: Floats
        if values.size <= _BLOCK:
            spread = values.take(self._choices, axis=0).T.astype(precision, order="C")
        else:
            spread = np.empty((*values.shape[1:], len(self._choices)), precision)
            for first in range(0, len(self._choices), step := _BLOCK // values[0].size + 1):
                block = values.take(self._choices[first : first + step], axis=0)
                if precision is np.float16:
                    # The tiniest would become 0 anyway, but very slowly.
                    block *= block > 2**-25
                spread[..., first : first + step] = block.T
        if len(self._choices) > len(self.arcs):
            spread[..., self._choices < 0] = closed
        return spread

    def in_user_units(self, prices: Floats) -> Floats:
        """The choices' prices, for each of the network's arcs."""
        return self.on_arcs(prices, precision=float) * self.scale

    def inflow(self, values: Floats) -> Floats:
        """Add up, along the first axis, the choices that lead to each node."""
        patch, order, rows = self._incoming
        return patch.sum(values.take(order, axis=0)).take(rows, axis=0)

    @cached_property
    def leading_to(self) -> list[Ints]:
        """The choices that lead to each node."""
        order = np.argsort(self.neighbours, kind="stable")
        return np.split(order, np.searchsorted(self.neighbours[order], range(1, self.node_count)))

    def shortest_distances(self, costs: Floats, roots: Ints, run: Run | None = None) -> Floats:
        """Bellman-Ford toward each root at once: shape (nodes, roots), infinite where cut off.

        If ``run`` ends first, they are the shortest of those with only so many arcs.
        """
        distances = np.full((self.node_count, len(roots)), np.inf, costs.dtype)
        distances[roots, np.arange(len(roots))] = 0
        check = checker(run) if run else never
        with suppress(Interrupted):
            while (
                (relaxed := self.whole.min(costs + distances.take(self.neighbours, axis=0))) < distances
            ).any():
                np.minimum(distances, relaxed, out=distances)
                check()
        return distances

    def escape_cost(self, penalty: float) -> float:
        """More than any path can cost with this penalty on every arc."""
        dearest_choices = -self.whole.min(-self.costs)[self.whole.degrees > 0]
        return float(dearest_choices.sum() + self.node_count * penalty + 1)

    def _ends(self, sender: int, receivers: tuple[int, ...]) -> Ends:
        root, sources = (sender, receivers) if self.transposed else (receivers[0], (sender,))
        return int(self.numbers[root]), self.numbers[list(sources)].tolist()

    @cached_property
    def _choices(self) -> Ints:
        """The inverse of ``arcs``, with -1 for an arc that no request fits."""
        choices = np.full(self.network.arc_count, -1)
        choices[self.arcs] = range(self.choice_count)
        return choices

    @cached_property
    def _incoming(self) -> tuple[Patch, Ints, Ints]:
        degrees = np.bincount(self.neighbours, minlength=self.node_count)
        by_degree = np.argsort(degrees, kind="stable")
        rows = np.argsort(by_degree)
        patch = Patch(self.whole.nodes, self.whole.choices, degrees[by_degree])
        return patch, np.argsort(rows[self.neighbours], kind="stable"), rows
