"""Net2Plan's .n2p files: a network design, or a traffic matrix alone."""

from pottsroute.formats.text.xml_text import Element
from pottsroute.model.importing.numbers import number
from pottsroute.model.importing.raw import RawNetwork, RawNode, point_of
from pottsroute.model.importing.words import caution, clean_name, shown
from pottsroute.model.words import counted


def recognises(root: Element) -> bool:
    """SNDlib's root is also <network>, but its nodes and links lie deeper and have their values inside."""
    return any(root.all(tag) for tag in ("node", "layer", "physicaltopology", "demandset"))


def parse(root: Element) -> RawNetwork:
    raw = RawNetwork(
        "Net2Plan", title=root.get("name"), description=root.get("description"), by_position=True
    )
    down = set()
    # The oldest files give nodes no ids, and put a unit in the names of some attributes.
    for index, node in enumerate(root.below("node")):
        point = point_of(node.get("xcoord"), node.get("ycoord"))
        id = node.get("id") or str(index)
        raw.add_node(id, RawNode(clean_name(node.get("name")), point), f"The node on line {node.line}")
        if node.get("isup") == "false":
            down.add(id)
    layers = root.all("layer") or [root]
    layer = max(layers, key=lambda one: (bool(one.all("link")), one.get("isdefaultlayer") == "true"))
    if len(layers) > 1:
        name = shown(layer.get("name") or layer.get("id"))
        raw.notes.append(caution(f"Of the file's {len(layers)} layers, only {name} was read."))
    failed = 0
    for link in layer.below("link"):
        ends = link.get("originnodeid"), link.get("destinationnodeid")
        if link.get("isup") == "false" or down.intersection(ends):
            failed += 1
            continue
        capacity = link.get("capacity") or link.get("linkcapacityinerlangs")
        values = {"length": link.get("lengthinkm") or link.get("linklengthinkm"), "capacity": capacity}
        raw.add_edge(*ends, values, True, link.place)
    if failed:
        raw.notes.append(caution(f"Left out {counted(failed, 'link')} that the file marks as down."))
    for name, option in (("length", "cost"), ("capacity", "capacity")):
        if raw.edges and not any(number(edge.values[name]) != 0 for edge in raw.edges):
            raw.notes.append(
                f"Every link's {name} is 0, as in an unfinished design, so it gives no {option}."
            )
            for edge in raw.edges:
                del edge.values[name]
    for tag in ("demand", "demandentry", "multicastdemand"):
        for demand in layer.below(tag):
            receivers = (demand.get("egressnodeid") or demand.get("egressnodeids")).split()
            volume = demand.get("offeredtraffic") or demand.get("offeredtrafficinerlangs")
            raw.add_demand(demand.get("ingressnodeid"), receivers, volume, demand.place)
    return raw
