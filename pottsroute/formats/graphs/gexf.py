"""Gephi's GEXF, in any version."""

from pottsroute.formats.text.xml_text import Element
from pottsroute.model import InputError
from pottsroute.model.importing.raw import RawNetwork, RawNode, point_of


def parse(root: Element) -> RawNetwork:
    raw = RawNetwork("GEXF")
    graph = next(root.below("graph"), None)
    if graph is None:
        raise InputError("The GEXF has no <graph> element.")
    for meta in root.all("meta"):
        raw.description = meta.text_of("description")
    raw.title = graph.get("name")
    if graph.get("mode").lower() == "dynamic":
        raw.notes.append(
            "Time is not modelled: all nodes and edges exist at once, each value as it was last given."
        )
    node_attributes, edge_attributes = _Attributes(graph, "node"), _Attributes(graph, "edge")
    for element in graph.below("node"):
        node = RawNode.from_attributes(node_attributes.values(element, "label"))
        for position in element.all("position"):
            node.point = point_of(position.get("x"), position.get("y"))
        raw.add_node(element.get("id"), node, f"The node on line {element.line}")
    for element in graph.below("edge"):
        directed = (element.get("type") or graph.get("defaultedgetype")).lower() == "directed"
        values = edge_attributes.values(element, "weight")
        raw.add_edge(element.get("source"), element.get("target"), values, directed, element.place)
    return raw


class _Attributes:
    """The titles and defaults of the attributes that the file declares for its nodes or its edges."""

    def __init__(self, graph: Element, kind: str) -> None:
        groups = [group for group in graph.all("attributes") if group.get("class").lower() == kind]
        declared = [attribute for group in groups for attribute in group.all("attribute")]
        self._titles = {item.get("id"): item.get("title") or item.get("id") for item in declared}
        self._defaults = {self._titles[item.get("id")]: item.text_of("default") for item in declared}

    def values(self, element: Element, built_in: str) -> dict[str, str]:
        values = dict(self._defaults)
        for group in element.all("attvalues"):
            for item in group.all("attvalue"):
                key = item.get("for") or item.get("id")
                values[self._titles.get(key, key)] = item.get("value")
        if element.get(built_in):
            values[built_in] = element.get(built_in)
        return values
