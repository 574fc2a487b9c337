"""``pottsroute reproduce``: rerun the paper's tables, or sweep a parameter."""

from __future__ import annotations

import argparse
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING

from pottsroute.model import InputError, Progress

if TYPE_CHECKING:
    from pottsroute.experiments import Reproduction, Sweep
    from pottsroute.experiments.summary import Row

_INTERRUPTED = 130


def add_arguments(parser: argparse.ArgumentParser) -> None:
    what = parser.add_argument_group("what to measure (by default all four tables)")
    what.add_argument(
        "--table", type=int, choices=(1, 2, 3, 4), nargs="+", action="extend", default=[], help="whole tables"
    )
    what.add_argument(
        "--row",
        action="append",
        default=[],
        metavar="N,L,R,B[:COUNT]",
        help="a size: nodes, links, requests, receivers (N,L alone for Table 1), with its own number of "
        "instances if you like; may be repeated",
    )
    what.add_argument("--instances", type=int, default=5, help="for each row (default 5; the paper has 1000)")
    what.add_argument(
        "--large-instances", type=int, metavar="COUNT", help="instead, for solver rows of 50 nodes or more"
    )
    what.add_argument("--seed", type=int, default=0, help="of each row's first instance (default 0)")
    what.add_argument(
        "--also", action="append", default=[], metavar="METHOD", help="one more method, such as potts-plus"
    )
    what.add_argument(
        "--as-printed",
        action="store_true",
        help="the paper's own algorithm, without our departures (far slower)",
    )
    what.add_argument("--sweep", metavar="PARAMETER", help="vary k, alpha, gamma, kappa or asleep on one row")
    what.add_argument("--values", metavar="A,B,...", help="the values to sweep")
    how = parser.add_argument_group("how to run")
    how.add_argument("--milp-seconds", type=float, metavar="S", help="limit on each instance (default 30)")
    how.add_argument("--bb-seconds", type=float, metavar="S", help="limit on each instance (default 1)")
    where = how.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="local processes (default: one for each core)")
    where.add_argument("--cluster", metavar="ADDRESS", help="a Dask scheduler to run on instead")
    files = parser.add_argument_group("files")
    files.add_argument(
        "--log",
        type=Path,
        default=Path("pottsroute-results.jsonl"),
        metavar="FILE",
        help="takes each result as it arrives; what it holds is not measured again (default %(default)s)",
    )
    files.add_argument("--csv", type=Path, metavar="FILE", help="write the figures")
    files.add_argument("--instances-csv", type=Path, metavar="FILE", help="write every instance's results")


def run(arguments: argparse.Namespace) -> int:
    from pottsroute.experiments import ResultsLog, run_tasks, summarise
    from pottsroute.experiments.report import instances_csv, summary_csv

    plan = _sweep(arguments) if arguments.sweep is not None else _reproduction(arguments)
    _check_outputs(arguments.log, arguments.csv, arguments.instances_csv)
    log, tasks = ResultsLog(arguments.log), plan.tasks()
    known = sum(task in log.outcomes for task in tasks)
    print(f"{len(tasks):,} tasks, {known:,} of them already in {log.path}.", file=sys.stderr)
    meter = _Meter()
    try:
        finished = run_tasks(tasks, log, arguments.workers, arguments.cluster, meter)
    except KeyboardInterrupt:
        finished = False
    finally:
        meter.clear()
    rows = summarise(plan, log.outcomes)
    if arguments.csv:
        _write(arguments.csv, summary_csv(plan, rows))
    if arguments.instances_csv:
        _write(arguments.instances_csv, instances_csv(plan, log.outcomes))
    _print_tables(plan, rows)
    if not finished:
        print("Interrupted. The same command goes on from here.", file=sys.stderr)
    return 0 if finished else _INTERRUPTED


def _reproduction(arguments: argparse.Namespace) -> Reproduction:
    from pottsroute.cli.rows import chosen_rows
    from pottsroute.experiments import TABLES, Reproduction

    if arguments.values is not None:
        raise InputError("--values belongs to a sweep. Name its parameter with --sweep.")
    tables = arguments.table or ([] if arguments.row else TABLES)
    rows = chosen_rows(tables, arguments)
    limits = _given(milp_seconds=arguments.milp_seconds, branching_seconds=arguments.bb_seconds)
    return Reproduction(
        rows, arguments.seed, ("negotiated", *arguments.also), as_printed=arguments.as_printed, **limits
    )


def _sweep(arguments: argparse.Namespace) -> Sweep:
    from pottsroute.cli.rows import parse_row
    from pottsroute.experiments.plans import Sweep, parse_values, sweepable

    usual = sweepable(arguments.sweep)
    if arguments.table or arguments.also or len(arguments.row) > 1:
        raise InputError(
            "A sweep runs the Potts method on one size. Give one --row, and no --table or --also."
        )
    size, instances = parse_row(arguments.row[0] if arguments.row else str(usual.size), arguments)
    values = usual.values if arguments.values is None else parse_values(arguments.values)
    limits = _given(milp_seconds=arguments.milp_seconds)
    return Sweep(
        arguments.sweep, values, size, instances, arguments.seed, as_printed=arguments.as_printed, **limits
    )


def _given(**values: float | None) -> dict[str, float]:
    return {name: value for name, value in values.items() if value is not None}


def _check_outputs(*paths: Path | None) -> None:
    """Before the run, so that hours of it do not end in a typing error."""
    named = [path for path in paths if path]
    if len({path.resolve() for path in named}) < len(named):
        raise InputError("--log, --csv and --instances-csv must name different files.")
    for path in named:
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"{path} cannot be written: name a file in a folder that exists.")


def _write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None


def _print_tables(plan: Reproduction | Sweep, rows: list[Row]) -> None:
    from pottsroute.experiments import TABLES, Sweep, report

    if plan.as_printed:
        print("The Potts method ran as printed.\n")
    if isinstance(plan, Sweep):
        print(f"## Sweep of {plan.parameter} at {plan.size}\n")
        print(f"{report.markdown(report.sweep_table(plan, rows))}\n")
        rows = []
    for number, table in TABLES.items():
        if own := [row for row in rows if row.size.table == number]:
            print(f"## Table {number}: {table.title}\n")
        for section in report.sections(own):
            unit = f" ({section.unit})" if section.unit else ""
            print(f"{section.title}{unit}. {section.note}\n")
            print(f"{report.markdown(report.section_table(section, own))}\n")
    print(report.LEGEND)


class _Meter:
    """Progress on standard error: one line that is rewritten in a terminal, a line now and then elsewhere."""

    def __init__(self) -> None:
        self._terminal = sys.stderr.isatty()
        self._started = self._shown = time.monotonic()

    def __call__(self, progress: Progress) -> None:
        now = time.monotonic()
        if now - self._shown >= (0.2 if self._terminal else 10):
            self._shown = now
            line = f"{progress.fraction:4.0%}  {progress.message}, {now - self._started:.0f} s"
            print(line, end="\r" if self._terminal else "\n", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._terminal:
            print(" " * 60, end="\r", file=sys.stderr)
