import math
from itertools import combinations

import networkx as nx
import pytest

import pottsroute as pr
from pottsroute.generate import clustered_network, geometric_network, grid_network, ring_network


@pytest.mark.parametrize(
    ("make", "sizes", "nodes", "links"),
    [
        (grid_network, (3, 4), 12, 17),
        (grid_network, (2, 1), 2, 1),
        (ring_network, (3, 0), 3, 3),
        (ring_network, (6, 9), 6, 15),
        (ring_network, (7, 14), 7, 21),
        (geometric_network, (2, 1), 2, 1),
        (geometric_network, (40, 39), 40, 39),
        (geometric_network, (9, 36), 9, 36),
        (clustered_network, (4, 5, 7, 2), 20, 34),
        (clustered_network, (1, 2, 1, 2), 2, 1),
    ],
)
def test_a_shape_is_connected_seeded_and_of_the_size_asked(make, sizes, nodes, links):
    network = make(*sizes, seed=3, capacity_range=(2, 3))
    assert (network.node_count, network.link_count, network.arc_count) == (nodes, links, 2 * links)
    assert len(network.reachable(0)) == nodes
    assert set(network.capacities) <= {2, 3}
    assert (
        network == make(*sizes, seed=3, capacity_range=(2, 3)) != make(*sizes, seed=4, capacity_range=(2, 3))
    )


def test_a_grid_links_neighbours_in_its_drawing():
    network = grid_network(3, 5)
    assert {math.dist(*network.positions[link]) for link in network.links} == {1}


def test_a_geometric_network_is_the_shortest_tree_and_then_the_closest_pairs():
    network = geometric_network(25, 45, seed=1)
    length = {pair: math.dist(*network.positions[list(pair)]) for pair in combinations(range(25), 2)}
    complete = nx.Graph([(*pair, {"weight": value}) for pair, value in length.items()])
    tree = {tuple(sorted(edge)) for edge in nx.minimum_spanning_tree(complete).edges}
    expected = sorted(length, key=lambda pair: (pair not in tree, length[pair]))[:45]
    assert set(map(tuple, network.links.tolist())) == set(expected)
    assert network.costs.sum() == pytest.approx(2 * sum(map(length.get, expected)))


def test_single_bridges_are_the_only_links_between_clusters():
    network = clustered_network(5, 4, 6, bridges=1)
    assert len(list(nx.bridges(network.to_networkx().to_undirected()))) == 4


@pytest.mark.parametrize(
    ("make", "sizes", "words"),
    [
        (grid_network, (1, 1), "columns must be a whole number from 2"),
        (grid_network, (50_000, 50_000), "at most 100,000 nodes"),
        (ring_network, (5, 6), "chords must be a whole number from 0 to 5"),
        (geometric_network, (10, 8), "links must be a whole number from 9 to 45"),
        (clustered_network, (3, 4, 5, 5), "bridges must be a whole number from 1 to 4"),
    ],
)
def test_an_impossible_size_says_what_would_work(make, sizes, words):
    with pytest.raises(pr.InputError, match=words):
        make(*sizes)
