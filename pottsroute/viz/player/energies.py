"""The solver's own numbers behind the neurons, for the inspector."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pottsroute.model import Frame
from pottsroute.model.arrays import Ints
from pottsroute.viz.player.packing import pack_floats

_OF_ARC = ("arc_cost", "price", "escape", "temperature", "step", "unit")
_OF_ROW = ("distance", "load", "loop")
TERMS = (*_OF_ARC, *_OF_ROW, "shared", "neuron", "escaped")


def sheet(frames: Sequence[Frame], rows: Ints, arcs: Ints, owners: Ints) -> dict[str, Any]:
    """A (frames, terms, rows, arcs) block; NaN in a frame without energies.

    ``owners`` gives, for every arc of the network, the node whose neuron it is part of.
    """
    values = np.full((len(frames), len(TERMS), len(rows), len(arcs)), np.nan)
    cells = np.ix_(rows, arcs)
    for block, frame in zip(values, frames, strict=True):
        if frame.energies is None or frame.neurons is None:
            continue
        of_arc = (getattr(frame.energies, name) for name in _OF_ARC)
        terms = [np.nan if term is None else term[arcs] for term in of_arc]
        terms += [getattr(frame.energies, name)[cells] for name in _OF_ROW]
        terms.append(0.0 if frame.energies.shared is None else frame.energies.shared[cells])
        escaped = 0.0 if frame.escapes is None else frame.escapes[np.ix_(rows, owners[arcs])]
        for row, term in zip(block, [*terms, frame.neurons[cells], escaped], strict=True):
            row[:] = term
    return {
        "terms": list(TERMS),
        "rows": rows.tolist(),
        "arcs": arcs.tolist(),
        "values": pack_floats(values),
    }
