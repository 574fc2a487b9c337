"""The TNTP files of transportation research: a road network, and the trips between its zones."""

import re
from collections import defaultdict

from pottsroute.formats.graphs.steinlib import add_numbered_nodes, declared_count, node_number
from pottsroute.formats.request_text import ARRIVAL
from pottsroute.model import InputError
from pottsroute.model.importing.numbers import number
from pottsroute.model.importing.raw import RawNetwork, RawNode
from pottsroute.model.importing.words import caution, shown
from pottsroute.model.words import counted

_SIGNATURE = re.compile(
    r"^\s*<(NUMBER OF (ZONES|NODES|LINKS)|END OF METADATA)>", re.MULTILINE | re.IGNORECASE
)
_METADATA = re.compile(r"<([^<>]*)>(.*)")
# The format fixes the order of the columns. Their headings are only a comment, and vary.
_VALUES = ("capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type")


def recognises(start: str) -> bool:
    return bool(_SIGNATURE.search(start))


def parse(text: str) -> RawNetwork:
    raw = RawNetwork("TNTP", capacity_column="capacity", guess_columns=False)
    counts: dict[str, int] = {}
    origin = ""
    for count, whole in enumerate(text.split("\n"), 1):
        place, line = f"Line {count}", whole.partition("~")[0].strip()
        fields = line.replace(";", " ").split()
        if said := _METADATA.match(line):
            if (key := said[1].upper()) in ("NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE"):
                counts[key] = declared_count(said[2].split(), place)
            if key == "NUMBER OF NODES":
                add_numbered_nodes(raw, counts[key])
        elif len(fields) == 2 and fields[0].lower() == "origin":
            origin = fields[1]
        elif origin:
            for entry in filter(str.strip, line.split(";")):
                destination, _, trips = entry.partition(":")
                raw.add_demand(origin, [destination], trips.strip(), place)
        elif len(fields) >= 5:
            tail, head = (node_number(raw, field, place) if raw.nodes else field for field in fields[:2])
            raw.add_edge(tail, head, dict(zip(_VALUES, fields[2:], strict=False)), True, place)
        elif fields:
            raise InputError(
                f"{place} is {shown(line)}, where TNTP has two nodes, a capacity, a length and a time."
            )
    if counts.get("NUMBER OF LINKS", len(raw.edges)) != len(raw.edges):
        announced = counted(counts["NUMBER OF LINKS"], "link")
        raw.notes.append(caution(f"The file announces {announced} but lists {len(raw.edges):,}."))
    timed = any(number(edge.values["free_flow_time"]) for edge in raw.edges)
    raw.cost_column = "free_flow_time" if timed else "length"
    if raw.edges:
        raw.notes.append("Travel times do not grow with the traffic, and a capacity is a hard limit.")
    _split_zones(raw, counts.get("FIRST THRU NODE", 1))
    return raw


def _split_zones(raw: RawNetwork, first_thru_node: int) -> None:
    """Traffic may not pass through a zone, so the arcs into it end at a node of their own.

    A zone with a single neighbour stays whole, since no route can pass through it.
    """
    neighbours = defaultdict(set)
    for edge in raw.edges:
        neighbours[edge.source].add(edge.target)
        neighbours[edge.target].add(edge.source)
    zones = [id for id in raw.nodes if int(id) < first_thru_node and len(neighbours[id]) > 1]
    arrivals = {zone: zone + ARRIVAL for zone in zones}
    raw.nodes |= {id: RawNode() for id in arrivals.values()}
    for edge in raw.edges:
        edge.target = arrivals.get(edge.target, edge.target)
    if zones:
        raw.notes.append(
            f"Traffic may not pass through the zones below node {first_thru_node:,}, so "
            f"{counted(len(zones), 'zone')} became two nodes each: trips leave from {shown(zones[0])} and "
            f"arrive at {shown(arrivals[zones[0]])}."
        )
