"""The propagator P = (1 - v)⁻¹: the fuzzy number of paths from one node to another."""

import numpy as np

from pottsroute.model import Network, Recording
from pottsroute.model.arrays import Floats, Ints
from pottsroute.potts.graph import ChoiceGraph, Patch

# Every row descends from the root's. A floor there keeps all entries clear of slow denormal numbers.
_FLOOR = 1e-15
# A dense product does nodes³ operations, but about this many times faster than a sparse one does its own.
_DENSE_ADVANTAGE = 40
# Temporary arrays of the sparse product stay within the processor's cache.
_CHUNK = 2**17


class Propagator:
    """One matrix for each request, shape (requests, nodes, nodes). Row i belongs to node i."""

    def __init__(self, graph: ChoiceGraph, roots: Ints, neurons: Floats, escapes: Floats) -> None:
        """Start at the exact inverse. ``neurons`` is (choices, requests), ``escapes`` (nodes, requests)."""
        self._graph, self._roots = graph, roots
        self._requests = np.arange(len(roots))
        nodes = graph.node_count
        self.paths = np.empty((len(roots), nodes, nodes), np.float32)
        for request, root in enumerate(roots):
            steps = np.eye(nodes)
            steps[graph.owners, graph.neighbours] -= neurons[:, request]
            steps[:, root] -= escapes[:, request]
            self.paths[request] = np.maximum(np.linalg.inv(steps), _FLOOR)
        self._forth = graph.owners * nodes + graph.neighbours
        self._back = graph.neighbours * nodes + graph.owners
        self._dense = nodes * nodes < _DENSE_ADVANTAGE * graph.choice_count
        self._steps = np.zeros_like(self.paths) if self._dense else None
        self._spare = np.empty_like(self.paths if self._dense else self.paths[0])

    def returns(self) -> Floats:
        """P_ii, shape (nodes, requests)."""
        return self.paths.diagonal(axis1=1, axis2=2).T

    def loop_fractions(self, patch: Patch) -> Floats:
        """Y = P_ji / P_ii for each choice i → j, shape (choices, requests)."""
        back = self.paths.reshape(len(self._roots), -1).take(self._back[patch.choices], axis=1).T
        return back / patch.spread(self.returns()[patch.nodes])

    def presence(self, sources: Ints) -> Floats:
        """P_ai / P_ii: how much node i lies on the path from source a. Shape (nodes, requests, sources)."""
        rows = self.paths[self._requests[:, None], sources].transpose(2, 0, 1)
        return np.minimum(np.divide(rows, self.returns()[:, :, None], order="C"), 1)

    def relax(self, patch: Patch, neurons: Floats, escapes: Floats) -> None:
        """P_im → δ_im + Σ_j v_ij P_jm for the nodes i of the patch."""
        count, nodes = len(self._roots), self._graph.node_count
        if self._steps is not None and patch is self._graph.whole:
            self._steps.reshape(count, -1)[:, self._forth] = neurons.T
            self.paths, self._spare = np.matmul(self._steps, self.paths, out=self._spare), self.paths
        else:
            for request in range(count):
                self._relax_sparsely(patch, self.paths[request], neurons[:, request])
        self.paths[self._requests, self._roots] = _FLOOR
        self.paths[self._requests, patch.nodes, self._roots] += escapes.T
        self.paths.reshape(count, -1)[:, :: nodes + 1][:, patch.nodes] += 1
        self.paths[self._requests, self._roots, self._roots] = 1

    def _relax_sparsely(self, patch: Patch, paths: Floats, neurons: Floats) -> None:
        nodes = self._graph.node_count
        rows = self._spare.reshape(-1, nodes)[: len(patch.degrees)]
        neighbours = self._graph.neighbours[patch.choices]
        for run, choices, degree in patch.runs:
            count = run.stop - run.start
            weights = np.ascontiguousarray(neurons[choices]).reshape(count, 1, degree)
            ahead = neighbours[choices].reshape(count, degree)
            size = max(1, _CHUNK // (nodes * max(degree, 1)))
            for first in range(0, count, size):
                chunk = slice(first, first + size)
                np.matmul(weights[chunk], paths[ahead[chunk]], out=rows[run][chunk, None])
        paths[patch.nodes] = rows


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
