"""The traffic benchmark: whole demand matrices, measured against the split-flow relaxation."""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean

import numpy as np
from threadpoolctl import threadpool_limits

from pottsroute.exact.program import variable_count
from pottsroute.exact.relaxation import Relaxation, least_split_cost, least_split_utilisation
from pottsroute.experiments.report import NOTHING, markdown
from pottsroute.experiments.timing import timed_solve, warm_up
from pottsroute.experiments.trial import Trial, excess
from pottsroute.formats import load_backbone, read
from pottsroute.generate.gravity import gravity_requests
from pottsroute.model import InputError, Problem, Run, check
from pottsroute.potts.plus.traffic import drawn_from_flows
from pottsroute.search.repacking import Repacking
from pottsroute.solve.utilisation import least_utilisation

ENTRANTS = {
    "annealing": "annealing alone",
    "potts-plus": "`potts-plus`",
    "auto": "`auto`",
    "negotiated": "`negotiated`",
    "rounding": "relax and round",
    "milp": "HiGHS",
    "utilisation": "`least_utilisation`",
}
# The least utilisation of split flows: for a matrix that comes without capacities, and for one that is drawn.
_GIVEN_LEVEL, _DRAWN_LEVEL = 1 / 1.1, 0.9
# Beyond this many variables HiGHS needs minutes for the least utilisation.
_LARGEST_UTILISATION_PROGRAM = 60_000


@dataclass
class TrafficScore:
    """The trial of "utilisation" has a utilisation for its cost, and the relaxation's for its bound."""

    name: str
    requests: int
    relaxation: Trial
    trials: dict[str, Trial] = field(default_factory=dict)

    def gap(self, entrant: str) -> float | None:
        trial = self.trials[entrant]
        return excess(trial.cost, trial.bound if entrant == "utilisation" else self.relaxation.bound)


def traffic_entrants(names: Sequence[str] | None) -> list[str]:
    if unknown := [name for name in names or () if name not in ENTRANTS]:
        raise InputError(f"There is no entrant {unknown[0]!r} for traffic. They are {', '.join(ENTRANTS)}.")
    return [name for name in ENTRANTS if (name in names if names else name != "auto")]


def traffic_problem(source: str, seed: int) -> Problem:
    """A file with its demands, or a backbone of the library with one tight capacity."""
    if (path := Path(source)).suffix == ".graph":
        return read(path, requests=path.with_suffix(".demands"), volumes=True, cost="delay")
    if path.suffix:
        return read(path, volumes=True)
    problem = load_backbone(source, volumes=True)
    network, level = problem.network, _GIVEN_LEVEL if problem.requests else _DRAWN_LEVEL
    problem = problem if problem.requests else problem.with_requests(gravity_requests(network, seed=seed))

    def with_capacity(capacity: float) -> Problem:
        return problem.with_arcs(network.costs, np.full(network.arc_count, capacity))

    total = math.fsum(problem.volumes.tolist())
    return with_capacity(total * _solved(least_split_utilisation(with_capacity(total), _run())).value / level)


def traffic_score(name: str, problem: Problem, entrants: Iterable[str], seconds: float) -> TrafficScore:
    """HiGHS's integer program is given ``seconds``. The others take the time that they need."""
    if not problem.requests or problem.kind.multicast:
        raise InputError(f"{name} is no demand matrix: it needs requests, each with one receiver.")
    warm_up()
    with threadpool_limits(1):
        started = time.thread_time()
        relaxed = _solved(least_split_cost(problem, _run()))
        relaxation = Trial("optimal", bound=relaxed.value, seconds=time.thread_time() - started)
        found = TrafficScore(name, len(problem.requests), relaxation)
        for entrant in entrants:
            if entrant == "rounding":
                found.trials[entrant] = _rounded(problem, relaxed, relaxation.seconds)
            elif entrant == "utilisation":
                found.trials[entrant] = _least_utilisation(problem)
            else:
                found.trials[entrant] = _by_method(problem, entrant, seconds)
    return found


def traffic_tables(scores: Sequence[TrafficScore]) -> str:
    """Averages count only the problems that the entrant routed."""
    entrants = list(scores[0].trials)
    gaps = [["Problem", "Requests", *(ENTRANTS[name] for name in entrants), "Cheapest"]]
    times = [["Problem", "relaxation alone", *(ENTRANTS[name] for name in entrants)]]
    for score in scores:
        gaps.append(
            [score.name, f"{score.requests:,}", *(_gap(score, name) for name in entrants), _winners(score)]
        )
        trials = [score.relaxation, *score.trials.values()]
        times.append(
            [score.name, *(NOTHING if t.status == "refused" else f"{t.seconds:.2f}" for t in trials)]
        )
    gaps.append(["mean", "", *_means(scores, entrants), ""])
    return "\n\n".join(
        [
            "Excess over the split-flow relaxation in %. An asterisk marks a proved optimum.",
            markdown(gaps),
            "CPU seconds.",
            markdown(times),
        ]
    )


def _by_method(problem: Problem, entrant: str, seconds: float) -> Trial:
    try:
        if entrant == "annealing":
            return Trial.of(*timed_solve(problem, "potts-plus", parameters={"polish": False}))
        result, spent = timed_solve(problem, entrant, time_limit=seconds if entrant == "milp" else None)
    except InputError:
        return Trial("refused")
    borrowed = entrant == "milp" and any("HiGHS had none" in note for note in result.notes)
    return Trial("not-found", seconds=spent) if borrowed else Trial.of(result, spent)


def _rounded(problem: Problem, relaxed: Relaxation, spent: float) -> Trial:
    """Paths drawn from the relaxation's flows, and repacked under its prices as those of potts-plus are."""
    if math.isinf(relaxed.value):
        return Trial("infeasible", seconds=spent)
    started, run = time.thread_time() - spent, _run()
    paths = drawn_from_flows(problem, relaxed.flows, relaxed.prices, run)
    verdict = check(problem, Repacking(paths, relaxed.prices, relaxed.value, run).improved().routes())
    seconds = time.thread_time() - started
    return (
        Trial("legal", verdict.cost, None, seconds) if verdict.legal else Trial("not-found", seconds=seconds)
    )


def _least_utilisation(problem: Problem) -> Trial:
    if variable_count(problem, split=True) > _LARGEST_UTILISATION_PROGRAM:
        return Trial("refused")
    started = time.thread_time()
    found = least_utilisation(problem)
    seconds = time.thread_time() - started
    return Trial("legal", found.utilisation, _solved(least_split_utilisation(problem, _run())).value, seconds)


def _run() -> Run:
    return Run(np.random.default_rng(0))


def _solved(relaxation: Relaxation | None) -> Relaxation:
    if relaxation is None:
        raise InputError("HiGHS could not solve the split-flow relaxation. Try a smaller problem.")
    return relaxation


def _gap(score: TrafficScore, entrant: str) -> str:
    status, gap = score.trials[entrant].status, score.gap(entrant)
    if gap is None:
        return {"not-found": "none found", "infeasible": "infeasible"}.get(status, NOTHING)
    return f"{100 * gap:z.3f}" + "*" * (status == "optimal")


def _means(scores: Sequence[TrafficScore], entrants: Sequence[str]) -> Iterator[str]:
    for entrant in entrants:
        gaps = [gap for score in scores if (gap := score.gap(entrant)) is not None]
        count = "" if len(gaps) == len(scores) else f" ({len(gaps)} of {len(scores)})"
        yield f"{100 * fmean(gaps):z.3f}{count}" if gaps else NOTHING


def _winners(score: TrafficScore) -> str:
    """Those whose excess is the least, as far as it is printed."""
    gaps = {
        name: round(gap, 5)
        for name in score.trials
        if name != "utilisation" and (gap := score.gap(name)) is not None
    }
    return ", ".join(ENTRANTS[name] for name, gap in gaps.items() if gap == min(gaps.values())) or NOTHING
