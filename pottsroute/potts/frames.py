"""Turn the neurons' state into frames, in the network's own numbering."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from pottsroute.model import Energies, Frame
from pottsroute.model.arrays import Floats

if TYPE_CHECKING:
    from pottsroute.potts.field import MeanField


class Framer:
    """Makes the frames of one field. They share the arrays that do not change."""

    def __init__(self, field: MeanField) -> None:
        graph = self._graph = field.graph
        network = graph.network
        self._arc_cost = graph.on_arcs(graph.costs, np.inf)
        self._owners = graph.numbers[network.heads if graph.transposed else network.tails]
        self._no_choice = self._owners == np.array([root for root, _ in graph.ends])[:, None]
        self._no_choice[:, np.isinf(self._arc_cost)] = True
        self._costs, self._capacities = network.costs[graph.arcs], network.capacities[graph.arcs]
        self._ones = np.ones(network.arc_count, np.float32)
        self._escape, self._no_price = self._ones * field.groups[0].escape_cost, self._ones * 0
        self._unit = np.full(network.arc_count, graph.scale)

    def frame(self, field: MeanField, temperature: float) -> Frame:
        graph, on_arcs = self._graph, self._graph.on_arcs
        snapshots = [group.snapshot() for group in field.groups]
        distance, load, loop = (on_arcs(_joined(t)) for t in zip(*(s.terms for s in snapshots), strict=True))
        distance[self._no_choice] = np.inf
        shared = [s.shared for s in snapshots if s.shared is not None]
        total, priced = field.load.astype(float) * graph.volume_unit, field.prices_met.any()
        return Frame(
            "anneal",
            loads=on_arcs(_joined([group.loads for group in field.groups]), precision=np.float16),
            cost=float(total @ self._costs),
            overload=float(np.maximum(total - self._capacities, 0).sum()),
            temperature=temperature,
            saturation=field.saturation(),
            neurons=on_arcs(_joined([s.neurons for s in snapshots]), precision=np.float16),
            escapes=_joined([s.escapes for s in snapshots]).take(graph.numbers, axis=0).T.astype(np.float16),
            prices=graph.in_user_units(field.prices_met) if priced else None,
            energies=Energies(
                arc_cost=self._arc_cost,
                price=on_arcs(field.prices_met) if priced else self._no_price,
                distance=distance,
                load=load,
                loop=loop,
                escape=self._escape,
                temperature=self._ones * np.float32(temperature),
                step=np.multiply(field.step, field.awake[:, None], dtype=np.float32).take(self._owners),
                shared=on_arcs(_joined(shared)) if shared else None,
                unit=self._unit,
            ),
            awake=field.awake[graph.numbers] if field.waking else None,
            informed=None if field.informed is None else field.informed[graph.numbers],
        )


def _joined(parts: Sequence[Floats]) -> Floats:
    return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=1)
