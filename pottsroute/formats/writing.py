"""Writing a problem as the project's JSON, as GraphML, or as a CSV edge list."""

import os
import warnings
from collections import Counter
from pathlib import Path

from pottsroute.formats import native
from pottsroute.formats.graphs.graphml import to_graphml
from pottsroute.formats.tables.edge_list import to_csv
from pottsroute.model import InputError, Problem
from pottsroute.model.importing.words import clean_name, shown
from pottsroute.model.words import counted, some

WRITTEN_FORMATS = ("json", "csv", "graphml")


def write(problem: Problem, path: str | os.PathLike[str]) -> None:
    """Write a problem in the format that the extension names: .json, .graphml or .csv.

    A warning says what the format cannot hold; JSON holds everything.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(
            f"Expected the path of a file, not {type(path).__name__}. Call write(problem, path)."
        )
    file = Path(os.path.expanduser(path))
    data = write_bytes(problem, file.suffix)
    try:
        file.write_bytes(data)
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be written: {getattr(error, 'strerror', None) or error}.") from None
    for loss in losses(problem, file.suffix):
        warnings.warn(loss, stacklevel=2)


def write_bytes(problem: Problem, format: str = "json") -> bytes:
    """A problem as a file's content."""
    if not isinstance(problem, Problem):
        raise InputError(f"Expected a Problem, not {type(problem).__name__}. Write Problem(network).")
    format = _checked(format)
    if format == "json":
        return native.to_json(native.problem_to_dict(problem))
    _check_names(problem)
    return to_csv(problem.network) if format == "csv" else to_graphml(problem)


def losses(problem: Problem, format: str) -> list[str]:
    """What a file in this format would not hold of the problem's network and requests.

    Raises InputError if the format cannot hold the problem at all.
    """
    format, said = _checked(format), []
    if format != "json":
        _check_names(problem)
    if format == "csv" and problem.requests:
        said.append(
            f"An edge list holds only the network, not its {counted(len(problem.requests), 'request')}. "
            "Save them as their own table, or use JSON or GraphML."
        )
    if format == "csv" and native.version_for(Problem(problem.network)) > 1:
        said.append("Read this edge list with volumes=True, or its capacities are rounded down.")
    if format != "json" and (tidied := [name for name in problem.network.names if clean_name(name) != name]):
        said.append(f"Stray spaces and invisible characters are removed from {some(map(shown, tidied))}.")
    return said


def _checked(format: str) -> str:
    name = str(format).lower().removeprefix(".")
    if name not in WRITTEN_FORMATS:
        raise InputError(
            f"A problem is written as .json, .csv or .graphml, not as {format or 'a bare name'!r}."
        )
    return name


def _check_names(problem: Problem) -> None:
    uses = Counter(map(clean_name, problem.network.names))
    if clashes := [
        name for name in problem.network.names if uses[clean_name(name)] > 1 or not clean_name(name)
    ]:
        raise InputError(
            f"These names are blank or differ only in their spaces, which only JSON keeps: "
            f"{some(map(shown, clashes))}. Rename the nodes, or write JSON."
        )
