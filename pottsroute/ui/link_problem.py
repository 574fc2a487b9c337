"""The keys of a link that give its problem."""

import json
import math
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from pottsroute import samples
from pottsroute.formats import load_backbone, problem_from_dict, problem_to_dict
from pottsroute.model import InputError, Network, Problem, Request
from pottsroute.model.arrays import Floats
from pottsroute.model.errors import whole_number
from pottsroute.ui import packing
from pottsroute.ui.cache import remembered
from pottsroute.ui.setup import RECIPE_LIMITS, Recipe, Setup

__all__ = ["PROBLEM_KEYS", "read_problem", "value_of", "write_problem"]

_SOURCES = ("sample", "random", "problem", "backbone", "packed")
PROBLEM_KEYS = (*_SOURCES, "requests", "places")

# What "problem" and "packed" may unpack to in an address, and "packed" behind a short link.
_PROBLEM_BYTES, _PACKED_BYTES, _STORED_BYTES = 200_000, 1_000_000, 100_000_000
# The other keys of a link seldom need more.
_SPARE_LENGTH = 200


def write_problem(setup: Setup, room: int) -> dict[str, Any] | None:
    """The keys, with the version that they need as "v". None if they are longer than ``room``."""
    problem, recipe = setup.problem, setup.recipe
    ways: list[Callable[[], dict[str, Any] | None]] = []
    if name := setup.sample:
        ways.append(lambda: {"v": 1, "sample": name} | _changes(problem, samples.load(name)))
    elif recipe and recipe.fits and setup.generated:
        numbers = (*list(vars(recipe).values())[:5], *recipe.cost_range, *recipe.capacity_range)
        ways.append(
            lambda: {"v": 1, "random": ",".join(map(str, numbers))} | _changes(problem, recipe.problem())
        )
    ways += [lambda: _as_backbone(problem), lambda: _as_document(problem)]
    # An arc or a request takes less than 100 bytes unpacked, and more than one character packed.
    if problem.network.arc_count + len(problem.requests) <= room:
        ways.append(lambda: _as_packed(problem))
    for way in ways:
        if (keys := way()) and sum(len(str(text)) for text in keys.values()) <= room - _SPARE_LENGTH:
            return keys
    return None


def read_problem(query: Mapping[str, str], stored: bool) -> Setup:
    """``stored`` says that the query was kept behind a short link, so that it may be large."""
    given = [key for key in _SOURCES if key in query]
    if len(given) > 1 and given != ["backbone", "packed"]:
        raise InputError(f"It has both {given[0]} and {given[1]}. Keep one.")
    base = _backbone(query["backbone"]) if "backbone" in query else None
    if "sample" in query:
        setup = Setup(samples.load(query["sample"]))
    elif "random" in query:
        setup = _read_recipe(query["random"])
    elif "problem" in query:
        setup = Setup(problem_from_dict(packing.decompressed(query["problem"], _PROBLEM_BYTES)))
    elif "packed" in query:
        setup = Setup(packing.unpack(query["packed"], _STORED_BYTES if stored else _PACKED_BYTES, base))
    else:
        setup = Setup(base) if base else Setup()
    if "requests" in query:
        setup = setup.with_requests(_read_requests(query["requests"], setup.problem.network))
    if "places" in query:
        setup = replace(setup, problem=_placed(setup.problem, query["places"]))
    return setup


def value_of(text: str) -> Any:
    """A finite number or a truth value where the text is one. Otherwise the text, for a check to name."""
    if text in ("true", "false"):
        return text == "true"
    if re.fullmatch(r"-?[0-9]{1,30}", text):
        return int(text)
    try:
        return float(text) if math.isfinite(float(text)) else text[:60]
    except ValueError:
        return text[:60]


def _changes(problem: Problem, source: Problem) -> dict[str, Any]:
    return _requests(problem, source) | _places(problem.network, source.network)


def _places(network: Network, source: Network) -> dict[str, Any]:
    """The nodes that have been moved, to a ten-thousandth of the picture."""
    places, before = _positions(network), _positions(source)
    moved = np.flatnonzero((places != before).any(axis=1) & ~np.isnan(places).any(axis=1))
    if not len(moved):
        return {}
    span = np.nanmax(np.nanmax(places, axis=0) - np.nanmin(places, axis=0)) or 1
    rounded = places.round(4 - round(math.log10(span))).tolist()
    return {"v": 2, "places": ",".join(f"{node}_{rounded[node][0]}_{rounded[node][1]}" for node in moved)}


def _placed(problem: Problem, text: str) -> Problem:
    network = problem.network
    places = _positions(network)
    for item in text.split(","):
        node, *place = map(value_of, item.split("_"))
        if len(place) != 2 or any(type(number) not in (int, float) for number in place):
            raise InputError(f"The place {item!r:.40} must be a node's number, x and y, such as 3_0.5_1.2.")
        places[whole_number(node, "A node in its places", 0, network.node_count - 1)] = place
    arcs = (network.tails, network.heads, network.costs, network.capacities)
    moved = Network(network.labels, *arcs, places, network.geographic)
    return Problem(moved, problem.requests, problem.title, problem.description, problem.notes)


def _positions(network: Network) -> Floats:
    return np.full((network.node_count, 2), np.nan) if network.positions is None else network.positions.copy()


def _requests(problem: Problem, source: Problem) -> dict[str, Any]:
    if source.requests == problem.requests:
        return {}
    listed = (
        "-".join(map(str, (sender, *receivers))) + ("" if volume == 1 else f"x{volume!r}".removesuffix(".0"))
        for (sender, receivers), volume in zip(problem.terminals, problem.volumes.tolist(), strict=True)
    )
    return {"v": 2 if problem.has_volumes else 1, "requests": ",".join(listed) or "none"}


@remembered
def _as_backbone(problem: Problem) -> dict[str, Any] | None:
    """The library's network that the title begins with, and what differs from it."""
    name = re.split(r"[\s,:]", problem.title)[0]
    for key in (f"sndlib/{name}", f"topozoo/{name}"):
        with suppress(InputError):
            base = _backbone(key)
            if base.network.names == problem.network.names:
                same = (base, base.title, base.description) == (problem, problem.title, problem.description)
                return {"v": 2, "backbone": key} | ({} if same else {"packed": packing.pack(problem, base)})
    return None


@remembered
def _as_document(problem: Problem) -> dict[str, Any] | None:
    # Every entry takes more than 25 bytes, so a large problem need not be written out to be refused.
    if 25 * (problem.network.arc_count + len(problem.requests)) > _PROBLEM_BYTES:
        return None
    document = problem_to_dict(problem)
    if document["version"] > 1 or len(json.dumps(document, separators=(",", ":"))) > _PROBLEM_BYTES:
        return None
    return {"v": 1, "problem": packing.compressed(document)}


@remembered
def _as_packed(problem: Problem) -> dict[str, Any]:
    return {"v": 2, "packed": packing.pack(problem)}


@lru_cache(maxsize=16)
def _backbone(key: str) -> Problem:
    return load_backbone(key, volumes=True)


def _read_recipe(listed: str) -> Setup:
    numbers = [value_of(text) for text in listed.split(",")]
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
        path, marked, volume = item.partition("x")
        if not re.fullmatch(r"[0-9]{1,9}(-[0-9]{1,9})+", path):
            raise InputError(f"The request {item!r:.40} must be node numbers joined by '-', such as 0-3.")
        last = network.node_count - 1
        nodes = (whole_number(int(node), "A node in its requests", 0, last) for node in path.split("-"))
        sender, *receivers = (network.labels[node] for node in nodes)
        yield Request(sender, receivers, value_of(volume) if marked else 1)
