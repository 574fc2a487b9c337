"""All requests' neurons together, coupled through the load on the arcs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from pottsroute.model import Frame
from pottsroute.model.arrays import Bools, Floats
from pottsroute.potts.additions import Calming, Memory
from pottsroute.potts.equations import load_penalty, saturation
from pottsroute.potts.frames import Framer
from pottsroute.potts.graph import ChoiceGraph, Patch
from pottsroute.potts.interruption import Check, never
from pottsroute.potts.neurons import Conditions, NeuronGroup


class Congestion(Protocol):
    """How full arcs push requests away."""

    prices: Floats

    def weight(self, temperature: float) -> float:
        """The load penalty's weight α at this temperature."""

    def observe(self, load: Floats, temperature: float) -> None:
        """See the total load after a sweep."""


@dataclass(frozen=True)
class RandomWaking:
    """In each sweep a node sleeps with the probability ``asleep``. The others wake in random order."""

    asleep: float
    rng: np.random.Generator

    def draw(self, patches: Sequence[Patch]) -> list[Patch]:
        return [patches[n] for n in self.rng.permutation(len(patches)) if self.rng.random() >= self.asleep]


@dataclass
class MeanField:
    """The state that is annealed.

    Attributes:
        groups: updated in turn. Together they hold the requests in order.
        patches: the order of the nodes within a group's update, unless ``waking`` draws it.
        step: the share of the way that a neuron moves toward its new value; as an array, for each node.
        tempers: for each group, a factor on each request's load penalty.
        informed: after a change to the problem, the nodes that news of it has reached.
        load: the paper's L, the expected volume on each arc.
        awake: the nodes that the last sweep updated.
    """

    graph: ChoiceGraph
    groups: Sequence[NeuronGroup]
    patches: Sequence[Patch]
    step: Floats | float
    congestion: Congestion
    calming: Calming | None = None
    waking: RandomWaking | None = None
    memory: Memory | None = None
    tempers: Sequence[Floats] | None = None
    informed: Bools | None = None

    def __post_init__(self) -> None:
        graph = self.graph
        self.contested = bool((graph.capacities < graph.volumes.sum()).any())
        self.neuron_count = sum(len(group.roots) for group in self.groups) * (graph.node_count - 1)
        self.awake = np.ones(graph.node_count, bool)
        self.prices_met = self.congestion.prices
        self._volumes = np.split(
            graph.volumes, np.cumsum([group.loads.shape[1] for group in self.groups[:-1]], dtype=int)
        )
        self._group_loads = np.array([self._load_of(number) for number in range(len(self.groups))])
        self.load: Floats = self._group_loads.sum(axis=0)

    def sweep(self, temperature: float, check: Check = never) -> None:
        """The iteration of Appendix A: update every neuron once."""
        if self.calming and self.contested:
            self.step = self.calming.next_step(self.step, self.load, temperature)
        patches = self.waking.draw(self.patches) if self.waking else self.patches
        self._note_who_wakes(patches)
        self.update(patches, temperature, [self.step] * len(self.groups), check)
        self.congestion.observe(self.load, temperature)

    def update(
        self, patches: Sequence[Patch], temperature: float, steps: Sequence[Floats | float], check: Check
    ) -> None:
        """Update these nodes in each group, by that group's step."""
        self.prices_met = self.congestion.prices
        costs = (self.graph.costs + self.prices_met).astype(self.groups[0].neurons.dtype)[:, None]
        weight = self.congestion.weight(temperature)
        for number, (group, step) in enumerate(zip(self.groups, steps, strict=True)):
            penalty = None
            if self.contested and weight:
                volumes = self._volumes[number][: 1 if self.graph.equal_volumes else None]
                penalty = load_penalty(self.load, self.graph.capacities, group.loads, volumes)
                if self.tempers:
                    penalty *= self.tempers[number]
                penalty = (
                    self.memory.weighted(number, penalty, volumes, temperature)
                    if self.memory
                    else weight * penalty
                )
            conditions = Conditions(temperature, costs, penalty, step, check)
            for patch in patches:
                check()
                group.update(patch, conditions)
            group.refresh_loads()
            self._group_loads[number] = self._load_of(number)
            self.load = self._group_loads.sum(axis=0)

    def frame(self, temperature: float) -> Frame:
        return self._framer.frame(self, temperature)

    @cached_property
    def _framer(self) -> Framer:
        return Framer(self)

    def overloaded(self) -> bool:
        """Whether the neurons' favourite choices overload an arc."""
        chosen = np.concatenate([group.loads for group in self.groups], axis=1) > 0.5
        return bool((chosen @ self.graph.volumes > self.graph.capacities).any())

    def saturation(self) -> float:
        return saturation([part for g in self.groups for part in (g.neurons, g.escapes)], self.neuron_count)

    def neurons(self) -> Floats:
        """A copy of every component, shape (choices, systems)."""
        return np.concatenate([group.neurons for group in self.groups], axis=1)

    def _load_of(self, number: int) -> Floats:
        loads = self.groups[number].loads
        return np.einsum("ar->a", loads) if self.graph.equal_volumes else loads @ self._volumes[number]

    def _note_who_wakes(self, patches: Sequence[Patch]) -> None:
        graph, informed = self.graph, self.informed
        if self.waking:
            self.awake[:] = False
            self.awake[[patch.nodes.start for patch in patches]] = True
        if informed is None or informed.all():
            return
        # Distances travel against a choice, and the relayed P_ai along it.
        for patch in patches:
            informed[patch.nodes] |= patch.sum(informed[graph.neighbours[patch.choices]].astype(float)) > 0
            if self.waking:
                informed[patch.nodes] |= informed[graph.owners[graph.leading_to[patch.nodes.start]]].any()
