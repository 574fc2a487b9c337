"""Run a method on each subnetwork, sharing the time and the memory between them."""

import math
from dataclasses import replace

from pottsroute.decomposition import Division, Subproblem, decompose, divide
from pottsroute.model import Attempt, Problem, Run
from pottsroute.solve.contracted import Router
from pottsroute.solve.join import Piece, join, overloaded_bridges
from pottsroute.solve.join_recordings import join_recordings

# This much of a time limit is shared equally, since even a triangle costs a method its set-up.
_EQUAL_SHARE = 0.25
# However small its part, a sweep takes as long as it does for this many more arcs × requests.
_SWEEP_OVERHEAD = 4000


def solve_by_parts(problem: Problem, route: Router, run: Run, together: bool = False) -> Attempt:
    """Call ``route`` on every subproblem that needs a search, and join the answers.

    With ``together``, the parts are annealed as one where that is quicker than one after another.
    """
    network = problem.network
    parts = decompose(network)
    if len(parts.members[0]) == network.node_count > 2:
        return route(problem, run)
    division = divide(problem, parts)
    if reason := overloaded_bridges(division):
        pieces, attempt = [], Attempt(division.bridge_routes, infeasible=reason)
    else:
        if together and len(division.subproblems) > 1:
            apart = sum(_size(part) + _SWEEP_OVERHEAD for part in division.subproblems)
            if (len(problem.requests) + 1) * (~division.idle_arcs).sum() + _SWEEP_OVERHEAD < apart:
                division = division.in_one_piece()
        pieces = _solve_each(division, route, run)
        attempt = join(division, pieces)
    return replace(attempt, recording=join_recordings(division, pieces, run)) if run.record else attempt


def _solve_each(division: Division, route: Router, run: Run) -> list[Piece]:
    # The smallest go first, so the time that they leave rolls on to the largest.
    queue = sorted(division.subproblems, key=_size)
    total = sum(map(_size, queue))
    pieces: list[Piece] = []
    cut_short: list[tuple[int, float]] = []
    done = 0.0
    for part in queue:
        share = _EQUAL_SHARE / len(queue) + (1 - _EQUAL_SHARE) * _size(part) / total
        stage = run.share(done, done + share, 1.0 if part is queue[-1] else share / (1 - done))
        seconds = stage.seconds_left
        pieces.append(_solve(part, route, stage, total))
        if pieces[-1].infeasible:
            return pieces
        # A method may hurry to end before its deadline, so using most of the time counts as well.
        if stage.seconds_left <= seconds / 2 < math.inf and not pieces[-1].optimal:
            cut_short.append((len(pieces) - 1, seconds))
        done += share
    # A small part can be the hard one. If more time is left than it had, it starts again.
    for turn, (position, seconds) in enumerate(cut_short):
        stage = run.share(1, 1, 1 / (len(cut_short) - turn))
        if stage.seconds_left > seconds and not run.stopped:
            again = _solve(pieces[position].part, route, stage, total)
            pieces[position] = min(
                again, pieces[position], key=lambda piece: (not piece.infeasible, piece.cost)
            )
    return pieces


def _solve(part: Subproblem, route: Router, run: Run, total_size: int) -> Piece:
    run = replace(run, record_bytes=run.record_bytes * _size(part) // total_size)
    return Piece(part, route(part.problem, run))


def _size(part: Subproblem) -> int:
    """In proportion to the work of a sweep and to the memory of a frame."""
    return (len(part.requests) + 1) * len(part.arcs)
