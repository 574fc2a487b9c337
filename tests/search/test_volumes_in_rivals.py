import pytest

import pottsroute as pr


@pytest.mark.parametrize("seed", range(1, 60, 2))
def test_the_methods_without_neurons_agree_with_the_integer_program(seed, awkward_problem):
    problem = awkward_problem(seed)
    exact = pr.solve(problem, "milp")
    proof = pr.solve(problem, "branch-and-bound", decompose=False)
    assert (proof.status, proof.cost) == (exact.status, pytest.approx(exact.cost))
    for method in ("independent", "sequential", "negotiated"):
        result = pr.solve(problem, method)
        assert (result.lower_bound or 0) <= exact.cost * (1 + 1e-9) <= result.cost * (1 + 2e-9)
        assert method != "negotiated" or result.legal == exact.legal
        assert method != "sequential" or not result.overloaded_arcs


def test_a_request_too_large_for_every_way_is_named(diamond):
    result = pr.solve(diamond.with_requests([pr.Request("s", "t", volume) for volume in (2, 2.5, 0.5)]))
    assert result.status == "infeasible"
    assert result.message.endswith("The receiver t cannot be reached from s by a volume of 2.5 (request 2).")
