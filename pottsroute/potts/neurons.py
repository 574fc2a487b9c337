"""Potts neurons for a group of requests, and the update that every variant shares."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pottsroute.model.arrays import Floats, Ints
from pottsroute.potts.equations import Choice, Terms, boltzmann
from pottsroute.potts.graph import ChoiceGraph, Patch
from pottsroute.potts.interruption import Check, never

_NEGLIGIBLE = 1e-14
_START_VARIATION = 0.01
_START_ESCAPE = 1e-4


@dataclass(frozen=True)
class Conditions:
    """What a group of requests meets in one sweep.

    Attributes:
        costs: each choice's cost with its price, shape (choices, 1).
        load_penalty: α E_load, shape (choices, requests); None where capacities cannot bind.
        step: the share of the way that a neuron moves toward its new value; as an array, for each node.
    """

    temperature: float
    costs: Floats
    load_penalty: Floats | None
    step: Floats | float
    check: Check = never


class Snapshot(NamedTuple):
    """A group's neurons and energy terms, with one column for each request."""

    neurons: Floats
    escapes: Floats
    terms: Terms
    shared: Floats | None = None


class NeuronGroup(ABC):
    """The Potts systems that are updated together. A variant supplies the energy and what it depends on.

    Attributes:
        roots: the node that each system's neurons point toward. It has no neuron itself.
        neurons: the paper's v, shape (choices, systems).
        escapes: each neuron's extra component, an expensive arc straight to the root; shape (nodes, systems).
        loads: the paper's L^r, shape (choices, requests).
        distances: the paper's D, with the nodes on the first axis.
        last_terms: the energy terms of each neuron's last update, for a recording.
    """

    loads: Floats
    distances: Floats

    def __init__(
        self,
        graph: ChoiceGraph,
        roots: Ints,
        escape_cost: float,
        rng: np.random.Generator,
        precision: type[np.floating] = np.float32,
    ) -> None:
        self.graph, self.roots, self.escape_cost = graph, roots, escape_cost
        self.has_neuron = (np.arange(graph.node_count)[:, None] != roots).astype(precision)
        is_choice = graph.whole.spread(self.has_neuron)
        weights = 1 + _START_VARIATION * rng.uniform(-1, 1, is_choice.shape).astype(precision)
        total = graph.whole.sum(weights) + _START_ESCAPE
        self.neurons = weights / graph.whole.spread(total) * is_choice
        self.escapes = _START_ESCAPE / total * self.has_neuron
        self.last_terms = Terms(*(np.zeros(self.neurons.shape, precision) for _ in Terms._fields))

    @abstractmethod
    def update(self, patch: Patch, conditions: Conditions) -> None:
        """One update of the patch's nodes, from their own and their neighbours' state."""

    @abstractmethod
    def refresh_loads(self) -> None:
        """Recompute ``loads`` after a sweep."""

    def choose(self, patch: Patch, energies: Floats, terms: Terms, conditions: Conditions) -> Choice:
        """Move the patch's neurons toward the Boltzmann distribution of the energies, and return that aim."""
        aim = boltzmann(
            patch, energies, self.escape_cost, conditions.temperature, self.has_neuron[patch.nodes]
        )
        step = conditions.step
        if patch is self.graph.whole and not isinstance(step, np.ndarray) and step == 1:
            self.neurons, self.escapes = aim
        else:
            of_nodes = step[patch.nodes] if isinstance(step, np.ndarray) else step
            of_choices = patch.spread(of_nodes) if isinstance(of_nodes, np.ndarray) else step
            neurons, escapes = self.state(patch)
            for state, target, share in ((neurons, aim[0], of_choices), (escapes, aim[1], of_nodes)):
                state += share * (target - state)
                state *= state > _NEGLIGIBLE
        if patch is self.graph.whole:
            self.last_terms = terms
        else:
            for kept, term in zip(self.last_terms, terms, strict=True):
                np.asarray(kept)[patch.choices] = term
        return aim

    def snapshot(self) -> Snapshot:
        terms = [t if isinstance(t, np.ndarray) else np.zeros_like(self.neurons) for t in self.last_terms]
        return Snapshot(self.neurons, self.escapes, Terms(*terms))

    def state(self, patch: Patch) -> Choice:
        return self.neurons[patch.choices], self.escapes[patch.nodes]
