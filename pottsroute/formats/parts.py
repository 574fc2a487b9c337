"""A decomposition as JSON, as CSV tables and as GraphML. Subnetworks are numbered from 1, as in the app."""

import math
from typing import Any

from pottsroute.decomposition import Exposure, remedies
from pottsroute.formats.graphs.graphml import to_graphml
from pottsroute.formats.spreadsheet import table_to_csv
from pottsroute.formats.writing import losses
from pottsroute.model import Result

VERSION = 1
_CUT_OFF = ("nodes_cut_off", "requests_cut_off", "traffic_cut_off")
_SUBNETWORK = ("subnetwork", "nodes", "links", "sub_requests", "cost", "treatment")


def parts_to_dict(exposure: Exposure) -> dict[str, Any]:
    """What ``pottsroute decompose --json`` prints."""
    names = exposure.problem.network.names
    return {
        "version": VERSION,
        "reduction": exposure.parts.reduction,
        "split_nodes": _split_nodes(exposure),
        "bridges": _bridges(exposure),
        "subnetworks": [
            {key: value for key, value in row.items() if key != "cost"}
            for row in _subnetworks(exposure, None)
        ],
        "suggestions": [
            {
                "split_node": names[remedy.node],
                "links": [
                    {
                        "ends": [names[link.first], names[link.second]],
                        "cost": link.cost,
                        "capacity": None if math.isinf(link.capacity) else link.capacity,
                    }
                    for link in remedy.links
                ],
                "removes": [names[node] for node in remedy.removed],
                "nodes_cut_off": remedy.nodes_cut_off,
            }
            for remedy in remedies(exposure)
        ],
    }


def subnetworks_to_csv(exposure: Exposure, result: Result | None = None) -> bytes:
    return _csv((*_SUBNETWORK, "traffic", "members", "split_nodes"), _subnetworks(exposure, result))


def ranking_to_csv(exposure: Exposure) -> bytes:
    """The split nodes and then the bridges, each with what its loss cuts off."""
    rows = [{"kind": "split node", **row} for row in _split_nodes(exposure)] + [
        {"kind": "bridge", "name": " – ".join(row["ends"]), "subnetworks": [row["subnetwork"]], **row}
        for row in _bridges(exposure)
    ]
    return _csv(("kind", "name", *_CUT_OFF, "subnetworks"), rows)


def parts_to_graphml(exposure: Exposure) -> bytes:
    """The problem, with the part of each node and arc. A split node's ``subnetwork`` is its largest."""
    parts = exposure.parts
    losses(exposure.problem, "graphml")  # Raises if GraphML cannot tell the names apart.
    cut_off = {loss.node: loss.nodes_cut_off for loss in exposure.split_nodes}
    nodes = [
        {
            "subnetwork": homes[0] + 1 if homes else 0,
            "subnetworks": " ".join(str(number + 1) for number in homes),
            "split_node": node in cut_off,
            "nodes_cut_off": cut_off.get(node, 0),
        }
        for node, homes in enumerate(parts.memberships)
    ]
    arcs = [{"subnetwork": n + 1, "bridge": parts.is_bridge(n)} for n in parts.arc_subnetworks.tolist()]
    return to_graphml(exposure.problem, nodes, arcs)


def _split_nodes(exposure: Exposure) -> list[dict[str, Any]]:
    names, homes = exposure.problem.network.names, exposure.parts.memberships
    return [
        {
            "name": names[node],
            **dict(zip(_CUT_OFF, amounts, strict=True)),
            "subnetworks": [number + 1 for number in homes[node]],
        }
        for node, *amounts in exposure.split_nodes
    ]


def _bridges(exposure: Exposure) -> list[dict[str, Any]]:
    names, members = exposure.problem.network.names, exposure.parts.members
    return [
        {
            "ends": [names[node] for node in members[number]],
            **dict(zip(_CUT_OFF, amounts, strict=True)),
            "subnetwork": number + 1,
        }
        for number, *amounts in exposure.bridges
    ]


def _subnetworks(exposure: Exposure, result: Result | None) -> list[dict[str, Any]]:
    names, parts = exposure.problem.network.names, exposure.parts
    return [
        {
            **row._asdict(),
            "traffic": traffic,
            "members": [names[node] for node in nodes],
            "split_nodes": [names[node] for node in nodes if len(parts.memberships[node]) > 1],
        }
        for row, traffic, nodes in zip(exposure.rows(result), exposure.traffic, parts.members, strict=True)
    ]


def _csv(header: tuple[str, ...], rows: list[dict[str, Any]]) -> bytes:
    def cell(value: object) -> object:
        return "; ".join(map(str, value)) if isinstance(value, list) else value

    return table_to_csv(header, ([cell(row[key]) for key in header] for row in rows))
