import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pottsroute as pr
from pottsroute.decomposition import divide
from pottsroute.generate import random_network

# One-way arcs, several components and lone nodes all occur.
networks = st.sets(
    st.tuples(st.integers(0, 11), st.integers(0, 11)).filter(lambda ends: ends[0] != ends[1]), max_size=22
).map(lambda arcs: pr.Network.from_arcs([(f"n{a}", f"n{b}", a + b, 1) for a, b in sorted(arcs)], ["x", "n0"]))


def linked(*links):
    return pr.Network.from_networkx(nx.Graph([tuple(link) for link in links]))


@given(networks)
def test_split_nodes_and_subnetworks_agree_with_networkx(network):
    graph = network.to_networkx().to_undirected()
    parts = pr.decompose(network)
    assert set(parts.split_nodes) == set(nx.articulation_points(graph))
    assert sorted(sorted(part.labels) for part in parts.subnetworks) == sorted(
        map(sorted, nx.biconnected_components(graph))
    )
    assert parts.link_counts == [part.link_count for part in parts.subnetworks]
    assert 0 < parts.reduction <= 1


@given(networks)
def test_every_arc_is_in_one_subnetwork_with_its_cost_and_capacity(network):
    parts = pr.decompose(network)
    rows = network.arcs()
    for number, part in enumerate(parts.subnetworks):
        assert part.arcs() == [rows[arc] for arc in parts.arcs(number)]
    assert sorted(row for part in parts.subnetworks for row in part.arcs()) == sorted(rows)


@given(networks, st.randoms(use_true_random=False))
def test_crossings_are_the_way_through_the_hypertree(network, random):
    parts = pr.decompose(network)
    assert nx.is_forest(parts.hypertree)
    sender, *receivers = random.sample(range(network.node_count), min(4, network.node_count))
    vertices = [("node", label) for label in network.labels]
    paths = nx.shortest_path(parts.hypertree, vertices[sender])
    expected = {edge for node in receivers for edge in nx.utils.pairwise(paths.get(vertices[node], []))}
    found, reached = [], {sender}
    for number, entry, exits in parts.crossings(sender, receivers):
        assert entry in reached
        reached.update(exits)
        found += [(vertices[entry], ("subnetwork", number))]
        found += [(("subnetwork", number), vertices[node]) for node in exits]
    assert sorted(found) == sorted(expected)


@pytest.mark.parametrize(
    ("nodes", "links", "published"),
    [
        (5, 10, 1.0),
        (10, 20, 0.97),
        (15, 20, 0.61),
        (20, 30, 0.75),
        (50, 100, 0.91),
        (50, 200, 1.0),
        (100, 200, 0.90),
        (100, 400, 1.0),
        (200, 250, 0.42),
    ],
)
def test_mean_reduction_matches_the_papers_table(nodes, links, published):
    seeds = range(300 if nodes <= 20 else 60)
    mean = np.mean([pr.decompose(random_network(nodes, links, seed)).reduction for seed in seeds])
    assert mean == pytest.approx(published, abs=0.03)


def test_a_long_chain_is_all_bridges():
    parts = pr.decompose(pr.Network.from_networkx(nx.path_graph(5000)))
    assert parts.split_nodes == list(range(1, 4999))
    assert len(parts.members) == len(parts.crossings(4999, [0])) == 4999
    assert parts.reduction == pytest.approx(1 / 4999)


def test_a_multicast_enters_once_and_leaves_at_several_nodes():
    network = linked("sa", "ab", "bc", "ca", "bx", "cy", "yz", "zc", "aq")
    problem = pr.Problem(network, [pr.Request("q", ["a"]), pr.Request("s", ["x", "z", "b"])])
    division = divide(problem, pr.decompose(network))
    assert [(part.requests.tolist(), *map(str, part.problem.requests)) for part in division.subproblems] == [
        ([1], "a → b, c"),
        ([1], "c → z"),
    ]
    assert [list(map(network.arc_name, route)) for route in division.bridge_routes] == [
        ["q → a"],
        ["s → a", "b → x"],
    ]


def test_subnetworks_keep_their_positions():
    arcs = [("a", "b", 1, 1), ("b", "c", 1, 1)]
    network = pr.Network.from_arcs(arcs, positions=[(0, 0), (1, 2), (3, 4)], geographic=True)
    last = pr.decompose(network).subnetworks[1]
    assert last.geographic
    assert dict(last.to_networkx().nodes(data="pos")) == {"b": (1, 2), "c": (3, 4)}


def test_only_a_network_can_be_decomposed(diamond):
    with pytest.raises(pr.InputError, match=r"problem\.network"):
        pr.decompose(diamond)
    with pytest.raises(pr.InputError, match="from_networkx"):
        pr.decompose(nx.path_graph(3))
