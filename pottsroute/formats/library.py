"""Real backbone networks from the topohub package: the Internet Topology Zoo and SNDlib."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from pottsroute.formats.graphs import node_link, sndlib
from pottsroute.formats.text.json_text import parse_json
from pottsroute.model import InputError, Problem
from pottsroute.model.errors import suggestion
from pottsroute.model.importing.build import build
from pottsroute.model.importing.options import ReadOptions
from pottsroute.model.importing.words import clean_name

_COLLECTIONS = {"topozoo": "Topology Zoo", "sndlib": "SNDlib"}
_CREDITS = {
    "topozoo": "From the Internet Topology Zoo (S. Knight, H. X. Nguyen, N. Falkner, R. Bowden and "
    "M. Roughan; CC BY 4.0)",
    "sndlib": "From SNDlib (S. Orlowski, R. Wessäly, M. Pióro and A. Tomaszewski)",
}


@dataclass(frozen=True)
class Backbone:
    """An entry of the library. ``key`` is what ``load_backbone`` takes, such as "sndlib/polska"."""

    key: str
    name: str
    collection: str
    nodes: int
    links: int
    demands: int
    places: tuple[str, ...]


def backbones(search: str = "") -> list[Backbone]:
    """The networks whose name, collection or node names hold every word of ``search``; best matches first.

    >>> [entry.key for entry in backbones("sndlib gdansk")]
    ['sndlib/polska']
    """
    words = search.casefold().split()

    def matches(entry: Backbone) -> bool:
        text = " ".join((entry.key, entry.collection, *entry.places)).casefold()
        return all(word in text for word in words)

    return sorted(
        filter(matches, _catalogue()),
        key=lambda entry: (not any(word in entry.name.casefold() for word in words), entry.name.casefold()),
    )


def load_backbone(key: str, **options: Any) -> Problem:
    """A network of the library, with the options of ``read``. It has distances but no capacities.

    >>> load_backbone("topozoo/Abilene", capacity=2).network
    Network(11 nodes, 14 links, 28 arcs)
    >>> len(load_backbone("germany50", volumes=True).requests)
    662
    """
    known = {name.casefold(): name for name in _keys()}
    # A bare name will do. Abilene is in both collections, and only its spelling tells which is meant.
    bare = {name.partition("/")[2]: name for name in _keys()}
    known |= {name.casefold(): full for name, full in bare.items()}
    key = bare.get(str(key), key)
    if str(key).casefold() not in known:
        raise InputError(f"The library has no network {key!r}.{suggestion(str(key), known.values())}")
    collection, name = known[key.casefold()].split("/")
    raw = node_link.parse(_document(f"{collection}/{name}"))
    raw.format = f"a {_COLLECTIONS[collection]} network"
    raw.title, raw.description = name, f"{_CREDITS[collection]}, by way of TopoHub (P. Jurkiewicz)."
    if not any(node.globe for node in raw.nodes.values()) and collection == "sndlib":
        # TopoHub measures these on the globe all the same, which gives meaningless lengths.
        raw.notes.append("The coordinates are those of a drawing, so TopoHub's kilometres are not used.")
        for edge in raw.edges:
            del edge.values["dist"]
        options = {"cost": "distance"} | {name: value for name, value in options.items() if value is not None}
    else:
        for edge in raw.edges:
            edge.values["distance"] = edge.values.pop("dist")
        raw.notes.append("Distances are in km.")
    if collection == "sndlib":
        raw.notes.append(sndlib.BOTH_WAYS)
    return build(raw, ReadOptions.from_mapping(options))


@cache
def _keys() -> tuple[str, ...]:
    return tuple(
        f"{collection}/{file.name.removesuffix('.json')}"
        for collection in _COLLECTIONS
        for file in (files("topohub") / "data" / collection).iterdir()
        if file.name.endswith(".json")
    )


def _document(key: str) -> dict[str, Any]:
    # topohub.get would decode the file in the system's code page, which is not UTF-8 on Windows.
    return parse_json((files("topohub") / "data" / f"{key}.json").read_text(encoding="utf-8"))


@cache
def _catalogue() -> tuple[Backbone, ...]:
    entries = []
    for key in sorted(_keys()):
        document, (collection, name) = _document(key), key.split("/")
        demands = sum(map(len, document["graph"].get("demands", {}).values()))
        places = tuple(clean_name(node.get("name")) for node in document["nodes"])
        sizes = len(places), len(document["edges"]), demands
        entries.append(Backbone(key, name, _COLLECTIONS[collection], *sizes, places))
    return tuple(entries)
