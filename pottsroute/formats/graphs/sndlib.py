"""SNDlib networks, in the native text format and in XML.

These are design problems: most links have no capacity yet, only modules that could be bought. So the
capacities are used by default only if every link has one, and the demands keep their volumes.
"""

import re

from pottsroute.formats.text.xml_text import Element
from pottsroute.model import InputError
from pottsroute.model.importing.numbers import number
from pottsroute.model.importing.raw import RawNetwork, RawNode, on_globe, point_of
from pottsroute.model.importing.words import caution, shown

_SIGNATURE = re.compile(
    r"^[ \t]*(\?SNDlib native format|(NODES|LINKS)[ \t]*\([ \t]*$)", re.IGNORECASE | re.MULTILINE
)
_SECTION = re.compile(r"(\w+)\s*\(\s*(\)?)")
_ENTRY = re.compile(r"[^\s(]+\s*\(\s*([^\s()]+)\s+([^\s()]+)\s*\)([^()]*)(?:\(([^()]*)\))?")
_LINK_VALUES = ("installed_capacity", "installed_cost", "routing_cost", "setup_cost")
_MODULE_VALUES = ("module_capacity", "module_cost")
BOTH_WAYS = "Each direction of a link gets the full capacity. In SNDlib's undirected model the two share it."


def recognises(start: str) -> bool:
    return bool(_SIGNATURE.search(start))


def parse(text: str, volumes: bool) -> RawNetwork:
    raw = RawNetwork("SNDlib")
    if (kind := re.search(r"\?SNDlib native format; *type: *(\w+)", text)) and kind[1].lower() != "network":
        raise InputError(f"This is an SNDlib {kind[1]} file. Choose the network file of the instance.")
    if title := re.search(r"^# *network +(\S+) *$", text, re.MULTILINE):
        raw.title = title[1]
    section, depth, restricted = "", 0, False
    for count, whole in enumerate(text.split("\n"), 1):
        place, line = f"Line {count}", whole.partition("#")[0].strip()
        if not line or line.startswith("?"):
            continue
        if depth == 0:
            if not (opening := _SECTION.fullmatch(line)):
                raise InputError(f"{place} is {shown(line)}, where a section such as 'NODES (' should start.")
            section, depth = opening[1].upper(), 0 if opening[2] else 1
        elif line == ")":
            depth -= 1
        elif section in ("NODES", "LINKS", "DEMANDS"):
            restricted |= _read_entry(raw, section, line, place)
        elif section == "ADMISSIBLE_PATHS":
            depth += line.count("(") - line.count(")")
            restricted = True
    if depth:
        raise InputError(f"The section {section} is not closed. The file may have been cut short.")
    return _finished(raw, None, restricted, volumes)


def parse_xml(root: Element, volumes: bool) -> RawNetwork:
    raw = RawNetwork("SNDlib")
    for node in root.below("node"):
        place = f"The node on line {node.line}"
        raw.add_node(node.get("id"), RawNode(point=point_of(node.text_of("x"), node.text_of("y"))), place)
    for link in root.below("link"):
        values = {"routing_cost": link.text_of("routingcost"), "setup_cost": link.text_of("setupcost")}
        for tag, prefix in (("preinstalledmodule", "installed"), ("addmodule", "module")):
            if module := next(link.below(tag), None):
                values |= {f"{prefix}_{what}": module.text_of(what) for what in ("capacity", "cost")}
        # The XML leaves out what the text format writes as zero.
        values = {name: values.get(name) or "0" for name in _LINK_VALUES} | {
            name: values[name] for name in _MODULE_VALUES if name in values
        }
        raw.add_edge(link.text_of("source"), link.text_of("target"), values, False, link.place)
    for demand in root.below("demand"):
        source, target, volume = map(demand.text_of, ("source", "target", "demandvalue"))
        raw.add_demand(source, [target], volume, demand.place)
    kind = next((nodes.get("coordinatestype").lower() for nodes in root.below("nodes")), "")
    restricted = any(next(root.below(tag), None) for tag in ("admissiblepath", "maxpathlength"))
    return _finished(raw, kind == "geographical" if kind else None, restricted, volumes)


def _read_entry(raw: RawNetwork, section: str, line: str, place: str) -> bool:
    """Returns whether the entry restricts a path."""
    entry = _ENTRY.fullmatch(line)
    if section == "NODES" and (entry or re.fullmatch(r"[^\s(]+\s*(\(\s*\))?", line)):
        point = point_of(entry[1], entry[2]) if entry else None
        raw.add_node(line.partition("(")[0], RawNode(point=point), place)
        return False
    fields = entry[3].split() if entry else []
    if entry and section == "LINKS" and len(fields) == len(_LINK_VALUES):
        values = dict(zip(_LINK_VALUES + _MODULE_VALUES, fields + (entry[4] or "").split(), strict=False))
        raw.add_edge(entry[1], entry[2], values, False, place)
        return False
    if entry and section == "DEMANDS" and len(fields) == 3:
        raw.add_demand(entry[1], [entry[2]], fields[1], place)
        return fields[2].upper() != "UNLIMITED"
    raise InputError(f"{place} is not a valid entry of {section}: {shown(line)}.")


def _finished(raw: RawNetwork, geographic: bool | None, restricted: bool, volumes: bool) -> RawNetwork:
    if not raw.edges:
        if raw.demands:
            return raw
        raise InputError("This SNDlib file has no links. Choose the network file of the instance.")
    raw.guess_columns = False
    points = [node.point for node in raw.nodes.values() if node.point]
    if geographic is None and points and all(map(on_globe, points)):
        raw.notes.append("The coordinates fit longitude and latitude, and were taken as such.")
        geographic = True
    if geographic:
        raw.make_geographic()
    if any(number(edge.values["routing_cost"]) != 0 for edge in raw.edges):
        raw.cost_column = "routing_cost"
    else:
        raw.notes.append("The file's routing costs are all 0, so they are not used by default.")
    installed = sum(bool(number(edge.values["installed_capacity"])) for edge in raw.edges)
    if volumes and installed == len(raw.edges):
        raw.capacity_column = "installed_capacity"
    elif not installed:
        raw.notes.append(
            "No capacity is installed yet, as is usual in a design problem; that closes no link."
        )
    # Instances for directed models list each link in both directions.
    pairs = {(edge.source, edge.target) for edge in raw.edges}
    if all((target, source) in pairs for source, target in pairs):
        for edge in raw.edges:
            edge.directed = True
    else:
        raw.notes.append(BOTH_WAYS)
    if restricted:
        raw.notes.append(caution("Admissible paths and limits on path length are not modelled."))
    return raw
