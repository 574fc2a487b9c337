"""The propagator P = (1 - v)⁻¹: the fuzzy number of paths from one node to another."""

from collections.abc import Iterator
from typing import Self

import numpy as np

from pottsroute.model import Network, Recording
from pottsroute.model.arrays import Floats, Ints
from pottsroute.potts.graph import ChoiceGraph, Patch
from pottsroute.potts.interruption import Check, never

# Every row descends from the root's. A floor there keeps all entries clear of slow denormal numbers.
_FLOOR = 1e-15
# A dense product does nodes³ operations, but about this many times faster than a sparse one does its own.
_DENSE_ADVANTAGE = 40
# Temporary arrays of the sparse product stay within the processor's cache.
_CHUNK = 2**17
# Between two checks for Stop: the multiplications of the dense product, and the rows of the inversion.
_WORK = 10**9
_BLOCK = 128


class Propagator:
    """One matrix for each request, shape (requests, nodes, nodes). Row i belongs to node i.

    ``neurons`` have the shape (choices, requests), ``escapes`` (nodes, requests), and ``sources``
    (requests, sources).
    """

    def __init__(self, graph: ChoiceGraph, roots: Ints, sources: Ints) -> None:
        self._graph, self._roots, self._sources = graph, roots, sources
        self._requests = np.arange(len(roots))
        nodes = graph.node_count
        self.paths = np.zeros((len(roots), nodes, nodes), np.float32)
        self._forth = graph.owners * nodes + graph.neighbours
        self._back = graph.neighbours * nodes + graph.owners
        dense = nodes * nodes < _DENSE_ADVANTAGE * graph.choice_count
        self._steps = np.zeros(self.paths.shape, np.float32) if dense else None
        self._spare = np.empty_like(self.paths if dense else self.paths[0])

    def invert(self, neurons: Floats, escapes: Floats, check: Check = never) -> None:
        """Equation (6): P = (1 - v)⁻¹."""
        for request, root in enumerate(self._roots):
            steps = np.eye(self._graph.node_count)
            steps[self._graph.owners, self._graph.neighbours] -= neurons[:, request]
            steps[:, root] -= escapes[:, request]
            np.maximum(_inverse(steps, check), _FLOOR, out=self.paths[request])

    def adopt(self, earlier: Self, nodes: Ints, check: Check) -> None:
        """Take over another's rows. ``nodes`` has its number for each of our nodes."""
        for ours, theirs in zip(self.paths, earlier.paths, strict=True):
            check()
            ours[:] = theirs[nodes].take(nodes, axis=1)

    def returns(self) -> Floats:
        """P_ii, shape (nodes, requests)."""
        return self.paths.diagonal(axis1=1, axis2=2).T

    def back(self, patch: Patch) -> Floats:
        """P_ji for each choice i → j, shape (choices, requests)."""
        return self.paths.reshape(len(self._roots), -1).take(self._back[patch.choices], axis=1).T

    def from_sources(self) -> Floats:
        """P_ai, shape (nodes, requests, sources). It is read from the row of source a, however far away."""
        return self.paths[self._requests[:, None], self._sources].transpose(2, 0, 1)

    def relax(self, patch: Patch, neurons: Floats, escapes: Floats, check: Check = never) -> None:
        """Equation (13): P_im → δ_im + Σ_j v_ij P_jm for the nodes i of the patch."""
        count, nodes = len(self._roots), self._graph.node_count
        if patch is not self._graph.whole:
            ahead = self.paths[:, self._graph.neighbours[patch.choices]]
            self.paths[:, patch.nodes] = np.ascontiguousarray(neurons[patch.choices].T)[:, None] @ ahead
        elif self._steps is None:
            for request in range(count):
                self._relax_sparsely(self.paths[request], neurons[:, request], check)
        else:
            self._steps.reshape(count, -1)[:, self._forth] = neurons.T
            for some in _pieces(count, _WORK // nodes**3):
                check()
                np.matmul(self._steps[some], self.paths[some], out=self._spare[some])
            self.paths, self._spare = self._spare, self.paths
        self.paths[self._requests, self._roots] = _FLOOR
        self.paths[self._requests, patch.nodes, self._roots] += escapes[patch.nodes].T
        self.paths.reshape(count, -1)[:, :: nodes + 1][:, patch.nodes] += 1
        self.paths[self._requests, self._roots, self._roots] = 1

    def _relax_sparsely(self, paths: Floats, neurons: Floats, check: Check) -> None:
        graph = self._graph
        rows = self._spare
        for run, choices, degree in graph.whole.runs:
            check()
            count = run.stop - run.start
            weights = np.ascontiguousarray(neurons[choices]).reshape(count, 1, degree)
            ahead = graph.neighbours[choices].reshape(count, degree)
            for some in _pieces(count, _CHUNK // (graph.node_count * max(degree, 1))):
                np.matmul(weights[some], paths[ahead[some]], out=rows[run][some, None])
        paths[:] = rows


class RelayedPropagator(Propagator):
    """A propagator in which P_ai, too, travels from neighbour to neighbour.

    P = 1 + P v holds as well as P = 1 + v P. So node i keeps its own P_ai, and relaxes it from those of the
    nodes k that point to it: P_ai → δ_ai + Σ_k P_ak v_ki.
    """

    def __init__(self, graph: ChoiceGraph, roots: Ints, sources: Ints) -> None:
        super().__init__(graph, roots, sources)
        self.arrivals = np.zeros((graph.node_count, *sources.shape), np.float32)

    def invert(self, neurons: Floats, escapes: Floats, check: Check = never) -> None:
        super().invert(neurons, escapes, check)
        self.arrivals[:] = super().from_sources()

    def adopt(self, earlier: Self, nodes: Ints, check: Check) -> None:
        super().adopt(earlier, nodes, check)
        self.arrivals = earlier.arrivals[nodes]

    def from_sources(self) -> Floats:
        return self.arrivals

    def relax(self, patch: Patch, neurons: Floats, escapes: Floats, check: Check = never) -> None:
        super().relax(patch, neurons, escapes, check)
        node = patch.nodes.start
        incoming = self._graph.leading_to[node]
        heard = np.einsum("krs,kr->rs", self.arrivals[self._graph.owners[incoming]], neurons[incoming])
        self.arrivals[node] = np.maximum(heard + (self._sources == node), _FLOOR)


def _pieces(count: int, size: int) -> Iterator[slice]:
    size = max(size, 1)
    return (slice(first, first + size) for first in range(0, count, size))


def _inverse(matrix: Floats, check: Check) -> Floats:
    """Gauss-Jordan by blocks, in place, so that it can be interrupted. 1 - v needs no pivoting."""
    count = len(matrix)
    for block in _pieces(count, _BLOCK):
        check()
        pivot = np.linalg.inv(matrix[block, block])
        if count <= _BLOCK:
            return pivot
        column, row = matrix[:, block].copy(), pivot @ matrix[block]
        matrix[:, block], row[:, block] = 0, pivot
        for some in _pieces(count, _BLOCK):
            check()
            matrix[some] -= column[some] @ row
        matrix[block] = row
    return matrix


def propagator_of(network: Network, recording: Recording, frame_index: int, request: int) -> Floats:
    """The exact propagator of one request's recorded neurons, leaving out paths through the escape."""
    neurons = recording.frames[frame_index].neurons
    if neurons is None:
        raise ValueError(f"Frame {frame_index} has no neurons.")
    ends = (network.heads, network.tails) if recording.transposed else (network.tails, network.heads)
    steps = np.zeros((network.node_count,) * 2)
    steps[ends] = neurons[request]
    # Recorded neurons are rounded, and a closed loop would make the matrix singular.
    steps *= (1 - 1e-9) / np.maximum(steps.sum(axis=1, keepdims=True), 1)
    return np.linalg.inv(np.eye(network.node_count) - steps)
