"""The ``pottsroute`` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version

from pottsroute.cli import benchmark, decompose, launch, reproduce, solve
from pottsroute.model import InputError

__all__ = ["main"]

_BAD_INPUT = 2
_OUT_OF_MEMORY = 3
_BROKEN_PIPE = 141
_COMMANDS = {
    "solve": (solve, "route the requests of a file and print the routing"),
    "decompose": (decompose, "list a network's split nodes, bridges and subnetworks"),
    "reproduce": (reproduce, "rerun the paper's tables, or sweep a parameter"),
    "benchmark": (benchmark, "measure potts-plus against its rivals"),
}


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page must not fail on an arrow or a node's name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(f"pottsroute: {solve.printable(str(error))}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return solve.INTERRUPTED
    except MemoryError:
        print(
            "pottsroute: There is not enough memory for this problem. Try fewer requests (--demands), a part "
            "of the network, or a method that needs less, such as --method negotiated.",
            file=sys.stderr,
        )
        return _OUT_OF_MEMORY
    except BrokenPipeError:
        # The reader, such as head, has left. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pottsroute",
        description="Static routing with Potts mean-field annealing. Without a command, opens the app.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {_version()}")
    launch.add_arguments(parser)
    parser.set_defaults(run=launch.run)
    commands = parser.add_subparsers(title="commands", metavar="[COMMAND]")
    for name, (module, summary) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary.capitalize()}.")
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def _version() -> str:
    try:
        return version("pottsroute")
    except PackageNotFoundError:
        return "(not installed)"
