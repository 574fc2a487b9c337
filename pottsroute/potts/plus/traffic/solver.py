"""Anneal the destinations' neurons, draw the paths from them in stages, and repack the full arcs."""

from dataclasses import replace

import numpy as np

from pottsroute.model import Attempt, Frame, Problem, Recorder, Recording, Run
from pottsroute.potts.plus.memory import check_memory
from pottsroute.potts.plus.solver import PlusParameters
from pottsroute.potts.plus.traffic.annealing import Annealing
from pottsroute.potts.plus.traffic.drawing import make_room
from pottsroute.potts.plus.traffic.field import Destinations
from pottsroute.search.paths import Matrix, Paths
from pottsroute.search.repacking import Repacking

_BYTES_PER_COMPONENT = 80
# Annealing is repeated, hotter and slower, to find a first legal routing. It is also repeated once if the
# cost is this many times the bound, in a network with arcs this dear.
_ROUNDS, _FAR, _DEAR = 3, 1.02, 2
# A time limit is an invitation to repack for longer.
_TIMED_EFFORT = 4
# What it must save to move a request from its earlier route, as a share of the mean route's cost.
_INERTIA = 0.03
# An earlier routing that is still legal stays unless this share of its cost can be saved.
_WORTH_MOVING = 1e-3


def solve_traffic(problem: Problem, parameters: PlusParameters, run: Run, any_legal: bool = False) -> Attempt:
    """For unicasts only. A sweep costs arcs × destinations, in time and in memory.

    With ``any_legal`` it ends at the first legal routing, whatever that costs.
    """
    matrix = Matrix(problem)
    check_memory(
        problem.network.arc_count,
        len(matrix.destinations),
        _BYTES_PER_COMPONENT,
        "destinations",
        "destinations",
    )
    field = Destinations(matrix, run)
    earlier = Paths.of(matrix, run.start.routes) if run.start else Paths(matrix)
    best, found, bound = None, Attempt([[]] * len(matrix.rows)), 0.0
    for turn in range(_ROUNDS):
        annealing = Annealing(field, earlier, parameters.effort, again=turn > 0)
        if not annealing.run():
            break
        steps = Recorder(run.record_bytes // 4)
        paths, bound = _made_legal(annealing, parameters, steps, any_legal), max(bound, annealing.bound)
        if best is None or paths.rank < best.rank or annealing.impossibility:
            recording = (
                Recording((*annealing.frames, *steps.frames), rows=matrix.rows) if run.record else None
            )
            best = paths
            found = Attempt(
                [], infeasible=annealing.impossibility, recording=recording, prices=annealing.prices
            )
        mispriced = not turn and not any_legal and field.costs.max() > _DEAR and best.cost > bound * _FAR
        if found.infeasible or run.over or not (best.overloads.any() or mispriced):
            break
    if earlier.placed.all():
        overload, cost = earlier.rank
        best = best if best and best.rank < (overload, cost * (1 - _WORTH_MOVING)) else earlier
    return replace(found, routes=best.routes() if best else found.routes, lower_bound=bound)


def _made_legal(annealing: Annealing, parameters: PlusParameters, steps: Recorder, any_legal: bool) -> Paths:
    """The paths as drawn overload an arc here and there, since requests are whole and flows are not."""
    field, paths, run = annealing.field, annealing.field.paths, annealing.field.run

    def watch(paths: Paths, caption: str) -> None:
        if run.record:
            steps.offer(lambda: replace(_frame(paths, caption), prices=annealing.prices))

    def repacked(paths: Paths) -> Paths:
        repacking = Repacking(paths, annealing.prices, annealing.bound, run.share(0.6, 1, 0.8))
        repacking.watch, repacking.inertia = watch, annealing.warm * _INERTIA * paths.cost / len(paths.arcs)
        return repacking.improved(parameters.effort * (_TIMED_EFFORT if run.timed else 1), any_legal)

    if annealing.impossibility or run.over:
        return paths
    if parameters.polish:
        watch(paths, "Routes drawn from the neurons")
        paths = repacked(paths)
    if paths.overloads.any():
        paths = make_room(field, paths, annealing.order)
        if parameters.polish and not paths.overloads.any():
            watch(paths, "Requests without room chose again, by neurons of their own")
            paths = repacked(paths)
    return paths


def _frame(paths: Paths, caption: str) -> Frame:
    shares = paths.row_loads() / np.bincount(paths.matrix.rows, paths.matrix.volumes)[:, None]
    return Frame("polish", shares.astype(np.float32), paths.cost, paths.rank[0], caption)
