"""The benchmark's scores as Markdown tables. Only problems known to be solvable count."""

from collections.abc import Callable, Mapping, Sequence
from statistics import fmean, median

from pottsroute.experiments.benchmark import Score
from pottsroute.experiments.entrants import ENTRANTS
from pottsroute.experiments.report import NOTHING, markdown

Column = tuple[str, Callable[[Sequence[Score]], str]]


def tables(groups: Mapping[str, Sequence[Score]]) -> str:
    solvable = {
        name: [score for score in scores if score.reference.solvable] for name, scores in groups.items()
    }
    present = [
        name for name in ENTRANTS if any(name in s.trials for scores in groups.values() for s in scores)
    ]

    def table(columns: list[Column]) -> str:
        cells = [[name, *(cell(scores) for _, cell in columns)] for name, scores in solvable.items()]
        lines = [["Problems", *(title for title, _ in columns)], *cells]
        shown = [column for column in zip(*lines, strict=True) if set(column[1:]) != {NOTHING}]
        return markdown([list(line) for line in zip(*shown, strict=True)])

    def each(cell: Callable[[str, Sequence[Score]], str], suffix: str = "") -> list[Column]:
        return [(ENTRANTS[name] + suffix, lambda scores, name=name: cell(name, scores)) for name in present]  # type: ignore[misc]

    return "\n\n".join(
        [
            "Mean excess over the optimum in %. In brackets: solvable problems left with no legal routing.",
            table([("Solvable", _count), *each(_gap)]),
            "Mean CPU seconds. The ratio is that of the totals, with the median ratio in parentheses.",
            table(
                [
                    *each(_seconds),
                    ("`potts-plus` / HiGHS", _ratio),
                    ("Its proofs", _proofs),
                    *each(_peak, " MB"),
                ]
            ),
        ]
    )


def _count(scores: Sequence[Score]) -> str:
    unproved = sum(not score.reference.proved for score in scores)
    return f"{len(scores)}" + (f" ({unproved} unproved)" if unproved else "")


def _gap(name: str, scores: Sequence[Score]) -> str:
    costs = [(score.trials[name].cost, score.reference) for score in scores if name in score.trials]
    gaps = [gap for cost, reference in costs if (gap := reference.gap(cost)) is not None]
    missed = sum(cost is None for cost, _ in costs)
    return (f"{100 * fmean(gaps):z.3f}" if gaps else NOTHING) + (f" [{missed}]" if missed else "")


def _times(name: str, scores: Sequence[Score]) -> list[float]:
    return [score.trials[name].seconds for score in scores if name in score.trials]


def _seconds(name: str, scores: Sequence[Score]) -> str:
    times = _times(name, scores)
    return f"{fmean(times):.2f}" if times else NOTHING


def _ratio(scores: Sequence[Score]) -> str:
    ours, exact = _times("potts-plus", scores), _times("milp", scores)
    if not ours or not sum(exact):
        return NOTHING
    finished = all(score.trials["milp"].status == "optimal" for score in scores)
    typical = median(mine / max(theirs, 1e-9) for mine, theirs in zip(ours, exact, strict=True))
    return f"{'' if finished else '< '}{sum(ours) / sum(exact):.2f} ({typical:.2f})"


def _proofs(scores: Sequence[Score]) -> str:
    statuses = [score.trials["potts-plus"].status for score in scores if "potts-plus" in score.trials]
    return str(statuses.count("optimal")) if statuses else NOTHING


def _peak(name: str, scores: Sequence[Score]) -> str:
    peaks = [score.peaks[name] for score in scores if name in score.peaks]
    return f"{max(peaks) / 1e6:.1f}" if peaks else NOTHING
