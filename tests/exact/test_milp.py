import csv
import subprocess

import numpy as np
import pytest

import pottsroute as pr
from pottsroute.exact import highs
from pottsroute.exact.program import build_program


@pytest.fixture
def children(monkeypatch):
    """Sends every watched solve to a child process, and lists the children."""
    started, popen = [], subprocess.Popen

    def start(*arguments, **options):
        started.append(popen(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(highs, "_LARGE_VARIABLES", 0)
    monkeypatch.setattr(subprocess, "Popen", start)
    return started


def test_published_optima_are_reproduced(public_data):
    with (public_data / "optima.csv").open() as file:
        optima = {row["file"]: float(row["optimum"]) for row in csv.DictReader(file)}
    names = [name for name in optima if name.startswith(("steinlib/b", "steinlib/odd", "steinlib_directed"))]
    assert len(names) >= 10
    for name in names:
        result = pr.solve(pr.read(public_data / name), "milp")
        assert (name, result.status, result.cost) == (name, "optimal", optima[name])


@pytest.fixture
def hubs():
    """Half of each of three hubs would serve all three receivers for 1.5; whole hubs cost 2."""
    arcs = [("s", f"hub{hub}", 1, 1) for hub in range(3)]
    arcs += [(f"hub{hub}", end, 0, 1) for hub in range(3) for end in range(3) if hub != end]
    return pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("s", [0, 1, 2])])


def test_a_fractional_relaxation_goes_on_to_the_integer_program(hubs):
    result = pr.solve(hubs, "milp")
    assert (result.status, result.cost) == ("optimal", 2)


def test_a_large_integer_search_under_a_time_limit_runs_where_it_can_be_killed(children, hubs, monkeypatch):
    monkeypatch.setattr(highs, "_LARGE_VARIABLES", 1000)
    monkeypatch.setattr(highs, "_LARGE_INTEGER_VARIABLES", 0)
    assert (pr.solve(hubs, "milp", time_limit=600).cost, len(children)) == (2, 1)


def test_free_loops_and_dead_ends_are_pruned():
    network = pr.Network.from_arcs([(a, b, 0, 1) for a, b in ("sa", "at", "ab", "ba", "tc")])
    program = build_program(pr.Problem(network, [pr.Request("s", "t")]))
    (route,) = program.routes(np.ones(network.arc_count))
    assert sorted(map(network.arc_name, route)) == ["a → t", "s → a"]


def test_an_oversized_model_is_refused_with_advice():
    with pytest.raises(pr.InputError, match=r"variables.*negotiated"):
        pr.solve(pr.random_problem(1000, 4000, 10, 100), "milp", decompose=False)


@pytest.mark.parametrize("size", [(1000, 4000, 100, 1), (1000, 4000, 1, 100)])
def test_a_thousand_nodes_are_accepted(size):
    assert len(build_program(pr.random_problem(*size)).upper) > 700_000


def test_a_child_process_gives_the_same_answer(children, diamond):
    result = pr.solve(diamond, "milp", progress=lambda _: False)
    assert (result.status, result.cost, len(children)) == ("optimal", 6, 1)


def test_a_stop_kills_the_child_and_says_whose_routing_is_shown(children):
    problem = pr.random_problem(50, 200, 10, 25, capacity_range=(3, 6))
    result = pr.solve(problem, "milp", decompose=False, progress=lambda _: bool(children))
    assert [child.poll() is not None for child in children] == [True]
    assert result.status == "legal"
    assert 0 < result.lower_bound < result.cost
    assert any("sequential heuristic" in note for note in result.notes)
