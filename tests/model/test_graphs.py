"""A graph gives the same network whether it comes as an object or as a file."""

import io
import math
from decimal import Decimal

import networkx as nx
import numpy as np
import pytest

import pottsroute as pr
from pottsroute.formats import read_bytes


def placed(graph):
    for longitude, node in enumerate(graph):
        graph.nodes[node].update(Longitude=float(longitude), Latitude=0.0)
    return graph


@pytest.mark.parametrize(
    ("graph", "first_arc"),
    [
        (nx.DiGraph([("a", "b", {"length": 80.5, "lanes": 2})]), (80.5, math.inf)),
        (nx.Graph([("a", "b", {"Weight": 3, "Capacity": 2})]), (3, 2)),
        (nx.Graph([("a", "b", {"delay": "5ms"})]), (5, math.inf)),
        (nx.Graph([("a", "b", {}), ("b", "c", {"weight": 4})]), (1, math.inf)),
        (nx.Graph([("a", "b", {"capacity": math.nan}), ("b", "c", {"capacity": 2.0})]), (1, math.inf)),
        (nx.Graph([("a", "b", {"LinkSpeedRaw": 1e10}), ("b", "c", {"LinkSpeedRaw": 1e9})]), (1, 10)),
        (nx.MultiGraph([("a", "b", {"cost": c, "capacity": 2}) for c in (7, 3, 3)]), (3, 4)),
        (nx.DiGraph(["aa", "ab"]), (1, math.inf)),
        (placed(nx.Graph(["ab"])), (111.195, math.inf)),
    ],
)
def test_either_way_in(graph, first_arc):
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file)
    network = pr.Network.from_networkx(graph)
    assert network == read_bytes(file.getvalue()).network
    assert network.arcs()[0] == ("a", "b", *first_arc)


def test_attributes_can_be_named_and_hops_asked_for():
    graph = nx.DiGraph([(1, 2, {"length": np.float32(4), "minutes": Decimal(7), "bandwidth": 2.5})])
    assert pr.Network.from_networkx(graph, "minutes", "bandwidth").arcs() == [(1, 2, 7, 2.5)]
    assert pr.Network.from_networkx(graph, "hops", None).arcs() == [(1, 2, 1, math.inf)]
    assert pr.Network.from_networkx(graph, volumes=True).arcs() == [(1, 2, 4, 2.5)]
    assert "Costs come from 'length'." in pr.Network.from_networkx(graph).notes
    for option in ("cost", "capacity"):
        with pytest.raises(pr.InputError, match=r"no edge attribute 'bandwith'.*Did you mean 'bandwidth'"):
            pr.Network.from_networkx(graph, **{option: "bandwith"})


def test_a_network_comes_back_from_networkx_with_its_fractions():
    network = pr.Network.from_arcs([("a", "b", 0, 0.5), ("b", "a", 2, math.inf)])
    assert pr.Network.from_networkx(network.to_networkx()) == network


@pytest.mark.parametrize(
    ("edges", "complaint"),
    [
        ([("a", "b", {"cost": -1})], r"\(a → b\) has the cost '-1'"),
        ([("a", "b", {"cost": math.nan})], r"\(a → b\) has no cost"),
        ([("a", "b", {"cost": math.inf})], "above the limit"),
        ([("a", "b", {"cost": "far"})], "'far'"),
        ([("a", "b", {"capacity": -1})], "has the capacity '-1'"),
        ([("a", "b", {"cost": 1}), ("b", "c", {})], r"\(b → c\) has no cost"),
        ([(1, "1", {})], "Two nodes are named '1'"),
        ([], "no nodes"),
    ],
)
def test_a_faulty_graph_is_refused_by_name(edges, complaint):
    with pytest.raises(pr.InputError, match=complaint):
        pr.Network.from_networkx(nx.MultiDiGraph(edges))


def test_rows_are_merged_as_in_a_file():
    rows = [("a", "b", 5, 9), ("a", "b", 2, 1), ("a", "b", 2, 3), ("b", "b", 1, 1), ("b", "c", 1, math.nan)]
    network = pr.Network.from_arcs([*rows, ("c", "a", 1, None)])
    assert network.arcs() == [("a", "b", 2, 4), ("b", "c", 1, math.inf), ("c", "a", 1, math.inf)]
    assert "self-loop" in network.notes[0]


@pytest.mark.parametrize(
    ("row", "complaint"),
    [(("a", "b", 1), r"Arc 2 is \('a', 'b', 1\)"), (7, "Arc 2 is 7"), (("a", "b", math.nan, 1), "cost nan")],
)
def test_a_faulty_row_is_refused_by_name(row, complaint):
    with pytest.raises(pr.InputError, match=complaint):
        pr.Network.from_arcs([("a", "b", 1, 1), row])


def test_the_zoos_graphs(public_data):
    for path in (public_data / "topology_zoo").glob("[A-J]*.graphml"):
        by_graph, by_file = pr.Network.from_networkx(nx.read_graphml(path)), pr.read(path).network
        assert by_graph.costs.tolist() == by_file.costs.tolist(), path
        assert by_graph.capacities.tolist() == by_file.capacities.tolist(), path
