import math

import networkx as nx
import numpy as np
import pytest

import pottsroute as pr
from pottsroute.model import Run, check
from pottsroute.search import Graph, LocalSearch, moves
from pottsroute.search.graph import greedy_tree, weight_of
from pottsroute.search.steiner import dual_ascent


def searching(problem, routes):
    search = LocalSearch(problem, Run(np.random.default_rng(0)))
    search.routing.load(routes)
    return search


@pytest.mark.parametrize(
    ("arcs", "requests", "start", "optimum"),
    [
        pytest.param("sa1 at1 st5", ["st"], ["st"], 2, id="cheaper path"),
        pytest.param("sa5 sb5 sc5 sh6 ha1 hb1 hc1", ["sabc"], ["sa sb sc"], 9, id="new fork"),
        pytest.param("sa3 sb3 sh5 ha1 hb1", ["sab"], ["sh ha hb"], 6, id="needless fork"),
        pytest.param("sa3 ab3 sb4 ba1", ["sab"], ["sa ab"], 5, id="branch turned around"),
        pytest.param("sa1 at1 st5", ["st", "st"], ["sa at", "sa at"], 7, id="overload"),
        pytest.param("am1 bm1 mt1 at3 bt9", ["at", "bt"], ["am mt", "bt"], 5, id="making room"),
    ],
)
def test_polish_moves(arcs, requests, start, optimum):
    network = pr.Network.from_arcs((tail, head, int(cost), 1) for tail, head, cost in arcs.split())
    problem = pr.Problem(network, [pr.Request(ends[0], list(ends[1:])) for ends in requests])
    routes = [[network.arc_between(*map(network.index, arc)) for arc in route.split()] for route in start]
    search = searching(problem, routes)
    search.polish()
    assert check(problem, search.routing.routes()).legal
    assert search.routing.cost == optimum


@pytest.mark.parametrize(
    ("move", "arcs", "receivers", "start", "improved"),
    [
        (moves.EXCHANGE, "sa1 at1 st5", "t", "st", 2),
        (moves.INSERT, "sa5 sb5 sc5 sh6 ha1 hb1 hc1", "abc", "sa sb sc", 9),
        (moves.DISSOLVE, "sa3 sb3 sh5 ha1 hb1", "ab", "sh ha hb", 6),
        (moves.REWIRE, "sa3 ab3 sb4 ba1", "ab", "sa ab", 5),
        (moves.REGROW, "sa5 sb5 sx1 xa1 ay1 yb1", "ab", "sa sb", 4),
        (moves.REBUILD, "sa9 sb9 sc9 sh6 hk1 ka1 kb1 kc1", "abc", "sa sb sc", 10),
    ],
)
def test_each_move_works_by_itself(move, arcs, receivers, start, improved):
    network = pr.Network.from_arcs((tail, head, int(cost), 1) for tail, head, cost in arcs.split())
    route = [network.arc_between(*map(network.index, arc)) for arc in start.split()]
    search = searching(pr.Problem(network, [pr.Request("s", list(receivers))]), [route])
    search.descend([0], [move], 1, 0.0)
    assert search.routing.cost == improved


@pytest.mark.parametrize("side", [16, 24])
def test_the_repair_takes_a_crossing_apart_though_the_way_round_is_long(side):
    """In a flat grid whose nodes hold one route each, one of the two must go round the other's end."""
    grid, middle = nx.grid_2d_graph(side, side).to_directed(), side // 2
    arcs = [(f"{node} in", f"{node} out", 0, 1) for node in grid]
    arcs += [(f"{tail} out", f"{head} in", 1, 1) for tail, head in grid.edges]
    ends = [((1, middle), (side - 2, middle)), ((middle, 1), (middle, side - 2))]
    problem = pr.Problem(pr.Network.from_arcs(arcs), [pr.Request(f"{a} in", f"{b} out") for a, b in ends])
    search = searching(problem, pr.solve(problem, "independent").route_arcs)
    assert search.routing.overloaded
    search.polish()
    assert check(problem, search.routing.routes()).legal


def test_shaking_leaves_a_local_optimum():
    graph = nx.convert_node_labels_to_integers(nx.hypercube_graph(7), ordering="sorted")
    sender, *receivers = [node for node in graph if node.bit_count() % 2 == 0]
    problem = pr.Problem(pr.Network.from_networkx(graph), [pr.Request(sender, receivers)])
    search = searching(problem, pr.solve(problem, "independent").route_arcs)
    search.routing.charge(search.routing.graph.costs, math.inf)
    search.moves = [moves.EXCHANGE, moves.DISSOLVE]
    search.descend([0], search.moves, 1, 0.0)
    stuck = search.routing.cost
    search.polish = lambda: None
    search.shake(20, search.run)
    assert check(problem, search.routing.routes()).cost == search.routing.cost < stuck


def test_the_fewest_that_must_stay_off_an_arc_are_the_largest():
    network = pr.Network.from_arcs([("a", "b", 1, 3)])
    routing = searching(pr.Problem(network, [pr.Request("a", "b", v) for v in (1, 2.5, 1, 1)]), []).routing
    assert routing.surplus(0, [0, 1, 2, 3]) == 1


@pytest.mark.parametrize("seed", range(40))
def test_the_polish_keeps_every_route_a_tree_and_never_spoils_a_legal_routing(seed, awkward_problem):
    problem = awkward_problem(seed)
    start = pr.solve(problem, "independent", decompose=False)
    if start.status == "infeasible":
        return
    search = searching(problem, start.route_arcs)
    search.polish()
    verdict = check(problem, search.routing.routes())
    assert not verdict.failed_requests
    assert verdict.loads == pytest.approx(search.routing.loads)
    assert verdict.legal == (search.routing.overload == 0)
    assert (verdict.cost if verdict.legal else math.inf) <= start.cost


@pytest.mark.parametrize("seed", range(20))
def test_mending_completes_a_tree_that_has_lost_any_of_its_arcs(seed):
    problem = pr.random_problem(25, 50, 1, 1 + seed % 8, seed=seed)
    (route,), rng = pr.solve(problem, "negotiated").route_arcs, np.random.default_rng(seed)
    search = searching(problem, [[arc for arc in route if rng.random() < 0.7]])
    assert search.mend(0)
    assert check(problem, search.routing.routes()).legal


@pytest.mark.parametrize("seed", range(5))
def test_dual_ascent_is_exact_when_every_node_receives(seed):
    network = pr.random_problem(15, 40, seed=seed).network
    graph, reference = Graph(network), network.to_networkx()
    reference.remove_edges_from(list(reference.in_edges("0")))
    expected = nx.minimum_spanning_arborescence(reference, "cost").size("cost")
    bound, tight, _ = dual_ascent(graph, graph.costs, 0, range(1, 15), lambda: False)
    assert bound == pytest.approx(expected)
    tree = greedy_tree(graph.tails, graph.heads, tight, 0)
    assert weight_of(graph.costs, tree.values()) == pytest.approx(expected)
