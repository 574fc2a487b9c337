"""The energy of potts-plus: a path for every receiver, and each arc's cost shared among those that use it."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from pottsroute.model import Run, Start
from pottsroute.model.arrays import Floats
from pottsroute.potts.equations import Terms, expected_energy
from pottsroute.potts.graph import ChoiceGraph, Patch
from pottsroute.potts.neurons import Conditions, NeuronGroup, Snapshot
from pottsroute.potts.plus.pricing import Tuning

_TINY = 1e-10
# Only there because clipping on both sides is several times faster than ``maximum``.
_HUGE = 1e38
# A share moves by the imbalance relative to the arc's flows, which count as at least this.
_LEAST_FLOW = 0.05
# No path is taken as quite certain, so that an arc is never quite free.
_CERTAINTY = 0.98
# The discount on its earlier arcs that keeps a request from leaving them for a tie.
_HABIT = 0.01


class SharedPaths(NeuronGroup):
    """E_ij = w_ij + D_j, with one unicast Potts system for each receiver of each request.

    A request pays for an arc once, so its receivers split the arc's cost, price and load penalty into
    shares. A receiver's share grows while it uses the arc more than the others do. At rest, the prices and
    shares are the dual solution of the flow relaxation, which is why they give a lower bound.

    That relaxation may split every path. To decide, w turns from the share into the paper's fuzzy OR: the
    whole cost, times the chance that no other receiver uses the arc. Its minima are trees.

    A request with fewer ``systems`` than receivers deals them out. Those of one system mostly lie far apart,
    and meet only on trunks that the other systems use too.

    Attributes:
        sources, source_systems: each receiver's node, where its path starts, and its system.
        requests: the request of each system.
        flows: how much of each system's paths runs over each choice, shape (choices, systems).
        shares: shape (choices, systems).
    """

    def __init__(self, graph: ChoiceGraph, systems: Sequence[int], tuning: Tuning, run: Run) -> None:
        ends, rng = graph.ends, run.rng
        self._firsts = np.cumsum([0, *systems])
        self.requests = np.arange(len(ends)).repeat(systems)
        self.sources = np.concatenate([sources for _, sources in ends])
        self.source_systems = np.concatenate(
            [
                first + (rng.permutation(len(sources)) % count if count < len(sources) else np.arange(count))
                for (_, sources), first, count in zip(ends, self._firsts, systems, strict=False)
            ]
        )
        roots = np.array([root for root, _ in ends])[self.requests]
        # Prices have no ceiling, so the escape is only for nodes that cannot reach the root at all.
        super().__init__(graph, roots, 1e3 * graph.escape_cost(graph.dearest), rng)
        self._tuning, self._costs = tuning, graph.costs[:, None].astype(np.float32)
        self._load_penalty: Floats | None = None
        run.hurry()
        # Multiplying by this adds up each request's systems, many times faster than ``reduceat``.
        self._members = np.eye(len(ends), dtype=np.float32)[self.requests] if len(roots) > len(ends) else None
        noise = rng.random((graph.choice_count, len(ends)), np.float32)
        self._jitter: Floats = 1 + tuning.jitter * (2 * noise - 1)
        self.loads = np.zeros_like(self._jitter)
        self.flows: Floats = np.zeros_like(self.neurons)
        self._owed: Floats = (graph.costs[:, None] + _TINY).astype(np.float32) * self._jitter
        counts = np.array(systems, np.float32)
        self.shares = self._paid = self.for_systems(self._owed / counts)
        self._mean_use, self._resolve = self.loads, 0.0
        to_root = np.column_stack(graph.to_root) / graph.scale / counts
        self.distances = self.for_systems(np.minimum(to_root, self.escape_cost).astype(np.float32))

    def go_on_from(self, start: Start, prices: Floats, run: Run) -> None:
        """Take the paths from an earlier state, and the distances from its prices."""
        graph, whole = self.graph, self.graph.whole
        used = np.zeros((graph.network.arc_count, len(graph.ends)), np.float32)
        for request, route in enumerate(start.routes):
            used[list(route), request] = 1
        self._jitter *= 1 - _HABIT * used[graph.arcs]
        earlier = used if start.neurons is None else start.neurons[start.rows].T * (start.rows >= 0)
        self._owed = (graph.costs + prices + _TINY).astype(np.float32)[:, None] * self._jitter
        neurons = self.for_systems(earlier[graph.arcs].astype(np.float32)) + _TINY * self.neurons
        self.neurons = neurons / whole.spread(np.maximum(whole.sum(neurons), _TINY**2))
        for _ in range(graph.node_count):
            before = self.flows
            self._pass_flows_on()
            if np.abs(self.flows - before).max() < _LEAST_FLOW or run.hurry():
                break
        self.shares = self._paid = self._normalised(self.flows + _LEAST_FLOW**2)
        self.distances = np.minimum(graph.shortest_distances(self.shares, self.roots, run), self.escape_cost)
        self.refresh_loads()

    def for_systems(self, values: Floats) -> Floats:
        """Give each system its request's column."""
        if self._members is None:
            return values
        return values.repeat(len(self.roots), axis=1) if values.shape[1] == 1 else values @ self._members.T

    def for_requests(self, values: Floats) -> Floats:
        """Add up the columns of each request's systems."""
        return values if self._members is None else values @ self._members

    def update(self, patch: Patch, conditions: Conditions) -> None:
        temperature = conditions.temperature
        self._owed = (conditions.costs + _TINY) * self._jitter
        if conditions.load_penalty is not None:
            self._owed += conditions.load_penalty
        if self._members is None:
            self.shares = self._paid = self._owed
        else:
            self._move_shares(temperature)
            self._resolve = self._tuning.resolve(temperature) ** 2
            self._paid = self._deciding_costs() if self._resolve else self.shares
        conditions.check()
        ahead = self.distances.take(self.graph.neighbours, axis=0)
        energies = ahead + self._paid
        self.choose(patch, energies, Terms(ahead), conditions)
        self._costs, self._load_penalty = conditions.costs, conditions.load_penalty
        conditions.check()
        self.distances = expected_energy(patch, energies, self.escape_cost, self.state(patch))
        self.distances += self._tuning.hop_cost * temperature * self.has_neuron
        self._pass_flows_on()

    def refresh_loads(self) -> None:
        """A request uses an arc as much as those of its receivers do that pay for it."""
        if self._members is None:
            self.loads = self.flows
            return
        self.loads = self._mean_use = np.minimum(self.for_requests(self.shares * self.flows) / self._owed, 1)
        if self._resolve:
            used = np.minimum((1 - self._unused()[1]) / _CERTAINTY, 1)
            self.loads = self.loads + self._resolve * (used - self.loads)

    def preferences(self, first: int, last: int) -> Floats:
        """How much these requests want each choice: the largest flow of their systems. (choices, requests)"""
        firsts = self._firsts[first : last + 1]
        wanted = self.flows[:, firsts[0] : firsts[-1]] + _TINY * self.neurons[:, firsts[0] : firsts[-1]]
        return (
            wanted if self._members is None else np.maximum.reduceat(wanted, firsts[:-1] - firsts[0], axis=1)
        )

    def snapshot(self) -> Snapshot:
        """At each node, the neuron of the receiver whose path passes it most."""
        whole, ahead = self.graph.whole, self.last_terms.distance
        nothing = np.zeros_like(self.loads)
        load = nothing if self._load_penalty is None else self._load_penalty
        if self._members is None:
            # With one receiver, all that it pays beyond the cost and the penalty is the jitter.
            ahead = ahead + (self._paid - self._costs - load)
            return Snapshot(self.neurons, self.escapes, Terms(ahead, load, nothing))
        visits = whole.sum(self.flows)
        spans = pairwise(self._firsts)
        shown = np.column_stack([first + visits[:, first:last].argmax(axis=1) for first, last in spans])
        neurons, ahead, paid = (
            np.take_along_axis(values, whole.spread(shown), axis=1)
            for values in (self.neurons, ahead, self._paid)
        )
        escapes = np.take_along_axis(self.escapes, shown, axis=1)
        return Snapshot(neurons, escapes, Terms(ahead, load, nothing), paid - self._costs - load)

    def _pass_flows_on(self) -> None:
        """Only the source's row of the propagator is needed. It too relaxes between neighbours."""
        visits = self.graph.inflow(self.flows)
        visits[self.sources, self.source_systems] = 1
        visits.clip(0, 1, out=visits)
        visits *= visits > _TINY
        self.flows = self.graph.whole.spread(visits)
        self.flows *= self.neurons

    def _move_shares(self, temperature: float) -> None:
        # Where paths spread thinly over many arcs, an absolute imbalance would move too little in time.
        typical = np.sqrt(self.for_requests(np.square(self.flows + _TINY))) + _LEAST_FLOW
        moved = self.flows - self.for_systems(self._mean_use)
        moved *= self.for_systems(self._tuning.share_step * temperature / typical)
        moved += self.shares
        self.shares = self._normalised(moved.clip(_TINY, _HUGE, out=moved))

    def _normalised(self, weights: Floats) -> Floats:
        weights *= self.for_systems(self._owed / self.for_requests(weights))
        return weights

    def _unused(self) -> tuple[Floats, Floats]:
        """The chance that a system avoids an arc, and that all of a request's systems do."""
        avoids = 1 - _CERTAINTY * self.flows
        return avoids, np.exp(self.for_requests(np.log(avoids)).clip(-30, 0))

    def _deciding_costs(self) -> Floats:
        avoids, all_avoid = self._unused()
        paid = self.for_systems(self._resolve * self._owed * all_avoid)
        paid /= avoids
        paid += (1 - self._resolve) * self.shares
        return paid
