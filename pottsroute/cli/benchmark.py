"""``pottsroute benchmark``: measure potts-plus against its rivals."""

import argparse
import sys
from pathlib import Path

from pottsroute.model import InputError
from pottsroute.model.errors import whole_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--row",
        action="append",
        default=[],
        metavar="N,L,R,B[:COUNT]",
        help="a size of random problem, with its own number of instances if you like; may be repeated",
    )
    parser.add_argument(
        "--table", type=int, choices=(2, 3, 4), nargs="+", default=[], help="the paper's rows"
    )
    parser.add_argument("--instances", type=int, default=5, help="for each row (default %(default)s)")
    parser.add_argument(
        "--large-instances", type=int, metavar="COUNT", help="instead, for rows of 50 nodes or more"
    )
    parser.add_argument(
        "--seed", type=int, default=1000, help="of each row's first instance (default %(default)s)"
    )
    parser.add_argument(
        "--optima",
        type=Path,
        metavar="CSV",
        help="a table with the columns file and optimum; the files are measured in groups by name",
    )
    parser.add_argument(
        "--only",
        nargs="+",
        metavar="ENTRANT",
        help="of potts, annealing, potts-plus, polish, negotiated, milp, networkx",
    )
    parser.add_argument(
        "--milp-seconds", type=float, metavar="S", help="limit on each instance (default none)"
    )
    parser.add_argument("--memory", action="store_true", help="also measure the Potts methods' peak memory")


def run(arguments: argparse.Namespace) -> int:
    from pottsroute.cli.rows import chosen_rows
    from pottsroute.experiments import benchmark
    from pottsroute.experiments.benchmark_report import tables
    from pottsroute.experiments.entrants import entrants_named

    entrants = entrants_named(arguments.only)
    rows = chosen_rows(arguments.table, arguments)
    groups = {
        str(size): benchmark.random_cases(size, arguments.seed, whole_number(count, "The instance count", 1))
        for size, count in rows.items()
    }
    if arguments.optima:
        groups.update(benchmark.file_cases(arguments.optima))
    if not groups:
        raise InputError("Say what to measure, with --table, --row or --optima.")
    scores = {}
    for name, cases in groups.items():
        print(f"Measuring {name}", file=sys.stderr)
        scores[name] = [
            benchmark.score(case, entrants, arguments.milp_seconds, arguments.memory) for case in cases
        ]
    print(tables(scores))
    return 0
