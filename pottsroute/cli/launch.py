"""``pottsroute`` without a command: serve the app."""

import argparse
import os
import socket
from contextlib import suppress
from pathlib import Path

from pottsroute.model import InputError
from pottsroute.model.errors import whole_number
from pottsroute.samples import app_folder

_LOOPBACK = "127.0.0.1"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, help="of the app (default: the first free one from 8501)")
    parser.add_argument("--no-browser", action="store_true", help="do not open the app in a browser")
    parser.add_argument(
        "--address",
        default=_LOOPBACK,
        help="to listen on (default %(default)s, this machine only); 0.0.0.0 serves a class, without a login",
    )
    parser.add_argument(
        "--memory",
        type=float,
        metavar="GB",
        help="for the app's running solves; more wait in a queue (default 1)",
    )


def run(arguments: argparse.Namespace) -> int:
    flags = streamlit_arguments(arguments)
    _check_free(arguments.address, arguments.port)
    if arguments.memory is not None:
        if not 0.1 <= arguments.memory <= 10_000:
            raise InputError(f"--memory must be from 0.1 to 10,000 GB, not {arguments.memory:g}.")
        os.environ["POTTSROUTE_MEMORY_GB"] = str(arguments.memory)
    from click import Abort
    from streamlit.web.cli import main as streamlit

    # Streamlit takes its theme from the working folder, and this app's must win over any of the user's.
    os.chdir(app_folder())
    # Ctrl+C is the usual way to end the app.
    with suppress(Abort):
        streamlit(flags, prog_name="streamlit", standalone_mode=False)
    return 0


def streamlit_arguments(arguments: argparse.Namespace) -> list[str]:
    flags = [
        "run",
        str(Path(__file__).with_name("server.py")),
        f"--server.address={arguments.address}",
        "--server.showEmailPrompt=false",
        "--browser.gatherUsageStats=false",
    ]
    if arguments.port is not None:
        flags.append(f"--server.port={whole_number(arguments.port, 'The port', 1, 65535)}")
    if arguments.no_browser:
        flags.append("--server.headless=true")
    return flags


def _check_free(address: str, port: int | None) -> None:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port or 0), family=family).close()
    except OSError as error:
        place = f"{address}, port {port}" if port else address
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "Unknown address"
        raise InputError(f"Cannot listen on {place}: {reason}. Choose another --port or --address.") from None
