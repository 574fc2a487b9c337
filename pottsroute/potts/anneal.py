"""The one annealing loop."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from pottsroute.model import Recorder, Run
from pottsroute.potts.field import MeanField
from pottsroute.potts.frames import frame_of

# When the time limit is near, the rest of the cooling is fitted into this share of what is left.
_TIME_MARGIN = 0.8


@dataclass(frozen=True)
class Cooling:
    """The temperature falls from ``start`` to ``end`` by the factor ``rate`` a sweep.

    It then stays at ``end`` for at most ``hold`` more sweeps.
    """

    start: float
    end: float
    rate: float
    hold: int = 0

    def sweeps_from(self, temperature: float) -> int:
        return max(0, math.ceil(math.log(self.end / temperature) / math.log(self.rate)))


def anneal(
    field: MeanField,
    cooling: Cooling,
    finished: Callable[[float], bool],
    run: Run,
    recorder: Recorder | None = None,
) -> None:
    """Sweep and cool until ``finished(temperature)`` says so, the cooling is over, or the run is."""
    if recorder:
        for group in field.groups:
            group.keep_terms()
    temperature, held, sweeps, started = max(cooling.start, cooling.end), 0, 0, time.perf_counter()
    while True:
        field.sweep(temperature)
        sweeps += 1
        held += temperature <= cooling.end
        remaining = cooling.sweeps_from(temperature)
        stop = run.report(sweeps / (sweeps + remaining), f"Annealing, T = {temperature:.3g}")
        stop = stop or finished(temperature) or held > cooling.hold
        if recorder:
            recorder.offer(lambda now=temperature: frame_of(field, now), keep=stop)  # type: ignore[misc]
        if stop:
            return
        affordable = _TIME_MARGIN * run.seconds_left * sweeps / (time.perf_counter() - started)
        hurried = sweeps > 2 and affordable < remaining
        rate = (cooling.end / temperature) ** (1 / max(affordable, 1)) if hurried else cooling.rate
        temperature = max(temperature * rate, cooling.end)
