"""The one annealing loop."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol

from pottsroute.model import Frame, Recorder, Run
from pottsroute.potts.interruption import Check, Interrupted, checker

# When the time limit is near, the rest of the cooling is fitted into this share of what is left.
_TIME_MARGIN = 0.8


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
    """

    start: float
    end: float
    rate: float
    hold: int = 0
    dwell: int = 0

    def sweeps_from(self, temperature: float) -> int:
        return max(0, math.ceil(math.log(self.end / temperature) / math.log(self.rate)))


def anneal(
    field: Field,
    cooling: Cooling,
    finished: Callable[[float], bool],
    run: Run,
    recorder: Recorder | None = None,
) -> None:
    """Sweep and cool until ``finished(temperature)`` says so, the cooling is over, or the run is."""
    temperature, held, sweeps, started = max(cooling.start, cooling.end), 0, 0, time.perf_counter()
    fraction = 0.0
    while True:
        message = f"Annealing, T = {temperature:.3g}"
        with suppress(Interrupted):
            field.sweep(temperature, checker(run, fraction, message))
        sweeps += 1
        dwelling = sweeps <= cooling.dwell
        held += temperature <= cooling.end and not dwelling
        remaining = cooling.sweeps_from(temperature) + max(cooling.dwell - sweeps, 0)
        fraction = sweeps / (sweeps + remaining)
        stop = (
            run.report(fraction, message) or (not dwelling and finished(temperature)) or held > cooling.hold
        )
        if recorder:
            recorder.offer(lambda now=temperature: field.frame(now), keep=stop)  # type: ignore[misc]
        if stop:
            return
        affordable = _TIME_MARGIN * run.seconds_left * sweeps / (time.perf_counter() - started)
        hurried = sweeps > 2 and affordable < remaining
        rate = (cooling.end / temperature) ** (1 / max(affordable, 1)) if hurried else cooling.rate
        if hurried or sweeps >= cooling.dwell:
            temperature = max(temperature * rate, cooling.end)
