import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pottsroute as pr
from pottsroute.model import Frame, Recording, check


def on_one_arc(capacity, *volumes):
    network = pr.Network.from_arcs([("a", "b", 3, capacity)])
    return pr.Problem(network, [pr.Request("a", ["b"], volume) for volume in volumes])


@pytest.mark.parametrize("volume", [0, -1, math.nan, math.inf, "2", True, None])
def test_a_volume_is_a_number_above_zero(volume):
    with pytest.raises(pr.InputError, match="from 'a' has the volume"):
        pr.Request("a", ["b"], volume=volume)


def test_a_volume_is_part_of_the_request():
    plain, large = on_one_arc(9, 1), on_one_arc(9, 2.5)
    assert plain != large
    assert (plain.has_volumes, large.has_volumes) == (False, True)
    assert repr(plain.requests[0]) == "Request(sender='a', receivers=('b',))"
    assert repr(large.requests[0]) == "Request(sender='a', receivers=('b',), volume=2.5)"
    numbered = pr.Problem(pr.Network.from_arcs([(1, 2, 1, 1)]), [pr.Request("1", ["2"], 0.5)])
    assert numbered.requests == (pr.Request(1, [2], 0.5),)


@pytest.mark.parametrize(("capacity", "legal"), [(0.3, True), (0.2999999, False)])
def test_only_rounding_may_exceed_a_capacity(capacity, legal):
    verdict = check(on_one_arc(capacity, 0.1, 0.2), [[0], [0]])
    assert verdict.legal == legal
    assert (verdict.cost, verdict.utilisation) == pytest.approx((0.9, 0.3 / capacity))


def test_a_result_counts_volumes():
    result = pr.solve(on_one_arc(8, 0.5, 1.5), "independent", record=True)
    assert (result.cost, result.route_costs, result.utilisation) == (6, [1.5, 4.5], 0.25)
    assert result.loads == {("a", "b"): 2}
    assert result.recording.frames[-1].cost == 6


def test_rows_by_destination_add_up_to_the_load(diamond):
    problem = diamond.with_requests([pr.Request(*r) for r in (("s", "t", 3), ("a", "t", 1), ("s", "a", 2))])
    routes, rows = pr.solve(problem, "independent", decompose=False).route_arcs, np.array([0, 0, 1])
    routes[0] = [problem.network.arc_between(0, 1), problem.network.arc_between(1, 2)]
    frame = Frame.of_routes(problem.network, routes, "step", "", problem.volumes, rows)
    loads = Recording((), rows=rows).row_volumes(problem) @ frame.loads
    assert loads == pytest.approx(check(problem, routes).loads)


COMPLETE = pr.Network.from_networkx(nx.complete_graph(4))


@given(st.lists(st.lists(st.lists(st.integers(0, 11), max_size=4), min_size=2, max_size=2), min_size=30))
def test_the_check_agrees_with_networkx_on_what_a_tree_is(routings):
    problem = pr.Problem(COMPLETE, [pr.Request(0, [1]), pr.Request(2, [0, 3])])

    def is_tree(sender, receivers, route):
        graph = nx.MultiDiGraph([COMPLETE.arc_labels(arc) for arc in route])
        graph.add_nodes_from([sender, *receivers])
        leaves = {node for node, degree in graph.out_degree if not degree}
        return nx.is_arborescence(graph) and not graph.in_degree[sender] and leaves <= set(receivers)

    for routes in routings:
        failed = [n for n, route in enumerate(routes) if not is_tree(*problem.terminals[n], route)]
        assert list(check(problem, routes).failed_requests) == failed
