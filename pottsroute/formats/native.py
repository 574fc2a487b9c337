"""The project's own JSON: a whole problem, with nothing assumed and nothing lost."""

import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from pottsroute.model import InputError, Label, Network, Problem, Request
from pottsroute.model.errors import suggestion
from pottsroute.model.importing.numbers import number
from pottsroute.model.importing.words import shown
from pottsroute.model.limits import check_size
from pottsroute.model.words import some

FORMAT = "pottsroute-problem"
# Version 2 adds volumes and fractional capacities.
VERSION = 2

_PROBLEM_KEYS = (
    "format",
    "version",
    "title",
    "description",
    "geographic",
    "nodes",
    "links",
    "arcs",
    "requests",
)


def stored_label(label: Label) -> int | str:
    """Integers stay integers in JSON; every other label becomes its text."""
    return label if isinstance(label, int) and not isinstance(label, bool) else str(label)


def recognises(document: Any) -> bool:
    return isinstance(document, Mapping) and str(document.get("format")).startswith("pottsroute")


def version_for(problem: Problem) -> int:
    """The oldest version that holds the problem, so that older releases open what they can."""
    capacities = problem.network.capacities
    return 2 if problem.has_volumes or (capacities != np.floor(capacities)).any() else 1


def problem_to_dict(problem: Problem) -> dict[str, Any]:
    """The problem as strict JSON data. An unlimited capacity is null."""
    network = problem.network
    nodes: list[dict[str, Any]] = [{"name": stored_label(label)} for label in network.labels]
    if network.positions is not None:
        for node, (x, y) in zip(nodes, network.positions.tolist(), strict=True):
            if not math.isnan(x + y):
                node.update(x=x, y=y)
    return {
        "format": FORMAT,
        "version": version_for(problem),
        "title": problem.title,
        "description": problem.description,
        "geographic": network.geographic,
        "nodes": nodes,
        "arcs": [
            {
                "from": stored_label(tail),
                "to": stored_label(head),
                "cost": cost,
                "capacity": None if math.isinf(capacity) else capacity,
            }
            for tail, head, cost, capacity in network.arcs()
        ],
        "requests": requests_to_list(problem.requests),
    }


def requests_to_list(requests: Iterable[Request]) -> list[dict[str, Any]]:
    return [
        {"sender": stored_label(request.sender), "receivers": list(map(stored_label, request.receivers))}
        | ({} if request.volume == 1 else {"volume": request.volume})
        for request in requests
    ]


def problem_from_dict(data: Mapping[str, Any]) -> Problem:
    """The inverse of ``problem_to_dict``. Entries under ``links`` give an arc in each direction.

    >>> data = {"format": "pottsroute-problem", "version": 1, "links": [{"from": "a", "to": "b", "cost": 2}]}
    >>> problem_from_dict(data).network.arcs()
    [('a', 'b', 2.0, inf), ('b', 'a', 2.0, inf)]
    """
    _check_header(data)
    ignored = _entry(data, "The problem", (), _PROBLEM_KEYS)
    if not isinstance(data.get("geographic", False), bool):
        raise InputError(f'"geographic" must be true or false, not {data["geographic"]!r}.')
    nodes, links, arcs, requests = (_list(data, key) for key in ("nodes", "links", "arcs", "requests"))
    check_size(len(nodes), 2 * len(links) + len(arcs), len(requests))
    labels, places = _nodes(nodes, ignored)
    rows = list(_arcs(arcs, "arcs", labels, bool(nodes), ignored))
    for tail, head, *values in _arcs(links, "links", labels, bool(nodes), ignored):
        rows += [(tail, head, *values), (head, tail, *values)]
    positions = places if any(not math.isnan(x) for x, _ in places) else None
    # Not from_arcs, which merges: in this format an arc that is given twice is a fault.
    numbers = {label: number for number, label in enumerate(labels.values())}
    tails, heads = ([numbers[row[end]] for row in rows] for end in (0, 1))
    costs, capacities = ([row[value] for row in rows] for value in (2, 3))
    network = Network(numbers, tails, heads, costs, capacities, positions, data.get("geographic", False))
    listed = list(requests_from_list(requests, ignored))
    notes = (
        [f"These keys have no meaning here and were ignored: {some(map(shown, ignored))}."] if ignored else []
    )
    return Problem(network, listed, _text(data, "title"), _text(data, "description"), notes)


def to_json(data: Mapping[str, Any]) -> bytes:
    """JSON with one list entry a line, which is easy to read, edit and compare."""

    def line(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    def block(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n    " + ",\n    ".join(map(line, value)) + "\n  ]"
        return line(value)

    body = ",\n".join(f"  {line(key)}: {block(value)}" for key, value in data.items())
    return f"{{\n{body}\n}}\n".encode(errors="backslashreplace")


def _check_header(data: Any) -> None:
    if recognises(data) and data["format"] == "pottsroute-result":
        raise InputError("This is a saved result, which holds no network. Open the problem it came from.")
    if not isinstance(data, Mapping) or data.get("format") != FORMAT:
        raise InputError(f'This is not a pottsroute problem: it lacks "format": "{FORMAT}".')
    check_version(data.get("version"), VERSION)


def check_version(given: Any, latest: int) -> int:
    version = number(given)
    if version is None or version < 1 or not version.is_integer():
        raise InputError(f"The version must be a whole number such as {latest}, not {given!r:.60}.")
    if version > latest:
        raise InputError(
            f"This problem is in version {version:g} of the format, and this release reads up to version "
            f"{latest}. Update pottsroute to open it."
        )
    return int(version)


def _entry(entry: Any, place: str, needed: tuple[str, ...], optional: tuple[str, ...] = ()) -> list[str]:
    """The keys that have no meaning. A misspelt one is refused: skipping it would change the problem."""
    if not isinstance(entry, Mapping):
        raise InputError(f"{place} must be an object with {' and '.join(map(repr, needed))}.")
    unknown = [str(key) for key in entry if key not in needed and key not in optional]
    for key in unknown:
        if offer := suggestion(key, (known for known in needed + optional if known not in entry)):
            raise InputError(f"{place} has the unknown key {key!r}.{offer}")
    for key in needed:
        if key not in entry:
            raise InputError(f"{place} has no {key!r}.")
    return unknown


def _list(data: Mapping[str, Any], key: str) -> list[Any]:
    value = data.get(key, [])
    if not isinstance(value, list):
        raise InputError(f'"{key}" must be a list.')
    return value


def _text(data: Mapping[str, Any], key: str) -> str:
    value = data.get(key)
    if value is not None and not isinstance(value, str):
        raise InputError(f'"{key}" must be text.')
    return _encodable(value or "")


def _label(value: Any, place: str) -> Label:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if type(value) not in (int, str):
        raise InputError(f"{place} names the node {value!r:.60}. A name is text or a whole number.")
    return _encodable(value) if isinstance(value, str) else value


def _encodable(text: str) -> str:
    """JSON can spell half of a surrogate pair, which no page or terminal can show."""
    if not text.isascii() and re.search("[\ud800-\udfff]", text):
        raise InputError(f"The text {text!a:.60} holds half of a surrogate pair, which is not a character.")
    return text


def _number(value: Any, what: str, place: str) -> float:
    found = None if isinstance(value, str) and "," in value else number(value)
    if found is None or (math.isinf(found) and what != "capacity"):
        raise InputError(f"{place} has the {what} {value!r:.60}, which is not a finite number.")
    return found


def _nodes(nodes: list[Any], ignored: list[str]) -> tuple[dict[str, Label], list[tuple[float, float]]]:
    labels: dict[str, Label] = {}
    places = []
    for index, node in enumerate(nodes, 1):
        place = f'Entry {index} of "nodes"'
        if not isinstance(node, Mapping):
            node = {"name": node}
        ignored += _entry(node, place, ("name",), ("x", "y"))
        label = _label(node["name"], place)
        if str(label) in labels:
            raise InputError(f"{place} repeats the name {label!r}. Give each node its own name.")
        labels[str(label)] = label
        if node.get("x") is None and node.get("y") is None:
            places.append((math.nan, math.nan))
        else:
            places.append((_number(node.get("x"), "x", place), _number(node.get("y"), "y", place)))
    return labels, places


def _arcs(
    entries: list[Any], key: str, labels: dict[str, Label], declared: bool, ignored: list[str]
) -> Iterator[tuple[Any, ...]]:
    for index, entry in enumerate(entries, 1):
        place = f'Entry {index} of "{key}"'
        ignored += _entry(entry, place, ("from", "to", "cost"), ("capacity",))
        ends = []
        for label in (_label(entry["from"], place), _label(entry["to"], place)):
            if declared and str(label) not in labels:
                offer = suggestion(str(label), labels)
                raise InputError(f'{place} names {label!r}, which is not under "nodes".{offer}')
            ends.append(labels.setdefault(str(label), label))
        capacity = entry.get("capacity")
        capacity = math.inf if capacity is None else _number(capacity, "capacity", place)
        yield (*ends, _number(entry["cost"], "cost", place), capacity)


def requests_from_list(entries: Any, ignored: list[str]) -> Iterator[Request]:
    if not isinstance(entries, list):
        raise InputError("The requests must be a list.")
    for index, entry in enumerate(entries, 1):
        place = f'Entry {index} of "requests"'
        ignored += _entry(entry, place, ("sender", "receivers"), ("volume",))
        receivers = entry["receivers"] if isinstance(entry["receivers"], list) else [entry["receivers"]]
        ends = _label(entry["sender"], place), [_label(receiver, place) for receiver in receivers]
        volume = _number(entry.get("volume", 1), "volume", place)
        try:
            yield Request(*ends, volume)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
