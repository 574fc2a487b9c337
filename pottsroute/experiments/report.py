"""Figures as tables of text, for the command, the page and the manual alike, and as CSV."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pottsroute.experiments.estimates import Estimate
from pottsroute.experiments.paper import Size
from pottsroute.experiments.plans import Reproduction, Sweep
from pottsroute.experiments.summary import Row
from pottsroute.experiments.task import Outcome, Task
from pottsroute.formats import table_to_csv
from pottsroute.model import Kind
from pottsroute.solve import METHODS

NOTHING = "–"
LEGEND = "Sizes are (nodes, links, requests, receivers). Brackets hold 95% confidence intervals."

_KINDS = {2: Kind.MULTIPLE_UNICAST, 3: Kind.SINGLE_MULTICAST, 4: Kind.MULTIPLE_MULTICAST}
_HEURISTICS = [name for name in METHODS if name not in ("branch-and-bound", "milp")]


@dataclass(frozen=True)
class Section:
    """Measures that share a unit and are read together. A figure is multiplied by ``factor`` to be shown."""

    title: str
    note: str
    measures: tuple[str, ...]
    unit: str = "%"
    factor: float = 100
    digits: int = 2


def _each(measure: str, methods: Sequence[str]) -> tuple[str, ...]:
    return tuple(f"{measure}:{method}" for method in methods)


_SECTIONS = (
    Section(
        "Reduction factor Q",
        "The share of the work that is left after decomposition.",
        ("reduction",),
        "",
        1,
        3,
    ),
    Section(
        "Legal results",
        "The share of the instances. No method can do better than the solvable share.",
        ("solvable", *_each("legal", _HEURISTICS)),
        digits=1,
    ),
    Section(
        "Potts cost above a rival's",
        "The paper's Δ, where both solved the instance. Below zero, Potts is the cheaper.",
        _each("excess", [name for name in METHODS if name not in ("potts", "milp")]),
    ),
    Section(
        "Gap to the optimum",
        "Where the method is legal and the optimum is proved.",
        _each("gap", [name for name in _HEURISTICS if name != "independent"]),
    ),
    Section(
        "Gap to the lower bound",
        "For sizes with an optimum unproved: wherever the method is legal. The true gap is no larger.",
        _each("gap-to-bound", [name for name in _HEURISTICS if name != "independent"]),
    ),
    Section(
        "Exact methods",
        "Proved is the share of the solvable instances; undecided ones were neither solved nor shown "
        "to have no solution.",
        ("proved", "undecided", "legal:branch-and-bound", "unfinished:branch-and-bound"),
        digits=1,
    ),
    Section(
        "CPU time",
        "For one instance. The paper's is on a DEC Alpha 250.",
        _each("cpu", list(METHODS)),
        "s",
        1,
        3,
    ),
)

SWEEP_GAP = Section("Gap to the optimum", "", ("gap:potts", "gap-to-bound:potts"))
SWEEP_LEGAL = Section("Legal, of the solvable", "", ("legal-of-solvable:potts",), digits=1)
_SWEEP_COLUMNS = (
    ("Solvable (%)", "solvable", SWEEP_LEGAL),
    ("Legal, of the solvable (%)", "legal-of-solvable:potts", SWEEP_LEGAL),
    ("Gap to the optimum (%)", "gap:potts", SWEEP_GAP),
    ("Gap to the lower bound (%)", "gap-to-bound:potts", SWEEP_GAP),
    ("CPU time (s)", "cpu:potts", _SECTIONS[-1]),
)


def sections(rows: Sequence[Row]) -> list[Section]:
    """The sections that have something to show for these rows."""
    return [section for section in _SECTIONS if measures_shown(section, rows)]


def measures_shown(section: Section, rows: Sequence[Row]) -> list[str]:
    return [name for name in section.measures if any(name in row.ours or name in row.paper for row in rows)]


def measure_label(measure: str, size: Size) -> str:
    """The paper's name for the measure's method on this size of problem."""
    what, _, method = measure.partition(":")
    if not method:
        return "Q" if what == "reduction" else what.capitalize()
    variant = METHODS[method].variant(_KINDS[size.table])
    if method == "branch-and-bound" and what in ("legal", "unfinished"):
        return f"{variant} {'solved' if what == 'legal' else 'cut short'}"
    return variant


def section_table(section: Section, rows: Sequence[Row]) -> list[list[str]]:
    """A header and a line for each row that has any of the section's figures. Rows share one table."""
    rows = [row for row in rows if measures_shown(section, [row])]
    columns = [
        ["Size", *(str(row.size) for row in rows)],
        ["Instances", *(f"{row.instances:,}" for row in rows)],
    ]
    for measure in measures_shown(section, rows):
        label = measure_label(measure, rows[0].size)
        columns.append([label, *(_cell(row.ours.get(measure), section) for row in rows)])
        if any(measure in row.paper for row in rows):
            figures = (row.paper.get(measure) for row in rows)
            cells = (NOTHING if figure is None else f"{figure * section.factor:.4g}" for figure in figures)
            columns.append([f"{label}, paper", *cells])
    return [list(line) for line in zip(*columns, strict=True)]


def sweep_table(plan: Sweep, rows: Sequence[Row]) -> list[list[str]]:
    shown = [column for column in _SWEEP_COLUMNS if any(column[1] in row.ours for row in rows)]
    return [[plan.parameter, "Instances", *(title for title, *_ in shown)]] + [
        [f"{row.value:g}", f"{row.instances:,}", *(_cell(row.ours.get(name), how) for _, name, how in shown)]
        for row in rows
    ]


def markdown(table: list[list[str]]) -> str:
    """Aligned, so that it reads in a terminal too."""
    widths = [max(3, *map(len, column)) for column in zip(*table, strict=True)]
    lines = [table[0], ["-" * width for width in widths], *table[1:]]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def summary_csv(plan: Reproduction | Sweep, rows: Sequence[Row]) -> bytes:
    """One line for each figure, with shares and gaps as fractions."""
    parameter = plan.parameter if isinstance(plan, Sweep) else None
    header = [
        *Size._fields,
        "parameter",
        "value",
        "measure",
        "method",
        "paper",
        "ours",
        "low",
        "high",
        "instances",
    ]
    lines = (
        [
            *row.size,
            parameter,
            row.value,
            *measure.partition(":")[::2],
            row.paper.get(measure),
            *row.ours.get(measure, (None, None, None, 0)),
        ]
        for row in rows
        for measure in sorted({*row.ours, *row.paper})
    )
    return table_to_csv(header, lines)


def instances_csv(plan: Reproduction | Sweep, outcomes: Mapping[Task, Outcome]) -> bytes:
    """One line for each method on each instance."""
    header = [
        "seed",
        "reduction",
        "method",
        "parameter",
        "value",
        "status",
        "cost",
        "lower_bound",
        "cpu_seconds",
    ]
    lines: list[list[object]] = []
    for task in sorted(plan.tasks(), key=lambda task: task.size):
        if (outcome := outcomes.get(task)) is None:
            continue
        start = [*task.size, task.seed, outcome.reduction]
        if not task.entries:
            lines.append([*start, *[None] * (len(header) - 2)])
        for entry in task.entries:
            trial, changed = outcome.trials[entry.method], dict(entry.parameters)
            setting = [" ".join(map(str, column)) or None for column in (changed, changed.values())]
            lines.append(
                [*start, entry.method, *setting, trial.status, trial.cost, trial.bound, trial.seconds]
            )
    return table_to_csv([*Size._fields, *header], lines)


def _cell(estimate: Estimate | None, section: Section) -> str:
    if estimate is None:
        return NOTHING
    value, *interval = (f"{n * section.factor:z.{section.digits}f}" for n in estimate[:3] if n is not None)
    # Seconds say more about the machine than about the sample.
    return f"{value} [{', '.join(interval)}]" if interval and section.unit != "s" else value
