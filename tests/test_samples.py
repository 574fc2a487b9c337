"""Each sample's "thing to notice" must really happen."""

from itertools import permutations

import networkx as nx
import pytest

import pottsroute as pr
from pottsroute import samples


def annealed(name, **options):
    return pr.solve(samples.load(name), **{"decompose": False, **options})


def users(result, arc):
    return [
        request.sender
        for request, route in zip(result.problem.requests, result.routes, strict=True)
        if arc in route
    ]


def shortest(graph, request, receiver=0):
    return nx.single_source_dijkstra(graph, request.sender, request.receivers[receiver], weight="cost")


def detours(problem, arc):
    """What it costs each sender, alone in the network, to do without the arc."""
    graph = problem.network.to_networkx()
    without = nx.restricted_view(graph, [], [arc])
    return {r.sender: shortest(without, r)[0] - shortest(graph, r)[0] for r in problem.requests}


@pytest.mark.parametrize("name", samples.names())
def test_a_sample_has_a_title_a_notice_and_positions(name):
    problem = samples.load(name)
    assert problem.title
    assert problem.description.endswith(".")
    assert problem.network.positions is not None
    assert problem.notes == ()


def test_the_samples_cover_every_kind_of_problem():
    assert len({samples.load(name).kind for name in samples.names()}) == 4


def test_an_unknown_sample_is_refused_with_a_suggestion():
    with pytest.raises(pr.InputError, match="Did you mean 'islands'"):
        samples.load("island")


def test_the_app_folder_holds_the_app():
    for name in ("app.py", "sample_networks", ".streamlit/config.toml"):
        assert (samples.app_folder() / name).exists()


def test_three_bridges_the_cheapest_detours_give_way():
    result = annealed("three-bridges")
    extra = detours(result.problem, ("F", "I"))
    assert result.legal
    assert users(result, ("F", "I")) == ["B", "C"]
    assert 0 < min(extra.values()) <= max(extra["A"], extra["D"]) < min(extra["B"], extra["C"])


def test_shortest_path_every_node_finds_its_way():
    result = annealed("shortest-path", record=True)
    network = result.problem.network
    graph = network.to_networkx()
    assert nx.shortest_path(graph, "A", "J") == ["A", "D", "J"]
    assert len(result.routes[0]) == 5
    distance = nx.shortest_path_length(graph, target="J", weight="cost")
    chosen = [
        arc
        for arc, share in zip(network.arcs(), result.recording.frames[-2].neurons[0], strict=True)
        if share > 0.4
    ]
    assert {tail for tail, *_ in chosen} == set(network.labels) - {"J"}
    assert all(distance[tail] == cost + distance[head] for tail, head, cost, _ in chosen)


def test_one_arc_for_two_the_cheaper_detour_gives_way():
    result = annealed("one-arc-for-two")
    assert detours(result.problem, ("C", "D")) == {"A": 5, "B": 2}
    assert result.legal
    assert users(result, ("C", "D")) == ["A"]


def test_one_at_a_time_fails_in_every_order_and_annealing_does_not():
    result = annealed("one-at-a-time")
    assert set(result.problem.network.capacities) == {1}
    for first, second in permutations(result.problem.requests):
        graph = result.problem.network.to_networkx()
        graph.remove_edges_from(nx.utils.pairwise(shortest(graph, first)[1]))
        assert not nx.has_path(graph, second.sender, second.receivers[0])
    assert result.legal


def test_shared_trunk_beats_the_shortest_paths():
    result = annealed("shared-trunk")
    graph, (request,) = result.problem.network.to_networkx(), result.problem.requests
    assert sum(shortest(graph, request, receiver)[0] for receiver in range(3)) == 23
    assert result.cost == 15
    assert result.routes[0][:2] == [("S", "C"), ("C", "D")]


def test_two_broadcasts_both_want_the_middle_and_one_gets_it():
    result = annealed("two-broadcasts")
    for request in result.problem.requests:
        alone = result.problem.with_requests([request])
        others = [arc for arc in alone.network.arcs() if arc[:2] != ("C", "D")]
        without = pr.Problem(pr.Network.from_arcs(others), [request])
        assert pr.solve(alone, "milp").cost < pr.solve(without, "milp").cost
    assert result.legal
    assert users(result, ("C", "D")) == ["A"]
    assert users(result, ("F", "G")) == ["B"]


def test_islands_has_its_split_nodes_and_one_idle_island():
    result = annealed("islands", decompose=True, record=True)
    network = result.problem.network
    assert set(pr.decompose(network).split_nodes) == set("DGHK")
    idle = [arc for arc, unused in zip(network.arcs(), result.recording.idle_arcs, strict=True) if unused]
    assert {tail for tail, *_ in idle} == set("GPQ")
    assert result.legal


def test_no_way_through_is_infeasible_and_the_annealing_shows_it():
    result = annealed("no-way-through")
    assert pr.solve(result.problem, "milp").status == "infeasible"
    assert result.overloaded_arcs or result.failed_requests


@pytest.mark.parametrize("method", ["potts", "potts-plus"])
def test_large_and_small_the_large_one_displaces_the_three_small_ones(method):
    result = annealed("large-and-small", method=method)
    problem = result.problem
    alone = [pr.solve(problem.with_requests([request]), "independent") for request in problem.requests]
    assert all(("E", "F") in single.routes[0] for single in alone)
    assert users(result, ("E", "F")) == ["A"]
    assert result.cost - sum(single.cost for single in alone) == 4
    assert 5 * detours(problem, ("E", "F"))["A"] == 65
