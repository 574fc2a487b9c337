"""The sizes and instance counts that ``reproduce`` and ``benchmark`` take."""

import argparse
from collections.abc import Iterable

from pottsroute.experiments import TABLES, Size
from pottsroute.model import InputError


def chosen_rows(tables: Iterable[int], arguments: argparse.Namespace) -> dict[Size, int]:
    """Every row of the tables and of ``--row``, with its number of instances."""
    rows = {size: _instances(size, arguments) for table in tables for size in TABLES[table].rows}
    return rows | dict(parse_row(text, arguments) for text in arguments.row)


def parse_row(text: str, arguments: argparse.Namespace) -> tuple[Size, int]:
    written, colon, count = text.partition(":")
    size = Size.parse(written)
    try:
        return size, int(count) if colon else _instances(size, arguments)
    except ValueError:
        raise InputError(f"In the row {text!r}, a number of instances must follow the colon.") from None


def _instances(size: Size, arguments: argparse.Namespace) -> int:
    large = size.requests and size.nodes >= 50 and arguments.large_instances is not None
    return arguments.large_instances if large else arguments.instances
