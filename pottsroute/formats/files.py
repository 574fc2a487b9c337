"""Reading and writing problems."""

import json
import os
from pathlib import Path
from typing import Any

from pottsroute.formats import native
from pottsroute.formats.graphs import steinlib
from pottsroute.formats.importing.build import build
from pottsroute.formats.importing.decode import decode
from pottsroute.formats.options import ReadOptions
from pottsroute.model import InputError, Problem


def read(path: str | os.PathLike[str], **options: Any) -> Problem:
    """Read a problem from a file."""
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    return read_bytes(data, Path(path).name, **options)


def read_bytes(data: bytes, name: str = "", **options: Any) -> Problem:
    """Read a problem from a file's content."""
    text = decode(data, None, [])
    if steinlib.recognises(text[:5000]):
        return build(steinlib.parse(text), ReadOptions.from_mapping(options))
    try:
        document = json.loads(data)
    except ValueError as error:
        raise InputError(f"{name} is not valid JSON: {error}.") from None
    return native.problem_from_dict(document)


def write(problem: Problem, path: str | os.PathLike[str]) -> None:
    """Write a problem in the format that the extension names."""
    Path(path).write_bytes(write_bytes(problem, Path(path).suffix[1:]))


def write_bytes(problem: Problem, format: str = "json") -> bytes:
    """A problem as a file's content."""
    if format != "json":
        raise InputError(f"Problems are written as json, not {format!r}.")
    return native.to_json(native.problem_to_dict(problem))
