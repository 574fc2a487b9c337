import json

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

import pottsroute as pr
from pottsroute.formats import load_backbone
from pottsroute.viz.layout import layout, positions, spread_positions
from pottsroute.viz.outline import outline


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


def test_nodes_that_were_placed_close_together_stay_so(diamond):
    given = np.array([(0, 0), (0.03, 0), (1, 0.8), (0.5, 0.2)])
    assert positions(placed(diamond.network, given)) == pytest.approx(given)


def test_spread_out_nodes_are_apart_and_face_the_same_way():
    network = pr.Network.from_networkx(nx.grid_2d_graph(6, 6))
    given = np.array(network.labels, float) ** 4
    spread = spread_positions(placed(network, given))
    assert pdist(spread).min() > 0.05
    assert all(np.corrcoef(spread[:, axis], given[:, axis] ** 0.25)[0, 1] > 0.95 for axis in (0, 1))


@pytest.mark.parametrize(
    ("name", "sea"),
    [("polska", (17, 55.3)), ("Abilene", (-90, 25)), ("Geant2012", (4, 55.5)), ("TataNld", (85, 13))],
)
def test_the_map_is_small_and_lies_under_the_nodes(name, sea):
    network = load_backbone(name).network
    laid = layout(network)
    drawn = outline(laid)
    assert len(json.dumps(drawn, separators=(",", ":"))) < 120_000
    shapes = [np.reshape(steps, (-1, 2)).cumsum(axis=0) * drawn["unit"] for steps in drawn["land"]]

    def on_land(x, y):
        """A ray to the right leaves the land once more than it enters it."""
        edges = np.vstack([np.hstack([shape, np.roll(shape, 1, axis=0)]) for shape in shapes])
        x1, y1, x2, y2 = edges[(edges[:, 1] > y) != (edges[:, 3] > y)].T
        return np.count_nonzero(x1 + (y - y1) * (x2 - x1) / (y2 - y1) > x) % 2

    towns = network.positions * laid.scale + laid.shift
    assert np.mean([on_land(*town) for town in towns]) > 0.8
    # Crowded nodes are eased apart, but not far.
    assert np.linalg.norm(laid.places - towns, axis=1).mean() < 0.02
    assert not on_land(*(sea * laid.scale + laid.shift))


def test_a_town_has_no_map(diamond):
    town = placed(diamond.network, [(13.1, 55.6), (13.2, 55.6), (13.2, 55.7), (13.1, 55.7)], geographic=True)
    assert outline(layout(town)) is None
