"""A problem as compact text, for links and the browser's storage.

It is the native JSON, with each list of objects turned into one list for each key, compressed with zlib, in
URL-safe base64. Columns that a base problem has too are only named, with a checksum.
"""

import base64
import json
import zlib
from typing import Any

from pottsroute.formats import problem_from_dict, problem_to_dict
from pottsroute.model import InputError, Problem
from pottsroute.ui.cache import remembered

__all__ = ["DAMAGED", "compressed", "decompressed", "pack", "unpack"]

DAMAGED = "Its problem is damaged, perhaps cut short when it was copied."


def pack(problem: Problem, base: Problem | None = None, notes: bool = False) -> str:
    """The text that ``unpack`` reads, given the same ``base``. It may carry the import report."""
    own = _columns(problem)
    other = _columns(base) if base else {}
    same = [name for name in own if name in other and own[name] == other[name]]
    data: dict[str, Any] = {"own": {name: own[name] for name in own if name not in same}}
    if same:
        data.update(same=same, check=_checksum([other[name] for name in same]))
    if notes:
        data["notes"] = problem.notes
    return compressed(data)


def unpack(text: str, most_bytes: int, base: Problem | None = None) -> Problem:
    data = decompressed(text, most_bytes)
    try:
        other = _columns(base) if base else {}
        same = {name: other.get(name) for name in data.get("same", ())}
        changed = same and _checksum(list(same.values())) != data["check"]
        document = {} if changed else _document({**same, **data["own"]})
        notes = [str(note) for note in data.get("notes", ())]
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError(DAMAGED) from None
    if changed:
        raise InputError("It was made with another edition of the library's network. Ask for its file.")
    problem = problem_from_dict(document)
    if notes:
        return Problem(problem.network, problem.requests, problem.title, problem.description, notes)
    return problem


def compressed(data: Any) -> str:
    text = json.dumps(data, separators=(",", ":")).encode()
    level = 9 if len(text) < 200_000 else 3
    return base64.urlsafe_b64encode(zlib.compress(text, level)).decode().rstrip("=")


def decompressed(text: str, most_bytes: int) -> Any:
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.urlsafe_b64decode(text + "=="), most_bytes + 1)
        data = json.loads(content) if unpacker.eof else None
    except (ValueError, zlib.error, RecursionError):
        raise InputError(DAMAGED) from None
    if len(content) > most_bytes:
        raise InputError(f"Its problem unpacks to more than {most_bytes:,} bytes. Share it as a file.")
    if data is None:
        raise InputError(DAMAGED)
    return data


@remembered
def _columns(problem: Problem) -> dict[str, Any]:
    """``{"arcs": [{"cost": 2}]}`` becomes ``{"arcs.cost": [2]}``, with null where an entry lacks the key."""
    columns = {}
    for name, value in problem_to_dict(problem).items():
        if isinstance(value, list) and value:
            for key in dict.fromkeys(key for entry in value for key in entry):
                columns[f"{name}.{key}"] = [entry.get(key) for entry in value]
        else:
            columns[name] = value
    return columns


def _document(columns: dict[str, Any]) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for column, values in columns.items():
        name, _, key = column.partition(".")
        if not key:
            document[name] = values
            continue
        for entry, value in zip(document.setdefault(name, [{} for _ in values]), values, strict=True):
            if value is not None:
                entry[key] = value
    return document


def _checksum(columns: list[Any]) -> int:
    return zlib.crc32(json.dumps(columns).encode())
