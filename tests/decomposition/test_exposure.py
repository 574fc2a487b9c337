"""The rankings and the suggested links, against removing each node and link from a networkx graph."""

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pottsroute as pr
from pottsroute.decomposition import Exposure, remedies, with_links
from pottsroute.formats import load_backbone

nodes = st.integers(0, 11)
problems = st.builds(
    lambda arcs, requests: pr.Problem(
        pr.Network.from_arcs([(a, b, 1 + a, 2) for a, b in sorted(arcs) if a != b], range(12)),
        [pr.Request(ends[0], ends[1:], volume) for ends, volume in requests],
    ),
    st.sets(st.tuples(nodes, nodes), min_size=6, max_size=18),
    st.lists(
        st.tuples(st.lists(nodes, min_size=2, max_size=4, unique=True), st.sampled_from([1, 0.5, 7])),
        max_size=12,
    ),
)


def graph_of(network):
    return network.to_networkx().to_undirected()


def cut_off(problem, graph, rest, inside):
    pieces = [len(piece) for piece in nx.connected_components(rest.subgraph(inside))]
    volumes = [
        request.volume
        for request in problem.requests
        if request.sender in rest
        and any(
            node in rest
            and nx.has_path(graph, request.sender, node)
            and not nx.has_path(rest, request.sender, node)
            for node in request.receivers
        )
    ]
    return sum(pieces) - max(pieces), len(volumes), sum(volumes)


@given(problems)
def test_what_a_loss_cuts_off(problem):
    graph, exposure = graph_of(problem.network), Exposure(problem)
    assert {node: tuple(amounts) for node, *amounts in exposure.split_nodes} == {
        node: cut_off(problem, graph, nx.restricted_view(graph, [node], []), nx.descendants(graph, node))
        for node in nx.articulation_points(graph)
    }
    assert {frozenset(exposure.parts.members[n]): tuple(amounts) for n, *amounts in exposure.bridges} == {
        frozenset(link): cut_off(
            problem, graph, nx.restricted_view(graph, [], [link]), nx.node_connected_component(graph, link[0])
        )
        for link in nx.bridges(graph)
    }
    for ranking in exposure.split_nodes, exposure.bridges:
        keys = [(loss.nodes_cut_off, loss.traffic_cut_off) for loss in ranking]
        assert keys == sorted(keys, reverse=True)


@given(problems)
def test_a_remedy_does_what_it_says(problem):
    exposure = Exposure(problem)
    before = {loss.node: loss.nodes_cut_off for loss in exposure.split_nodes}
    found = remedies(exposure)
    assert [remedy.node for remedy in found[:1]] == list(before)[:1]
    for remedy in found:
        network = with_links(problem.network, remedy.links)
        assert set(remedy.removed) == before.keys() - set(nx.articulation_points(graph_of(network)))
        pieces = len(exposure.parts.memberships[remedy.node])
        assert len(remedy.links) == min(pieces - 1, 3)
        assert (remedy.node in remedy.removed) == (pieces <= 4) == (remedy.nodes_cut_off == 0)
        assert remedy.nodes_cut_off < before[remedy.node]


def test_one_link_closes_a_whole_chain():
    (remedy,) = remedies(Exposure(pr.Problem(pr.Network.from_networkx(nx.path_graph(9)))))
    assert [sorted(link[:2]) for link in remedy.links] == [[0, 8]]


def test_a_new_link_is_short_and_costs_what_its_length_does():
    places = {"a": (0, 0), "b": (10, 0), "c": (5, 9), "d": (13, 4)}
    graph = nx.Graph()
    graph.add_nodes_from((name, {"pos": place}) for name, place in places.items())
    for a, b in "ab", "bc", "ca", "cd":
        graph.add_edge(a, b, cost=2 * abs(complex(*places[a]) - complex(*places[b])), capacity=4)
    (remedy,) = remedies(Exposure(pr.Problem(pr.Network.from_networkx(graph))))
    assert remedy.links == ((1, 3, 10, 4),)


def test_the_costs_of_the_parts_add_up_with_volumes():
    network = load_backbone("topozoo/Arpanet19706").network
    ends = zip(network.labels, reversed(network.labels[5:]), strict=False)
    problem = pr.Problem(network, [pr.Request(a, b, 2.5) for a, b in ends])
    result = pr.solve(problem, "milp")
    assert sum(row.cost for row in Exposure(problem).rows(result)) == pytest.approx(result.cost)


@pytest.mark.parametrize(
    ("requests", "treatment"),
    [
        ([("a", "b", 0.3), ("b", "a", 0.3)], "bridge"),
        ([("a", "b", 0.1), ("a", "b", 0.2)], "bridge"),
        ([("a", "b", 0.2), ("a", "b", 0.2)], "overloaded"),
    ],
)
def test_a_bridge_is_overloaded_by_the_volume_in_one_direction(requests, treatment):
    network = pr.Network.from_arcs([("a", "b", 1, 0.3), ("b", "a", 1, 0.3)])
    (row,) = Exposure(pr.Problem(network, [pr.Request(*request) for request in requests])).rows()
    assert (row.sub_requests, row.cost) == (2, None)
    assert row.treatment.startswith(treatment)


def test_a_later_remedy_does_not_go_round_the_same_split_nodes_again():
    ring = nx.cycle_graph(6)
    nx.add_path(ring, [0, 10, 11, 12])
    nx.add_path(ring, [3, 20, 21])
    nx.add_path(ring, [4, 30])
    found = remedies(Exposure(pr.Problem(pr.Network.from_networkx(ring))))
    removed = [node for remedy in found for node in remedy.removed]
    assert (len(found), len(removed)) == (2, len(set(removed)))
