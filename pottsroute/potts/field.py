"""All requests' neurons together, coupled through the load on the arcs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.potts.graph import ChoiceGraph, Patch
from pottsroute.potts.neurons import Conditions, NeuronGroup

# An arc's load swings when the product of two successive changes is below minus this.
_SWING = 0.003
_LEAST_STEP = 0.1


class Congestion(Protocol):
    """How full arcs push requests away."""

    prices: Floats

    def weight(self, temperature: float) -> float:
        """The load penalty's weight α at this temperature."""

    def observe(self, load: Floats, temperature: float) -> None:
        """See the total load after a sweep."""


@dataclass
class MeanField:
    """The state that is annealed.

    Attributes:
        groups: updated in turn. Together they hold the requests in order.
        patches: the order of the nodes within a group's update.
        step: the share of the way that a neuron moves toward its new value.
        calming: shorten the step while some arc's load swings to and fro. Identical requests would
            otherwise all leave an arc, and all come back, for ever.
    """

    graph: ChoiceGraph
    groups: Sequence[NeuronGroup]
    patches: Sequence[Patch]
    step: float
    congestion: Congestion
    calming: bool = False

    def __post_init__(self) -> None:
        requests = sum(group.loads.shape[1] for group in self.groups)
        self.contested = bool((self.graph.capacities < requests).any())
        self.neuron_count = sum(len(group.roots) for group in self.groups) * (self.graph.node_count - 1)
        self._group_loads = np.array([group.loads.sum(axis=1) for group in self.groups])
        self.prices_met = self.congestion.prices
        self._full_step, self._recent_loads = self.step, [self.load] * 2

    @property
    def load(self) -> Floats:
        """The paper's L: the expected number of signals on each arc."""
        return self._group_loads.sum(axis=0)

    def sweep(self, temperature: float) -> None:
        """Update every neuron once."""
        if self.calming and self.contested:
            self._adapt_step()
        self.prices_met = self.congestion.prices
        costs = (self.graph.costs + self.prices_met).astype(self.groups[0].neurons.dtype)[:, None]
        weight = self.congestion.weight(temperature)
        for number, group in enumerate(self.groups):
            penalty = None
            if self.contested and weight:
                # With X the others' load above capacity, W(X + 1) - W(X) is X + 1 cut to [0, 1].
                penalty = (self.load - self.graph.capacities + 1)[:, None] - group.loads
                penalty.clip(0, 1, out=penalty)
                penalty *= weight
            conditions = Conditions(temperature, costs, penalty, self.step)
            for patch in self.patches:
                group.update(patch, conditions)
            group.refresh_loads()
            self._group_loads[number] = np.einsum("ar->a", group.loads)
        self.congestion.observe(self.load, temperature)

    def _adapt_step(self) -> None:
        (before, last), now = self._recent_loads, self.load
        self._recent_loads = [last, now]
        if ((now - last) * (last - before)).min() < -_SWING:
            self.step = max(0.7 * self.step, _LEAST_STEP)
        else:
            self.step = min(1.03 * self.step, self._full_step)

    def saturation(self) -> float:
        """The mean of Σ_j v_ij²: 1 when every neuron has decided."""
        parts = (part for group in self.groups for part in (group.neurons, group.escapes))
        return sum(float(np.square(part).sum(dtype=float)) for part in parts) / self.neuron_count

    def neurons(self) -> Floats:
        """A copy of every component, shape (choices, systems)."""
        return np.concatenate([group.neurons for group in self.groups], axis=1)
