"""The paper's variants, put together from its equations: PSU, PMU, and PSM with its extension PMM."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from pottsroute.model.arrays import Floats, Ints
from pottsroute.potts import additions, equations
from pottsroute.potts.equations import Terms
from pottsroute.potts.graph import ChoiceGraph, Ends, Patch
from pottsroute.potts.interruption import Check
from pottsroute.potts.neurons import Conditions, NeuronGroup
from pottsroute.potts.parameters import PottsParameters
from pottsroute.potts.propagator import Propagator, RelayedPropagator


@dataclass(frozen=True)
class Setup:
    """What all groups of one annealing share."""

    graph: ChoiceGraph
    parameters: PottsParameters
    escape_cost: float
    rng: np.random.Generator


class Variant(NeuronGroup):
    """A new group has only its neurons. It is ready to sweep after ``initialise`` or ``adopt``."""

    @abstractmethod
    def initialise(self, check: Check) -> None:
        """Make everything else consistent with the neurons."""

    def adopt(self, earlier: Self, nodes: Ints, check: Check) -> None:
        """Take over what the nodes believed in another network. ``nodes`` has its number for each of ours."""
        self.distances = earlier.distances[nodes]
        self.refresh_loads()


class ShortestPath(Variant):
    """PSU: Bellman-Ford with a temperature, which needs no propagator."""

    def __init__(self, setup: Setup, ends: Sequence[Ends]) -> None:
        ((root, (self._source,)),) = ends
        # Double precision, because this variant is exact.
        super().__init__(setup.graph, np.array([root]), setup.escape_cost, setup.rng, np.float64)
        self.loads = np.zeros_like(self.neurons)

    def initialise(self, check: Check) -> None:
        # Like Bellman-Ford's infinity: estimates fall quickly, but around a cheap loop they rise slowly.
        self.distances = self.graph.escape_cost(0.0) * self.has_neuron
        self.refresh_loads()

    def update(self, patch: Patch, conditions: Conditions) -> None:
        terms = Terms(self.distances[self.graph.neighbours[patch.choices]])
        energies = equations.local_energy(conditions.costs[patch.choices], terms)
        aim = self.choose(patch, energies, terms, conditions)
        self.distances[patch.nodes] = equations.expected_energy(patch, energies, self.escape_cost, aim)

    def refresh_loads(self) -> None:
        presence = np.minimum(self.graph.inflow(self.loads), 1)
        presence[self._source] = 1
        self.loads = self.graph.whole.spread(presence) * self.neurons


class WithPropagator(Variant):
    """What PMU, PSM and PMM share: the propagator, the penalties and the loads.

    Attributes:
        presences: F of equation (7), shape (nodes, requests, sources).
    """

    presences: Floats

    def __init__(self, setup: Setup, ends: Sequence[Ends]) -> None:
        super().__init__(setup.graph, np.array([root for root, _ in ends]), setup.escape_cost, setup.rng)
        self.parameters = setup.parameters
        self.sources, self.counted = additions.padded_sources(ends)
        kind = RelayedPropagator if self.parameters.schedule == "random" else Propagator
        self.propagator = kind(self.graph, self.roots, self.sources)
        self.tie_break = additions.tie_breaks(self.neurons.shape, setup.rng) * self.parameters.additions

    def initialise(self, check: Check) -> None:
        """The distances start as the expected cost of the way to the root."""
        whole, costs = self.graph.whole, self.graph.costs[:, None].astype(np.float32)
        self.propagator.invert(self.neurons, self.escapes, check)
        one_step = equations.expected_energy(whole, costs, self.escape_cost, self.state(whole))
        to_root = (self.propagator.paths @ one_step.T[:, :, None])[:, :, 0].T * self.has_neuron
        self.distances = np.ascontiguousarray(to_root)
        self.refresh_loads()

    def adopt(self, earlier: Self, nodes: Ints, check: Check) -> None:
        self.propagator.adopt(earlier.propagator, nodes, check)
        super().adopt(earlier, nodes, check)

    def penalties(self, patch: Patch, conditions: Conditions) -> tuple[Floats | float, Floats]:
        """α E_load and γ E_loop."""
        load = 0.0 if conditions.load_penalty is None else conditions.load_penalty[patch.choices]
        returns = patch.spread(self.propagator.returns()[patch.nodes])
        loop = equations.loop_penalty(self.propagator.back(patch), returns, self.parameters.gamma)
        if not self.parameters.additions:
            loop = additions.closed_loops_barred(loop, self.parameters.gamma, self.escape_cost)
        return load, loop

    def refresh_loads(self) -> None:
        self.presences = equations.presence(self.propagator.from_sources(), self.propagator.returns())
        self.loads = equations.request_load(self.graph.whole, self.presences, self.neurons)


class Unicast(WithPropagator):
    """PMU. ``distances`` is D_i, shape (nodes, requests)."""

    def update(self, patch: Patch, conditions: Conditions) -> None:
        ahead = self.distances.take(self.graph.neighbours[patch.choices], axis=0)
        terms = Terms(ahead + self.tie_break[patch.choices], *self.penalties(patch, conditions))
        energies = equations.local_energy(conditions.costs[patch.choices], terms)
        aim = self.choose(patch, energies, terms, conditions)
        # A neuron that lags behind its aim still holds some of a choice with a huge loop penalty.
        self.distances[patch.nodes] = equations.expected_energy(patch, energies, self.escape_cost, aim)
        self.propagator.relax(patch, self.neurons, self.escapes, conditions.check)


class Multicast(WithPropagator):
    """PSM and PMM. The root counts as a source.

    Attributes:
        distances: D^{ia}, from node i to the path of source a, shape (nodes, requests, sources).
        traps: see ``additions.traps_passed_on``; shape (nodes, requests).
    """

    def __init__(self, setup: Setup, ends: Sequence[Ends]) -> None:
        super().__init__(setup, [(root, [root, *sources]) for root, sources in ends])
        self.traps = np.zeros_like(self.escapes)

    def initialise(self, check: Check) -> None:
        super().initialise(check)
        self.distances = equations.avoidance(self.presences) * self.distances[:, :, None]

    def update(self, patch: Patch, conditions: Conditions) -> None:
        parameters, neighbours = self.parameters, self.graph.neighbours[patch.choices]
        costs, tie_break = conditions.costs[patch.choices], self.tie_break[patch.choices]
        ahead, traps_ahead = self.distances.take(neighbours, axis=0), self.traps.take(neighbours, axis=0)
        avoidances = equations.avoidance(self.presences[patch.nodes])
        softness = parameters.kappa * conditions.temperature
        to_tree = equations.distance_to_tree(patch, avoidances, ahead, softness, self.counted)
        load, loop = self.penalties(patch, conditions)
        terms = Terms(to_tree + tie_break, load, loop + traps_ahead)
        self.choose(patch, equations.local_energy(costs, terms), terms, conditions)

        choice = self.state(patch)
        first_arc = costs + tie_break + (load if parameters.carry_load_penalty else 0.0)
        self.distances[patch.nodes] = equations.distance_to_paths(
            patch, avoidances, first_arc, ahead, self.escape_cost, choice
        )
        self.propagator.relax(patch, self.neurons, self.escapes, conditions.check)
        if parameters.additions:
            self.traps[patch.nodes] = additions.traps_passed_on(
                self.graph, patch, choice[0], traps_ahead, loop
            )
