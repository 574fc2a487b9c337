"""Solves timed in CPU seconds, so that a busy machine favours no method."""

import importlib
import os
import time
from typing import Any

from pottsroute.model import Problem, Result
from pottsroute.solve import solve

# A shorter turn would go to setting up.
_LEAST_TURN_SECONDS = 0.005


def warm_up() -> None:
    """Load what the methods load on first use, so that no trial is charged for it."""
    for module in ("highspy", "numpy.random", "scipy.sparse.csgraph"):
        importlib.import_module(module)


def timed_solve(problem: Problem, method: str, **options: Any) -> tuple[Result, float]:
    started = _cpu_seconds()
    result = solve(problem, method, **options)
    return result, _cpu_seconds() - started


def sequential_for(seconds: float, problem: Problem, seed: int, **options: Any) -> tuple[Result, float]:
    """The sequential heuristic's best in this much CPU time.

    A time limit runs on the wall clock. Where other work took part of it, the search goes on under a new
    seed until it has had its due.
    """
    if len(problem.requests) == 1:
        return timed_solve(problem, "sequential", seed=seed, **options)
    results: list[Result] = []
    used = 0.0
    while True:
        turn = max(seconds - used, _LEAST_TURN_SECONDS)
        result, spent = timed_solve(
            problem, "sequential", seed=seed + len(results), time_limit=turn, **options
        )
        results.append(result)
        used += spent
        # A search that ends this early has run out of orders to try.
        exhausted = result.seconds < turn / 20
        if used >= seconds or exhausted or result.status in ("optimal", "infeasible"):
            return min(results, key=lambda found: (found.cost, len(found.failed_requests))), used


def _cpu_seconds() -> float:
    """This thread's time, and that of child processes: a large integer program runs in one."""
    times = os.times()
    return time.thread_time() + times.children_user + times.children_system
