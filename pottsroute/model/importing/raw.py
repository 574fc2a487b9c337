"""A file's content as it was written, before anything is assumed, merged or left out."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, NamedTuple

from pottsroute.model.errors import InputError, suggestion
from pottsroute.model.importing.numbers import plain_number
from pottsroute.model.importing.words import clean_name, key_of, shown
from pottsroute.model.limits import MAX_ARCS, MAX_NODES, check_size

Point = tuple[float, float]

# How R, pandas and databases write a value that is missing.
_MISSING = frozenset(("", "NA", "N/A", "n/a", "<NA>", "nan", "NaN", "None", "null", "NULL", "\\N"))
_GEOGRAPHIC_KEYS = (("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"))


@dataclass(slots=True)
class RawNode:
    """``globe`` is (longitude, latitude); ``point`` is a place in a drawing, with y upward."""

    label: str = ""
    point: Point | None = None
    globe: Point | None = None

    @classmethod
    def from_attributes(cls, attributes: Mapping[str, Any]) -> "RawNode":
        """A node with the label and position that attributes of the usual names give it."""
        known = {key_of(name): value for name, value in attributes.items()}
        names = (known.get(key) for key in ("label", "name", "sharedname"))
        label = next(filter(None, (clean_name(n) for n in names if not isinstance(n, dict | list))), "")
        globes = (point_of(known.get(east), known.get(north)) for east, north in _GEOGRAPHIC_KEYS)
        pair = known.get("pos", known.get("position"))
        if isinstance(pair, str):
            pair = pair.strip("()[]! ").split(",")
        if not isinstance(pair, list | tuple) or len(pair) < 2:
            pair = known.get("x"), known.get("y")
        return cls(label, point_of(pair[0], pair[1]), next(filter(None, globes), None))


@dataclass(slots=True)
class RawEdge:
    """``directed`` is None where the file does not say. ``place`` starts a sentence, like "Line 7"."""

    source: str
    target: str
    values: dict[str, Any]
    directed: bool | None
    place: str


class Demand(NamedTuple):
    sender: str
    receivers: tuple[str, ...]
    volume: float = 1.0


@dataclass
class RawNetwork:
    """Nodes by their ids, and edges, requests and demands between those ids.

    Attributes:
        format: the format's name, for the import report.
        cost_column, capacity_column: the columns that the format itself gives these meanings.
        guess_columns: whether to look for them by their usual names first.
        headings: a table's columns, from which the user may pick those of the edges' ends.
        ends, position_columns, first_rows: what the preview of a table shows.
        decimal: the decimal mark that is usual in this kind of file, or "" if either is.
        has_volumes: whether the file itself says that its capacities are in the unit of its volumes.
        by_position: whether a file of demands alone may give the nodes by their order.
        remarks: a table's titles and comments, which may say that it is directed.
        noun: what messages call the source.
    """

    format: str
    nodes: dict[str, RawNode] = field(default_factory=dict)
    edges: list[RawEdge] = field(default_factory=list)
    requests: list[Demand] = field(default_factory=list)
    demands: list[Demand] = field(default_factory=list)
    title: str = ""
    description: str = ""
    notes: list[str] = field(default_factory=list)
    cost_column: str | None = None
    capacity_column: str | None = None
    guess_columns: bool = True
    is_table: bool = False
    headings: list[str] = field(default_factory=list)
    decimal: str = "."
    has_volumes: bool = False
    by_position: bool = False
    remarks: list[str] = field(default_factory=list)
    noun: str = "file"
    ends: tuple[str, ...] = ()
    position_columns: tuple[str, ...] = ()
    first_rows: list[list[str]] = field(default_factory=list)

    def add_node(self, id: object, node: RawNode, place: str) -> None:
        name = clean_name(id)
        if not name:
            raise InputError(f"{place} has no id.")
        if name in self.nodes:
            raise InputError(f"{place} repeats the node id {shown(name)}. Give each node its own id.")
        if len(self.nodes) >= MAX_NODES:
            check_size(nodes=len(self.nodes) + 1)
        self.nodes[name] = node

    def add_edge(
        self, source: object, target: object, values: dict[str, Any], directed: bool | None, place: str
    ) -> None:
        ends = clean_name(source), clean_name(target)
        if not all(ends):
            advice = " Fill it in, or delete the row if it is a total or a remark." if self.is_table else ""
            raise InputError(f"{place} has no {'target' if ends[0] else 'source'}.{advice}")
        if len(self.edges) >= MAX_ARCS:
            check_size(arcs=len(self.edges) + 1)
        self.edges.append(RawEdge(*ends, values, directed, place))

    def add_demand(self, sender: object, receivers: Iterable[object], value: object, place: str) -> None:
        """A file that lists nodes must list the demand's. A file of demands alone need not."""
        ends = [clean_name(node) for node in (sender, *receivers)]
        for node in ends if self.nodes else ():
            self.check_known(node, place)
        volume = plain_number(value)
        if volume is None or not 0 <= volume < math.inf:
            raise InputError(f"{place} has the demand {shown(value)}. A demand is a number of 0 or more.")
        self.demands.append(Demand(ends[0], tuple(ends[1:]), volume))

    def rename_ends(self, names: Mapping[str, str]) -> None:
        for edge in self.edges if names else ():
            edge.source, edge.target = (
                names.get(edge.source, edge.source),
                names.get(edge.target, edge.target),
            )

    def describe(self, attributes: Mapping[str, Any]) -> None:
        """Take what the usual attributes say about the whole graph, once its nodes are added."""
        texts = {key_of(name): value.strip() for name, value in attributes.items() if isinstance(value, str)}
        self.title = next(filter(None, map(texts.get, ("title", "name", "label", "network"))), "")
        self.description = texts.get("description", "")
        if is_true(attributes.get("geographic")) or texts.get("crs", "").lower().endswith("epsg:4326"):
            self.make_geographic()

    def make_geographic(self) -> None:
        """Take the nodes' points as longitudes and latitudes."""
        for node in self.nodes.values():
            node.globe = node.globe or node.point

    def columns(self) -> list[str]:
        """The names under which at least one edge has a value."""
        found: dict[str, None] = {}
        for edge in self.edges:
            for name, value in edge.values.items():
                if (
                    name not in found
                    and value is not None
                    and not (isinstance(value, str) and not value.strip())
                ):
                    found[name] = None
        return list(found)

    def name(self, id: str) -> str:
        return self.nodes[id].label or id

    def about(self, edge: RawEdge) -> str:
        """The start of a sentence about an edge."""
        return f"{edge.place} ({self.name(edge.source):.60} → {self.name(edge.target):.60})"

    def check_known(self, id: str, place: str) -> None:
        if id not in self.nodes:
            offer = suggestion(id, self.nodes)
            raise InputError(f"{place} names the node {shown(id)}, which the file does not have.{offer}")


def is_blank(value: object) -> bool:
    if isinstance(value, str):
        return value.strip() in _MISSING
    return value is None or (isinstance(value, Real) and value != value)


def point_of(x: object, y: object, downward: bool = False) -> Point | None:
    """The point, if both coordinates are finite numbers. Drawing programs count y ``downward``."""
    across, up = plain_number(x), plain_number(y)
    if across is None or up is None or not math.isfinite(across + up):
        return None
    return across, 0.0 - up if downward else up


def on_globe(point: Point) -> bool:
    return abs(point[0]) <= 180 and abs(point[1]) <= 90


def is_true(value: object) -> bool:
    return str(value).strip().lower() in ("1", "1.0", "true", "yes")
