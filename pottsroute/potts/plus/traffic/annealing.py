"""One annealing of a matrix: cool until the prices have settled, then fix the requests in stages."""

import math

import numpy as np

from pottsroute.model import Frame, Recorder
from pottsroute.model.arrays import Floats, Ints
from pottsroute.potts.anneal import Cooling, anneal
from pottsroute.potts.plus.traffic.bounds import cost_bound, impossibility
from pottsroute.potts.plus.traffic.drawing import decide, firmness
from pottsroute.potts.plus.traffic.field import COLD, Destinations
from pottsroute.search.paths import Paths, padded

# The first temperature and the sweeps down to the last: of a fresh start, and of going on from a routing.
_HOT, _SWEEPS = 0.22, 130
_WARM, _WARM_SWEEPS = 0.03, 40
# Each stage fixes half of the volume that is left, and the last all of it.
_STAGES, _SWEEPS_BETWEEN = 4, 10
# An earlier route stays unless the new prices make it this much dearer than the shortest way.
_LOYALTY = 0.2
# Flows this far above a capacity, after so many sweeps, may mean that the traffic cannot fit.
_SUSPICIOUS, _SWEEPS_TO_SUSPECT = 1.03, 25
# Once the run is over, drawing more paths than these would keep the user waiting.
_MOST_IN_HASTE = 60_000


class Annealing:
    """``run`` leaves a path for every request in ``field.paths``.

    Attributes:
        warm: it goes on from routes, and keeps those that it can.
        prices: in the user's units, as they were before any request was fixed.
        impossibility: a sentence, if the prices prove that no routing is legal.
        order: the requests, those first whose paths it would cost most to change.
    """

    def __init__(self, field: Destinations, earlier: Paths, effort: float, again: bool = False) -> None:
        """``again`` is hotter and slower, and takes only the prices from what went before."""
        start = None if again else field.run.start
        self.field, self._earlier, self._start = field, earlier, start
        self._effort, self._again = effort, again
        self.warm = start is not None and bool(earlier.placed.any())
        self.prices: Floats = np.zeros(field.matrix.network.arc_count)
        self.bound = 0.0
        self.impossibility: str | None = None
        self.order: Ints = np.arange(len(field.matrix.rows))
        self.frames: tuple[Frame, ...] = ()
        self._sweeps = self._cold_sweeps = 0
        self._stages: list[Ints] = []

    def run(self) -> bool:
        """False if the run was over before a way from every sender was known."""
        field, run, start = self.field, self.field.run, self._start
        if start and start.prices is not None:
            field.set_prices(start.prices)
        cooling = self._cooling()
        # With the sweeps' hop cost, so that neurons that are taken over do not jump.
        self._distances = field.priced_distances(field.prices + cooling.start)
        if not np.isfinite(self._distances[field.senders, field.matrix.rows]).all():
            return False
        field.begin(cooling.start, self._distances, self._earlier_neurons())
        recorder = Recorder(run.record_bytes * 3 // 4) if run.record else None
        anneal(field, cooling, self._after_sweep, run.share(0, 0.6, 0.5), recorder)
        self.frames = recorder.frames if recorder else ()
        if not self._cold_sweeps:
            self._take_stock()
        if self._stages:
            decide(
                field, np.concatenate(self._stages)[: _MOST_IN_HASTE if run.over else None], self._distances
            )
        return True

    def _cooling(self) -> Cooling:
        start, field = self._start, self.field
        # Prices move in steps of T, so they cannot make up for arcs that are far dearer than the first T.
        first = temperature = _HOT * (max(1, field.prices.max(), field.costs.max()) if self._again else 1)
        sweeps = _SWEEPS * (2 * math.log(first / COLD) / math.log(_HOT / COLD) if self._again else 1)
        if start and start.temperature is not None:
            temperature = max(start.temperature, COLD)
        elif start and start.prices is not None and self.warm:
            first, temperature, sweeps = _WARM, _WARM, _WARM_SWEEPS
        rate = (COLD / first) ** (1 / max(sweeps * self._effort, 10))
        return Cooling(temperature, COLD, rate, _STAGES * _SWEEPS_BETWEEN, start.hold if start else 0)

    def _earlier_neurons(self) -> Floats | None:
        start, field = self._start, self.field
        if start is None or start.neurons is None:
            return None
        rows, known = np.full(len(field.roots), -1), start.rows >= 0
        rows[field.matrix.rows[known]] = start.rows[known]
        return (start.neurons[rows] * (rows >= 0)[:, None])[:, field.graph.arcs].T.astype(
            np.float32, order="C"
        )

    def _after_sweep(self, temperature: float) -> bool:
        field = self.field
        self._sweeps += 1
        if temperature > COLD:
            # After a change, a quick "no" is worth more than the prices that further cooling would give.
            due = self._sweeps % _SWEEPS_TO_SUSPECT == 0
            return due and bool(self._earlier.placed.any()) and self._hopeless()
        self._cold_sweeps += 1
        if self._cold_sweeps % _SWEEPS_BETWEEN != 1:
            return False
        if self._cold_sweeps == 1:
            self._take_stock()
        else:
            self._measure_distances()
        decide(field, self._stages.pop(0), self._distances)
        if self._stages:
            field.release()
        return not self._stages

    def _hopeless(self) -> bool:
        field = self.field
        if not self.impossibility and field.recent_utilisations.max() > _SUSPICIOUS:
            self.impossibility = impossibility(field, field.graph.in_user_units(field.recent_prices))
        return self.impossibility is not None

    def _measure_distances(self) -> None:
        distances = self.field.priced_distances(self.field.recent_prices)
        if not self.field.run.over:
            self._distances = distances

    def _take_stock(self) -> None:
        """Note the prices and their bound, and plan the stages."""
        field, matrix = self.field, self.field.matrix
        # A price on an arc that is far from full is what is left of an earlier crowding.
        field.recent_prices *= (field.recent_utilisations > 0.9) & (field.recent_prices > COLD / 10)
        self.prices = field.graph.in_user_units(field.recent_prices)
        field.paths = self._earlier.copy() if self.warm else field.paths
        if not field.run.over and not self._hopeless():
            self._measure_distances()
            self.bound = cost_bound(field, self.prices)
        if not field.run.over and not self.impossibility:
            order = field.run.rng.permutation(self.order)
            self.order = order[
                (-matrix.volumes * firmness(field, self._distances))[order].argsort(kind="stable")
            ]
            paid = (
                padded(matrix.network.costs + self.prices)[field.paths.arcs].sum(axis=1) / field.graph.scale
            )
            field.paths.lift(np.flatnonzero(paid > self._distances[field.senders, matrix.rows] + _LOYALTY))
        free = self.order[~field.paths.placed[self.order]]
        self._stages = [free]
        if self.prices.any() and not self.warm and not self.impossibility:
            fixed = matrix.volumes[free].cumsum() / matrix.volumes.sum()
            stages = np.split(free, np.searchsorted(fixed, 1 - 0.5 ** np.arange(1, _STAGES)) + 1)
            self._stages = [stage for stage in stages if len(stage)]
