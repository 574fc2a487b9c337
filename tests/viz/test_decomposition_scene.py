import json
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import Delaunay
from scipy.spatial.distance import cdist, pdist

import pottsroute as pr
from pottsroute import samples
from pottsroute.viz.decomposition import rows, scene

GRAPHS = {
    "one node": nx.empty_graph(1),
    "no links": nx.empty_graph(4),
    "one link": nx.path_graph(2),
    "ring": nx.cycle_graph(5),
    "star": nx.star_graph(40),
    "long chain": nx.path_graph(1500),
    "loose parts": nx.disjoint_union_all([nx.lollipop_graph(4, 2), nx.cycle_graph(3), nx.empty_graph(2)]),
    "loose parts in orbit": nx.disjoint_union_all(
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
    assert len(np.unique(drawn["treePlaces"], axis=0)) == network.node_count + len(drawn["members"])


def test_pulled_apart_subnetworks_keep_their_shape_and_do_not_touch():
    drawn = scene(samples.load("islands"))
    for nodes, apart in zip(drawn["members"], drawn["apart"], strict=True):
        np.testing.assert_allclose(pdist(apart), pdist(np.array(drawn["places"])[nodes]), atol=1e-3)
    assert min(cdist(*pair).min() for pair in combinations(drawn["apart"], 2)) > 0.07


@pytest.mark.parametrize("seed", range(3))
def test_at_200_nodes_every_small_subnetwork_leaves_the_large_one(seed):
    core, *others = scene(pr.random_problem(200, 250, seed=seed))["apart"]
    assert (Delaunay(core).find_simplex(np.vstack(others)) < 0).all()


def test_the_table_accounts_for_the_whole_routing():
    problem = samples.load("islands")
    result = pr.solve(problem, "milp")
    listed = rows(problem, result)
    assert sum(row.cost for row in listed) == pytest.approx(result.cost)
    assert sum(row.links for row in listed) == problem.network.link_count
    (skipped,) = (row for row in listed if row.treatment.startswith("skipped"))
    assert (skipped.sub_requests, skipped.cost) == (0, 0)


@pytest.mark.parametrize(("requests", "treatment"), [(["ab", "ba"], "bridge"), (["ab", "ab"], "overloaded")])
def test_a_bridge_is_overloaded_only_in_one_direction(requests, treatment):
    network = pr.Network.from_arcs([("a", "b", 1, 1), ("b", "a", 1, 1)])
    (row,) = rows(pr.Problem(network, [pr.Request(*ends) for ends in requests]))
    assert (row.sub_requests, row.cost) == (2, None)
    assert row.treatment.startswith(treatment)
