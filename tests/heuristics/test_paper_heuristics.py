import networkx as nx
import pytest

import pottsroute as pr
from pottsroute.heuristics.dsth import dsth
from pottsroute.search.graph import Graph


def captions(result):
    return [frame.caption for frame in result.recording.frames if frame.phase == "step"]


def literal_dsth(graph, sender, receivers):
    """Appendix C, step by step."""

    def grown(arcs):
        tree = nx.DiGraph()
        tree.add_node(sender)
        while crossing := [arc for arc in arcs if arc[1] in tree and arc[2] not in tree]:
            tree.add_edge(*min(crossing)[1:])
        return tree

    terminals = [sender, *receivers]
    found = {start: nx.single_source_dijkstra(graph, start, weight="cost") for start in terminals}
    complete = [(found[a][0][b], a, b) for a in terminals for b in terminals]
    expanded = {arc for a, b in grown(complete).edges for arc in nx.utils.pairwise(found[a][1][b])}
    tree = grown([(graph.edges[arc]["cost"], *arc) for arc in expanded])
    return {arc for end in receivers for arc in nx.utils.pairwise(nx.shortest_path(tree, sender, end))}


@pytest.mark.parametrize("seed", range(15))
def test_dsth_follows_appendix_c(seed):
    problem = pr.random_problem(30, 60, 1, 10, seed=seed)
    (request,) = problem.requests
    expected = literal_dsth(problem.network.to_networkx(), request.sender, request.receivers)
    assert set(pr.solve(problem, "dsth", decompose=False).routes[0]) == expected


def test_dsth_gives_up_on_a_blocked_receiver(diamond):
    graph = Graph(diamond.network)
    assert dsth(graph, [float("inf")] * diamond.network.arc_count, 0, [1, 2]) is None


def test_dsth_shows_its_stages():
    shown = " ".join(captions(pr.solve(pr.random_problem(10, 20, 1, 4), "dsth", 0, None, False, True)))
    assert all(stage in shown for stage in ("steps 1 and 2", "step 3", "step 4", "step 5", "step 6"))


def test_sbf_shows_arcs_filling(diamond):
    first, second = captions(pr.solve(diamond, "sbf", record=True))[-2:]
    assert "Now full, and closed to the rest" in first
    assert "must go round" in second


def test_more_orders_find_a_better_routing():
    problem = pr.random_problem(20, 60, 30, seed=1, capacity_range=(1, 3))
    one, many = (pr.solve(problem, "sbf", parameters={"restarts": count}).cost for count in (1, 50))
    assert many < one


def test_with_a_time_limit_sbf_goes_past_the_usual_number_of_orders():
    problem = pr.random_problem(10, 20, 15, capacity_range=(1, 3))
    result = pr.solve(
        problem,
        "sbf",
        time_limit=600,
        decompose=False,
        progress=lambda now: now.message == "300 orders tried",
    )
    assert "The solve was stopped before it had finished." in result.notes


def test_ibf_overloads_and_says_where(diamond):
    result = pr.solve(diamond, "ibf", record=True)
    assert (result.status, result.lower_bound) == ("not-found", 4)
    assert "overloads" in captions(result)[-1]


def test_a_legal_ibf_is_optimal_for_unicast_only():
    assert pr.solve(pr.random_problem(20, 40, 1, 1), "ibf").status == "optimal"
    multicast = pr.solve(pr.random_problem(20, 40, 1, 8), "ibf", decompose=False)
    assert multicast.status == "legal"
    assert "unicast only" in multicast.notes[0]
