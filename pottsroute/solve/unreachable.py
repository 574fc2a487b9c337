"""Requests that no routing can serve, and how a solve goes on without them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from pottsroute.decomposition import Division, Subproblem
from pottsroute.model import Attempt, Problem, Run
from pottsroute.model.legality import allowed
from pottsroute.model.recording import rows_by_destination
from pottsroute.model.words import some
from pottsroute.solve.contracted import Router
from pottsroute.solve.join import Piece, join
from pottsroute.solve.join_recordings import join_recordings

_MOST_NAMED = 5


def solve_if_cut_off(problem: Problem, route: Router, run: Run) -> Attempt | None:
    """The proof that some receiver cannot be reached; None if all can.

    A solve that goes on from an earlier one still routes the other requests, so that they outlive a cut.
    """
    lost = dict(islice(_lost_receivers(problem), None if run.start else _MOST_NAMED + 1))
    if not lost:
        return None
    attempt = Attempt([[] for _ in problem.requests])
    if run.start and (served := [number for number in range(len(problem.requests)) if number not in lost]):
        network, rest = problem.network, problem.with_requests(problem.requests[number] for number in served)
        start = replace(run.start, routes=[run.start.routes[n] for n in served], rows=run.start.rows[served])
        run = replace(run, start=start, record=run.record and rows_by_destination(problem) is None)
        part = Subproblem(
            0, rest, np.array(served), np.arange(network.node_count), np.arange(network.arc_count)
        )
        division = Division(
            problem, [part], [[] for _ in problem.requests], np.zeros(network.arc_count, bool)
        )
        pieces = [Piece(part, route(rest, run))]
        attempt = Attempt(join(division, pieces).routes, prices=pieces[0].attempt.prices)
        attempt = replace(attempt, recording=join_recordings(division, pieces, run) if run.record else None)
    named = "; ".join(_fault(problem, request, lost[request]) for request in sorted(lost)[:_MOST_NAMED])
    return replace(attempt, infeasible=f"The receiver {named}{', among others' * (len(lost) > _MOST_NAMED)}.")


def _lost_receivers(problem: Problem) -> Iterator[tuple[int, list[int]]]:
    """Each request with receivers that no arcs wide enough for it lead to, and those receivers."""
    network, volumes, limits = problem.network, problem.volumes, allowed(problem.network.capacities)
    # Senders that reach each other reach the same nodes, so most problems need only one search each way.
    anchor, widest = problem.terminals[0][0], np.flatnonzero(limits >= volumes.max())
    reached = {anchor: network.reachable(anchor, widest.tolist())}
    if len(volumes) > 2:
        turned = np.flatnonzero(allowed((back := network.reversed()).capacities) >= volumes.max())
        reached |= dict.fromkeys(reached[anchor] & back.reachable(anchor, turned.tolist()), reached[anchor])
    senders, _, wanted = problem.ends
    if np.isin(senders, list(reached)).all() and np.isin(wanted, list(reached[anchor])).all():
        return
    # The largest go first: what they can reach, the smaller ones of their sender can too.
    searched: dict[int, int] = {}
    levels = np.searchsorted(np.sort(limits), volumes).tolist()
    for request in np.argsort(-volumes, kind="stable").tolist():
        sender, receivers = problem.terminals[request]
        if sender in reached and reached[sender].issuperset(receivers):
            continue
        if searched.get(sender) != levels[request]:
            searched[sender] = levels[request]
            reached[sender] = network.reachable(sender, np.flatnonzero(limits >= volumes[request]).tolist())
        if lost := [node for node in receivers if node not in reached[sender]]:
            yield request, lost


def _fault(problem: Problem, request: int, lost: list[int]) -> str:
    network, sender = problem.network, problem.terminals[request][0]
    narrow = not network.reachable(sender).isdisjoint(lost)
    return (
        f"{some([network.names[node] for node in lost], _MOST_NAMED)} cannot be reached "
        f"from {network.names[sender]}{f' by a volume of {problem.volumes[request]:.10g}' if narrow else ''} "
        f"(request {request + 1})"
    )
