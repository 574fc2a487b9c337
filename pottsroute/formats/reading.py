"""Reading a problem, or requests for one, from a file of any known format."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import Any

from pottsroute.formats.limits import MAX_FILE_BYTES, check_file_size
from pottsroute.formats.native import version_for
from pottsroute.formats.recognise import parse, parse_requests
from pottsroute.formats.request_files import with_requests
from pottsroute.model import InputError, Problem
from pottsroute.model.errors import suggestion
from pottsroute.model.importing.build import build
from pottsroute.model.importing.options import ReadOptions
from pottsroute.model.importing.raw import Demand, RawEdge, RawNetwork, RawNode
from pottsroute.model.importing.words import clean_name, ordered

FilePath = str | os.PathLike[str]


def read(path: FilePath, *, requests: FilePath | None = None, **options: Any) -> Problem:
    """Read a problem from a file, whose format is told from its content.

    Args:
        requests: a table, a traffic matrix or a file of demands, which replace any that the file has.
        options: the fields of ``ReadOptions``, such as ``cost="km"`` or ``capacity=2``. With
            ``volumes=True`` every demand keeps its volume, and the capacities are in the same unit.

    The problem's ``notes`` report what was assumed, merged or left out. Its requests may be empty.
    """
    if requests is None:
        return read_bytes(_content(path), os.fspath(path), **options)
    problem = read_bytes(_content(path), os.fspath(path), **options | {"demands": None})
    return read_requests(_content(requests), problem, os.fspath(requests), **options)


def read_bytes(data: bytes, name: str = "", **options: Any) -> Problem:
    """``read`` for a file's content. ``name`` serves in messages, and as the title if the file has none.

    >>> problem = read_bytes(b"From;To;Cost\\nOslo;Lund;2,5\\n", "links.csv", capacity=3)
    >>> problem.network.arcs()
    [('Oslo', 'Lund', 2.5, 3), ('Lund', 'Oslo', 2.5, 3)]
    """
    chosen = ReadOptions.from_mapping(options)
    with naming(name):
        parsed = parse(as_bytes(data), name, chosen)
        if isinstance(parsed.content, RawNetwork):
            parsed.content.title = parsed.content.title or clean_name(PurePath(name.removesuffix(".gz")).stem)
            problem = build(parsed.content, chosen)
        elif chosen.given().keys() - {"encoding", "format", "volumes"}:
            problem = build(as_raw(parsed.content), chosen)
        else:
            problem = parsed.content
        notes = ordered((*problem.notes, *parsed.notes))
        problem = Problem(problem.network, problem.requests, problem.title, problem.description, notes)
        if parsed.requests is None:
            return problem
        parsed.requests.noun = "In the sheet of requests, row"
        return with_requests(problem, parsed.requests, chosen)


def read_requests(
    data: bytes, problem: Problem, name: str = "", encoding: str | None = None, **options: Any
) -> Problem:
    """The problem with the requests of a file in place of its own.

    Of the options of ``read``, those that apply are ``volumes``, ``demands`` and ``decimal``.

    >>> problem = read_bytes(b"a,b\\nb,c\\n")
    >>> print(*read_requests(b"sender,receivers\\na,b;c\\n", problem).requests)
    a → b, c
    """
    chosen = ReadOptions.from_mapping({"encoding": encoding, **options})
    with naming(name):
        content = parse_requests(as_bytes(data), chosen.encoding)
        return with_requests(problem, as_raw(content) if isinstance(content, Problem) else content, chosen)


def as_raw(problem: Problem) -> RawNetwork:
    """The project's own file as raw records, so that the options work on it as on any other."""
    network = problem.network
    raw = RawNetwork("a pottsroute problem", title=problem.title, description=problem.description)
    raw.nodes = {name: RawNode() for name in network.names}
    if network.positions is not None:
        for node, (x, y) in zip(raw.nodes.values(), network.positions.tolist(), strict=True):
            node.point = None if math.isnan(x + y) else (x, y)
    if network.geographic:
        raw.make_geographic()
    for number, (tail, head, cost, capacity) in enumerate(network.arcs(), 1):
        values = {"cost": cost, "capacity": None if math.isinf(capacity) else capacity}
        raw.edges.append(RawEdge(str(tail), str(head), values, True, f"Arc {number}"))
    raw.requests = [Demand(str(r.sender), tuple(map(str, r.receivers)), r.volume) for r in problem.requests]
    raw.has_volumes = version_for(problem) > 1
    return raw


@contextmanager
def naming(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.args = (f"{name}: {error}" if name else str(error),)
        raise error.with_traceback(None) from None


def as_bytes(data: bytes) -> bytes:
    if not isinstance(data, bytes | bytearray | memoryview):
        raise InputError(f"Expected a file's content as bytes, not {type(data).__name__}.")
    return bytes(data)


def _content(path: FilePath) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file, not {type(path).__name__}.")
    file = Path(os.path.expanduser(path))
    try:
        if file.is_dir():
            raise InputError(f"{path} is a folder. Name one of the files in it.")
        with naming(os.fspath(path)):
            check_file_size(file.stat().st_size)
        with file.open("rb") as stream:
            # A pipe has no size to check beforehand.
            return stream.read(MAX_FILE_BYTES + 1) if not file.is_file() else stream.read()
    except FileNotFoundError:
        beside = (other.name for other in file.parent.glob("*"))
        raise InputError(f"There is no file {path}.{suggestion(file.name, beside)}") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be read: {getattr(error, 'strerror', None) or error}.") from None
