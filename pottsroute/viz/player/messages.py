"""What the nodes tell each other, for the Messages view."""

from collections.abc import Iterator, Sequence

import numpy as np

from pottsroute.model import Frame, Network
from pottsroute.model.arrays import Floats
from pottsroute.viz.player.packing import pack_shares


def message_part(frames: Sequence[Frame], network: Network) -> dict[str, str]:
    if not any(frame.energies for frame in frames):
        return {}
    part = {"messages": pack_shares(novelty(frames, network.arc_count))}
    nobody = np.zeros(network.node_count)
    if any(frame.awake is not None for frame in frames):
        part["asleep"] = pack_shares(nobody if f.awake is None else 1.0 - f.awake for f in frames)
    if any(frame.informed is not None for frame in frames):
        part["informed"] = pack_shares(nobody if f.informed is None else 1.0 * f.informed for f in frames)
    return part


def novelty(frames: Sequence[Frame], arcs: int) -> Iterator[Floats]:
    """For each frame and arc, the largest change since the frame before in a distance heard over the arc.

    It is in the solver's units, where 1 is the cost of the dearest ordinary arc.
    """
    before = None
    for frame in frames:
        now = frame.energies.distance if frame.energies else None
        if now is None or before is None:
            yield np.zeros(arcs)
        else:
            heard = np.isfinite(now) & np.isfinite(before)
            yield np.abs(np.subtract(now, before, out=np.zeros_like(now), where=heard)).max(axis=0)
        before = now
