"""Turn the neurons' state into a frame, in the network's own numbering."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from pottsroute.model import Energies, Frame
from pottsroute.model.arrays import Floats

if TYPE_CHECKING:
    from pottsroute.potts.field import MeanField


def frame_of(field: MeanField, temperature: float) -> Frame:
    graph, network = field.graph, field.graph.network
    snapshots = [group.snapshot() for group in field.groups]

    def on_arcs(values: Floats, closed: float = 0.0, precision: type = np.float32) -> Floats:
        """Move the choices from the first axis to the last, as the network's arcs."""
        spread: Floats = np.full((*values.shape[1:], network.arc_count), closed, precision)
        spread[..., graph.arcs] = values.T
        return spread

    def joined(parts: Iterable[Floats | float]) -> Floats:
        return np.concatenate([np.asarray(part) for part in parts], axis=1)

    def everywhere(value: float, precision: type = np.float32) -> Floats:
        return np.full(network.arc_count, value, precision)

    neurons, escapes = joined(s.neurons for s in snapshots), joined(s.escapes for s in snapshots)
    has_neuron = graph.whole.sum(neurons) + escapes > 0.5
    distance, load, loop = (joined(term) for term in zip(*(s.terms for s in snapshots), strict=True))
    shared = [s.shared for s in snapshots if s.shared is not None]
    total = field.load.astype(float) * graph.volume_unit
    steps = (np.ravel(field.step) * field.awake)[graph.numbers][
        network.heads if graph.transposed else network.tails
    ]
    return Frame(
        "anneal",
        loads=on_arcs(joined(group.loads for group in field.groups), precision=np.float16),
        cost=float(total @ network.costs[graph.arcs]),
        overload=float(np.maximum(total - network.capacities[graph.arcs], 0).sum()),
        temperature=temperature,
        saturation=field.saturation(),
        neurons=on_arcs(neurons, precision=np.float16),
        escapes=escapes[graph.numbers].T.astype(np.float16),
        prices=on_arcs(field.prices_met, precision=float) * graph.scale if field.prices_met.any() else None,
        energies=Energies(
            arc_cost=on_arcs(graph.costs, np.inf),
            price=on_arcs(field.prices_met),
            distance=on_arcs(np.where(graph.whole.spread(has_neuron), distance, np.inf), np.inf),
            load=on_arcs(load),
            loop=on_arcs(loop),
            escape=everywhere(field.groups[0].escape_cost),
            temperature=everywhere(temperature),
            step=steps.astype(np.float32),
            shared=on_arcs(joined(shared)) if shared else None,
            unit=everywhere(graph.scale, float),
        ),
        awake=field.awake[graph.numbers] if field.waking else None,
        informed=None if field.informed is None else field.informed[graph.numbers],
    )
