"""A setup as the query of a link, and back. docs/app.md describes the format."""

import base64
import json
import math
import re
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from pottsroute import samples
from pottsroute.formats import problem_from_dict, problem_to_dict
from pottsroute.model import InputError, Network, Problem, Request
from pottsroute.model.errors import whole_number
from pottsroute.solve import find_method
from pottsroute.ui.setup import MAX_SECONDS, MAX_SEED, MIN_SECONDS, RECIPE_LIMITS, Recipe, Setup

__all__ = ["KEYS", "PARAMETER_PREFIX", "decode", "encode", "is_link"]

VERSION = 1
KEYS = ("v", "sample", "random", "problem", "requests", "method", "seed", "time", "decompose")
PARAMETER_PREFIX = "p."
# Common servers and proxies refuse a longer address.
MAX_LENGTH = 7500
MAX_UNPACKED_BYTES = 200_000


def is_link(query: Mapping[str, str]) -> bool:
    return any(key in KEYS or key.startswith(PARAMETER_PREFIX) for key in query)


def encode(setup: Setup) -> str | None:
    """The query, without its "?". None if the problem is too large for a link."""
    source = _source(setup)
    if source is None:
        return None
    query: dict[str, Any] = {"v": VERSION, **source, "method": setup.method, "seed": setup.seed}
    for name, value in setup.parameters.changed().items():
        query[PARAMETER_PREFIX + name] = value if isinstance(value, str) else json.dumps(value)
    if setup.time_limit is not None:
        query["time"] = setup.time_limit
    if setup.decompose:
        query["decompose"] = "true"
    text = urlencode(query, safe=",")
    return text if len(text) <= MAX_LENGTH else None


def decode(query: Mapping[str, str]) -> Setup:
    """The setup that a link's query describes. Keys that are not the link's are ignored."""
    if "v" not in query:
        raise InputError(f"It has no version. Add v={VERSION} to it.")
    version = whole_number(_value(query["v"]), "Its version", 1)
    if version > VERSION:
        raise InputError(
            f"It is in version {version}, and this release reads up to version {VERSION}. Update pottsroute."
        )
    if any(len(text) > MAX_LENGTH for text in query.values()):
        raise InputError(f"It is longer than {MAX_LENGTH:,} characters.")
    setup = _read_source(query)
    if "requests" in query:
        setup = setup.with_requests(_read_requests(query["requests"], setup.problem.network))
    method = find_method(query.get("method", setup.method))
    given = {
        key.removeprefix(PARAMETER_PREFIX): _value(text)
        for key, text in query.items()
        if key.startswith(PARAMETER_PREFIX)
    }
    decompose = _value(query.get("decompose", "false"))
    if not isinstance(decompose, bool):
        raise InputError(f"decompose must be true or false, not {decompose!r}.")
    return replace(
        setup,
        method=method.name,
        tuned={method.name: method.checked_parameters(given)},
        seed=whole_number(_value(query.get("seed", "0")), "The seed", 0, MAX_SEED),
        time_limit=_read_time(query["time"]) if "time" in query else None,
        decompose=decompose,
    )


def _source(setup: Setup) -> dict[str, str] | None:
    problem, recipe = setup.problem, setup.recipe
    if name := setup.sample:
        source, own = {"sample": name}, samples.load(name)
    elif recipe and recipe.fits and setup.generated:
        numbers = (*list(vars(recipe).values())[:5], *recipe.cost_range, *recipe.capacity_range)
        source, own = {"random": ",".join(map(str, numbers))}, recipe.problem()
    else:
        packed = _packed(problem)
        return None if packed is None else {"problem": packed}
    if own.requests != problem.requests:
        listed = ("-".join(map(str, (sender, *receivers))) for sender, receivers in problem.terminals)
        source["requests"] = ",".join(listed) or "none"
    return source


def _read_source(query: Mapping[str, str]) -> Setup:
    given = [key for key in ("sample", "random", "problem") if key in query]
    if len(given) > 1:
        raise InputError(f"It has both {given[0]} and {given[1]}. Keep one.")
    if "sample" in query:
        return Setup(samples.load(query["sample"]))
    if "problem" in query:
        return Setup(_unpacked(query["problem"]))
    if "random" not in query:
        return Setup()
    numbers = [_value(text) for text in query["random"].split(",")]
    if len(numbers) not in (5, 9) or any(type(number) not in (int, float) for number in numbers):
        raise InputError(
            "random must be five numbers (nodes, links, requests, receivers, seed), "
            "or those and the lowest and highest cost and capacity."
        )
    recipe = Recipe(*numbers[:5])
    if len(numbers) == 9:
        recipe = replace(recipe, cost_range=tuple(numbers[5:7]), capacity_range=tuple(numbers[7:]))
    if not recipe.fits:
        raise InputError(f"Its network is beyond what the app generates: {RECIPE_LIMITS}.")
    return Setup(recipe.problem(), recipe=recipe)


def _read_requests(text: str, network: Network) -> Iterable[Request]:
    for item in [] if text == "none" else text.split(","):
        if not re.fullmatch(r"[0-9]{1,9}(-[0-9]{1,9})+", item):
            raise InputError(f"The request {item!r:.40} must be node numbers joined by '-', such as 0-3.")
        last = network.node_count - 1
        nodes = (whole_number(int(node), "A node in its requests", 0, last) for node in item.split("-"))
        sender, *receivers = (network.labels[node] for node in nodes)
        yield Request(sender, receivers)


def _read_time(text: str) -> float:
    seconds = _value(text)
    if type(seconds) not in (int, float) or not MIN_SECONDS <= seconds <= MAX_SECONDS:
        raise InputError(f"time must be from {MIN_SECONDS:g} to {MAX_SECONDS:g} seconds, not {text!r:.40}.")
    return float(seconds)


def _value(text: str) -> Any:
    """A finite number or a truth value where the text is one. Otherwise the text, for a check to name."""
    if text in ("true", "false"):
        return text == "true"
    if re.fullmatch(r"-?[0-9]{1,30}", text):
        return int(text)
    try:
        return float(text) if math.isfinite(float(text)) else text[:60]
    except ValueError:
        return text[:60]


def _packed(problem: Problem) -> str | None:
    # Every arc takes more than thirty bytes, so a large network need not be written out to be refused.
    if 30 * problem.network.arc_count > MAX_UNPACKED_BYTES:
        return None
    text = json.dumps(problem_to_dict(problem), separators=(",", ":")).encode()
    if len(text) > MAX_UNPACKED_BYTES:
        return None
    return base64.urlsafe_b64encode(zlib.compress(text, 9)).decode().rstrip("=")


def _unpacked(text: str) -> Problem:
    damaged = InputError("Its problem is damaged, perhaps cut short when it was copied.")
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.urlsafe_b64decode(text + "=="), MAX_UNPACKED_BYTES + 1)
        data = json.loads(content) if unpacker.eof else None
    except (ValueError, zlib.error, RecursionError):
        raise damaged from None
    if len(content) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"Its problem unpacks to more than {MAX_UNPACKED_BYTES:,} bytes. Share it as a file."
        )
    if data is None:
        raise damaged
    return problem_from_dict(data)
