"""Find, by whole arrays, the other paths that requests could take at little loss under the arcs' prices."""

from dataclasses import dataclass

import numpy as np

from pottsroute.model import Run
from pottsroute.model.arrays import Bools, Floats, Ints
from pottsroute.model.legality import ROUNDING
from pottsroute.search.graph import Graph, Sweep
from pottsroute.search.paths import END, Matrix, Paths, padded, walk, widened


@dataclass(frozen=True)
class Detours:
    """Other paths: ``arcs`` has a row for each entry of ``requests``."""

    requests: Ints
    arcs: Ints


class DetourFinder:
    """A detour follows a request's path, leaves it by any one arc, and takes the shortest way from there."""

    def __init__(self, matrix: Matrix, run: Run) -> None:
        self.matrix, self.run, self.graph = matrix, run, Graph(matrix.network)
        network = matrix.network
        self._open = np.flatnonzero(network.capacities > 0)
        self._first = np.searchsorted(network.tails[self._open], np.arange(network.node_count + 1))

    def weigh(self, weights: Floats, watched: Bools) -> bool:
        """Find every shortest way under these weights. False if the run was over first.

        Each watched arc gets a random mark, so that sums of marks tell whether two paths differ on them.
        """
        network, destinations, listed = self.matrix.network, self.matrix.destinations, weights.tolist()
        self._weights, self._marks = (
            padded(weights),
            padded(watched * self.run.rng.integers(1, 2**40, len(weights))),
        )
        self._distances = np.empty((len(destinations), network.node_count))
        self._onward = np.full(self._distances.shape, END)
        for row, destination in enumerate(destinations.tolist()):
            if self.run.hurry():
                return False
            sweep = Sweep(self.graph.entering, listed, [destination])
            self._distances[row] = sweep.finished()
            self._onward[row, list(sweep.parents)] = list(sweep.parents.values())
        ahead = np.where(self._onward == END, np.arange(network.node_count), network.heads[self._onward])
        self._marks_ahead, rows = self._marks[self._onward], np.arange(len(destinations))[:, None]
        for _ in range(network.node_count.bit_length()):
            self._marks_ahead, ahead = self._marks_ahead + self._marks_ahead[rows, ahead], ahead[rows, ahead]
        return True

    def shortcuts(self, paths: Paths) -> Detours:
        """The shortest ways of the requests that gain by them, and change no watched arc's load."""
        matrix = self.matrix
        paid, shortest = self._weights[paths.arcs].sum(axis=1), self._distances[matrix.rows, matrix.senders]
        same = self._marks[paths.arcs].sum(axis=1) == self._marks_ahead[matrix.rows, matrix.senders]
        requests = np.flatnonzero(same & (shortest < paid * (1 - ROUNDING)))
        return Detours(requests, self._shortest_ways(matrix.senders[requests], matrix.rows[requests]))

    def _shortest_ways(self, starts: Ints, rows: Ints) -> Ints:
        ends, heads = self.matrix.destinations[rows], self.matrix.network.heads
        return walk(starts, ends, heads, lambda walkers, nodes: self._onward[rows[walkers], nodes])

    def find(self, paths: Paths, requests: Ints, most: int, blur: float, ceiling: float) -> Detours:
        """About the ``most`` detours of least loss that gain, or change a watched arc's load.

        None loses more than ``ceiling`` with its whole volume.
        """
        matrix, network, rng = self.matrix, self.matrix.network, self.run.rng
        now = paths.arcs[requests]
        to_pay, marks = (
            values[now][:, ::-1].cumsum(axis=1)[:, ::-1] for values in (self._weights, self._marks)
        )
        who, hop = np.nonzero(now != END)
        nodes = network.tails[now[who, hop]]
        degrees = self._first[nodes + 1] - self._first[nodes]
        turns = self._open[
            np.arange(degrees.sum()) + (self._first[nodes] - degrees.cumsum() + degrees).repeat(degrees)
        ]
        who, hop = who.repeat(degrees), hop.repeat(degrees)
        rows, heads, volumes = matrix.rows[requests][who], network.heads[turns], matrix.volumes[requests][who]
        losses = self._weights[turns] + self._distances[rows, heads] - to_pay[who, hop]
        changes = self._marks[turns] + self._marks_ahead[rows, heads] - marks[who, hop]
        back = padded(network.heads, -1)[self._onward[rows, heads]] == network.tails[turns]
        useful = (changes != 0) | (losses < -1e-9 * to_pay[who, hop])
        useful &= (
            (turns != now[who, hop])
            & ~back
            & (losses * volumes < ceiling)
            & (volumes <= matrix.limits[turns])
        )
        kept = np.flatnonzero(useful)
        # Of a request's detours with the same effect on the watched arcs, only the best counts.
        kept = kept[losses[kept].argsort(kind="stable")]
        kept = kept[np.unique(changes[kept] + who[kept] * 2**47, return_index=True)[1]]
        keys = np.where(
            losses[kept] < 0, losses[kept], (losses[kept] + blur) * rng.exponential(size=len(kept))
        )
        keys *= np.sqrt(volumes[kept])
        # Equal volumes with the same effect can stand in for each other, so the later ones count less.
        kinds = changes[kept] + volumes[kept].view(np.int64) // 7
        order = np.lexsort((losses[kept], kinds))
        keys[order] *= np.where(
            keys[order] > 0, 1 + np.arange(len(order)) - np.searchsorted(kinds[order], kinds[order]), 1
        )
        kept = kept[keys.argsort()[:most]]
        who, hop, turns, rows = who[kept], hop[kept], turns[kept], rows[kept]
        onward = self._shortest_ways(network.heads[turns], rows)
        arcs = widened(
            np.where(np.arange(now.shape[1]) < hop[:, None], now[who], END),
            hop.max(initial=0) + onward.shape[1] + 1,
        )
        arcs[np.arange(len(who))[:, None], hop[:, None] + np.arange(onward.shape[1] + 1)] = np.column_stack(
            [turns, onward]
        )
        visited = np.sort(padded(network.tails, -1)[arcs], axis=1)
        simple = ~((visited[:, 1:] == visited[:, :-1]) & (visited[:, 1:] >= 0)).any(axis=1)
        arcs = arcs[simple, : (arcs[simple] != END).any(axis=0).sum()]
        return Detours(requests[who[simple]], arcs)
