"""From outcomes to figures, each beside the paper's where it has one."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from pottsroute.experiments.estimates import Estimate, mean, share
from pottsroute.experiments.paper import Size, printed
from pottsroute.experiments.plans import Reproduction, Sweep
from pottsroute.experiments.task import Outcome, Task
from pottsroute.experiments.trial import Reference, Trial, excess

_EXACT = ("branch-and-bound", "milp")


@dataclass(frozen=True)
class Row:
    """The figures of one size, or of one ``value`` in a sweep, by measure.

    The measures, with M for a method's name:
        reduction: the paper's Q.
        solvable, undecided: the share with a legal routing, and with neither that nor a proof of none.
        proved: the share of the solvable instances whose optimum is proved.
        legal:M: the share that M solved. For an exact method, as in the paper, solved to the end.
        unfinished:M: the share on which the exact method M reached no proof.
        gap:M: M's excess over the proven optimum, where M is legal and the optimum is proved.
        gap-to-bound:M: over the best lower bound, wherever M is legal. Only if some optimum is unproved.
        excess:M: the paper's Δ, the Potts cost's excess over M's where both solved the instance.
        cpu:M: seconds.
    """

    size: Size
    instances: int
    ours: Mapping[str, Estimate]
    paper: Mapping[str, float]
    value: float | None = None


def summarise(plan: Reproduction | Sweep, outcomes: Mapping[Task, Outcome]) -> list[Row]:
    """The plan's rows from the instances that have been measured so far."""
    if isinstance(plan, Sweep):
        return [_sweep_row(plan, value, outcomes) for value in plan.values]
    rows = []
    for size in plan.rows:
        found = [outcome for task in plan.tasks_of(size) if (outcome := outcomes.get(task))]
        figures = dict(_solver_figures([outcome.trials for outcome in found if outcome.trials]))
        figures["reduction"] = mean((outcome.reduction for outcome in found), 0, 1)
        rows.append(Row(size, len(found), _present(figures), printed(size)))
    return rows


def _sweep_row(plan: Sweep, value: float, outcomes: Mapping[Task, Outcome]) -> Row:
    """Legality is counted among the solvable instances, since no value can solve the others."""
    pairs = (
        (outcomes.get(plan.reference_task(s)), outcomes.get(plan.potts_task(s, value))) for s in plan.seeds
    )
    instances = [reference.trials | potts.trials for reference, potts in pairs if reference and potts]
    wanted = ("solvable", "proved", "gap:potts", "gap-to-bound:potts", "cpu:potts")
    figures = {measure: found for measure, found in _solver_figures(instances) if measure in wanted}
    solvable = [trials for trials in instances if Reference.of(trials.values()).solvable]
    figures["legal-of-solvable:potts"] = share(trials["potts"].cost is not None for trials in solvable)
    return Row(plan.size, len(instances), _present(figures), {}, value)


def _solver_figures(instances: list[dict[str, Trial]]) -> Iterator[tuple[str, Estimate | None]]:
    references = [Reference.of(trials.values()) for trials in instances]
    proved = [reference.proved for reference in references if reference.solvable]
    yield "solvable", share(reference.solvable for reference in references)
    yield "undecided", share(not (reference.solvable or reference.infeasible) for reference in references)
    yield "proved", share(proved)
    for method in instances[0] if instances else ():
        trials = [each[method] for each in instances]
        costs = [
            trial.cost if method not in _EXACT or trial.status == "optimal" else None for trial in trials
        ]
        yield f"legal:{method}", share(cost is not None for cost in costs)
        yield f"cpu:{method}", mean((trial.seconds for trial in trials), 0)
        if method != "potts":
            potts = (each["potts"].cost for each in instances)
            least = 0 if method in _EXACT else -math.inf
            yield f"excess:{method}", mean(map(excess, potts, costs), least)
        if method in _EXACT:
            yield f"unfinished:{method}", share(t.status not in ("optimal", "infeasible") for t in trials)
            continue
        gaps = [(known.gap(cost), known.proved) for known, cost in zip(references, costs, strict=True)]
        yield f"gap:{method}", mean((gap for gap, exact in gaps if exact), 0)
        if not all(proved):
            yield f"gap-to-bound:{method}", mean((gap for gap, _ in gaps), 0)


def _present(figures: Mapping[str, Estimate | None]) -> dict[str, Estimate]:
    return {measure: estimate for measure, estimate in figures.items() if estimate is not None}
