"""Turn a method's attempt into a result, by way of the legality check."""

import math
import time
from dataclasses import replace

from pottsroute.model import (
    Attempt,
    Frame,
    Network,
    Problem,
    Recording,
    Result,
    Route,
    Status,
    Verdict,
    check,
)
from pottsroute.model.words import some
from pottsroute.solve.methods import Method

# A bound this close to the cost, relatively, differs from it only by rounding.
_ROUNDING = 1e-9


def judge(
    problem: Problem, attempt: Attempt, method: Method, seed: int, started: float, record: bool
) -> Result:
    network = problem.network
    routes = [
        _from_sender(network, sender, route)
        for (sender, _), route in zip(problem.terminals, attempt.routes, strict=True)
    ]
    verdict = check(problem, routes)
    status, bound = _status(attempt, verdict)
    message = _message(problem, attempt, verdict, status)
    recording = None
    if record:
        recording = attempt.recording or Recording(())
        final = Frame.of_routes(network, routes, "final", message)
        recording = replace(recording, frames=(*recording.frames, final))
    return Result(
        legal=verdict.legal,
        cost=verdict.cost if verdict.legal else math.inf,
        routes=[[network.arc_labels(arc) for arc in route] for route in routes],
        status=status,
        lower_bound=bound,
        message=message,
        method=method.name,
        variant=method.variant(problem.kind),
        seed=seed,
        seconds=time.perf_counter() - started,
        problem=problem,
        route_costs=[math.fsum(network.costs[route].tolist()) for route in routes],
        loads={network.arc_labels(arc): load for arc, load in enumerate(verdict.loads.tolist()) if load},
        failed_requests=list(verdict.failed_requests),
        overloaded_arcs=[network.arc_labels(arc) for arc in verdict.overloaded_arcs],
        route_arcs=routes,
        notes=attempt.notes,
        recording=recording,
    )


def _status(attempt: Attempt, verdict: Verdict) -> tuple[Status, float | None]:
    bound = None if attempt.lower_bound is None else float(attempt.lower_bound)
    if not verdict.legal:
        return ("infeasible", None) if attempt.infeasible else ("not-found", bound)
    if attempt.optimal or (bound is not None and bound >= verdict.cost * (1 - _ROUNDING)):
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
        failed = [f"request {number + 1} ({problem.requests[number]})" for number in verdict.failed_requests]
        sentences.append(f"Not routed: {some(failed, 5, '; ')}.")
    if verdict.overloaded_arcs:
        overloaded = [
            f"{network.arc_name(arc)} (load {verdict.loads[arc]}, capacity {network.capacities[arc]:.0f})"
            for arc in verdict.overloaded_arcs
        ]
        sentences.append(f"Overloaded: {some(overloaded, 5, '; ')}.")
    return " ".join(sentences)


def _from_sender(network: Network, sender: int, route: Route) -> list[int]:
    """The route's arcs depth first from the sender, then any that do not hang together with it."""
    leaving: dict[int, list[int]] = {}
    for arc in sorted(map(int, route), reverse=True):
        leaving.setdefault(int(network.tails[arc]), []).append(arc)
    ordered, pending = [], leaving.pop(sender, [])
    while pending:
        ordered.append(pending.pop())
        pending.extend(leaving.pop(int(network.heads[ordered[-1]]), ()))
    return ordered + sorted(arc for arcs in leaving.values() for arc in arcs)
