import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pottsroute as pr


@given(st.integers(2, 12), st.floats(0, 1), st.integers(0, 10**6))
def test_a_random_problem_is_connected_and_of_the_size_asked(nodes, density, seed):
    links = nodes - 1 + round(density * (nodes - 1) * (nodes - 2) / 2)
    problem = pr.random_problem(nodes, links, 3, nodes - 1, seed)
    network = problem.network
    assert (network.node_count, network.link_count, network.arc_count) == (nodes, links, 2 * links)
    assert nx.is_strongly_connected(network.to_networkx())
    assert [len(request.receivers) for request in problem.requests] == [nodes - 1] * 3
    assert problem == pr.random_problem(nodes, links, 3, nodes - 1, seed)


def test_every_arc_draws_its_own_cost_and_capacity():
    network = pr.random_problem(50, 200).network
    assert len(set(network.costs)) == 400
    assert 0 <= network.costs.min() < 0.05 < 0.95 < network.costs.max() <= 1
    assert set(network.capacities) == {1, 2, 3, 4, 5, 6}


def test_a_seed_keeps_its_problem():
    """Share links hold only the seed, so this must never change."""
    problem = pr.random_problem(seed=0)
    assert [str(request) for request in problem.requests[:2]] == ["9 → 17", "10 → 6"]
    assert problem.network.costs.sum() == pytest.approx(32.897245)
    assert problem.network.capacities.sum() == 199


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"nodes": 1}, "nodes"),
        ({"nodes": 10**9}, "nodes"),
        ({"links": 18}, "from 19 to 190"),
        ({"receivers": 20}, "from 1 to 19"),
        ({"seed": 0.5}, "seed"),
        ({"cost_range": (2, 1)}, "cost range"),
        ({"capacity_range": (0, 3)}, "lowest capacity"),
    ],
)
def test_impossible_sizes_are_refused(options, complaint):
    with pytest.raises(pr.InputError, match=complaint):
        pr.random_problem(**options)
