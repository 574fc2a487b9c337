"""The project's own JSON: a whole problem, with nothing assumed and nothing lost."""

import json
import math
from collections.abc import Iterator, Mapping
from typing import Any

from pottsroute.model import InputError, Label, Network, Problem, Request
from pottsroute.model.errors import suggestion
from pottsroute.model.limits import check_size

FORMAT = "pottsroute-problem"
VERSION = 1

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
        "version": VERSION,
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
        "requests": [
            {"sender": stored_label(request.sender), "receivers": list(map(stored_label, request.receivers))}
            for request in problem.requests
        ],
    }


def problem_from_dict(data: Mapping[str, Any]) -> Problem:
    """The inverse of ``problem_to_dict``. Entries under ``links`` give an arc in each direction.

    >>> data = {"format": "pottsroute-problem", "version": 1, "links": [{"from": "a", "to": "b", "cost": 2}]}
    >>> problem_from_dict(data).network.arcs()
    [('a', 'b', 2.0, inf), ('b', 'a', 2.0, inf)]
    """
    _check_header(data)
    if not isinstance(data.get("geographic", False), bool):
        raise InputError(f'"geographic" must be true or false, not {data["geographic"]!r}.')
    nodes, links, arcs, requests = (_list(data, key) for key in ("nodes", "links", "arcs", "requests"))
    check_size(len(nodes), 2 * len(links) + len(arcs), len(requests))
    labels, places = _nodes(nodes)
    rows = list(_arcs(arcs, "arcs", labels, declared=bool(nodes)))
    for tail, head, *values in _arcs(links, "links", labels, declared=bool(nodes)):
        rows += [(tail, head, *values), (head, tail, *values)]
    positions = places if any(not math.isnan(x) for x, _ in places) else None
    network = Network.from_arcs(rows, labels.values(), positions, data.get("geographic", False))
    return Problem(network, _requests(requests), _text(data, "title"), _text(data, "description"))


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
    if not isinstance(data, Mapping) or data.get("format") != FORMAT:
        raise InputError(f'This is not a pottsroute problem: it lacks "format": "{FORMAT}".')
    version = data.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f'"version" must be a whole number such as {VERSION}, not {version!r}.')
    if version > VERSION:
        raise InputError(
            f"This problem is in version {version} of the format, and this release reads up to version "
            f"{VERSION}. Update pottsroute to open it."
        )
    _entry(data, "The problem", (), _PROBLEM_KEYS)


def _entry(entry: Any, place: str, needed: tuple[str, ...], optional: tuple[str, ...] = ()) -> None:
    """A misspelt key is refused, since skipping it would quietly change the problem."""
    if not isinstance(entry, Mapping):
        raise InputError(f"{place} must be an object with {' and '.join(map(repr, needed))}.")
    for key in entry:
        if key not in needed and key not in optional:
            offer = suggestion(str(key), needed + optional) or f" It may have {', '.join(needed + optional)}."
            raise InputError(f"{place} has the unknown key {key!r}.{offer}")
    for key in needed:
        if key not in entry:
            raise InputError(f"{place} has no {key!r}.")


def _list(data: Mapping[str, Any], key: str) -> list[Any]:
    value = data.get(key, [])
    if not isinstance(value, list):
        raise InputError(f'"{key}" must be a list.')
    return value


def _text(data: Mapping[str, Any], key: str) -> str:
    value = data.get(key)
    if value is not None and not isinstance(value, str):
        raise InputError(f'"{key}" must be text.')
    return value or ""


def _label(value: Any, place: str) -> Label:
    if type(value) not in (int, str):
        raise InputError(f"{place} names the node {value!r:.60}. A name is text or a whole number.")
    return value


def _number(value: Any, what: str, place: str) -> float:
    if type(value) not in (int, float) or not abs(value) < 1e308:
        raise InputError(f"{place} has the {what} {value!r:.60}, which is not a number.")
    return float(value)


def _nodes(nodes: list[Any]) -> tuple[dict[str, Label], list[tuple[float, float]]]:
    labels: dict[str, Label] = {}
    places = []
    for number, node in enumerate(nodes, 1):
        place = f'Entry {number} of "nodes"'
        if not isinstance(node, Mapping):
            node = {"name": node}
        _entry(node, place, ("name",), ("x", "y"))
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
    entries: list[Any], key: str, labels: dict[str, Label], declared: bool
) -> Iterator[tuple[Any, ...]]:
    for number, entry in enumerate(entries, 1):
        place = f'Entry {number} of "{key}"'
        _entry(entry, place, ("from", "to", "cost"), ("capacity",))
        ends = []
        for label in (_label(entry["from"], place), _label(entry["to"], place)):
            if declared and str(label) not in labels:
                offer = suggestion(str(label), labels)
                raise InputError(f'{place} names {label!r}, which is not under "nodes".{offer}')
            ends.append(labels.setdefault(str(label), label))
        capacity = entry.get("capacity")
        capacity = math.inf if capacity in (None, math.inf) else _number(capacity, "capacity", place)
        yield (*ends, _number(entry["cost"], "cost", place), capacity)


def _requests(entries: list[Any]) -> Iterator[Request]:
    for number, entry in enumerate(entries, 1):
        place = f'Entry {number} of "requests"'
        _entry(entry, place, ("sender", "receivers"))
        receivers = entry["receivers"] if isinstance(entry["receivers"], list) else [entry["receivers"]]
        yield Request(_label(entry["sender"], place), [_label(receiver, place) for receiver in receivers])
