import networkx as nx
import pytest

import pottsroute as pr
from pottsroute.potts.plus import memory, solver
from pottsroute.solve import auto


@pytest.mark.parametrize(
    ("size", "finder"),
    [((20, 40, 15, 1), "milp"), ((40, 90, 1, 39), "negotiated"), ((20, 40, 1, 1), "independent")],
)
def test_a_cheap_proof_is_given_and_its_method_named(size, finder):
    result = pr.solve(pr.random_problem(*size, seed=3), "auto")
    assert (result.status, result.method) == ("optimal", finder)


def test_a_tree_with_a_weak_bound_goes_to_the_neurons_after_one_negotiation():
    graph = nx.convert_node_labels_to_integers(nx.hypercube_graph(5), ordering="sorted")
    sender, *receivers = [node for node in graph if node.bit_count() % 2 == 0]
    problem = pr.Problem(pr.Network.from_networkx(graph), [pr.Request(sender, receivers)])
    result = pr.solve(problem, "auto")
    assert result.notes[-1].startswith("auto ran negotiated, potts-plus.")
    assert result.lower_bound > pr.solve(problem, "negotiated").lower_bound


def test_a_larger_problem_goes_to_a_heuristic_and_spare_time_to_a_proof(monkeypatch):
    monkeypatch.setattr(auto, "_SMALL", 0)
    problem = pr.random_problem(30, 90, 40, 1, seed=2)
    quick, patient = (pr.solve(problem, "auto", time_limit=limit) for limit in (None, 600))
    assert (quick.method, quick.status, patient.status) == ("negotiated", "legal", "optimal")
    assert 0.99 * quick.cost < quick.lower_bound <= patient.cost <= quick.cost


def test_volumes_go_to_the_neurons_and_what_they_refuse_to_another_method(monkeypatch):
    monkeypatch.setattr(auto, "_SMALL", 0)
    problem = pr.random_problem(20, 50, 12, 1)
    problem = problem.with_requests(pr.Request(r.sender, r.receivers, 0.9) for r in problem.requests)
    assert pr.solve(problem, "auto").method == "potts-plus"
    monkeypatch.setattr(memory, "MAX_BYTES", 0)
    result = pr.solve(problem, "auto")
    assert (result.legal, result.method) == (True, "negotiated")


def test_competing_trees_go_to_the_neurons_unless_receivers_must_share_a_system(monkeypatch):
    monkeypatch.setattr(auto, "_SMALL", 0)
    problem = pr.random_problem(20, 60, 3, 10, seed=1)
    assert pr.solve(problem, "auto").method == "potts-plus"
    monkeypatch.setattr(solver, "_MOST_COMPONENTS", 0)
    assert pr.solve(problem, "auto").method == "negotiated"
