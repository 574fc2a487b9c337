"""A result as JSON and as CSV."""

import math
from collections.abc import Iterable
from typing import Any

from pottsroute.formats.native import requests_to_list, stored_label, to_json, version_for
from pottsroute.formats.spreadsheet import table_to_csv
from pottsroute.model import Arc, Result

FORMAT = "pottsroute-result"

_HEADER = ("request", "sender", "from", "to", "cost", "load", "capacity", "status")


def result_to_dict(result: Result) -> dict[str, Any]:
    """The result as strict JSON data. An infinite cost and an unlimited capacity are null."""
    problem, network = result.problem, result.problem.network
    used = sorted({arc for route in result.route_arcs for arc in route})
    prices = result.prices
    return {
        "format": FORMAT,
        "version": version_for(problem),
        "legal": result.legal,
        "cost": _finite(result.cost),
        "status": result.status,
        "lower_bound": _finite(result.lower_bound),
        "utilisation": _finite(result.utilisation),
        "message": result.message,
        "method": result.method,
        "variant": result.variant,
        "seed": result.seed,
        "seconds": result.seconds,
        "requests": requests_to_list(problem.requests),
        "routes": [_pairs(route) for route in result.routes],
        "route_costs": list(result.route_costs),
        "loads": [
            {
                "from": stored_label(network.arc_labels(arc)[0]),
                "to": stored_label(network.arc_labels(arc)[1]),
                "load": result.loads[network.arc_labels(arc)],
                "capacity": _capacity(network.capacities[arc]),
            }
            | ({"price": prices.get(network.arc_labels(arc), 0.0)} if prices else {})
            for arc in used
        ],
        "failed_requests": list(result.failed_requests),
        "overloaded_arcs": _pairs(result.overloaded_arcs),
        "notes": list(result.notes),
    }


def result_to_json(result: Result) -> bytes:
    """``result_to_dict`` as a file's content."""
    return to_json(result_to_dict(result))


def result_to_csv(result: Result) -> bytes:
    """One row for each arc of each route. A request without a route keeps one row, with no arc.

    With volumes, a last column has the request's volume. An arc's cost is for one unit of it.
    """
    network, sized = result.problem.network, result.problem.has_volumes
    rows: list[tuple[object, ...]] = []
    for number, (request, route) in enumerate(zip(result.problem.requests, result.route_arcs, strict=True)):
        start = (number + 1, str(request.sender))
        end = (result.status, request.volume) if sized else (result.status,)
        if not route:
            rows.append((*start, None, None, None, None, None, *end))
        for arc in route:
            ends = network.arc_labels(arc)
            values = (network.costs[arc], result.loads[ends], _capacity(network.capacities[arc]))
            rows.append((*start, *map(str, ends), *values, *end))
    return table_to_csv((*_HEADER, "volume") if sized else _HEADER, rows)


def _finite(number: float | None) -> float | None:
    return float(number) if number is not None and math.isfinite(number) else None


def _capacity(capacity: float) -> float | None:
    return None if math.isinf(capacity) else int(capacity) if capacity % 1 == 0 else float(capacity)


def _pairs(arcs: Iterable[Arc]) -> list[list[int | str]]:
    return [[stored_label(tail), stored_label(head)] for tail, head in arcs]
