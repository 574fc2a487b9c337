"""A networkx graph as raw records."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np

from pottsroute.model.errors import InputError
from pottsroute.model.importing.build import build
from pottsroute.model.importing.columns import holds_rates, usual_capacity_column
from pottsroute.model.importing.options import HOPS, UNLIMITED, ReadOptions
from pottsroute.model.importing.raw import RawEdge, RawNetwork, RawNode
from pottsroute.model.limits import check_size
from pottsroute.model.network import Network

if TYPE_CHECKING:
    import networkx as nx


def network_of(
    graph: nx.Graph, cost: str | None, capacity: str | float | None, options: dict[str, Any]
) -> Network:
    """See ``Network.from_networkx``."""
    if not hasattr(graph, "is_directed"):
        raise InputError(f"Expected a networkx graph, not {type(graph).__name__}.")
    check_size(len(graph), graph.number_of_edges())
    if not len(graph):
        raise InputError("The network has no nodes.")
    raw = RawNetwork("a networkx graph", noun="graph")
    ids = {node: str(number) for number, node in enumerate(graph)}
    for node, attributes in graph.nodes(data=True):
        raw.nodes[ids[node]] = RawNode.from_attributes(_plain(attributes))
        raw.nodes[ids[node]].label = str(node)
    # GraphML's defaults, which networkx keeps apart from the edges.
    defaults = graph.graph.get("edge_default") or {}
    for tail, head, values in graph.edges(data=True):
        raw.edges.append(
            RawEdge(ids[tail], ids[head], _plain(defaults | values), graph.is_directed(), "The edge")
        )
    raw.describe(_plain(graph.graph))
    if capacity != "capacity":
        options = {"volumes": True, "capacity": UNLIMITED if capacity is None else capacity} | options
    elif not holds_rates(raw, usual_capacity_column(raw, raw.columns())):
        options = {"volumes": True} | options
    chosen = ReadOptions.from_mapping({"cost": None if cost == "cost" else cost or HOPS} | options)
    problem = build(raw, chosen)
    built = problem.network
    network = Network(
        graph, built.tails, built.heads, built.costs, built.capacities, built.positions, built.geographic
    )
    network.notes = problem.notes
    return network


def _plain(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        return float(value) if isinstance(value, bool | Decimal) else value

    return {str(name): plain(value) for name, value in attributes.items()}
