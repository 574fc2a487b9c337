"""The energy of potts-plus: a path for every receiver, and each arc's cost shared among those that use it."""

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.potts.graph import ChoiceGraph, Patch
from pottsroute.potts.neurons import Choice, Conditions, NeuronGroup, Snapshot, Terms
from pottsroute.potts.plus.pricing import Tuning

_TINY = 1e-10
# Only there because clipping on both sides is several times faster than ``maximum``.
_HUGE = 1e38


class SharedPaths(NeuronGroup):
    """E_ij = w_ij + D_j, with one unicast Potts system for each receiver of each request.

    A request pays for an arc once, so its receivers split the arc's cost, price and load penalty into
    shares w. A receiver's share grows while it uses the arc more than the others do. At rest, the prices
    and shares are the dual solution of the flow relaxation, which is why they give a lower bound.

    Attributes:
        sources: where each system's path starts.
        requests: the request of each system.
        flows: how much of each system's path runs over each choice, shape (choices, systems).
        shares: w, shape (choices, systems).
    """

    def __init__(self, graph: ChoiceGraph, tuning: Tuning, rng: np.random.Generator) -> None:
        ends = graph.ends
        counts = [len(sources) for _, sources in ends]
        self.requests = np.arange(len(ends)).repeat(counts)
        self.sources = np.concatenate([sources for _, sources in ends])
        roots = np.array([root for root, _ in ends])[self.requests]
        # Prices have no ceiling, so the escape is only for nodes that cannot reach the root at all.
        super().__init__(graph, roots, 1e3 * graph.escape_cost(graph.dearest), rng)
        self._tuning = tuning
        self._systems = np.arange(len(roots))
        self._shared = len(roots) > len(ends)
        self._firsts = np.cumsum([0, *counts])
        # Multiplying by this adds up each request's systems, many times faster than ``reduceat``.
        self._members = np.eye(len(ends), dtype=np.float32)[self.requests] if self._shared else None
        self._jitter: Floats = 1 + tuning.jitter * rng.uniform(-1, 1, (graph.choice_count, len(ends))).astype(
            np.float32
        )
        self.loads = np.zeros_like(self._jitter)
        self.flows: Floats = np.zeros_like(self.neurons)
        self._owed: Floats = (graph.costs[:, None] + _TINY).astype(np.float32) * self._jitter
        self.shares = self.for_systems(self._owed / np.array(counts, np.float32))
        self.distances = np.minimum(graph.shortest_distances(self.shares, roots), self.escape_cost)

    def for_systems(self, values: Floats) -> Floats:
        """Give each system its request's column."""
        if self._members is None:
            return values
        return values.repeat(len(self.roots), axis=1) if values.shape[1] == 1 else values @ self._members.T

    def for_requests(self, values: Floats) -> Floats:
        """Add up the columns of each request's systems."""
        return values if self._members is None else values @ self._members

    def terms(self, patch: Patch, conditions: Conditions) -> Terms:
        self._conditions = conditions
        self._owed = conditions.costs * self._jitter
        if discount := self._tuning.loyalty * self._tuning.resolve(conditions.temperature):
            self._owed *= 1 - discount * self.loads
        if conditions.load_penalty is not None:
            self._owed += conditions.load_penalty
        if self._shared:
            self._move_shares(conditions.temperature)
        else:
            self.shares = self._owed
        return Terms(self.distances.take(self.graph.neighbours, axis=0))

    def energies(self, patch: Patch, terms: Terms, conditions: Conditions) -> Floats:
        return terms.distance + self.shares

    def propagate(self, patch: Patch, energies: Floats, aim: Choice, conditions: Conditions) -> None:
        self.distances = self.expected(patch, energies, self.state(patch))
        self.distances += self._tuning.hop_cost * conditions.temperature * self.has_neuron
        # Only the source's row of the propagator is needed, and it too relaxes from neighbour to neighbour.
        visits = self.graph.inflow(self.flows)
        visits[self.sources, self._systems] = 1
        visits.clip(0, 1, out=visits)
        visits *= visits > _TINY
        self.flows = patch.spread(visits)
        self.flows *= self.neurons

    def refresh_loads(self) -> None:
        """A request uses an arc as much as those of its receivers do that pay for it."""
        if self._shared:
            self.loads = self.for_requests(self.shares * self.flows) / (self._owed + _TINY)
            np.minimum(self.loads, 1, out=self.loads)
        else:
            self.loads = self.flows

    def preferences(self) -> Floats:
        """How much each request wants each choice: the largest flow of its receivers. (choices, requests)"""
        wanted = self.flows + _TINY * self.neurons
        return np.maximum.reduceat(wanted, self._firsts[:-1], axis=1) if self._shared else wanted

    def snapshot(self) -> Snapshot:
        """At each node, the neuron of the receiver whose path passes it most."""
        whole, conditions = self.graph.whole, self._conditions
        visits = whole.sum(self.flows)
        spans = zip(self._firsts[:-1], self._firsts[1:], strict=True)
        shown = np.column_stack([first + visits[:, first:last].argmax(axis=1) for first, last in spans])
        neurons, distance, shares = (
            np.take_along_axis(np.asarray(values), whole.spread(shown), axis=1)
            for values in (self.neurons, super().snapshot().terms.distance, self.shares)
        )
        load = np.zeros_like(neurons) if conditions.load_penalty is None else conditions.load_penalty
        escapes = np.take_along_axis(self.escapes, shown, axis=1)
        paid_by_others, nothing = conditions.costs + load - shares, np.zeros_like(load)
        if self._shared:
            return Snapshot(neurons, escapes, Terms(distance, load, nothing), -paid_by_others)
        # With one receiver, all that is left is the jitter.
        return Snapshot(neurons, escapes, Terms(distance - paid_by_others, load, nothing))

    def _move_shares(self, temperature: float) -> None:
        moved = self.flows - self.for_systems(self.loads)
        moved *= self._tuning.share_step * (temperature + self._tuning.least_step)
        moved += self.shares
        moved.clip(_TINY, _HUGE, out=moved)
        moved *= self.for_systems((self._owed + _TINY) / self.for_requests(moved))
        self.shares = moved
