"""The potts-plus benchmark: every entrant on the same problems, in one process and on one thread."""

import csv
import re
import tracemalloc
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from threadpoolctl import threadpool_limits

from pottsroute.experiments.entrants import networkx_steiner, polish_alone
from pottsroute.experiments.hard import tree_packing
from pottsroute.experiments.paper import Size
from pottsroute.experiments.timing import timed_solve, warm_up
from pottsroute.experiments.trial import Reference, Trial
from pottsroute.formats import read
from pottsroute.model import InputError, Problem
from pottsroute.solve import solve


class Case(NamedTuple):
    problem: Problem
    optimum: float | None = None


@dataclass
class Score:
    """Every entrant's trial on one problem, and where measured its peak memory in bytes."""

    published: float | None
    trials: dict[str, Trial] = field(default_factory=dict)
    peaks: dict[str, int] = field(default_factory=dict)

    @property
    def reference(self) -> Reference:
        """The published optimum, or else what the trials prove together."""
        if self.published is None:
            return Reference.of(self.trials.values())
        return Reference(self.published, self.published, infeasible=False)


def random_cases(size: Size, first_seed: int, count: int) -> Iterable[Case]:
    return (Case(size.problem(seed)) for seed in range(first_seed, first_seed + count))


def file_cases(table: Path) -> dict[str, list[Case]]:
    """The files that a table of optima lists, grouped by folder and by the first letters of their names."""
    try:
        with table.open(encoding="utf-8-sig", newline="") as lines:
            optima = {
                Path(row["file"]): float(row.get("optimum") or row["best"]) for row in csv.DictReader(lines)
            }
    except (OSError, KeyError, TypeError, ValueError) as error:
        raise InputError(
            f"{table} must be a CSV file with the columns file and optimum (or best): {error}"
        ) from None
    groups: dict[str, list[Case]] = {}
    for path, optimum in optima.items():
        family = re.split(r"\d", path.stem)[0]
        groups.setdefault(path.with_name(f"{family}*").as_posix(), []).append(
            Case((tree_packing if (table.parent / path).is_dir() else read)(table.parent / path), optimum)
        )
    return groups


def score(
    case: Case,
    entrants: Sequence[str],
    milp_seconds: float | None,
    memory: bool,
    time_limit: float | None = None,
) -> Score:
    problem, found = case.problem, Score(case.optimum)
    options: dict[str, dict[str, Any]] = {
        "annealing": {"method": "potts-plus", "parameters": {"polish": False}, "time_limit": time_limit},
        "milp": {"method": "milp", "time_limit": milp_seconds},
    }
    warm_up()
    with threadpool_limits(1):
        for name in entrants:
            if name == "networkx":
                found.trials |= {name: trial} if (trial := networkx_steiner(problem)) else {}
            elif name != "polish":
                try:
                    result, seconds = timed_solve(
                        problem, **options.get(name, {"method": name, "time_limit": time_limit})
                    )
                except InputError:
                    if name != "milp":
                        raise
                    found.trials[name] = Trial("refused")
                    continue
                found.trials[name] = Trial.of(result, seconds)
                if result.status == "infeasible":
                    break
                if name == "negotiated":
                    options["equal-time"] = {"method": "potts-plus", "time_limit": result.seconds}
                if name == "negotiated" and "polish" in entrants:
                    found.trials["polish"] = polish_alone(
                        problem, found.trials["potts-plus"].seconds, result, seconds
                    )
                if memory and name.startswith("potts"):
                    found.peaks[name] = _peak_memory(problem, name)
    return found


def _peak_memory(problem: Problem, method: str) -> int:
    """From a run of its own, since tracing slows it."""
    tracemalloc.start()
    try:
        solve(problem, method)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
