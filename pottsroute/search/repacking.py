"""The local search for whole demand matrices. It has no neurons: it needs only paths and prices."""

import math
from collections.abc import Callable

import numpy as np

from pottsroute.model import Run
from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.words import counted
from pottsroute.search.beam import Charges, best_sets, greedy_set
from pottsroute.search.detours import DetourFinder, Detours
from pottsroute.search.paths import Paths, padded

# A round looks at so many requests, and searches so many of their detours with a beam so broad. The last
# two begin at a third of this, since easy matrices need no more, and grow with the rounds.
_SCREENED, _DETOURS, _BREADTH = 3000, 120, 48
# Where an arc is off by so many requests, a round first shifts requests in bulk.
_MANY, _SCREENED_IN_BULK, _IN_BULK = 20, 20_000, 4000
# Every so many rounds the shortest ways are found anew, under the fines and slightly shaken prices.
_NEW_TREES = 4
# What a round does to the fine of an overloaded arc, of the others beside it, and of all once none is.
_RISE, _SPREAD, _FADE = 3.0, 1.4, 0.15
# The search ends within this share of its bound. At n such shares above, it bears 2 (n - 1)² idle rounds.
_CLOSE = 4e-4
_MOST_PATIENCE = 24


class Repacking:
    """Walks through routings that may overload arcs, under fines that rise while they do.

    Attributes:
        watch: called with each better routing, and a caption.
        inertia: what moving a request must save. With any, the search ends ten times as far from the bound.
    """

    def __init__(self, paths: Paths, prices: Floats, bound: float, run: Run) -> None:
        self.watch: Callable[[Paths, str], None] = lambda paths, caption: None
        self.inertia = 0.0
        self._best = self._now = paths
        self._prices, self._bound, self._run = prices, bound, run
        self._matrix, self._finder = paths.matrix, DetourFinder(paths.matrix, run)
        costs = paths.matrix.network.costs
        used = costs[(paths.loads > 0) & (costs > 0)]
        self._unit = float(np.median(used)) if len(used) else float(prices.max()) or 1.0
        self._least_fines = 0.15 * (prices + 0.3 * self._unit)
        self._fines = _RISE * self._least_fines
        self._watched = prices > 0

    def improved(self, effort: float = 1.0, any_legal: bool = False) -> Paths:
        """The best routing found: legal if possible, and then cheap, unless ``any_legal`` will do."""
        run, weights = self._run, self._matrix.network.costs + self._prices
        if not self._finder.grow_trees(weights):
            return self._best
        self._finder.weigh(weights, self._watched)
        self._take_shortcuts()
        turn = idle = 0
        while idle < self._patience(effort, any_legal) and not run.report(
            turn / (turn + 10), "Repacking the full arcs"
        ):
            turn, before = turn + 1, self._best.rank
            self._round(new_trees=turn % _NEW_TREES == 0, size=min(0.35 * 1.2 ** min(turn, 20), 3.5))
            overload, cost = self._best.rank
            gained = overload < 0.9 * before[0] if before[0] else cost < before[1] * (1 - _CLOSE / 6)
            idle = 0 if gained else idle + 1
        return self._best

    def _patience(self, effort: float, any_legal: bool) -> float:
        """The further the cost is from the bound, the more rounds without a gain are worth trying."""
        overload, cost = self._best.rank
        if overload:
            return _MOST_PATIENCE * max(effort, 0.5) / 2
        close = self._bound * _CLOSE / effort * (10 if self.inertia else 1)
        if any_legal or cost - self._bound <= close:
            return 0
        shares = (cost - self._bound) / close if close else math.inf
        return min(2 * (shares - 1) ** 2, _MOST_PATIENCE * effort / (4 if self.inertia else 1))

    def _take_shortcuts(self) -> None:
        requests, arcs = self._finder.shortcuts(self._now, self.inertia)
        without = self._now.copy()
        if self._run.hurry():
            return
        without.lift(requests)
        fit = without.fitting(requests, arcs)
        self._try(self._now, Detours(requests[fit], arcs[fit]))

    def _round(self, new_trees: bool, size: float) -> None:
        matrix, finder, rng = self._matrix, self._finder, self._run.rng
        over = self._now.overloads > 0
        factors = np.where(over, _RISE, _SPREAD if over.any() else _FADE)
        self._fines = (self._fines * factors).clip(self._least_fines, 1e12 * self._least_fines)
        self._watched |= over
        charges = Charges(self._prices, self._fines, self.inertia, self._unit)
        weights = matrix.network.costs + self._prices + over * (self._fines - self._least_fines)
        if new_trees and not finder.grow_trees(weights + self._prices * rng.uniform(-0.3, 0.3, len(over))):
            return
        imbalance = (self._now.loads - matrix.capacities) / matrix.volumes.mean() / _MANY
        idle = (imbalance < -1) * self._prices
        if (imbalance > 1).any() or idle.any():
            finder.weigh(weights + over * self._least_fines - idle, self._watched)
            detours = finder.gainful(self._now, self._screened(_SCREENED_IN_BULK), _IN_BULK)
            self._try(self._now, greedy_set(self._now, detours, charges))
        if self._run.hurry():
            return
        finder.weigh(weights, self._watched)
        now = self._now
        ceiling = math.inf if now.overloads.any() else now.cost - self._bound
        detours = finder.varied(now, self._screened(_SCREENED), int(_DETOURS * size), self._unit, ceiling)
        if len(detours.requests) and not self._run.hurry():
            for chosen in best_sets(now, detours, charges, int(_BREADTH * size), rng):
                self._try(now, chosen)

    def _screened(self, most: int) -> Ints:
        """So many requests by chance, mostly large ones and those on overloaded arcs."""
        volumes, now = self._matrix.volumes, self._now
        if len(volumes) <= most:
            return np.arange(len(volumes))
        urge = np.sqrt(volumes) * (1 + 10 * padded(now.overloads > 0)[now.arcs].any(axis=1))
        return (self._run.rng.exponential(size=len(urge)) / urge).argpartition(most)[:most]

    def _try(self, base: Paths, detours: Detours) -> None:
        if self._run.hurry():
            return
        trial = base.copy()
        trial.place(*detours)
        if self._value(trial) <= self._value(self._now):
            self._now = trial
        if trial.rank < self._best.rank:
            moved = counted(int(trial.differs_from(self._best).sum()) if self._run.record else 0, "request")
            aim = "relieve overloaded arcs" if self._best.overloads.any() else "lower the cost"
            self._best = trial
            self.watch(trial, f"Moved {moved} to {aim}")

    def _value(self, paths: Paths) -> float:
        return paths.cost + float(paths.overloads @ (self._prices + self._fines))
