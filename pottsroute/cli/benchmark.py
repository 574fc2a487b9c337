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
        "--seed",
        type=int,
        default=1000,
        help="of each row's first instance, and of drawn traffic (default %(default)s)",
    )
    parser.add_argument(
        "--optima",
        type=Path,
        metavar="CSV",
        help="a table with the columns file and optimum; the files are measured in groups by name",
    )
    parser.add_argument(
        "--traffic",
        nargs="+",
        default=[],
        metavar="NAME",
        help="demand matrices: backbones of the library, which get tight capacities, or files",
    )
    parser.add_argument(
        "--only",
        nargs="+",
        metavar="ENTRANT",
        help="of potts, annealing, potts-plus, polish, negotiated, equal-time, auto, milp, networkx; "
        "for traffic, of annealing, potts-plus, auto, negotiated, rounding, milp, utilisation",
    )
    parser.add_argument(
        "--milp-seconds",
        type=float,
        metavar="S",
        help="limit on each instance (default none; 30 for traffic)",
    )
    parser.add_argument("--time-limit", type=float, metavar="S", help="for every entrant but milp")
    parser.add_argument(
        "--grid", type=int, nargs=2, metavar=("SIDE", "RECEIVERS"), help="one multicast in a large grid"
    )
    parser.add_argument("--memory", action="store_true", help="also measure the Potts methods' peak memory")


def run(arguments: argparse.Namespace) -> int:
    if arguments.traffic:
        return _run_traffic(arguments)
    from pottsroute.cli.rows import chosen_rows
    from pottsroute.experiments import benchmark
    from pottsroute.experiments.benchmark_report import tables
    from pottsroute.experiments.entrants import entrants_named
    from pottsroute.experiments.hard import deep_multicast

    entrants = entrants_named(arguments.only)
    rows = chosen_rows(arguments.table, arguments)
    groups = {
        str(size): benchmark.random_cases(size, arguments.seed, whole_number(count, "The instance count", 1))
        for size, count in rows.items()
    }
    if arguments.optima:
        groups.update(benchmark.file_cases(arguments.optima))
    if arguments.grid:
        side = whole_number(arguments.grid[0], "The grid's side", 2)
        receivers = whole_number(arguments.grid[1], "The number of receivers", 1, side**2 - 1)
        seeds = range(
            arguments.seed, arguments.seed + whole_number(arguments.instances, "The instance count", 1)
        )
        groups[f"{side} × {side} grid"] = (
            benchmark.Case(deep_multicast(side, receivers, seed)) for seed in seeds
        )
    if not groups:
        raise InputError("Say what to measure, with --table, --row, --optima or --traffic.")
    scores = {}
    for name, cases in groups.items():
        print(f"Measuring {name}", file=sys.stderr)
        scores[name] = [
            benchmark.score(case, entrants, arguments.milp_seconds, arguments.memory, arguments.time_limit)
            for case in cases
        ]
    print(tables(scores))
    return 0


def _run_traffic(arguments: argparse.Namespace) -> int:
    from pottsroute.experiments import traffic

    if arguments.table or arguments.row or arguments.optima or arguments.memory:
        raise InputError(
            "--traffic has tables of its own. Use --table, --row, --optima and --memory without it."
        )
    entrants, scores = traffic.traffic_entrants(arguments.only), []
    seconds = 30.0 if arguments.milp_seconds is None else arguments.milp_seconds
    if not seconds > 0:
        raise InputError(f"--milp-seconds must be above 0, not {seconds:g}.")
    # A misspelt name is better found now than after an hour.
    problems = {source: traffic.traffic_problem(source, arguments.seed) for source in arguments.traffic}
    for source, problem in problems.items():
        print(f"Measuring {source}", file=sys.stderr)
        scores.append(traffic.traffic_score(Path(source).stem, problem, entrants, seconds))
    print(traffic.traffic_tables(scores))
    return 0
