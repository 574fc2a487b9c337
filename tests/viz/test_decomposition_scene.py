import json
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

import pottsroute as pr
from pottsroute import samples
from pottsroute.formats import load_backbone
from pottsroute.viz.decomposition import rows, scene, ways

GRAPHS = {
    "one node": nx.empty_graph(1),
    "no links": nx.empty_graph(4),
    "one link": nx.path_graph(2),
    "ring": nx.cycle_graph(5),
    "star": nx.star_graph(40),
    "long chain": nx.path_graph(1500),
    "loose parts": nx.disjoint_union_all([nx.lollipop_graph(4, 2), nx.cycle_graph(3), nx.empty_graph(2)]),
    "many loose parts": nx.disjoint_union_all(
        [
            nx.Graph(pr.random_problem(120, 150).network.links.tolist()),
            nx.path_graph(3),
            nx.empty_graph(1),
        ]
    ),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_any_network_gives_plain_json_with_a_place_for_everything(name):
    network = pr.Network.from_networkx(GRAPHS[name])
    drawn = json.loads(json.dumps(scene(pr.Problem(network)), allow_nan=False))
    assert len(drawn["links"]) == network.link_count
    assert list(map(len, drawn["apart"])) == list(map(len, drawn["members"]))
    unfolded = drawn["treePlaces"][: network.node_count + len(drawn["members"])]
    assert len(np.unique(unfolded, axis=0)) == len(unfolded)
    assert sorted(n for fold in drawn["folds"] for n in fold["parts"]) == list(range(len(drawn["members"])))


def test_pulled_apart_subnetworks_keep_their_shape_and_do_not_touch():
    drawn = scene(samples.load("islands"))
    for nodes, apart in zip(drawn["members"], drawn["apart"], strict=True):
        if len(nodes) > 2:
            np.testing.assert_allclose(pdist(apart), pdist(np.array(drawn["places"])[nodes]), atol=1e-3)
    assert min(cdist(*pair).min() for pair in combinations(drawn["apart"], 2)) > 0.06


@pytest.mark.parametrize("name", ["Uninett2010", "Forthnet", "VtlWavenet2011", "brain"])
def test_parts_stay_near_their_place_and_the_folded_hypertree_has_room(name):
    drawn = scene(load_backbone(name))
    places = np.array(drawn["places"])
    moves = [
        np.linalg.norm(apart - places[nodes], axis=1).max()
        for nodes, apart in zip(drawn["members"], drawn["apart"], strict=True)
    ]
    assert np.median(moves) < 0.12
    assert max(moves) < 0.3
    folded = {node for fold in drawn["folds"] for node in fold["nodes"]}
    shown = [*sorted(set(range(len(places))) - folded), *range(-len(drawn["folds"]), 0)]
    assert len(shown) < len(places) / 2
    assert pdist(np.array(drawn["treePlaces"])[shown]).min() > 0.03


def test_chains_of_bridges_and_the_spurs_of_one_node_are_folded():
    links = ["ab", "bc", "ca", "cd", "de", "ef", "fg", "gh", "hf", "hx", "hy", "hz"]
    network = pr.Network.from_networkx(nx.Graph(links))
    found = [
        (len(fold["parts"]), "".join(network.names[node] for node in fold["nodes"]))
        for fold in scene(pr.Problem(network))["folds"]
    ]
    assert found == [(1, "ab"), (1, "g"), (3, "de"), (3, "xyz")]


def test_of_a_full_matrix_only_one_senders_ways_are_sent():
    problem = load_backbone("zib54", volumes=True)
    assert len(problem.requests) > 1000
    assert ways(problem) == []
    sender = scene(problem)["senders"][3]
    listed = ways(problem, sender)
    assert [way["number"] for way in listed] == [
        n for n, ends in enumerate(problem.terminals) if ends[0] == sender
    ]
    assert all(way["crossings"][0]["entry"] == sender for way in listed)


def test_the_table_accounts_for_the_whole_routing():
    problem = samples.load("islands")
    result = pr.solve(problem, "milp")
    listed = rows(problem, result)
    assert sum(row.cost for row in listed) == pytest.approx(result.cost)
    assert sum(row.links for row in listed) == problem.network.link_count
    (skipped,) = (row for row in listed if row.treatment.startswith("skipped"))
    assert (skipped.sub_requests, skipped.cost) == (0, 0)
