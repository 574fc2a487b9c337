"""Arc prices, and the temperatures at which potts-plus turns from negotiating to deciding."""

import math
from dataclasses import dataclass, replace

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.potts.graph import ChoiceGraph


@dataclass(frozen=True)
class Tuning:
    """Constants chosen on training seeds, in normalised units.

    Attributes:
        start, deciding, end: the first temperature, the one where the push to decide sets in, the last.
        sweeps: how many sweeps lead from ``start`` to ``end``.
        step: the share of the way that a neuron moves toward its new value.
        price_step, share_step: how far a price or a share moves for one signal of imbalance, in units of T.
        least_step: added to T in those steps, so that prices still move when it is cold.
        hop_cost: what every arc of a path costs on top, in units of T. It keeps paths from wandering
            over arcs that are free to them.
        soft_penalty: the load penalty's weight while prices do the work, in units of T.
        hard_penalty: its weight at the end.
        jitter: each request sees each cost changed by a fixed random factor, up to this, to break ties.
        readings: how often routes are read off while the neurons decide. The best reading is polished.
    """

    start: float
    deciding: float
    first_reading: float
    end: float
    sweeps: int
    step: float
    price_step: float
    share_step: float
    least_step: float
    hop_cost: float
    soft_penalty: float
    hard_penalty: float
    jitter: float
    readings: int

    def resolve(self, temperature: float) -> float:
        """How hard the neurons are pushed to decide: 0 until ``deciding``, rising to 1 at ``end``."""
        return min(max(math.log(self.deciding / temperature) / math.log(self.deciding / self.end), 0.0), 1.0)

    def shared_among(self, receivers: float) -> "Tuning":
        """Shares shrink with the number of receivers, and so must the temperatures at which they decide."""
        names = ("deciding", "first_reading", "end")
        return replace(self, **{name: getattr(self, name) / min(max(receivers, 4), 25) for name in names})

    def magnified(self, factor: float) -> "Tuning":
        """For detours that cost this many times more: every temperature and penalty grows alike."""
        names = ("start", "deciding", "first_reading", "end", "least_step", "hard_penalty")
        return replace(self, **{name: factor * getattr(self, name) for name in names})


UNICAST = Tuning(
    start=0.3,
    deciding=2e-3,
    first_reading=2e-3,
    end=3e-4,
    sweeps=300,
    step=0.5,
    price_step=1.0,
    share_step=0.0,
    least_step=1e-3,
    hop_cost=1.0,
    soft_penalty=1.0,
    hard_penalty=0.5,
    jitter=1e-3,
    readings=6,
)
# A first, quick try at a large unicast problem. Its bound usually shows that no second is needed.
QUICK_UNICAST = replace(
    UNICAST,
    start=0.15,
    deciding=1e-3,
    first_reading=1e-3,
    end=4e-4,
    sweeps=130,
    step=1.0,
    price_step=1.3,
    least_step=5e-4,
    hop_cost=0.5,
    soft_penalty=0.0,
    hard_penalty=0.05,
    readings=3,
)
MULTICAST = Tuning(
    start=0.05,
    deciding=0.015,
    first_reading=0.01,
    end=0.004,
    sweeps=500,
    step=0.5,
    price_step=2.0,
    share_step=1.0,
    least_step=0.0,
    hop_cost=0.15,
    soft_penalty=1.0,
    hard_penalty=0.4,
    jitter=3e-3,
    readings=12,
)


class Prices:
    """Each arc's price rises while its expected load is above its capacity, and falls to zero otherwise."""

    def __init__(self, graph: ChoiceGraph, tuning: Tuning) -> None:
        self.prices: Floats = np.zeros(graph.choice_count)
        self._capacities, self._tuning = graph.capacities, tuning
        # On an arc that holds hundreds of requests, one too many is little.
        self._units = np.maximum(graph.capacities / 10, 1)

    def weight(self, temperature: float) -> float:
        tuning = self._tuning
        return tuning.soft_penalty * temperature + tuning.hard_penalty * tuning.resolve(temperature) ** 3

    def observe(self, load: Floats, temperature: float) -> None:
        step = self._tuning.price_step * (temperature + self._tuning.least_step)
        self.prices = np.maximum(self.prices + step * (load - self._capacities) / self._units, 0)
