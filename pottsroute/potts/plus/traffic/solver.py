"""Anneal the destinations' neurons, draw the paths from them in stages, and repack the full arcs."""

import math
from dataclasses import replace

import numpy as np

from pottsroute.model import Attempt, Frame, InputError, Problem, Recorder, Recording, Run, Start
from pottsroute.model.arrays import Floats, Ints
from pottsroute.potts.anneal import Cooling, anneal
from pottsroute.potts.paper import MAX_BYTES
from pottsroute.potts.plus.solver import PlusParameters
from pottsroute.potts.plus.traffic.bounds import cost_bound, impossibility
from pottsroute.potts.plus.traffic.drawing import decide, firmness, make_room
from pottsroute.potts.plus.traffic.field import COLD, Destinations
from pottsroute.search.paths import Matrix, Paths, padded
from pottsroute.search.repacking import Repacking

_BYTES_PER_COMPONENT = 80
# Temperatures, in the graph's units: of a cold start, and of going on from a routing.
_HOT, _WARM = 0.15, 0.03
_SWEEPS, _WARM_SWEEPS = 250, 50
# Each stage of deciding fixes half of the volume that is left, and the last stage all of it.
_STAGES, _SWEEPS_BETWEEN = 5, 15
_REPACKINGS, _WARM_REPACKINGS = 10, 3
# Annealing is repeated, hotter and slower, only to find a first legal routing.
_ROUNDS = 3
# An earlier route stays unless the new prices make it this much dearer than the shortest way.
_LOYALTY = 0.1
# An earlier routing that is still legal stays unless this share of its cost can be saved.
_WORTH_MOVING = 5e-4


def solve_traffic(problem: Problem, parameters: PlusParameters, run: Run) -> Attempt:
    """For unicasts only. A sweep costs arcs × destinations, in time and in memory."""
    matrix = Matrix(problem)
    _check_memory(problem.network.arc_count, len(matrix.destinations))
    return _Search(matrix, parameters, run).attempt()


class _Search:
    def __init__(self, matrix: Matrix, parameters: PlusParameters, run: Run) -> None:
        self.matrix, self.parameters, self.run = matrix, parameters, run
        self.field = Destinations(matrix, run)
        self.earlier = Paths.of(matrix, run.start.routes) if run.start else Paths(matrix)
        self.order = np.arange(len(matrix.rows))
        self.warm = bool(self.earlier.placed.any())
        self.bound, self.prices = 0.0, np.zeros(matrix.network.arc_count)

    def attempt(self) -> Attempt:
        best, found, reason = None, Attempt([[] for _ in self.matrix.rows]), None
        for turn in range(_ROUNDS):
            recorder = Recorder(self.run.record_bytes * 3 // 4) if self.run.record else None
            if (paths := self._annealed(turn, recorder)) is None:
                break
            if paths.overloads.any():
                reason = impossibility(self.field, self.prices)
            steps = Recorder(self.run.record_bytes // 4)
            if self.parameters.polish and not reason:
                paths = self._repacked(paths, turn, steps)
            if not reason and paths.overloads.any():
                paths = make_room(self.field, paths, self.order)
            if best is None or paths.rank < best.rank:
                recording = recorder and Recording((*recorder.frames, *steps.frames), rows=self.matrix.rows)
                best, found = paths, replace(found, recording=recording, prices=self.prices)
            if reason or self.run.over or not best.overloads.any():
                break
        earlier = self.earlier
        if earlier.placed.all() and (
            best is None or (earlier.rank[0], earlier.cost * (1 - _WORTH_MOVING)) <= best.rank
        ):
            best = earlier
        return replace(
            found, routes=best.routes() if best else found.routes, lower_bound=self.bound, infeasible=reason
        )

    def _annealed(self, turn: int, recorder: Recorder | None) -> Paths | None:
        """None if the run was over before a way from every node was known."""
        field, start, effort = self.field, None if turn else self.run.start, self.parameters.effort
        temperature, sweeps, neurons = _HOT * max(1, field.prices.max()), _SWEEPS * 2**turn, None
        rate = (COLD / temperature) ** (1 / max(sweeps * effort, 10))
        if start:
            if start.prices is not None:
                field.set_prices(start.prices)
            neurons = self._earlier_neurons(start)
            if start.temperature is not None:
                temperature = max(start.temperature, COLD)
            elif self.warm and start.prices is not None:
                temperature, rate = _WARM, (COLD / _WARM) ** (1 / max(_WARM_SWEEPS * effort, 10))
        self.distances = field.priced_distances(field.prices)
        if not np.isfinite(self.distances[field.senders, self.matrix.rows]).all():
            return None
        field.begin(temperature, self.distances, neurons)
        stages: list[Ints] = []
        cold_sweeps = 0

        def finished(now: float) -> bool:
            nonlocal cold_sweeps
            cold_sweeps += now <= COLD
            if cold_sweeps % _SWEEPS_BETWEEN != 1:
                return False
            if cold_sweeps == 1:
                stages.extend(self._stages(keep=start is not None))
            else:
                self._measure()
            decide(field, stages.pop(0), self.distances)
            if stages:
                field.release()
            return not stages

        cooling = Cooling(temperature, COLD, rate, _STAGES * _SWEEPS_BETWEEN, start.hold if start else 0)
        anneal(field, cooling, finished, self.run.share(0, 0.6, 0.6), recorder)
        if stages := stages if cold_sweeps else self._stages(keep=start is not None):
            decide(field, np.concatenate(stages), self.distances)
        return field.paths

    def _measure(self) -> None:
        distances = self.field.priced_distances(self.field.recent_prices)
        if not self.run.over:
            self.distances = distances

    def _stages(self, keep: bool) -> list[Ints]:
        """Take stock of the prices, and put the requests in the order in which they are to be decided."""
        field, matrix = self.field, self.matrix
        self.prices = field.in_user_units(field.recent_prices * (field.recent_prices > COLD / 10))
        if self.run.over:
            field.paths = self.earlier.copy()
            return [np.flatnonzero(~field.paths.placed)]
        self._measure()
        self.bound = max(self.bound, cost_bound(field, self.prices))
        if keep and self.warm:
            weights = padded(matrix.network.costs + self.prices) / field.graph.scale
            regrets = weights[self.earlier.arcs].sum(axis=1) - self.distances[field.senders, matrix.rows]
            field.paths = self.earlier.copy()
            field.paths.lift(np.flatnonzero(regrets > _LOYALTY))
        order = self.run.rng.permutation(len(matrix.rows))
        self.order = order[(-matrix.volumes * firmness(field, self.distances))[order].argsort(kind="stable")]
        free = self.order[~field.paths.placed[self.order]]
        if not self.prices.any() or (keep and self.warm):
            return [free]
        left = matrix.volumes[free][::-1].cumsum()[::-1] / matrix.volumes[free].sum()
        return [
            stage
            for stage in np.split(free, np.searchsorted(-left, -(0.5 ** np.arange(1, _STAGES))))
            if len(stage)
        ]

    def _earlier_neurons(self, start: Start) -> Floats | None:
        if start.neurons is None:
            return None
        rows, known = np.full(len(self.field.roots), -1), start.rows >= 0
        rows[self.matrix.rows[known]] = start.rows[known]
        return (start.neurons[rows] * (rows >= 0)[:, None])[:, self.field.graph.arcs].T.astype(
            np.float32, order="C"
        )

    def _repacked(self, paths: Paths, turn: int, steps: Recorder) -> Paths:
        def watch(paths: Paths, caption: str) -> None:
            if self.run.record:
                steps.offer(lambda: replace(_frame(paths, caption), prices=self.prices))

        watch(paths, "Routes drawn from the neurons")
        warm = self.warm and not turn
        repacking = Repacking(paths, self.prices, self.bound, self.run.share(0.6, 1), watch)
        rounds = math.ceil((_WARM_REPACKINGS if warm else _REPACKINGS) * self.parameters.effort)
        return repacking.improved(rounds)


def _frame(paths: Paths, caption: str) -> Frame:
    shares = paths.row_loads() / np.bincount(paths.matrix.rows, paths.matrix.volumes)[:, None]
    return Frame("polish", shares.astype(np.float32), paths.cost, paths.rank[0], caption)


def _check_memory(arcs: int, destinations: int) -> None:
    needed = _BYTES_PER_COMPONENT * arcs * destinations
    if needed > MAX_BYTES:
        raise InputError(
            f"potts-plus keeps a number for each of {arcs:,} arcs and {destinations:,} destinations. "
            f"That needs about {needed / 2**30:.1f} GB, and the limit is {MAX_BYTES / 2**30:.0f} GB. "
            "Use negotiated, or fewer destinations."
        )
