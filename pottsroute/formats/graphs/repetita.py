"""REPETITA's traffic engineering instances: a .graph file and a .demands file."""

import re

from pottsroute.model import InputError
from pottsroute.model.importing.raw import RawNetwork, RawNode, on_globe, point_of
from pottsroute.model.importing.words import caution, shown

_SIGNATURE = re.compile(r"^[ \t]*(NODES|DEMANDS)[ \t]+\d+\s*\n[ \t]*label[ \t]", re.MULTILINE | re.IGNORECASE)
_HEADINGS = {
    "NODES": ["label", "x", "y"],
    "EDGES": ["label", "src", "dest", "weight", "bw", "delay"],
    "DEMANDS": ["label", "src", "dest", "bw"],
}

Entry = tuple[str, dict[str, str]]


def recognises(start: str) -> bool:
    return bool(_SIGNATURE.search(start))


def parse(text: str, volumes: bool) -> RawNetwork:
    """Edges and demands give nodes by their places in the list of nodes, counted from 0."""
    raw = RawNetwork("REPETITA", by_position=True)
    sections = _sections(text, raw.notes)
    for number, (place, entry) in enumerate(sections["NODES"]):
        point = point_of(entry.get("x"), entry.get("y"))
        # The origin stands for a node whose place is unknown.
        raw.add_node(number, RawNode(entry["label"], None if point == (0, 0) else point), place)
    for place, entry in sections["EDGES"]:
        source, target = entry.pop("src"), entry.pop("dest")
        raw.check_known(source, place)
        raw.check_known(target, place)
        del entry["label"]
        raw.add_edge(source, target, entry, True, place)
    for place, entry in sections["DEMANDS"]:
        raw.add_demand(entry["src"], [entry["dest"]], entry.get("bw"), place)
    if not volumes and raw.edges:
        # Programs written against release 1 know these files as plain edge lists.
        ids = [edge.source for edge in raw.edges] + [edge.target for edge in raw.edges] + list(raw.nodes)
        raw.nodes = {id: RawNode() for id in ids}
        raw.notes.append(
            "Nodes are named by their numbers. volumes=True (--volumes) reads their labels and coordinates, "
            "and keeps the capacities in the unit of the demands."
        )
    elif all(on_globe(node.point) for node in raw.nodes.values() if node.point):
        raw.make_geographic()
    return raw


def _sections(text: str, notes: list[str]) -> dict[str, list[Entry]]:
    sections: dict[str, list[Entry]] = {name: [] for name in _HEADINGS}
    announced: dict[str, str] = {}
    section = ""
    headings: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        fields = line.split()
        if len(fields) == 2 and fields[0].upper() in sections:
            section, headings = fields[0].upper(), []
            announced[section] = fields[1]
        elif not fields or not section or fields[0].startswith("#"):
            continue
        elif not headings:
            headings = [field.lower() for field in fields]
            if not set(_HEADINGS[section][:3]) <= set(headings):
                raise InputError(f"Line {number} must be the header '{' '.join(_HEADINGS[section])}'.")
        elif len(fields) == len(headings):
            sections[section].append((f"Line {number}", dict(zip(headings, fields, strict=True))))
        else:
            raise InputError(f"Line {number} is {shown(line)}, where REPETITA has '{' '.join(headings)}'.")
    for section, count in announced.items():
        if count != str(len(sections[section])):
            listed = f"{len(sections[section]):,}"
            notes.append(caution(f"The file announces {count} {section.lower()} but lists {listed}."))
    return sections
