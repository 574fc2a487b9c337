"""Choose the frames worth watching, so that playback spends its time where the choices freeze."""

from collections.abc import Sequence
from itertools import groupby, takewhile
from typing import Literal

import numpy as np

from pottsroute.model import Frame
from pottsroute.model.arrays import Floats

Stage = Literal["held", "hot", "deciding", "cold"]

# A sweep is shown once some load, or some probability, has moved this far since the last one shown.
# Loads count for more, since most neurons lie off the routes.
_LOAD_CHANGE = 0.015
_NEURON_CHANGE = 0.08
# The neurons are deciding while the saturation is in this part of its whole rise.
_DECIDING = (0.15, 0.98)
_MOST_SWEEPS_OF_STAGE = {"held": 30, "hot": 12, "deciding": 140, "cold": 12}
# After a change, the first sweeps are all shown, since its news travels about one link in each.
_FIRST_SWEEPS = 12
_LEAST_HELD = 15
_MOST_SWEEPS = 160
_MOST_STEPS = 200


def chosen_frames(frames: Sequence[Frame], room: int, resumed: bool = False, hold: int = 0) -> list[int]:
    """The positions of at most ``room`` frames. The last sweep and the result are always kept."""
    stage_of = stages(frames, hold)
    held = [number for number, stage in stage_of.items() if stage == "held"]
    moving = {*_moving(frames, list(stage_of)), *_thinned(held, _LEAST_HELD)}
    sweeps = [
        number
        for stage, numbers in groupby(sorted(moving), stage_of.__getitem__)
        for number in _thinned(list(numbers), _MOST_SWEEPS_OF_STAGE[stage])
    ]
    if resumed:
        sweeps = sorted({*sweeps, *list(stage_of)[:_FIRST_SWEEPS]})
    steps = [number for number in range(len(frames)) if number not in stage_of]
    steps = _thinned(steps, min(_MOST_STEPS, max(room // 4, room - len(sweeps), 1)))
    return sorted(_thinned(sweeps, min(_MOST_SWEEPS, room - len(steps))) + steps)


def stages(frames: Sequence[Frame], hold: int = 0) -> dict[int, Stage]:
    """The stage of each sweep, by its position. A method that anneals again goes through them again."""
    numbers = [number for number, frame in enumerate(frames) if frame.phase == "anneal"]
    held = list(
        takewhile(lambda n: frames[n].temperature == frames[numbers[0]].temperature, numbers if hold else ())
    )
    sweeps = np.array(numbers[len(held) :], int)
    reheated = np.flatnonzero(np.diff([frames[number].temperature for number in sweeps]) > 0) + 1
    found: dict[int, Stage] = dict.fromkeys(held, "held")
    for cooling in filter(len, np.split(sweeps, reheated)):
        # Hot neurons may swing to and fro. Only saturation that is never lost again counts.
        settled = np.minimum.accumulate([frames[number].saturation for number in cooling[::-1]])[::-1]
        low, high = settled[0] + np.array(_DECIDING) * (settled[-1] - settled[0])
        for number, value in zip(cooling.tolist(), settled, strict=True):
            found[number] = "hot" if value < low else "cold" if value > high else "deciding"
    return found


def _moving(frames: Sequence[Frame], sweeps: list[int]) -> list[int]:
    kept, shown = [], None
    for number in sweeps:
        now = _in_visible_steps(frames[number])
        if shown is None or number == sweeps[-1] or np.abs(now - shown).max(initial=0) >= 1:
            kept.append(number)
            shown = now
    return kept


def _in_visible_steps(frame: Frame) -> Floats:
    parts = ((frame.loads, _LOAD_CHANGE), (frame.neurons, _NEURON_CHANGE))
    return np.concatenate(
        [np.divide(part, step, dtype=np.float32) for part, step in parts if part is not None]
    )


def _thinned(numbers: list[int], room: int) -> list[int]:
    """Evenly spread, counting back from the last."""
    if len(numbers) <= room:
        return numbers
    return [numbers[place] for place in np.linspace(len(numbers) - 1, 0, room).round().astype(int)[::-1]]
