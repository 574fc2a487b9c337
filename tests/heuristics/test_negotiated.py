import time

import pytest

import pottsroute as pr
from pottsroute.heuristics import negotiated


def mean_gap(size):
    gaps = []
    for seed in range(6):
        problem = pr.random_problem(*size, seed=seed)
        optimum, result = pr.solve(problem, "milp"), pr.solve(problem, "negotiated")
        assert result.legal == optimum.legal
        if optimum.legal:
            assert result.lower_bound <= optimum.cost * (1 + 1e-9)
            gaps.append(result.cost / optimum.cost - 1)
    return sum(gaps) / len(gaps)


@pytest.mark.parametrize("size", [(30, 80, 40, 1), (40, 120, 1, 15), (15, 35, 6, 6)])
def test_it_comes_close_to_the_optimum(size):
    assert mean_gap(size) < 0.003


def test_mending_trees_as_on_large_networks_stays_close(monkeypatch):
    monkeypatch.setattr(negotiated, "_MOST_ARCS_TO_REBUILD", 0)
    assert mean_gap((15, 35, 6, 6)) < 0.02


def test_a_very_dear_detour_is_taken_in_the_end():
    network = pr.Network.from_arcs([("s", "t", 1, 1), ("s", "a", 1e15, 1), ("a", "t", 0, 1)])
    assert pr.solve(pr.Problem(network, [pr.Request("s", "t")] * 2), "negotiated").cost == 1e15 + 1


def test_the_player_shows_the_overload_being_negotiated_away(diamond):
    frames = pr.solve(diamond, "negotiated", record=True).recording.frames
    assert (frames[0].overload, frames[-1].overload) == (2, 0)
    assert "Overloaded" in frames[0].caption


def test_a_run_stopped_in_its_first_round_still_has_a_legal_routing(diamond):
    result = pr.solve(diamond, "negotiated", progress=lambda now: "round 1" in now.message)
    assert (result.legal, len(result.notes)) == (True, 1)


def test_with_time_for_only_some_rounds_it_still_finishes_a_negotiation(monkeypatch):
    problem = pr.random_problem(40, 130, 50, 1, seed=1)
    unhurried, now = pr.solve(problem, "negotiated"), [0.0]
    charge = negotiated._Negotiation._charge

    def a_second_a_round(talks, penalty):
        now[0] += 1
        charge(talks, penalty)

    monkeypatch.setattr(time, "perf_counter", lambda: now[0])
    monkeypatch.setattr(negotiated._Negotiation, "_charge", a_second_a_round)
    assert pr.solve(problem, "negotiated", time_limit=14).cost < 1.01 * unhurried.cost
