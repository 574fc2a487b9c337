"""Requests from a file of their own: a table, a traffic matrix, or the demands of a known format."""

import re
from pathlib import PurePath

from pottsroute.formats.recognise import parse_requests
from pottsroute.formats.request_text import NodeFinder
from pottsroute.formats.tables import requests as requests_table
from pottsroute.formats.tables.table import Table
from pottsroute.model import InputError, Problem
from pottsroute.model.importing.demands import chosen_demands
from pottsroute.model.importing.options import ReadOptions
from pottsroute.model.importing.raw import Demand, RawNetwork
from pottsroute.model.importing.words import caution, ordered, words_of
from pottsroute.model.words import counted, some

_FILE_NAME = re.compile(r"demands?|requests?|traffic|trips|tm|od|calls|flows")


def looks_like_requests(data: bytes, name: str) -> bool:
    """Whether a file holds requests and no network, to tell the two files of a pair apart."""
    try:
        content = parse_requests(data, None)
    except InputError:
        return False
    if not isinstance(content, Table):
        return isinstance(content, RawNetwork) and bool(content.demands) and not content.edges
    if content.has_siblings:
        return False
    cells = [cell for row in content.rows[:3] for cell in row.cells[:20]]
    words = {word for cell in cells for word in words_of(str(cell))}
    if words & {"receivers", "targets"}:
        return True
    named = any(map(_FILE_NAME.fullmatch, words_of(PurePath(name).name)))
    said = named or bool(words & {"volume", "demand", "trips", "traffic"})
    return said and words.isdisjoint(("cost", "weight", "length", "distance", "km", "capacity"))


def with_requests(problem: Problem, content: Table | RawNetwork, options: ReadOptions) -> Problem:
    """The problem with the requests of ``content`` in place of its own."""
    finder, volumes = NodeFinder(problem.network, ",;|"), bool(options.volumes)
    if isinstance(content, Table):
        demands, sized = requests_table.parse(content, finder, volumes, options.decimal)
        origin = "a table"
    else:
        demands, sized = _renamed(content, finder), True
        origin, volumes = content.format, volumes or content.has_volumes
    notes = list(content.notes)
    if sized:
        demands = chosen_demands(demands, options.demands, volumes, notes)
    requests = [finder.request(*demand) for demand in demands]
    replaced = f", in place of the {len(problem.requests):,} before" if problem.requests else ""
    summary = f"Read {counted(len(requests), 'request')} from {origin}{replaced}."
    report = ordered((*problem.notes, summary, *notes))
    return Problem(problem.network, requests, problem.title, problem.description, report)


def _renamed(raw: RawNetwork, finder: NodeFinder) -> list[Demand]:
    """The demands between the network's names, which the file gives by name or by position."""
    demands = raw.requests + raw.demands
    if not demands:
        raise InputError(f"This file was read as {raw.format}, and holds no demands.")
    ids = dict.fromkeys(id for demand in demands for id in (demand.sender, *demand.receivers))
    names = {id: raw.name(id) if id in raw.nodes else id for id in ids}
    order = finder.in_order
    if raw.by_position and not all(map(finder.has, names.values())):
        if not raw.nodes:
            names |= {str(position): name for position, name in enumerate(order)}
            if beyond := [id for id in ids if not id.isdecimal() or int(id) >= len(order)]:
                raise InputError(
                    f"The demands name the nodes {some(beyond)}, but the network's are numbered 0 to "
                    f"{len(order) - 1:,}. They may belong to another network."
                )
        elif len(raw.nodes) == len(order):
            names = dict(zip(raw.nodes, order, strict=True))
            raw.notes.append(
                caution(f"The demands' nodes have other names, and were taken as {some(order)}.")
            )
    return [
        Demand(names[sender], tuple(map(names.__getitem__, to)), volume) for sender, to, volume in demands
    ]
