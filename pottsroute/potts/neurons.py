"""Potts neurons for a group of requests, and the update that every variant shares."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pottsroute.model.arrays import Floats, Ints
from pottsroute.potts.graph import ChoiceGraph, Patch

# A choice this many temperatures above the best gets no probability at all: tiny numbers are slow.
_CUTOFF = 30.0
_AT_CUTOFF = {precision: np.exp(np.full(1, -_CUTOFF, precision))[0] for precision in (np.float32, np.float64)}
_NEGLIGIBLE = 1e-14
_START_VARIATION = 0.01
_START_ESCAPE = 1e-4

# The probabilities of some nodes' arcs, and of their escapes.
Choice = tuple[Floats, Floats]


class Terms(NamedTuple):
    """The parts of the local energy that are added to an arc's cost, each (choices, systems) or 0."""

    distance: Floats
    load: Floats | float = 0.0
    loop: Floats | float = 0.0


@dataclass(frozen=True)
class Conditions:
    """What a group of requests meets in one sweep.

    Attributes:
        costs: each choice's cost with its price, shape (choices, 1).
        load_penalty: α E_load, shape (choices, requests); None where capacities cannot bind.
        step: the share of the way that a neuron moves toward its new value.
    """

    temperature: float
    costs: Floats
    load_penalty: Floats | None
    step: float


class Snapshot(NamedTuple):
    """A group's neurons and energy terms, with one column for each request."""

    neurons: Floats
    escapes: Floats
    terms: Terms
    shared: Floats | None = None


def boltzmann(patch: Patch, energies: Floats, escape: float, temperature: float, total: Floats) -> Choice:
    """v_ij = exp(-E_ij / T) / Σ_k exp(-E_ik / T) over each node's choices and its escape, times ``total``."""
    lowest = np.minimum(patch.min(energies), escape)
    weights = patch.spread(lowest)
    weights -= energies
    weights, escapes = _weights(weights, temperature), _weights(lowest - escape, temperature)
    factor = total / (patch.sum(weights) + escapes)
    weights *= patch.spread(factor)
    return weights, escapes * factor


def _weights(savings: Floats, temperature: float) -> Floats:
    savings *= 1 / temperature
    np.exp(savings.clip(-_CUTOFF, 0, out=savings), out=savings)
    savings -= _AT_CUTOFF[savings.dtype.type]
    return savings


class NeuronGroup(ABC):
    """The Potts systems that are updated together. A variant supplies the energy and what it depends on.

    Attributes:
        roots: the node that each system's neurons point toward. It has no neuron itself.
        neurons: the paper's v, shape (choices, systems).
        escapes: each neuron's extra component, an expensive arc straight to the root; shape (nodes, systems).
        loads: the paper's L^r, shape (choices, requests).
    """

    loads: Floats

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
        self.kept_terms: Terms | None = None

    @abstractmethod
    def terms(self, patch: Patch, conditions: Conditions) -> Terms:
        """The energy of the patch's choices, apart from their costs."""

    @abstractmethod
    def propagate(self, patch: Patch, energies: Floats, aim: Choice, conditions: Conditions) -> None:
        """Bring the patch's distances and paths in line with its neurons, which just moved toward ``aim``."""

    @abstractmethod
    def refresh_loads(self) -> None:
        """Recompute ``loads`` after a sweep."""

    def energies(self, patch: Patch, terms: Terms, conditions: Conditions) -> Floats:
        """The paper's E: the cost of each choice and its terms, added up."""
        energies = terms.distance + conditions.costs[patch.choices]
        for penalty in (terms.load, terms.loop):
            if isinstance(penalty, np.ndarray):
                energies += penalty
        return energies

    def update(self, patch: Patch, conditions: Conditions) -> None:
        """One update of the patch's nodes, from their own and their neighbours' state."""
        terms = self.terms(patch, conditions)
        energies = self.energies(patch, terms, conditions)
        total = self.has_neuron[patch.nodes]
        aim = boltzmann(patch, energies, self.escape_cost, conditions.temperature, total)
        if conditions.step == 1 and patch is self.graph.whole:
            self.neurons, self.escapes = aim
        else:
            for state, target in zip(self.state(patch), aim, strict=True):
                state += conditions.step * (target - state)
                state *= state > _NEGLIGIBLE
        self.propagate(patch, energies, aim, conditions)
        if self.kept_terms is not None:
            for kept, term in zip(self.kept_terms, terms, strict=True):
                np.asarray(kept)[patch.choices] = term

    def keep_terms(self) -> None:
        """From now on remember the energy terms, for a recording."""
        self.kept_terms = Terms(*(np.zeros_like(self.neurons) for _ in Terms._fields))

    def snapshot(self) -> Snapshot:
        return Snapshot(self.neurons, self.escapes, self.kept_terms or Terms(np.zeros_like(self.neurons)))

    def state(self, patch: Patch) -> Choice:
        return self.neurons[patch.choices], self.escapes[patch.nodes]

    def expected(self, patch: Patch, energies: Floats, choice: Choice) -> Floats:
        """Σ_j v_ij E_ij for the patch's nodes, the escape included."""
        neurons, escapes = choice
        return patch.sum(neurons * energies) + escapes * self.escape_cost
