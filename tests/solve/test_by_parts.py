import time
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import pottsroute as pr
from pottsroute.model import Attempt, Run, check
from pottsroute.solve import METHODS
from pottsroute.solve.by_parts import solve_by_parts


def linked(links, capacity=2):
    arcs = [(*ends, 1, capacity) for a, b in links.split() for ends in ((a, b), (b, a))]
    return pr.Network.from_arcs(arcs)


# A triangle, the bridge c-d, a square, and a triangle that no request crosses.
NETWORK = linked("ab bc ca cd de ef fg gd gx xy yg")
PROBLEM = pr.Problem(NETWORK, [pr.Request("a", ["b"]), pr.Request("a", ["f"])])


def shortest(problem, run=None, **claims):
    network = problem.network
    graph = network.to_networkx()
    paths = [nx.shortest_path(graph, request.sender, request.receivers[0]) for request in problem.requests]
    routes = [[network.arc_between(*map(network.index, arc)) for arc in nx.utils.pairwise(p)] for p in paths]
    return Attempt(routes, **claims)


def by_parts(route, problem=PROBLEM, **run):
    return solve_by_parts(problem, route, Run(np.random.default_rng(0), **run))


def claiming(triangle, square):
    return lambda part, run: shortest(part, **(triangle if part.network.node_count == 3 else square))


@pytest.fixture
def clock(monkeypatch):
    now = SimpleNamespace(seconds=0.0)
    monkeypatch.setattr(time, "perf_counter", lambda: now.seconds)
    return now


def test_only_crossed_subnetworks_that_are_not_bridges_are_searched():
    searched = []
    attempt = by_parts(lambda part, run: searched.append(part) or shortest(part))
    assert sorted([str(request) for request in part.requests] for part in searched) == [
        ["a → b", "a → c"],
        ["d → f"],
    ]
    verdict = check(PROBLEM, attempt.routes)
    assert (verdict.legal, verdict.cost) == (True, 5)


def test_a_network_without_split_nodes_goes_straight_to_the_method(diamond):
    answer = Attempt([[], []])
    assert by_parts(lambda part, run: answer if part is diamond else None, diamond) is answer


@pytest.mark.parametrize(
    ("triangle", "square", "optimal", "bound"),
    [
        ({"optimal": True}, {"optimal": True}, True, 5),
        ({"optimal": True}, {"lower_bound": 1.5}, False, 4.5),
        ({"lower_bound": 0.25}, {"lower_bound": 1.5}, False, 2.75),
        ({"optimal": True}, {}, False, None),
    ],
)
def test_proofs_and_bounds_add_up_with_the_bridges(triangle, square, optimal, bound):
    attempt = by_parts(claiming(triangle, square))
    assert (attempt.optimal, attempt.lower_bound) == (optimal, bound)


def test_an_illegal_part_proves_nothing():
    attempt = by_parts(lambda part, run: Attempt([[] for _ in part.requests], optimal=True))
    assert (attempt.optimal, attempt.lower_bound) == (False, None)


def test_an_infeasible_part_is_named():
    def route(part, run):
        return shortest(part) if len(part.requests) == 2 else Attempt([[]], infeasible="It is full.")

    assert by_parts(route).infeasible == "In the subnetwork of d, e, f and 1 more: It is full."


def test_a_shared_note_is_said_once_and_a_local_one_says_where():
    attempt = by_parts(claiming({"notes": ("Both.", "Here.")}, {"notes": ("Both.",)}))
    assert attempt.notes == ("Both.", "In the subnetwork of a, b, c: Here.")


@pytest.mark.parametrize("links", ["ab bc ca cd de", "cd"])
def test_an_overloaded_bridge_proves_the_problem_infeasible(links):
    result = pr.solve(pr.Problem(linked(links), [pr.Request("c", ["d"])] * 3), record=True)
    assert result.status == "infeasible"
    assert "the bridge c → d must carry 3 signals but holds 2" in result.message
    assert result.overloaded_arcs == [("c", "d")]


def test_a_long_chain_needs_no_search():
    network = pr.Network.from_networkx(nx.path_graph(5000))
    result = pr.solve(pr.Problem(network, [pr.Request(0, [4999]), pr.Request(2500, [0, 4999])]))
    assert (result.status, result.cost) == ("optimal", 2 * 4999)


def test_one_way_arcs_and_separate_components():
    arcs = [(*ends, 1, 1) for ends in ["ab", "bc", "ca", "cd", "xy", "yz", "zx"]]
    network = pr.Network.from_arcs(arcs, ["alone"])
    result = pr.solve(pr.Problem(network, [pr.Request("a", ["d"]), pr.Request("z", ["y"])]), "milp")
    assert result.routes == [[("a", "b"), ("b", "c"), ("c", "d")], [("z", "x"), ("x", "y")]]
    for unreachable in (pr.Request("d", ["a"]), pr.Request("a", ["x"])):
        assert pr.solve(pr.Problem(network, [unreachable])).status == "infeasible"


@pytest.mark.parametrize("used", [0.0, 1.0])
def test_time_is_shared_by_size_and_what_is_unused_rolls_on(clock, used):
    problem = pr.Problem(NETWORK, [pr.Request("a", ["f"])])
    given = []

    def route(part, run):
        given.append(run.seconds_left)
        clock.seconds += used * run.seconds_left
        return shortest(part)

    by_parts(route, problem, deadline=10.0)
    triangle, square = given
    assert 10 * 6 / 14 <= triangle < 5
    assert square == pytest.approx(10 - used * triangle)


def test_a_part_that_ran_out_of_time_gets_what_the_others_left(clock):
    def route(part, run):
        needed = 7 if part.network.node_count == 3 else 0
        enough = run.seconds_left >= needed
        clock.seconds += min(needed, run.seconds_left)
        return shortest(part, optimal=True) if enough else Attempt([[]])

    assert by_parts(route, pr.Problem(NETWORK, [pr.Request("a", ["f"])]), deadline=14.0).optimal
    assert clock.seconds <= 14


def test_progress_runs_once_from_start_to_end():
    seen = []

    def route(part, run):
        for fraction in (0, 0.5, 1):
            run.report(fraction, "")
        return shortest(part)

    by_parts(route, progress=lambda progress: seen.append(progress.fraction))
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, pytest.approx(1))


@pytest.mark.parametrize("receivers", [1, 3])
@pytest.mark.parametrize("seed", range(8))
def test_the_optimum_is_the_same_with_and_without_decomposition(seed, receivers):
    problem = pr.random_problem(16, 19, 4, receivers, seed, capacity_range=(2, 3))
    whole, joined = (pr.solve(problem, "milp", decompose=choice) for choice in (False, True))
    assert joined.status == whole.status
    assert joined.cost == pytest.approx(whole.cost)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("receivers", [["f"], ["b", "e", "y"]])
def test_every_method_joins_into_a_legal_routing_that_recording_does_not_change(method, receivers):
    costs = np.random.default_rng(1).uniform(size=NETWORK.arc_count)
    network = pr.Network(NETWORK.labels, NETWORK.tails, NETWORK.heads, costs, NETWORK.capacities)
    problem = pr.Problem(network, [pr.Request("a", receivers), pr.Request("x", ["b"])])
    plain, recorded = (pr.solve(problem, method, record=choice) for choice in (False, True))
    assert plain.legal
    assert plain.routes == recorded.routes
    assert {frame.loads.shape for frame in recorded.recording.frames} == {(2, network.arc_count)}
