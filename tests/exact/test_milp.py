import csv
import itertools
import math
import subprocess
import time

import networkx as nx
import numpy as np
import pytest

import pottsroute as pr
from pottsroute.exact import highs, solve_milp
from pottsroute.exact.program import build_program
from pottsroute.exact.relaxation import least_split_cost, least_split_utilisation
from pottsroute.model import Run, check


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


def test_a_stop_keeps_the_best_routing_that_the_child_had_found(children, monkeypatch):
    """Thirty volumes share two cheap ways. A routing is found at once; proving the best takes very long."""
    volumes = np.random.default_rng(0).uniform(1, 2, 30)
    ways = [("a", 1, volumes.sum() / 3), ("b", 2, volumes.sum() / 3), ("c", 4, math.inf)]
    arcs = [(*ends, cost, room) for via, cost, room in ways for ends in (("s", via), (via, "t"))]
    problem = pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("s", "t", volume) for volume in volumes])
    heard, load = [], highs.pickle.load
    monkeypatch.setattr(highs.pickle, "load", lambda pipe: heard.append(load(pipe)) or heard[-1])
    monkeypatch.setattr(highs, "_LARGE_INTEGER_VARIABLES", 0)
    deadline = time.perf_counter() + 30
    run = Run(np.random.default_rng(0), deadline, progress=lambda _: any("x" in news for news in heard[:-1]))
    attempt = solve_milp(problem, run)
    assert not attempt.optimal
    assert check(problem, attempt.routes).legal


def with_volumes(seed):
    rng, drawn = np.random.default_rng(seed), pr.random_problem(5, 7, 4, 1, seed=seed)
    network = pr.Network.from_arcs([(*arc[:3], rng.uniform(1, 5)) for arc in drawn.network.arcs()])
    return pr.Problem(
        network, [pr.Request(r.sender, r.receivers, rng.choice([0.5, 1.5, 2.25])) for r in drawn.requests]
    )


@pytest.mark.parametrize("seed", range(12))
def test_volumes_agree_with_trying_every_routing(seed):
    problem = with_volumes(seed)
    network, graph = problem.network, problem.network.to_networkx()
    paths = [
        [
            [network.arc_between(*map(network.index, arc)) for arc in path]
            for path in nx.all_simple_edge_paths(graph, r.sender, r.receivers)
        ]
        for r in problem.requests
    ]
    verdicts = [check(problem, routes) for routes in itertools.product(*paths)]
    optimum = min((verdict.cost for verdict in verdicts if verdict.legal), default=math.inf)
    result, run = pr.solve(problem, "milp", decompose=False), Run(np.random.default_rng(0))
    assert result.status == ("optimal" if optimum < math.inf else "infeasible")
    assert result.cost == pytest.approx(optimum)
    assert least_split_cost(problem, run).value <= optimum + 1e-9
    assert least_split_utilisation(problem, run).value <= min(v.utilisation for v in verdicts) + 1e-9


@pytest.mark.parametrize("unit", [1e-9, 1, 1e12])
@pytest.mark.parametrize(("second", "cost"), [(0.2, 0.6), (0.2000001, 0.8000002)])
def test_the_tolerance_is_that_of_the_legality_check(unit, second, cost):
    ways = [("s", "a", 1, 0.3 * unit), ("a", "t", 1, math.inf), ("s", "t", 4, math.inf)]
    requests = [pr.Request("s", "t", 0.1 * unit), pr.Request("s", "t", second * unit)]
    result = pr.solve(pr.Problem(pr.Network.from_arcs(ways), requests), "milp")
    assert (result.status, result.cost) == ("optimal", pytest.approx(cost * unit, abs=0, rel=1e-9))


def test_split_flows_fill_the_cheap_way_and_price_it(diamond):
    problem = diamond.with_requests([pr.Request("s", "t", 0.75), pr.Request("s", "t", 1.5)])
    run, network = Run(np.random.default_rng(0)), diamond.network
    cheapest = least_split_cost(problem, run)
    assert cheapest.value == pytest.approx(1 * 2 + 1.25 * 4)
    assert cheapest.prices.sum() == pytest.approx(4 - 2)
    assert cheapest.flows[0, network.arc_between(network.index("s"), network.index("b"))] == pytest.approx(
        1.25
    )
    assert least_split_utilisation(problem, run).value == pytest.approx(2.25 / 3)
    assert least_split_cost(diamond.with_requests([pr.Request("s", "t", 3.1)]), run).value == math.inf


def test_a_split_tree_pays_once_for_a_shared_arc(hubs):
    assert least_split_cost(hubs, Run(np.random.default_rng(0))).value == pytest.approx(1.5)
    assert least_split_utilisation(hubs, Run(np.random.default_rng(0))).value == pytest.approx(0.5)
