"""Capacities, or volumes, at which the requests only just fit."""

from decimal import ROUND_CEILING, Context

import numpy as np

from pottsroute.model import InputError, Problem, ProgressCallback, Request
from pottsroute.solve.utilisation import least_utilisation

__all__ = ["with_fitted_volumes", "with_tight_capacities"]

# Requests with volumes get this much more room than the least that was found.
ROOM = 1.1


def with_tight_capacities(problem: Problem, progress: ProgressCallback | None = None) -> Problem:
    """One capacity on every open arc. Without volumes it is the least whole number that was found to do."""
    least = _least_utilisation(_with_capacity(problem, 1), progress)
    if problem.has_volumes:
        return _with_capacity(problem, float(Context(3, ROUND_CEILING).create_decimal(f"{ROOM * least:.9g}")))
    return _with_capacity(problem, round(least))


def with_fitted_volumes(problem: Problem, progress: ProgressCallback | None = None) -> Problem:
    """All volumes scaled alike. They stay as they are if no capacity can limit them."""
    capacities = problem.network.capacities
    if not problem.requests or np.isinf(capacities[capacities > 0]).all():
        return problem
    factor = 1 / (ROOM * _least_utilisation(problem, progress) or 1)
    return problem.with_requests(
        Request(request.sender, request.receivers, float(f"{factor * request.volume:.3g}"))
        for request in problem.requests
    )


def _least_utilisation(problem: Problem, progress: ProgressCallback | None) -> float:
    result = least_utilisation(problem, progress=progress)
    if result.failed_requests:
        raise InputError(f"No capacity is enough. {result.message}")
    return result.utilisation


def _with_capacity(problem: Problem, capacity: float) -> Problem:
    network = problem.network
    return problem.with_arcs(network.costs, np.where(network.capacities > 0, capacity, 0))
