"""Repack the full arcs of a demand matrix: many requests change paths in one move.

Under the right prices, a routing costs its bound, plus what its requests lose against their shortest ways,
plus the price of the capacity that it leaves unused. Filling priced arcs exactly is a knapsack problem, which
single moves do not solve: a large request gets in only if several small ones leave. So a beam search goes
through requests with a cheap detour, the largest first, and keeps the most promising sets of changes.
"""

import math
from collections.abc import Callable

import numpy as np

from pottsroute.model import Run
from pottsroute.model.arrays import Floats, Ints
from pottsroute.search.detours import DetourFinder, Detours
from pottsroute.search.paths import END, Paths, padded

BEAM = 64
MOST = 300
SCREENED = 4000
ALPHA = 1.5
BETA = 1
CHEAP = 0.3
BLUR = 0.05
FINE = 0.7
GROW, FADE = 1.6, 0.85
CLOSE = 2e-4


class Repacking:
    def __init__(
        self,
        paths: Paths,
        prices: Floats,
        bound: float,
        run: Run,
        watch: Callable[[Paths, str], None] = lambda paths, caption: None,
    ) -> None:
        self.best, self._paths, self._prices, self._bound, self._run = paths, paths.copy(), prices, bound, run
        self._watch = watch
        self._finder = DetourFinder(paths.matrix, run)
        costs = paths.matrix.network.costs
        used = costs[(paths.loads > 0) & (costs > 0)]
        self._unit = float(np.median(used)) if len(used) else max(prices.max(), 1.0)
        self._least_fines = FINE * (prices + 0.3 * self._unit)
        self._fines = self._least_fines

    def improved(self, rounds: int) -> Paths:
        self._straighten()
        self._improve(rounds)
        return self.best

    def _straighten(self) -> None:
        paths = self._paths
        if self._finder.weigh(paths.matrix.network.costs + self._prices, self._prices > 0):
            found = self._finder.shortcuts(paths)
            trial = paths.copy()
            trial.lift(found.requests)
            before = paths.arcs[found.requests]
            fit = trial.fitting(found.requests, found.arcs, foreseen=False)
            trial.place(found.requests[fit], found.arcs[fit])
            trial.place(found.requests[~fit], before[~fit])
            if fit.any():
                self._keep(trial, int(fit.sum()))
                if self._value(trial) <= self._value(paths):
                    self._paths = trial

    def _keep(self, trial: Paths, moved: int) -> None:
        if trial.rank < self.best.rank:
            self.best = trial.copy()
            self._watch(trial, f"Moved {moved:,} request{'s' * (moved != 1)} to other paths")

    def _improve(self, rounds: int) -> None:
        matrix, paths, run = self._paths.matrix, self._paths, self._run
        for turn in range(3 * rounds):
            overload, cost = self.best.rank
            if not overload and (turn >= rounds or cost <= self._bound * (1 + CLOSE)):
                return
            if run.report(turn / rounds, "Repacking the full arcs"):
                return
            over = paths.overloads > 0
            self._fines = np.where(
                over, GROW * self._fines, np.maximum(FADE * self._fines, self._least_fines)
            )
            idle = paths.loads < matrix.capacities - np.median(matrix.volumes)
            weights = (
                matrix.network.costs
                + self._prices * (1 - 0.3 * idle * run.rng.random(len(idle)))
                + over * (self._fines - self._least_fines)
            )
            if not self._finder.weigh(weights, over | (self._prices > 0) | (self._fines > self._least_fines)):
                return
            requests = np.arange(len(matrix.volumes))
            if len(requests) > SCREENED:
                urge = matrix.volumes * (1 + 10 * padded(over)[paths.arcs].any(axis=1))
                requests = (run.rng.exponential(size=len(urge)) / urge).argpartition(SCREENED)[:SCREENED]
            ceiling = math.inf if overload else cost - self._bound
            detours = self._finder.find(paths, requests, MOST, BLUR * self._unit, ceiling)
            if len(detours.requests):
                self._search(detours)

    def _search(self, detours: Detours) -> None:
        paths, matrix, rng = self._paths, self._paths.matrix, self._run.rng
        requests, owners = np.unique(detours.requests, return_inverse=True)
        sizes = matrix.volumes[requests] * rng.uniform(1, 1.5, len(requests))
        order = np.lexsort((owners, -sizes[owners]))
        requests, arcs = detours.requests[order], detours.arcs[order]
        before, volumes = paths.arcs[requests], matrix.volumes[requests]
        touched, columns = np.unique(np.hstack([arcs, before]), return_inverse=True)
        columns = columns.reshape(len(requests), -1)
        changes, moves = np.zeros((len(requests), len(touched))), np.arange(len(requests))[:, None]
        changes[moves, columns[:, : arcs.shape[1]]] = volumes[:, None]
        changes[moves, columns[:, arcs.shape[1] :]] -= volumes[:, None]
        changes, touched = changes[:, touched != END], touched[touched != END]
        excess, prices = (paths.loads - matrix.limits)[touched], self._prices[touched]
        losses = changes @ (matrix.network.costs[touched] + prices)
        tight = (prices > 0) | (excess + changes.clip(0).sum(axis=0) > 0)
        changes, excess, prices, fines = (
            changes[:, tight],
            excess[tight],
            prices[tight],
            self._fines[touched[tight]],
        )
        firsts = np.flatnonzero(np.diff(requests, prepend=-1)).tolist()
        # Staying is a move that changes nothing.
        volumes = np.insert(volumes, firsts, 1)
        changes, losses = np.insert(changes, firsts, 0, axis=0), np.insert(losses, firsts, 0)
        edges = [first + step for step, first in enumerate([*firsts, len(requests)])]
        states, paid, trail = excess[None], np.zeros(1), []
        cheap = changes / (1 + np.abs(losses / volumes)[:, None] / ((prices + self._unit * 0.3) * CHEAP))

        def later(x: Floats) -> Floats:
            x = np.maximum.reduceat(x, edges[:-1]) ** 2
            return ALPHA * np.sqrt(np.vstack([x[:0:-1].cumsum(axis=0)[::-1], x[:1] * 0])) + 1e-300

        ups, downs = later(cheap), later(-cheap) * BETA
        for step in range(len(firsts)):
            first, last = edges[step], edges[step + 1]
            states = (
                (changes[first:last, None] + states).reshape(-1, len(excess))
                if len(excess)
                else np.zeros(((last - first) * len(paid), 0))
            )
            width, paid = len(paid), (losses[first:last, None] + paid).ravel()
            above = np.maximum(states, 0)
            below = above - states
            scores = (
                paid
                + (above * above / (above + downs[step])) @ fines
                + (below * below / (below + ups[step])) @ prices
            )
            kept = scores.argsort()
            ranked = scores[kept]
            kept = kept[np.concatenate([[True], ranked[1:] - ranked[:-1] > 1e-9 * abs(ranked[-1])])][:BEAM]
            states, paid = states[kept], paid[kept]
            trail.append((kept, width))

        def chosen(state: int) -> Ints:
            taken = []
            for first, (kept, width) in zip(reversed(firsts), reversed(trail), strict=True):
                move, state = divmod(int(kept[state]), width)
                if move:
                    taken.append(first + move - 1)
            return np.array(taken, int)

        legal = np.flatnonzero((states <= 0).all(axis=1))
        for state in {0, *legal[:1].tolist()}:
            taken, trial = chosen(state), paths.copy()
            trial.place(requests[taken], arcs[taken])
            self._keep(trial, len(taken))
            if state == 0:
                ahead = trial
        if self._value(ahead) <= self._value(paths):
            paths.arcs, paths.loads = ahead.arcs, ahead.loads

    def _value(self, paths: Paths) -> float:
        return paths.cost + float(paths.overloads @ (self._prices + self._fines))
