"""``pottsroute solve``: route the requests of a file."""

import argparse
import json
import math
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pottsroute.formats import ReadOptions, parse_request, read, result_to_dict
from pottsroute.model import InputError, Problem, Result
from pottsroute.solve import METHODS, solve

INTERRUPTED = 130


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)
    parser.add_argument("--method", default="potts", help=f"{', '.join(METHODS)} (default %(default)s)")
    parser.add_argument("--seed", type=int, default=0, help="(default %(default)s)")
    parser.add_argument("--time-limit", type=float, metavar="SECONDS", help="then return the best so far")
    parser.add_argument(
        "--parameter",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="of the method; may be repeated",
    )
    parser.add_argument("--no-decompose", action="store_true", help="do not cut the network at split nodes")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    """The file, its requests, and a flag for each option of ``read``."""
    parser.add_argument("file", help="a network or problem in any format that pottsroute reads")
    requests = parser.add_mutually_exclusive_group()
    requests.add_argument(
        "--request",
        action="append",
        metavar="A:B,C",
        help="a sender and its receivers, in place of the file's requests; may be repeated",
    )
    requests.add_argument(
        "--requests",
        metavar="FILE",
        help="a table, a traffic matrix or demands, in place of the file's requests",
    )
    reading = parser.add_argument_group("reading the file")
    for name, meaning in ReadOptions.help().items():
        switch: dict[str, Any] = {"action": "store_true", "default": None} if name == "volumes" else {}
        reading.add_argument(f"--{name.replace('_', '-')}", help=meaning, **switch)


def read_problem(arguments: argparse.Namespace) -> Problem:
    """The problem that ``add_file_arguments`` asked for. Its import report goes to standard error."""
    options = {name: getattr(arguments, name) for name in ReadOptions.help()}
    problem = read(arguments.file, requests=arguments.requests, **options)
    _note(*problem.notes)
    if not arguments.request:
        return problem
    if problem.requests:
        _note(f"--request replaces the file's own requests ({len(problem.requests):,}).")
    return problem.with_requests(parse_request(text, problem.network) for text in arguments.request)


def run(arguments: argparse.Namespace) -> int:
    problem = read_problem(arguments)
    if not problem.requests:
        example = f"{problem.network.names[0]}:{problem.network.names[-1]}"
        raise InputError(f'{arguments.file} has no requests. Give one, such as --request "{example}".')
    with _stop_on_interrupt() as interrupted:
        result = solve(
            problem,
            arguments.method,
            arguments.seed,
            arguments.time_limit,
            decompose=not arguments.no_decompose,
            parameters=dict(map(_parameter, arguments.parameter)),
            progress=lambda _: interrupted.is_set(),
        )
    _note(*result.notes)
    if arguments.json:
        print(json.dumps(result_to_dict(result), allow_nan=False))
        _note(*([] if result.legal else [result.message]))
    else:
        print(*map(printable, _lines(result)), sep="\n")
    return INTERRUPTED if interrupted.is_set() else 0 if result.legal else 1


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl+C sets the event, so that the solve ends with its best so far. A second leaves."""
    interrupted = threading.Event()

    def stop(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        _note("Interrupted: ending with the best routing so far. Press Ctrl+C again to leave without it.")

    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not usual or threading.current_thread() is not threading.main_thread():
        yield interrupted
        return
    signal.signal(signal.SIGINT, stop)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def printable(text: str) -> str:
    """Names from a file must not steer the terminal."""
    return "".join(
        letter if letter.isprintable() or letter == " " else ascii(letter)[1:-1] for letter in text
    )


def _note(*notes: str) -> None:
    for note in notes:
        print(f"note: {printable(note)}", file=sys.stderr)


def _parameter(text: str) -> tuple[str, Any]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not equals:
        raise InputError(f"Write a parameter as NAME=VALUE, such as cooling=0.97, not {text!r}.")
    for convert in (int, float):
        try:
            return name, convert(value)
        except ValueError:
            continue
    return name, {"true": True, "false": False}.get(value.lower(), value)


def _lines(result: Result) -> list[str]:
    lines = [result.message, f"Method: {result.method} ({result.variant}), {result.seconds:.2f} s"]
    if result.legal:
        lines.append(f"Total cost: {result.cost:.10g}")
    if result.problem.has_volumes and 0 < result.utilisation < math.inf:
        lines.append(f"Highest utilisation: {result.utilisation:.1%}")
    if result.lower_bound is not None and result.status != "optimal":
        lines.append(f"Lower bound: {result.lower_bound:.10g}")
    for number, (request, route) in enumerate(zip(result.problem.requests, result.routes, strict=True)):
        outcome = (
            "not routed" if number in result.failed_requests else f"cost {result.route_costs[number]:.10g}"
        )
        lines.append(f"Request {number + 1} ({request}): {outcome}")
        # Arcs come depth first, so a new line starts wherever the tree branches.
        reached = None
        for tail, head in route:
            if tail != reached:
                lines.append(f"  {tail}")
            lines[-1] += f" → {head}"
            reached = head
    return lines
