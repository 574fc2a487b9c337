"""A setup as the query of a link, and back. docs/app.md describes the format."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

from pottsroute.model import InputError
from pottsroute.model.errors import whole_number
from pottsroute.solve import find_method, interventions
from pottsroute.ui import short_links
from pottsroute.ui.link_problem import PROBLEM_KEYS, read_problem, value_of, write_problem
from pottsroute.ui.setup import MAX_SECONDS, MAX_SEED, MIN_SECONDS, Setup

__all__ = ["BOOKMARK_KEYS", "KEYS", "PARAMETER_PREFIX", "bookmark", "decode", "encode", "is_link", "shorten"]

VERSION = 2
KEYS = ("v", *PROBLEM_KEYS, "short", "method", "seed", "time", "decompose", "do")
# Where the player stands. They need no version, since a release that ignores them opens the same run.
BOOKMARK_KEYS = ("view", "focus", "frame", "neuron")
PARAMETER_PREFIX = "p."
# Common servers and proxies refuse a longer address.
MAX_LENGTH = 7500


def is_link(query: Mapping[str, str]) -> bool:
    return any(key in KEYS or key.startswith(PARAMETER_PREFIX) for key in query)


def encode(setup: Setup) -> str | None:
    """The query, without its "?", in the lowest version that holds it. None if it is too large for a link."""
    return _query(setup, MAX_LENGTH)


def shorten(setup: Setup) -> str:
    """Keep the setup on this server, and return the query that names it."""
    query = _query(setup, short_links.MAX_LENGTH)
    if query is None:
        raise InputError("This problem is too large even for a short link. Share its file.")
    return f"v=2&short={short_links.save(query)}"


def decode(query: Mapping[str, str]) -> Setup:
    """The setup that a link's query describes. Keys that are not the link's are ignored."""
    if "v" not in query:
        raise InputError("It has no version. Add v=1 to it.")
    version = whole_number(value_of(query["v"]), "Its version", 1)
    if version > VERSION:
        raise InputError(
            f"It is in version {version}, and this release reads up to version {VERSION}. Update pottsroute."
        )
    if any(len(text) > MAX_LENGTH for text in query.values()):
        raise InputError(f"It is longer than {MAX_LENGTH:,} characters.")
    if stored := "short" in query:
        beside = {key: text for key, text in query.items() if key not in PROBLEM_KEYS}
        query = dict(parse_qsl(short_links.load(query["short"]))) | beside
    setup = read_problem(query, stored)
    method = find_method(query.get("method", setup.method))
    given = {
        key.removeprefix(PARAMETER_PREFIX): value_of(text)
        for key, text in query.items()
        if key.startswith(PARAMETER_PREFIX)
    }
    decompose = value_of(query.get("decompose", "false"))
    if not isinstance(decompose, bool):
        raise InputError(f"decompose must be true or false, not {decompose!r}.")
    return replace(
        setup,
        method=method.name,
        tuned={method.name: method.checked_parameters(given)},
        seed=whole_number(value_of(query.get("seed", "0")), "The seed", 0, MAX_SEED),
        time_limit=_read_time(query["time"]) if "time" in query else None,
        decompose=decompose,
        interventions=interventions.from_text(query.get("do", ""), setup.problem),
    )


def bookmark(query: Mapping[str, Any]) -> dict[str, Any]:
    """The keys that say where the player stands, without any that make no sense.

    >>> bookmark({"view": "loads", "frame": "12", "focus": "-1", "seed": "3"})
    {'view': 'loads', 'frame': 12}
    """
    values = {key: value_of(str(query[key])) for key in BOOKMARK_KEYS if key in query}
    return {
        key: value
        for key, value in values.items()
        if (
            value in ("neurons", "loads", "messages")
            if key == "view"
            else type(value) is int and 0 <= value < 2**31
        )
    }


def _query(setup: Setup, room: int) -> str | None:
    source = write_problem(setup, room)
    if source is None:
        return None
    query: dict[str, Any] = {**source, "method": setup.method, "seed": setup.seed}
    for name, value in setup.parameters.changed().items():
        query[PARAMETER_PREFIX + name] = value if isinstance(value, str) else json.dumps(value)
    if setup.time_limit is not None:
        query["time"] = setup.time_limit
    if setup.decompose:
        query["decompose"] = "true"
    if setup.interventions:
        query.update(v=2, do=interventions.to_text(setup.interventions, setup.problem.network))
    text = urlencode(query, safe=",/")
    return text if len(text) <= room else None


def _read_time(text: str) -> float:
    seconds = value_of(text)
    if type(seconds) not in (int, float) or not MIN_SECONDS <= seconds <= MAX_SECONDS:
        raise InputError(f"time must be from {MIN_SECONDS:g} to {MAX_SECONDS:g} seconds, not {text!r:.40}.")
    return float(seconds)
