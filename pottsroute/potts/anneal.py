"""The one annealing loop."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from pottsroute.model import Frame, Recorder, Run
from pottsroute.potts.interruption import Check, Interrupted, checker

# Under a time limit the cooling ends within this share of the time. The rest lets the neurons settle.
_TIME_SHARE = 0.8
# Where a sweep takes this long, so does a frame, and a run that is over does not wait for one.
_SLOW_SECONDS = 0.1

# Once glibc has freed a block this large, it stops handing a sweep's temporary arrays back to the system.
# Fetching them anew would take a third of a large sweep's time. The block itself is never touched.
np.empty(30 * 2**20, np.uint8)


class Field(Protocol):
    """What can be annealed."""

    def sweep(self, temperature: float, check: Check, /) -> None:
        """Update every neuron once. A sweep that can take long calls ``check`` now and then."""

    def frame(self, temperature: float) -> Frame:
        """The state after the last sweep."""


@dataclass(frozen=True)
class Cooling:
    """The temperature falls from ``start`` to ``end`` by the factor ``rate`` a sweep.

    It first stays at ``start`` for ``dwell`` sweeps, and at last at ``end`` for at most ``hold`` more.
    In a hurry, the sweeps go to the ``vital`` temperatures, which are given as the highest and the lowest.
    """

    start: float
    end: float
    rate: float
    hold: int = 0
    dwell: int = 0
    vital: tuple[float, float] = (math.inf, 0.0)

    def sweeps_from(self, temperature: float) -> int:
        return max(0, math.ceil(math.log(self.end / temperature) / math.log(self.rate)))

    def hurried(self, temperature: float, sweeps: float) -> float:
        """The next temperature, if there is time for only so many more sweeps."""
        highest, lowest = self.vital
        target = lowest if temperature > lowest > self.end else self.end
        return min(temperature * min((target / temperature) ** (1 / max(sweeps, 1)), self.rate), highest)


def anneal(
    field: Field,
    cooling: Cooling,
    finished: Callable[[float], bool],
    run: Run,
    recorder: Recorder | None = None,
) -> None:
    """Sweep and cool until ``finished(temperature)`` says so, the cooling is over, or the run is."""
    temperature, held, sweeps, started = max(cooling.start, cooling.end), 0, 0, time.perf_counter()
    seconds = _TIME_SHARE * run.seconds_left
    while True:
        with suppress(Interrupted):
            field.sweep(temperature, checker(run))
        sweeps += 1
        dwelling = sweeps <= cooling.dwell
        held += temperature <= cooling.end and not dwelling
        remaining = cooling.sweeps_from(temperature) + max(cooling.dwell - sweeps, 0)
        stop = run.report(sweeps / (sweeps + remaining), f"Annealing, T = {temperature:.3g}")
        stop = stop or (not dwelling and finished(temperature)) or held > cooling.hold
        if recorder and not (run.over and time.perf_counter() - started > _SLOW_SECONDS * sweeps):
            recorder.offer(lambda now=temperature: field.frame(now), keep=stop)  # type: ignore[misc]
        if stop:
            return
        affordable = sweeps * (seconds / max(time.perf_counter() - started, 1e-9) - 1)
        if sweeps > 1 and affordable < remaining:
            temperature = max(cooling.hurried(temperature, affordable), cooling.end)
        elif sweeps >= cooling.dwell:
            temperature = max(temperature * cooling.rate, cooling.end)
