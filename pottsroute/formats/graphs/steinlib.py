"""SteinLib's STP format, and the PACE challenge's .gr files, which are STP without its first line."""

import re
from collections.abc import Iterator

from pottsroute.model import InputError
from pottsroute.model.importing.raw import Demand, RawNetwork, RawNode, point_of
from pottsroute.model.importing.words import shown
from pottsroute.model.limits import check_size
from pottsroute.model.words import counted, some

# A line's place, its keyword in lower case, and the fields after that.
Line = tuple[str, str, list[str]]

_SIGNATURE = re.compile(
    r"^[ \t]*(33d32945[ \t]+stp\b|section[ \t]+(graph|comments?)[ \t]*$)", re.IGNORECASE | re.MULTILINE
)


def recognises(start: str) -> bool:
    return bool(_SIGNATURE.search(start))


def parse(text: str) -> RawNetwork:
    raw = RawNetwork("a Steiner tree problem (SteinLib or PACE)", cost_column="cost", guess_columns=False)
    sections = _sections(text)
    if "graph" not in sections:
        raise InputError("The file has no SECTION Graph.")
    _read_graph(raw, sections.pop("graph"))
    _read_terminals(raw, sections.pop("terminals", []))
    for *_, fields in sections.pop("coordinates", []):
        if len(fields) >= 3 and fields[0] in raw.nodes:
            raw.nodes[fields[0]].point = point_of(fields[1], fields[2])
    comment = sections.pop("comment", []) + sections.pop("comments", [])
    said = {keyword: " ".join(fields).strip('"') for _, keyword, fields in comment}
    raw.title = said.get("name", "")
    creator = f"Created by {said['creator']}" if said.get("creator") else ""
    raw.description = " ".join(f"{part.rstrip('.')}." for part in (said.get("remark"), creator) if part)
    if sections:
        raw.notes.append(f"These sections are not modelled: {some(map(shown, sections))}.")
    return raw


def declared_count(fields: list[str], place: str) -> int:
    if not fields or not re.fullmatch("[0-9]{1,30}", fields[0]):
        raise InputError(f"{place} must give a count as a whole number.")
    return int(fields[0])


def add_numbered_nodes(raw: RawNetwork, count: int) -> None:
    check_size(nodes=count)
    raw.nodes = {str(number): RawNode() for number in range(1, count + 1)}


def node_number(raw: RawNetwork, field: str, place: str) -> str:
    id = field.lstrip("0")
    if id not in raw.nodes:
        raise InputError(f"{place} names the node {shown(field)}, but the nodes are 1 to {len(raw.nodes):,}.")
    return id


def _sections(text: str) -> dict[str, list[Line]]:
    sections: dict[str, list[Line]] = {}
    current = None
    for place, keyword, fields in _lines(text):
        if keyword == "section":
            current = " ".join(fields).lower()
            sections.setdefault(current, [])
        elif keyword in ("end", "eof"):
            current = None
        elif current is not None:
            sections[current].append((place, keyword, fields))
        elif keyword in ("e", "a", "t"):
            raise InputError(f"{place} stands outside any section. Move it above the END of its section.")
    if current is not None:
        raise InputError(f"The section {shown(current)} has no END. The file may have been cut short.")
    return sections


def _lines(text: str) -> Iterator[Line]:
    for number, line in enumerate(text.split("\n"), 1):
        fields = (line if '"' in line else line.partition("#")[0]).split()
        if fields and not fields[0].startswith("#"):
            if len(fields) > 1 and fields[0].lower() in ("nodes", "edges", "arcs"):
                count = declared_count(fields[1:], f"Line {number}")
                check_size(**{"nodes" if fields[0].lower() == "nodes" else "arcs": count})
            yield f"Line {number}", fields[0].lower(), fields[1:]


def _read_graph(raw: RawNetwork, lines: list[Line]) -> None:
    counts = [declared_count(fields, place) for place, keyword, fields in lines if keyword == "nodes"]
    if not counts:
        raise InputError("SECTION Graph has no line such as 'Nodes 50'.")
    add_numbered_nodes(raw, counts[0])
    declared = listed = reversed_arcs = longer = 0
    skipped = []
    for place, keyword, fields in lines:
        if keyword in ("edges", "arcs"):
            declared += declared_count(fields, place)
        elif keyword in ("e", "a"):
            if len(fields) < 2:
                raise InputError(f"{place} must give two nodes and a cost.")
            tail, head = (node_number(raw, field, place) for field in fields[:2])
            raw.add_edge(tail, head, {"cost": fields[2] if len(fields) > 2 else None}, keyword == "a", place)
            listed += 1
            if keyword == "a" and len(fields) > 3:
                raw.add_edge(head, tail, {"cost": fields[3]}, True, place)
                reversed_arcs += 1
            longer += len(fields) > (4 if keyword == "a" else 3)
        elif keyword != "nodes":
            skipped.append(f"{place.lower()} ({shown(' '.join([keyword, *fields]))})")
    if declared and declared != listed:
        raw.notes.append(f"The file announces {counted(declared, 'edge')} but lists {listed:,}.")
    if reversed_arcs:
        raw.notes.append(
            f"The fourth number on {counted(reversed_arcs, 'arc line')} is the reverse arc's cost."
        )
    if longer:
        raw.notes.append(f"Numbers after the cost were ignored on {counted(longer, 'line')}.")
    if skipped:
        raw.notes.append(f"Skipped, as no part of the format: {some(skipped)}.")


def _read_terminals(raw: RawNetwork, lines: list[Line]) -> None:
    found: dict[str, list[str]] = {"root": [], "t": [], "tp": []}
    declared = 0
    for place, keyword, fields in lines:
        kind = "root" if keyword == "rootp" else keyword
        if kind == "terminals":
            declared = declared_count(fields, place)
        elif kind in found:
            found[kind].append(node_number(raw, fields[0] if fields else "", place))
        else:
            raise InputError(f"{place} starts with {shown(keyword)}, where T or Root is expected.")
    terminals = list(dict.fromkeys(found["root"] + found["t"] + found["tp"]))
    if found["tp"]:
        raw.notes.append("Prizes are not modelled: every node with a prize must be reached.")
    if declared and declared not in (len(terminals), len(found["t"]) + len(found["tp"])):
        raw.notes.append(f"The file announces {counted(declared, 'terminal')} but lists {len(terminals):,}.")
    if len(terminals) < 2:
        raw.notes.append("The file has fewer than two terminals, so it gives no request.")
        return
    raw.requests.append(Demand(terminals[0], tuple(terminals[1:])))
    raw.notes.append(
        f"The {len(terminals):,} terminals became one request, sent from "
        f"{'the root' if found['root'] else 'the first'} ({terminals[0]})."
    )
