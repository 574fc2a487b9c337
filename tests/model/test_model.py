import math

import networkx as nx
import numpy as np
import pytest

import pottsroute as pr
from pottsroute.model import Attempt, Frame, Recorder, check
from pottsroute.solve import METHODS
from pottsroute.solve.judge import judge


def test_a_graph_gives_both_arcs_and_comes_back_with_its_labels():
    graph = nx.Graph()
    graph.add_edge(7, (0, 1), cost=2.5, capacity=3)
    graph.add_edge("x", 7, cost=0)
    graph.add_node("alone", pos=(1, 2))
    back = pr.Network.from_networkx(graph).to_networkx()
    assert list(back) == [7, (0, 1), "x", "alone"]
    assert back.edges[(0, 1), 7] == back.edges[7, (0, 1)] == {"cost": 2.5, "capacity": 3}
    assert back.edges[7, "x"] == {"cost": 0, "capacity": math.inf}
    assert dict(back.nodes(data="pos")) == {7: None, (0, 1): None, "x": None, "alone": (1, 2)}


def test_an_unknown_node_gets_its_request_and_a_suggestion():
    network = pr.Network.from_arcs([("Oslo", "Lund", 1, 1)])
    with pytest.raises(pr.InputError, match=r"Request 2: .*'Lundd'.*Did you mean 'Lund'"):
        pr.Problem(network, [pr.Request("Oslo", "Lund"), pr.Request("Oslo", ["Lundd"])])


@pytest.mark.parametrize(("receivers", "complaint"), [([], "no receiver"), (["b", "a"], "its sender")])
def test_a_request_needs_someone_else_to_receive_it(receivers, complaint):
    with pytest.raises(pr.InputError, match=complaint):
        pr.Request("a", receivers)


def arcs(problem, text):
    return [problem.network.arc_between(*map(problem.network.index, arc)) for arc in text.split()]


@pytest.mark.parametrize(
    ("first", "second", "failed", "overloaded"),
    [
        pytest.param("at sa", "sb bt", (), 0, id="legal in any order"),
        pytest.param("sa at", "sa at", (), 2, id="overloaded"),
        pytest.param("sa", "sb bt", (0,), 0, id="stops short"),
        pytest.param("", "sb bt", (0,), 0, id="empty"),
        pytest.param("sa at", "bs tb", (1,), 0, id="backward"),
        pytest.param("sa at sb", "sb bt", (0,), 0, id="dangling arc"),
        pytest.param("sa at ta", "sb bt", (0,), 0, id="loop"),
        pytest.param("at ta", "sb bt", (0,), 0, id="a loop by itself"),
        pytest.param("sa at", "sb bt bt", (1,), 0, id="repeated arc"),
        pytest.param("sa at sb bt", "sb bt", (0,), 0, id="two ways in"),
    ],
)
def test_the_legality_check(diamond, first, second, failed, overloaded):
    verdict = check(diamond, [arcs(diamond, first), arcs(diamond, second)])
    assert (verdict.failed_requests, len(verdict.overloaded_arcs)) == (failed, overloaded)
    assert verdict.legal == (not failed and not overloaded)


def test_a_methods_own_word_does_not_make_a_routing_legal(diamond):
    boast = Attempt([arcs(diamond, "sa at")] * 2, optimal=True)
    result = judge(diamond, boast, METHODS["milp"], seed=0, started=0.0, record=False)
    assert (result.legal, result.status, result.cost) == (False, "not-found", math.inf)


def test_an_unreachable_receiver_is_named():
    network = pr.Network.from_arcs([("Oslo", "Lund", 1, 1), ("Kiel", "Lund", 1, 1), ("Lund", "Kiel", 1, 0)])
    result = pr.solve(pr.Problem(network, [pr.Request("Oslo", ["Lund", "Kiel"])]))
    assert (result.status, result.failed_requests) == ("infeasible", [0])
    assert "Kiel cannot be reached from Oslo" in result.message


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"method": "pots"}, "Did you mean 'potts'"),
        ({"seed": -1}, "seed"),
        ({"time_limit": 0}, "time limit"),
        ({"time_limit": math.nan}, "time limit"),
        ({"parameters": {"alfa": 1}}, "Did you mean 'alpha'"),
        ({"method": "milp", "parameters": pr.PottsParameters()}, "not PottsParameters"),
    ],
)
def test_solve_checks_its_arguments(diamond, options, complaint):
    with pytest.raises(pr.InputError, match=complaint):
        pr.solve(diamond, **options)


def test_a_recorder_stays_within_its_memory_and_spans_the_whole_run():
    recorder = Recorder(max_bytes=20 * 800)
    for step in range(1000):
        recorder.offer(lambda step=step: Frame("step", np.zeros((1, 100)), step, 0), keep=step == 999)
    steps = [frame.cost for frame in recorder.frames]
    assert 10 <= len(steps) <= 20
    assert (steps[0], steps[-1]) == (0, 999)
    assert max(np.diff(steps)) <= 128


def test_each_sender_is_asked_what_it_can_reach():
    network = pr.Network.from_networkx(nx.DiGraph(["ab", "ba", "bc", "cd"]))
    result = pr.solve(pr.Problem(network, [pr.Request(*ends) for ends in ("ad", "bd", "cd", "ca")]))
    assert result.message.endswith("The receiver a cannot be reached from c (request 4).")


@pytest.mark.parametrize("seed", range(5))
def test_the_quick_check_of_paths_in_order_agrees_with_the_check_of_trees(seed):
    problem, rng = pr.random_problem(6, 12, 200, seed=seed), np.random.default_rng(seed)
    network, routes = problem.network, []
    for node, _ in problem.terminals:
        routes.append([])
        for _ in range(rng.integers(5)):
            routes[-1].append(int(rng.choice(np.flatnonzero(network.tails == node))))
            node = network.heads[routes[-1][-1]]
    failed = check(problem, routes).failed_requests
    assert 0 < len(failed) < len(routes)
    assert failed == check(problem, [route[::-1] for route in routes]).failed_requests


def test_other_arcs_keep_the_rest_of_a_problem(diamond):
    network = diamond.network
    titled = pr.Problem(network, diamond.requests, "Mine", notes=["A note."])
    changed = titled.with_arcs(network.costs + 1, 2 * network.capacities)
    assert (changed.title, changed.notes, changed.requests) == ("Mine", ("A note.",), diamond.requests)
    assert list(changed.network.arcs()) == [(a, b, cost + 1, 2 * room) for a, b, cost, room in network.arcs()]
    assert titled == diamond != changed
