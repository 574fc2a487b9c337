"""The same cases over every method."""

import math

import pytest

import pottsroute as pr
from pottsroute.heuristics import sequential
from pottsroute.potts import anneal
from pottsroute.search import Graph
from pottsroute.solve import METHODS, find_method, pipeline

EXACT = ("branch-and-bound", "milp", "auto")
RESPECTFUL = [name for name in METHODS if name != "independent"]
SIZES = [(8, 12, 1, 1), (8, 14, 5, 1), (8, 12, 1, 4), (6, 10, 3, 3)]

every_method = pytest.mark.parametrize("method", METHODS)


def problem_of(arcs, *requests):
    return pr.Problem(pr.Network.from_arcs(arcs), [pr.Request(*request) for request in requests])


@every_method
@pytest.mark.parametrize("decompose", [True, False])
def test_one_way_arcs_are_not_used_backward(method, decompose):
    ring = problem_of([("a", "b", 1, 1), ("b", "c", 1, 1), ("c", "d", 1, 1), ("d", "a", 1, 1)], ("a", "d"))
    assert pr.solve(ring, method, decompose=decompose).routes == [[("a", "b"), ("b", "c"), ("c", "d")]]


@every_method
def test_closed_arcs_are_avoided_and_unlimited_ones_never_fill(method):
    arcs = [("s", "t", 1, 0), ("s", "a", 2, math.inf), ("a", "t", 2, math.inf)]
    assert pr.solve(problem_of(arcs, *[("s", "t")] * 9), method).cost == 36


@every_method
@pytest.mark.parametrize("receivers", ["e", "cde"])
@pytest.mark.parametrize("cost", [0, 1])
def test_ties_and_zero_costs_leave_no_loops(method, receivers, cost):
    arcs = [(tail, head, cost, 2) for tail in "abcde" for head in "abcde" if tail != head]
    result = pr.solve(problem_of(arcs, ("a", list(receivers)), ("b", list(receivers))), method)
    assert result.cost == 2 * len(receivers) * cost


@pytest.mark.parametrize("method", RESPECTFUL)
@pytest.mark.parametrize("unit", [1e-30, 1, 1e30])
def test_a_full_arc_is_gone_round_in_any_units(method, unit, diamond):
    arcs = [(tail, head, cost * unit, capacity) for tail, head, cost, capacity in diamond.network.arcs()]
    result = pr.solve(pr.Problem(pr.Network.from_arcs(arcs), diamond.requests), method)
    assert result.cost / unit == pytest.approx(6)


@every_method
def test_a_multicast_pays_once_for_a_shared_arc(method):
    arcs = [("s", "h", 5, 1), ("h", "x", 1, 1), ("h", "y", 1, 1), ("s", "x", 9, 1), ("s", "y", 9, 1)]
    assert pr.solve(problem_of(arcs, ("s", ["x", "y"])), method).cost == 7


@every_method
def test_only_exact_methods_say_infeasible(method, diamond):
    result = pr.solve(diamond.with_requests(diamond.requests * 2), method, decompose=False)
    assert result.status == ("infeasible" if method in EXACT else "not-found")
    assert result.cost == math.inf


@every_method
@pytest.mark.parametrize("size", SIZES)
def test_claims_hold_against_the_optimum(method, size):
    for seed in range(3):
        problem = pr.random_problem(*size, seed=seed)
        optimum, result = pr.solve(problem, "milp").cost, pr.solve(problem, method)
        assert (result.lower_bound or 0) <= optimum * (1 + 1e-9)
        assert result.cost >= optimum * (1 - 1e-9)
        assert result.legal or method == "independent" or math.isinf(optimum)


@every_method
@pytest.mark.parametrize("size", SIZES[1::2])
def test_a_seed_decides_the_result_recorded_or_not(method, size):
    problem = pr.random_problem(*size, seed=4, capacity_range=(1, 3))
    recorded = pr.solve(problem, method, seed=7, record=True)
    assert recorded.routes == pr.solve(problem, method, seed=7).routes
    assert recorded.recording.frames[-1].phase == "final"
    assert all(frame.caption for frame in recorded.recording.frames if frame.phase == "step")


@every_method
def test_a_stop_is_obeyed(method):
    result = pr.solve(pr.random_problem(50, 200, 10, 25), method, progress=lambda _: True)
    assert "The solve was stopped before it had finished." in result.notes
    assert result.status in ("legal", "not-found")


def test_after_a_stop_no_method_is_set_up_on_a_huge_network(monkeypatch, diamond):
    built = []
    monkeypatch.setattr(sequential, "Graph", lambda network: built.append(network) or Graph(network))
    for most_arcs in (8, 7):
        monkeypatch.setattr(pipeline, "_HUGE_ARCS", most_arcs)
        assert pr.solve(diamond, "sequential", record=True, progress=lambda _: True).status == "not-found"
        assert len(built) == 1


def test_a_stopped_annealing_with_slow_sweeps_makes_no_last_frame(monkeypatch, diamond):
    def phases():
        result = pr.solve(diamond, record=True, progress=lambda now: now.message.startswith("Annealing"))
        return [frame.phase for frame in result.recording.frames]

    assert phases() == ["anneal", "final"]
    monkeypatch.setattr(anneal, "_SLOW_SECONDS", 0)
    assert phases() == ["final"]


@every_method
def test_a_time_limit_ends_a_problem_too_large_to_finish(method):
    assert pr.solve(pr.random_problem(50, 200, 10, 25), method, time_limit=0.05).status != "optimal"


@pytest.mark.parametrize("method", [name for name, method in METHODS.items() if not method.neural])
@pytest.mark.parametrize("receivers", [[1500], [700, 1500]])
def test_a_deep_network_needs_no_recursion(method, receivers):
    arcs = [(node, node + 1, 1, 1) for node in range(1500)]
    assert pr.solve(problem_of(arcs, (0, receivers)), method, decompose=False).cost == 1500


@pytest.mark.parametrize(
    ("alias", "name"),
    [
        ("ibf", "independent"),
        ("SBF", "sequential"),
        ("Dsth", "sequential"),
        ("sdsth", "sequential"),
        ("bb", "branch-and-bound"),
        ("branch_and_bound", "branch-and-bound"),
        ("pmm", "potts"),
    ],
)
def test_the_papers_abbreviations_work_in_any_case(alias, name):
    assert find_method(alias).name == name


def test_an_unknown_method_gets_a_suggestion():
    with pytest.raises(pr.InputError, match="Did you mean 'negotiated'"):
        find_method("negociated")
