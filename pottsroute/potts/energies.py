"""The paper's local energies: PSU, PMU, and PSM with its extension PMM."""

from collections.abc import Sequence

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.potts.graph import ChoiceGraph, Ends, Patch
from pottsroute.potts.neurons import Choice, Conditions, NeuronGroup, Terms
from pottsroute.potts.parameters import PottsParameters
from pottsroute.potts.propagator import Propagator

MAX_LOOP_FRACTION = 1 - 1e-4
MIN_AVOIDANCE = 1e-6
# Identical requests that are updated at once would stay identical for ever, and could never share out a
# full arc. So each sees every arc dearer by its own fixed, random amount up to this.
TIE_BREAK = 1e-3
# A loop penalty above this means that a group of nodes has closed in on itself. This share of the excess
# is passed upstream.
TRAP_THRESHOLD = 1.0
TRAP_SHARE = 0.01


class ShortestPath(NeuronGroup):
    """PSU: E_ij = d_ij + D_j. Bellman-Ford with a temperature, which needs no propagator."""

    def __init__(
        self,
        graph: ChoiceGraph,
        ends: Sequence[Ends],
        escape_cost: float,
        parameters: PottsParameters,
        rng: np.random.Generator,
    ) -> None:
        ((root, (self._source,)),) = ends
        # Double precision, because this variant is exact.
        super().__init__(graph, np.array([root]), escape_cost, rng, np.float64)
        # Like Bellman-Ford's infinity: estimates fall quickly, but around a cheap loop they rise slowly.
        self.distances = graph.escape_cost(0.0) * self.has_neuron
        self.loads = np.zeros_like(self.neurons)
        self.refresh_loads()

    def terms(self, patch: Patch, conditions: Conditions) -> Terms:
        return Terms(self.distances[self.graph.neighbours[patch.choices]])

    def propagate(self, patch: Patch, energies: Floats, aim: Choice, conditions: Conditions) -> None:
        self.distances[patch.nodes] = self.expected(patch, energies, aim)

    def refresh_loads(self) -> None:
        presence = np.minimum(self.graph.inflow(self.loads), 1)
        presence[self._source] = 1
        self.loads = self.graph.whole.spread(presence) * self.neurons


class _WithPropagator(NeuronGroup):
    """What PMU, PSM and PMM share: the propagator, the loop penalty and the loads."""

    def __init__(
        self,
        graph: ChoiceGraph,
        ends: Sequence[Ends],
        escape_cost: float,
        parameters: PottsParameters,
        rng: np.random.Generator,
    ) -> None:
        super().__init__(graph, np.array([root for root, _ in ends]), escape_cost, rng)
        self.parameters = parameters
        width = max(len(sources) for _, sources in ends)
        # Shorter requests are filled up with their root, whose path is empty.
        self.sources = np.array([sources + [root] * (width - len(sources)) for root, sources in ends])
        self.propagator = Propagator(graph, self.roots, self.neurons, self.escapes)
        self.tie_break = TIE_BREAK * rng.random(self.neurons.shape, np.float32)
        self.refresh_loads()

    def penalties(self, patch: Patch, conditions: Conditions) -> tuple[Floats | float, Floats]:
        """α E_load, and γ E_loop = γ Y / (1 - Y)."""
        load = 0.0 if conditions.load_penalty is None else conditions.load_penalty[patch.choices]
        loops = np.minimum(self.propagator.loop_fractions(patch), MAX_LOOP_FRACTION, order="C")
        return load, self.parameters.gamma * loops / (1 - loops)

    def refresh_loads(self) -> None:
        """L_ij = 1 - Π_a (1 - v_ij P_ai / P_ii), which for one source is v_ij P_ai / P_ii."""
        self.presence = self.propagator.presence(self.sources)
        shares = self.graph.whole.spread(self.presence)
        shares *= self.neurons[:, :, None]
        self.loads = shares[:, :, 0] if self.sources.shape[1] == 1 else 1 - (1 - shares).prod(axis=2)

    def start_distances(self) -> Floats:
        """The expected cost from each node to the root under the starting neurons."""
        whole = self.graph.whole
        one_step = self.expected(whole, self.graph.costs[:, None].astype(np.float32), self.state(whole))
        return (self.propagator.paths @ one_step.T[:, :, None])[:, :, 0].T * self.has_neuron


class Unicast(_WithPropagator):
    """PMU: E_ij = d_ij + D_j + α E_load + γ E_loop, and D_i = Σ_j v_ij E_ij."""

    def __init__(
        self,
        graph: ChoiceGraph,
        ends: Sequence[Ends],
        escape_cost: float,
        parameters: PottsParameters,
        rng: np.random.Generator,
    ) -> None:
        super().__init__(graph, ends, escape_cost, parameters, rng)
        self.distances = np.ascontiguousarray(self.start_distances())

    def terms(self, patch: Patch, conditions: Conditions) -> Terms:
        ahead = self.distances.take(self.graph.neighbours[patch.choices], axis=0)
        return Terms(ahead + self.tie_break[patch.choices], *self.penalties(patch, conditions))

    def propagate(self, patch: Patch, energies: Floats, aim: Choice, conditions: Conditions) -> None:
        # A neuron that lags behind its aim still holds some of a choice with a huge loop penalty.
        self.distances[patch.nodes] = self.expected(patch, energies, aim)
        self.propagator.relax(patch, *self.state(patch))


class Multicast(_WithPropagator):
    """PSM and PMM: E_ij = D̃_ij + α E_load + γ E_loop, where D̃ is the distance to the forward tree.

    ``distances`` is D^{ia}, from node i to the path of source a, shape (nodes, requests, sources).
    ``avoidance`` is the paper's multicast F: how much the path of source a avoids node i.

    ``traps`` is not in the paper. Receivers far from the sender can join each other's paths in a ring. Every
    way out then leads back in, and unlike PMU's distances, D^{ia} does not tell the nodes around. So severe
    loop penalties are passed upstream as part of the loop term. In a loop-free state they are zero.
    """

    def __init__(
        self,
        graph: ChoiceGraph,
        ends: Sequence[Ends],
        escape_cost: float,
        parameters: PottsParameters,
        rng: np.random.Generator,
    ) -> None:
        super().__init__(graph, [(root, [root, *rest]) for root, rest in ends], escape_cost, parameters, rng)
        filler = self.sources == self.roots[:, None]
        filler[:, 0] = False
        self._counted = (~filler).astype(np.float32) if filler.any() else None
        self.traps = np.zeros_like(self.escapes)
        self.distances = self.avoidance * self.start_distances()[:, :, None]

    def refresh_loads(self) -> None:
        super().refresh_loads()
        self.avoidance = np.maximum(1 - self.presence, MIN_AVOIDANCE)

    def terms(self, patch: Patch, conditions: Conditions) -> Terms:
        ahead = self._ahead = self.distances.take(self.graph.neighbours[patch.choices], axis=0)
        softness = self.parameters.kappa * conditions.temperature
        weights = ahead * patch.spread((-1 / softness) / self.avoidance[patch.nodes])
        weights -= weights.max(axis=2, keepdims=True)
        np.exp(weights.clip(-40, 0, out=weights), out=weights)
        if self._counted is not None:
            weights *= self._counted
        to_tree = np.einsum("ars,ars->ar", weights, ahead) / np.einsum("ars->ar", weights)
        load, loop = self.penalties(patch, conditions)
        traps_ahead = self.traps.take(self.graph.neighbours[patch.choices], axis=0)
        self._trapped = traps_ahead + TRAP_SHARE * self.graph.dearest * np.maximum(loop - TRAP_THRESHOLD, 0)
        return Terms(to_tree + self.tie_break[patch.choices], load, loop + traps_ahead)

    def propagate(self, patch: Patch, energies: Floats, aim: Choice, conditions: Conditions) -> None:
        """D^{ia} = F_ai Σ_j v_ij (d_ij + D^{ja})."""
        neurons, escapes = self.state(patch)
        first_arc = conditions.costs[patch.choices] + self.tie_break[patch.choices]
        if conditions.load_penalty is not None and self.parameters.carry_load_penalty:
            first_arc += conditions.load_penalty[patch.choices]
        onward = patch.sum(self._ahead * neurons[:, :, None])
        onward += self.expected(patch, first_arc, (neurons, escapes))[:, :, None]
        self.distances[patch.nodes] = self.avoidance[patch.nodes] * onward
        traps = patch.sum(neurons * self._trapped)
        self.traps[patch.nodes] = traps * (traps > 1e-12)
        self.propagator.relax(patch, neurons, escapes)
