"""Find, by whole arrays, the other paths that requests could take at little loss."""

from typing import NamedTuple

import numpy as np

from pottsroute.model import Run
from pottsroute.model.arrays import Bools, Floats, Ints
from pottsroute.model.legality import ROUNDING
from pottsroute.search.graph import Graph, Sweep
from pottsroute.search.paths import END, Matrix, Paths, padded, walk, widened


class Detours(NamedTuple):
    """Other paths: ``arcs`` has a row for each entry of ``requests``."""

    requests: Ints
    arcs: Ints


class _Turns(NamedTuple):
    """Where detours leave their paths. ``losses`` are for a unit of volume; ``effects`` are sums of marks."""

    requests: Ints
    hops: Ints
    arcs: Ints
    losses: Floats
    effects: Ints

    def only(self, kept: Ints | Bools) -> "_Turns":
        return _Turns._make(values[kept] for values in self)


class DetourFinder:
    """A detour follows a request's path, leaves it by any one arc, and goes on along the destination's tree.

    Tables are (destinations, nodes).
    """

    def __init__(self, matrix: Matrix, run: Run) -> None:
        self._matrix, self._run, self._graph = matrix, run, Graph(matrix.network)
        network = self._network = matrix.network
        self._open = np.flatnonzero(network.capacities > 0)
        self._first = np.searchsorted(network.tails[self._open], np.arange(network.node_count + 1))

    def grow_trees(self, weights: Floats) -> bool:
        """Find the shortest ways to every destination. False if the run was over first."""
        network, destinations, listed = self._network, self._matrix.destinations, weights.tolist()
        self._onward = np.full((len(destinations), network.node_count), END)
        for onward, destination in zip(self._onward, destinations.tolist(), strict=True):
            if self._run.hurry():
                return False
            sweep = Sweep(self._graph.entering, listed, [destination])
            sweep.finished()
            onward[list(sweep.parents)] = list(sweep.parents.values())
        ahead = np.where(self._onward == END, np.arange(network.node_count), network.heads[self._onward])
        self._arrives = self._onward != END
        self._arrives[np.arange(len(destinations)), destinations] = True
        # Each jump goes twice as far along the trees as the one before.
        self._jumps = [(ahead + np.arange(len(destinations))[:, None] * network.node_count).ravel()]
        while ((further := self._jumps[-1][self._jumps[-1]]) != self._jumps[-1]).any():
            self._jumps.append(further)
        return True

    def weigh(self, weights: Floats, watched: Bools) -> None:
        """Say what each arc costs, and on which arcs a change of load matters.

        Those get a random mark, so that sums of marks tell whether two paths differ on them.
        """
        marks = watched * self._run.rng.integers(1, 2**40, len(watched))
        self._weights, self._marks = padded(weights), padded(marks)
        self._weights_ahead = np.where(self._arrives, self._summed_ahead(self._weights), np.inf)
        self._marks_ahead = self._summed_ahead(self._marks)

    def shortcuts(self, paths: Paths, least_gain: float) -> Detours:
        """The trees' paths for all requests that gain by them, and change no watched arc's load."""
        rows, senders = self._matrix.rows, self._matrix.senders
        same = self._marks[paths.arcs].sum(axis=1) == self._marks_ahead[rows, senders]
        gains = self._weights[paths.arcs].sum(axis=1) * (1 - ROUNDING) - self._weights_ahead[rows, senders]
        requests = np.flatnonzero(same & (gains * self._matrix.volumes > least_gain))
        return Detours(requests, self._along_trees(senders[requests], rows[requests]))

    def gainful(self, paths: Paths, requests: Ints, most: int) -> Detours:
        """Each request's best detour if it gains, those first that gain most for a unit of volume."""
        turns = self._useful_turns(paths, requests, ceiling=0)
        return self._spliced(paths, turns.only(np.flatnonzero(_repeats(turns.requests) == 0)[:most]))

    def varied(self, paths: Paths, requests: Ints, most: int, unit: float, ceiling: float) -> Detours:
        """At ``most`` so many detours: some that gain, then by chance those that lose least.

        None loses more than ``ceiling`` with its whole volume. ``unit`` is the cost of a typical arc.
        """
        turns, rng = self._useful_turns(paths, requests, ceiling), self._run.rng
        # Of one request's detours with the same effect, only the best counts.
        turns = turns.only(_repeats(turns.effects + turns.requests * 2**44) == 0)
        losses, volumes = turns.losses, self._matrix.volumes[turns.requests]
        # How far chance and smallness count is itself drawn, since no one mix suits every matrix.
        keys = (losses.clip(0) + unit * 10 ** rng.uniform(-2.5, -1.3)) * volumes ** rng.uniform(0.2, 0.9)
        keys *= rng.exponential(size=len(keys)) ** rng.uniform(0.3, 1)
        # Equal volumes with the same effect can stand in for each other, so the later ones count less.
        keys *= 1 + _repeats(turns.effects + volumes.view(np.int64) // 7)
        # Every effect should be on offer, also one whose detours are all dear.
        order = keys.argsort()
        keys[order] *= 1 + _repeats(turns.effects[order]) / 3
        # Those that gain go first, but must leave room for the detours that make up for them.
        gaining = np.flatnonzero(losses < 0)
        keys[gaining[keys[gaining].argsort()[: most // 3]]] = 0
        keys[gaining[(losses * volumes)[gaining].argsort()[: most // 12]]] = 0
        return self._spliced(paths, turns.only(keys.argsort()[:most]))

    def _useful_turns(self, paths: Paths, requests: Ints, ceiling: float) -> _Turns:
        """Those that gain, or change a watched arc's load, in the order of their losses."""
        matrix, network, now = self._matrix, self._network, paths.arcs[requests]
        who, hop, arcs = self._turns(now)
        rows, heads, volumes = matrix.rows[requests][who], network.heads[arcs], matrix.volumes[requests][who]
        to_pay = self._weights[now][:, ::-1].cumsum(axis=1)[:, ::-1][who, hop]
        marks = self._marks[now][:, ::-1].cumsum(axis=1)[:, ::-1][who, hop]
        losses = self._weights[arcs] + self._weights_ahead[rows, heads] - to_pay
        effects = self._marks[arcs] + self._marks_ahead[rows, heads] - marks
        useful = ((effects != 0) | (losses < -ROUNDING * to_pay)) & (losses * volumes < ceiling)
        turns_back = padded(network.heads, -1)[self._onward[rows, heads]] == network.tails[arcs]
        kept = np.flatnonzero(useful & ~turns_back & (volumes <= matrix.limits[arcs]))
        return _Turns(requests[who], hop, arcs, losses, effects).only(kept[losses[kept].argsort()])

    def _turns(self, now: Ints) -> tuple[Ints, Ints, Ints]:
        """Every arc by which one of these paths could be left: the path's row, the place on it, the arc."""
        who, hop = np.nonzero(now != END)
        nodes = self._network.tails[now[who, hop]]
        degrees = self._first[nodes + 1] - self._first[nodes]
        places = np.arange(degrees.sum()) + (self._first[nodes] - degrees.cumsum() + degrees).repeat(degrees)
        who, hop, turns = who.repeat(degrees), hop.repeat(degrees), self._open[places]
        other = turns != now[who, hop]
        return who[other], hop[other], turns[other]

    def _spliced(self, paths: Paths, turns: _Turns) -> Detours:
        """The turns as whole paths, without those that would pass a node twice."""
        now, hop, rows = paths.arcs[turns.requests], turns.hops, self._matrix.rows[turns.requests]
        rest = np.column_stack([turns.arcs, self._along_trees(self._network.heads[turns.arcs], rows)])
        arcs = np.where(np.arange(now.shape[1]) < hop[:, None], now, END)
        arcs = widened(arcs, hop.max(initial=0) + rest.shape[1])
        arcs[np.arange(len(now))[:, None], hop[:, None] + np.arange(rest.shape[1])] = rest
        visited = np.sort(padded(self._network.tails, -1)[arcs], axis=1)
        simple = ~((visited[:, 1:] == visited[:, :-1]) & (visited[:, 1:] >= 0)).any(axis=1)
        return Detours(turns.requests[simple], arcs[simple, : (arcs[simple] != END).any(axis=0).sum()])

    def _along_trees(self, starts: Ints, rows: Ints) -> Ints:
        ends, heads = self._matrix.destinations[rows], self._network.heads
        return walk(starts, ends, heads, lambda walkers, nodes: self._onward[rows[walkers], nodes])

    def _summed_ahead(self, values: np.ndarray) -> np.ndarray:
        sums = values[self._onward.ravel()]
        for jump in self._jumps:
            sums = sums + sums[jump]
        return sums.reshape(self._onward.shape)


def _repeats(keys: Ints) -> Ints:
    """How often each key has come before."""
    order, counts = keys.argsort(kind="stable"), np.empty(len(keys), int)
    counts[order] = np.arange(len(keys)) - np.searchsorted(keys[order], keys[order])
    return counts
