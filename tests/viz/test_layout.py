import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

import pottsroute as pr
from pottsroute.viz.layout import positions


def placed(network, places, **options):
    arrays = (network.tails, network.heads, network.costs, network.capacities)
    return pr.Network(network.labels, *arrays, places, **options)


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(2),
        nx.path_graph(30),
        nx.star_graph(40),
        nx.complete_graph(12),
        nx.empty_graph(5),
        nx.disjoint_union(nx.cycle_graph(6), nx.balanced_tree(3, 3)),
        nx.gnm_random_graph(100, 400, seed=0),
        nx.grid_2d_graph(36, 36),
    ],
    ids=str,
)
def test_nodes_are_inside_the_unit_square_and_apart(graph):
    places = positions(pr.Network.from_networkx(graph))
    assert places.min() == 0
    assert places.max() == pytest.approx(1)
    assert pdist(places).min() > 0.15 / np.sqrt(len(places))


def test_one_node_has_a_place():
    assert positions(pr.Network(["a"], [], [], [], [])).tolist() == [[0, 0]]


def test_costs_and_capacities_move_no_node():
    first, second = (pr.random_problem(cost_range=(0, high), capacity_range=(1, high)) for high in (1, 9))
    assert first.network != second.network
    assert np.array_equal(positions(first.network), positions(second.network))


def test_given_positions_keep_their_shape(diamond):
    network = placed(diamond.network, [(10, 5), (20, 10), (30, 5), (20, 0)])
    assert positions(network) == pytest.approx(np.array([(0, 0.25), (0.5, 0.5), (1, 0.25), (0.5, 0)]))


def test_a_map_is_narrower_toward_the_pole(diamond):
    network = placed(diamond.network, [(0, 59), (0, 61), (2, 61), (2, 59)], geographic=True)
    assert positions(network).max(axis=0) == pytest.approx([0.5, 1])


@pytest.mark.parametrize(
    "places",
    [[(0, 0), (0, 0), (1, 1), (np.nan, np.nan)], [(3, 3)] * 4, [(-1e308, 0), (1e308, 0), (0, 1), (0, 2)]],
)
def test_missing_and_coinciding_positions_are_mended(diamond, places):
    assert pdist(positions(placed(diamond.network, places))).min() > 0.02
