"""Turn a method's attempt into a result, by way of the legality check."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from pottsroute.model import (
    Attempt,
    Frame,
    Problem,
    Recording,
    Result,
    Route,
    Status,
    Verdict,
)
from pottsroute.model.arrays import Ragged, flattened
from pottsroute.model.legality import ROUNDING, check, out_of_line
from pottsroute.model.recording import rows_by_destination
from pottsroute.model.words import some
from pottsroute.solve.methods import Method


def judge(
    problem: Problem, attempt: Attempt, method: Method, seed: int, started: float, record: bool
) -> Result:
    network = problem.network
    routes = from_senders(problem, attempt.routes)
    verdict, (requests, arcs) = check(problem, routes), flattened(routes)
    status, bound = _status(attempt, verdict)
    message = _message(problem, attempt, verdict, status)
    recording = None
    if record:
        recording = attempt.recording or Recording(())
        if not recording.frames:
            recording = replace(recording, rows=rows_by_destination(problem))
        final = Frame.of_routes(network, routes, "final", message, problem.volumes, recording.rows)
        recording = replace(recording, frames=(*map(_worded, recording.frames), final))
    used = np.flatnonzero(verdict.loads).tolist()
    prices = np.zeros(0) if attempt.prices is None else attempt.prices
    return Result(
        legal=verdict.legal,
        cost=verdict.cost if verdict.legal else math.inf,
        routes=cast(Any, Ragged(requests, arcs, len(routes), network.arc_labels)),
        status=status,
        lower_bound=bound,
        message=message,
        method=method.name,
        variant=method.variant(problem.kind),
        seed=seed,
        seconds=time.perf_counter() - started,
        problem=problem,
        route_costs=(np.bincount(requests, network.costs[arcs], len(routes)) * problem.volumes).tolist(),
        loads={network.arc_labels(arc): verdict.loads[arc].item() for arc in used},
        failed_requests=list(verdict.failed_requests),
        overloaded_arcs=[network.arc_labels(arc) for arc in verdict.overloaded_arcs],
        route_arcs=cast(Any, routes),
        notes=attempt.notes,
        recording=recording,
        utilisation=verdict.utilisation,
        prices={network.arc_labels(arc): float(prices[arc]) for arc in np.flatnonzero(prices).tolist()},
    )


def _worded(frame: Frame) -> Frame:
    if frame.request is None:
        return frame
    return replace(frame, caption=frame.caption.replace("{request}", f"Request {frame.request + 1}"))


def _status(attempt: Attempt, verdict: Verdict) -> tuple[Status, float | None]:
    bound = None if attempt.lower_bound is None else float(attempt.lower_bound)
    if not verdict.legal:
        return ("infeasible", None) if attempt.infeasible else ("not-found", bound)
    if attempt.optimal or (bound is not None and bound >= verdict.cost * (1 - ROUNDING)):
        return "optimal", verdict.cost
    return "legal", bound


def _message(problem: Problem, attempt: Attempt, verdict: Verdict, status: Status) -> str:
    if status == "optimal":
        return "Legal, and proved to be the cheapest routing."
    if status == "legal":
        return "Legal: every receiver is reached and no arc is overloaded."
    if status == "infeasible":
        return f"No legal routing exists. {attempt.infeasible}"
    network = problem.network
    sentences = ["No legal routing was found, though one may exist."]
    if verdict.failed_requests:
        failed = (f"request {number + 1} ({problem.requests[number]})" for number in verdict.failed_requests)
        sentences.append(f"Not routed: {some(failed, 5, '; ', len(verdict.failed_requests))}.")
    if verdict.overloaded_arcs:
        overloaded = [
            f"{network.arc_name(arc)} (load {verdict.loads[arc]:.10g}, "
            f"capacity {network.capacities[arc]:.10g})"
            for arc in verdict.overloaded_arcs
        ]
        sentences.append(f"Overloaded: {some(overloaded, 5, '; ')}.")
    return " ".join(sentences)


def from_senders(problem: Problem, routes: Sequence[Route]) -> Ragged:
    """Each route's arcs depth first from the sender, then any that do not hang together with it."""
    tails, heads = problem.network.tails.tolist(), problem.network.heads.tolist()

    def ordered(sender: int, route: Route) -> list[int]:
        leaving: dict[int, list[int]] = {}
        for arc in sorted(route, reverse=True):
            leaving.setdefault(tails[arc], []).append(arc)
        found, pending = [], leaving.pop(sender, [])
        while pending:
            found.append(pending.pop())
            pending.extend(leaving.pop(heads[found[-1]], ()))
        return found + sorted(arc for arcs in leaving.values() for arc in arcs)

    # A path that is in order already is by far the commonest route of a large problem.
    requests, arcs = flattened(routes)
    starts = np.searchsorted(requests, np.arange(len(routes) + 1))
    for request in out_of_line(problem, requests, arcs).tolist():
        route = arcs[starts[request] : starts[request + 1]]
        route[:] = ordered(problem.terminals[request][0], route.tolist())
    return Ragged(requests, arcs, len(routes))
