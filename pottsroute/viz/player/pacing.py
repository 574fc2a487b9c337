"""Choose the frames worth watching, so that playback spends its time where the choices freeze."""

from collections.abc import Sequence

import numpy as np

from pottsroute.model import Frame

# A sweep is shown once some probability or load has moved this far since the last one shown.
_VISIBLE_CHANGE = 0.025
_MAX_SWEEPS = 160
_MAX_STEPS = 200


def chosen_frames(frames: Sequence[Frame], room: int) -> list[int]:
    """The positions of at most ``room`` frames. The last sweep and the result are always kept."""
    sweeps = _moving(frames, [number for number, frame in enumerate(frames) if frame.phase == "anneal"])
    steps = [number for number, frame in enumerate(frames) if frame.phase != "anneal"]
    steps = _thinned(steps, min(_MAX_STEPS, max(room // 4, room - len(sweeps), 1)))
    return sorted(_thinned(sweeps, min(_MAX_SWEEPS, room - len(steps))) + steps)


def _moving(frames: Sequence[Frame], sweeps: list[int]) -> list[int]:
    kept = sweeps[:1]
    for number in sweeps[1:]:
        if number == sweeps[-1] or _change(frames[kept[-1]], frames[number]) >= _VISIBLE_CHANGE:
            kept.append(number)
    return kept


def _change(before: Frame, after: Frame) -> float:
    return max(
        float(np.abs(np.subtract(old, new, dtype=np.float32)).max(initial=0))
        for old, new in ((before.loads, after.loads), (before.neurons, after.neurons))
        if old is not None and new is not None
    )


def _thinned(numbers: list[int], room: int) -> list[int]:
    """Evenly spread, counting back from the last."""
    if len(numbers) <= room:
        return numbers
    return [numbers[place] for place in np.linspace(len(numbers) - 1, 0, room).round().astype(int)[::-1]]
