"""The solver's own numbers behind the neurons, for the inspector."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pottsroute.model import Frame
from pottsroute.model.arrays import Ints
from pottsroute.viz.player.packing import pack_floats

_OF_ARC = ("arc_cost", "price", "escape", "temperature", "step")
_OF_REQUEST = ("distance", "load", "loop")
TERMS = (*_OF_ARC, *_OF_REQUEST, "shared", "neuron", "escaped")


def sheet(frames: Sequence[Frame], requests: Ints, arcs: Ints, owners: Ints) -> dict[str, Any]:
    """A (frames, terms, requests, arcs) block; NaN in a frame without energies.

    ``owners`` gives, for every arc of the network, the node whose neuron it is part of.
    """
    values = np.full((len(frames), len(TERMS), len(requests), len(arcs)), np.nan)
    cells = np.ix_(requests, arcs)
    for block, frame in zip(values, frames, strict=True):
        if frame.energies is None or frame.neurons is None:
            continue
        terms = [getattr(frame.energies, name)[arcs] for name in _OF_ARC]
        terms += [getattr(frame.energies, name)[cells] for name in _OF_REQUEST]
        terms.append(0.0 if frame.energies.shared is None else frame.energies.shared[cells])
        escaped = 0.0 if frame.escapes is None else frame.escapes[np.ix_(requests, owners[arcs])]
        for row, term in zip(block, [*terms, frame.neurons[cells], escaped], strict=True):
            row[:] = term
    return {
        "terms": list(TERMS),
        "requests": requests.tolist(),
        "arcs": arcs.tolist(),
        "values": pack_floats(values),
    }
