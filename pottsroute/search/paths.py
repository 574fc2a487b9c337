"""Whole demand matrices as arrays. ``Routing`` edits one tree at a time, too slowly for 200,000 unicasts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Self

import numpy as np

from pottsroute.model import Problem, Route
from pottsroute.model.arrays import Bools, Floats, Ints, Ragged, flattened
from pottsroute.model.legality import allowed
from pottsroute.search.loads import limits_of

# Fills a path's row after its last arc. As an index it finds the extra entry that ``padded`` adds.
END = -1


def padded(values: np.ndarray, last: float = 0) -> np.ndarray:
    """A value for each arc, and one more for ``END``."""
    return np.append(values, np.array(last, values.dtype))


def walk(starts: Ints, ends: Ints, heads: Ints, choose: Callable[[Ints, Ints], Ints]) -> Ints:
    """Paths from all starts at once. ``choose(walkers, nodes)`` gives the next arcs, and must lead on."""
    columns, walkers = [], np.flatnonzero(starts != ends)
    nodes = starts[walkers]
    while len(walkers):
        columns.append(np.full(len(starts), END, np.int32))
        columns[-1][walkers] = arcs = choose(walkers, nodes)
        under_way = (nodes := heads[arcs]) != ends[walkers]
        walkers, nodes = walkers[under_way], nodes[under_way]
    return np.array(columns).T.copy() if columns else np.zeros((len(starts), 0), np.int32)


def widened(paths: Ints, width: int) -> Ints:
    if width <= paths.shape[1]:
        return paths
    return np.hstack([paths, np.full((len(paths), width - paths.shape[1]), END, paths.dtype)])


def grain(volumes: Floats) -> float:
    """What every load is a multiple of, if the volumes are equal or whole; otherwise 0."""
    if (volumes == volumes[0]).all():
        return float(volumes[0])
    whole = not (volumes % 1).any() and volumes.max() < 2**53
    return float(np.gcd.reduce(volumes.astype(np.int64))) if whole else 0.0


class Matrix:
    """A unicast problem's requests as arrays.

    Attributes:
        destinations, rows: the receivers in the order of the nodes, and each request's place among them.
        capacities: without the part that no load can use.
        limits: the highest load on each arc.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.network, self.volumes = problem, problem.network, problem.volumes
        self.senders, _, self.receivers = problem.ends
        self.destinations, self.rows = np.unique(self.receivers, return_inverse=True)
        step = grain(self.volumes)
        capacities = np.minimum(self.network.capacities, 2 * self.volumes.sum())
        self.capacities: Floats = np.floor(allowed(capacities) / step) * step if step else capacities
        self.limits: Floats = np.minimum(limits_of(self.capacities), allowed(capacities))


class Paths:
    """A path, or none yet, for each request: ``arcs`` has a row for each, from the sender on."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self.arcs: Ints = np.full((len(matrix.senders), 1), END, np.int32)
        self.loads: Floats = np.zeros(matrix.network.arc_count)

    @classmethod
    def of(cls, matrix: Matrix, routes: Sequence[Route]) -> Self:
        """Those of the routes that are whole paths."""
        network, paths = matrix.network, cls(matrix)
        requests, arcs = flattened(routes)
        keys = requests * network.node_count + network.tails[arcs]
        order = keys.argsort()
        keys, arcs, lengths = (
            np.append(keys[order], -1),
            padded(arcs[order], END),
            np.bincount(requests, minlength=len(routes)),
        )
        found = np.full((len(routes), max(lengths.max(), 1)), END, np.int32)
        walkers, nodes, whole = np.arange(len(routes)), matrix.senders, np.zeros(len(routes), bool)
        for column in found.T:
            places = np.searchsorted(keys[:-1], wanted := walkers * network.node_count + nodes)
            walkers, places = walkers[keys[places] == wanted], places[keys[places] == wanted]
            column[walkers], nodes = arcs[places], network.heads[arcs[places]]
            whole[walkers] = nodes == matrix.receivers[walkers]
            walkers, nodes = walkers[~whole[walkers]], nodes[~whole[walkers]]
        paths.place(np.flatnonzero(whole), found[whole])
        return paths

    def copy(self) -> Paths:
        twin = Paths(self.matrix)
        twin.arcs, twin.loads = self.arcs.copy(), self.loads
        return twin

    @property
    def placed(self) -> Bools:
        return self.arcs[:, 0] != END

    @property
    def cost(self) -> float:
        return float(self.loads @ self.matrix.network.costs)

    @property
    def overloads(self) -> Floats:
        return (self.loads - self.matrix.capacities) * (self.loads > self.matrix.limits)

    @property
    def rank(self) -> tuple[float, float]:
        """The lower, the better."""
        return float(self.overloads.sum()), self.cost

    def place(self, requests: Ints, arcs: Ints) -> None:
        """Give these requests these paths. An empty row takes a request's path away."""
        leaving = requests[self.placed[requests]]
        loads = self.loads - self._load(leaving, self.arcs[leaving]) + self._load(requests, arcs)
        self.arcs, self.loads = widened(self.arcs, arcs.shape[1]), loads.clip(0)
        self.arcs[requests] = widened(arcs, self.arcs.shape[1])

    def lift(self, requests: Ints) -> None:
        self.place(requests, np.zeros((len(requests), 0), np.int32))

    def fitting(self, requests: Ints, arcs: Ints, foreseen: bool = False) -> Bools:
        """Which of these new paths have room, each after all those before it.

        With ``foreseen``, an arc that had no room for a request even before the others does not count.
        """
        room, volumes = self.matrix.limits - self.loads, self.matrix.volumes[requests]
        rows, places = np.nonzero(padded(self._load(requests, arcs) > room)[arcs])
        order = arcs[rows, places].argsort(kind="stable")
        rows, crowded = rows[order], arcs[rows, places][order]
        running = volumes[rows].cumsum()
        ahead = running - volumes[rows]
        ahead -= ahead[np.searchsorted(crowded, crowded)]
        over = ahead + volumes[rows] > room[crowded]
        if foreseen:
            over &= volumes[rows] <= room[crowded]
        return np.bincount(rows[over], minlength=len(requests)) == 0

    def differs_from(self, other: Paths) -> Bools:
        mine, theirs = widened(self.arcs, other.arcs.shape[1]), widened(other.arcs, self.arcs.shape[1])
        return (mine != theirs).any(axis=1)

    def row_loads(self) -> Floats:
        """The volume that is bound for each destination on each arc, shape (destinations, arcs)."""
        matrix, (requests, places) = self.matrix, np.nonzero(self.arcs != END)
        shape = len(matrix.destinations), matrix.network.arc_count
        cells = matrix.rows[requests] * shape[1] + self.arcs[requests, places]
        return np.bincount(cells, matrix.volumes[requests], shape[0] * shape[1]).astype(float).reshape(shape)

    def routes(self) -> Ragged:
        used = self.arcs != END
        return Ragged(
            np.arange(len(used)).repeat(used.sum(axis=1)), self.arcs[used].astype(np.intp), len(used)
        )

    def _load(self, requests: Ints, arcs: Ints) -> Floats:
        used = arcs != END
        volumes = self.matrix.volumes[requests].repeat(used.sum(axis=1))
        return np.bincount(arcs[used], volumes, len(self.loads)).astype(float)
