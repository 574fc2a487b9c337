import math
from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pottsroute as pr
from pottsroute.model import Run, check
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.potts.plus import pricing, solver
from pottsroute.potts.plus.reading import read_off
from pottsroute.potts.plus.rounds import Rounds
from pottsroute.potts.plus.sharing import SharedPaths
from pottsroute.potts.plus.undecided import Undecided
from pottsroute.search import LocalSearch, Routing


@st.composite
def problems(draw):
    seed = draw(st.integers(0, 10**6))
    problem = pr.random_problem(9, 17, draw(st.integers(1, 5)), draw(st.integers(1, 4)), seed, (0, 1), (1, 3))
    values, old = draw(st.sampled_from([None, (0, 1, 2), (1, 3, 1e5)])), problem.network
    costs = np.random.default_rng(seed).choice(values, old.arc_count) if values else old.costs
    return pr.Problem(pr.Network(old.labels, old.tails, old.heads, costs, old.capacities), problem.requests)


@given(problems())
def test_the_bound_and_the_cost_enclose_the_optimum(problem):
    ours, exact = pr.solve(problem, "potts-plus"), pr.solve(problem, "milp")
    assert ours.legal == exact.legal
    if exact.legal:
        assert ours.lower_bound <= exact.cost * (1 + 1e-9)
        assert ours.cost <= exact.cost * (1 + 1e-9 if ours.status == "optimal" else 1.1)


@pytest.mark.parametrize(
    ("size", "most"), [((20, 30, 20, 1), 0.0005), ((20, 30, 1, 15), 0.002), ((10, 20, 10, 4), 0.0075)]
)
def test_quality_on_the_papers_problems(size, most):
    problems = [pr.random_problem(*size, seed=seed) for seed in range(500, 516)]
    optima = [(problem, pr.solve(problem, "milp").cost) for problem in problems]
    gaps = [pr.solve(problem, "potts-plus").cost / best - 1 for problem, best in optima if best < math.inf]
    assert np.mean(gaps) <= most


def test_the_neurons_find_the_optimum_without_the_polish_and_the_prices_prove_it(diamond):
    result = pr.solve(diamond, "potts-plus", record=True, parameters={"polish": False})
    assert (result.cost, result.status) == (6, "optimal")
    assert {frame.phase for frame in result.recording.frames} == {"anneal", "final"}
    # The cheap way is 2 cheaper, so its prices must add up to about that.
    assert result.recording.frames[-2].prices.sum() == pytest.approx(2, abs=0.1)


def test_polish_frames_follow_the_annealing_and_end_at_the_result():
    problem = pr.random_problem(20, 50, 4, 8, seed=1)
    result = pr.solve(problem, "potts-plus", decompose=False, record=True, parameters={"effort": 0.05})
    phases = [frame.phase for frame in result.recording.frames]
    assert phases == sorted(phases, key=["anneal", "polish", "final"].index)
    assert phases.count("polish") > 1
    assert result.recording.frames[-2].cost == pytest.approx(result.cost)


def test_more_time_buys_a_better_answer():
    problems = [pr.random_problem(16, 50, 5, 8, seed) for seed in range(3)]
    hasty = {"effort": 0.05, "polish": False}
    once, repeated = (
        [pr.solve(problem, "potts-plus", time_limit=limit, parameters=hasty).cost for problem in problems]
        for limit in (None, 600)
    )
    assert all(np.less_equal(repeated, once))
    assert any(np.less(repeated, once))


def test_drawings_from_the_undecided_neurons_better_the_polished_reading():
    gains = []
    for seed in range(4):
        problem = pr.random_problem(40, 160, 6, 18, seed=seed)
        rounds = Rounds(problem, [18] * 6, True, Run(np.random.default_rng(0)))
        read = rounds.play(replace(pricing.MULTICAST.shared_among(18), sweeps=80))
        drawn = rounds.redrawn(read, 20, 20)
        verdict = check(problem, drawn.routes)
        assert verdict.legal
        assert rounds.bound <= verdict.cost == drawn.rank[1] <= read.rank[1]
        gains.append(1 - verdict.cost / read.rank[1])
    assert np.mean(gains) > 0.0005


def test_a_drawing_follows_the_late_loads_and_avoids_closed_arcs():
    arcs = [("s", way, 1, 0 if way == "c" else 1) for way in "abc"] + [(way, "t", 1, 1) for way in "abc"]
    problem = pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("s", "t")])
    graph, routing, rng = ChoiceGraph(problem, True), Routing(problem), np.random.default_rng(0)
    undecided = Undecided(graph)
    assert not any(2 in undecided.draw(routing, [[2, 5]], rng)[0] for _ in range(20))
    for way in [(0, 3)] * 10 + [(1, 4)] * 10:
        undecided.observe(np.isin(graph.arcs, way)[:, None] * 1.0, np.zeros(graph.choice_count))
    ways = Counter(tuple(sorted(undecided.draw(routing, [[2, 5]], rng)[0])) for _ in range(400))
    assert ways[1, 4] > 360


def test_a_problem_too_large_for_memory_is_refused_with_advice():
    with pytest.raises(pr.InputError, match="negotiated"):
        pr.solve(pr.random_problem(3000, 9000, 400, 8), "potts-plus", decompose=False)


def annealed(problem, **options):
    return pr.solve(problem, "potts-plus", decompose=False, parameters={"polish": False}, **options)


def test_the_neurons_decide_where_the_relaxation_splits_every_path():
    """On a hypercube with every second node a terminal, the best tree has 39 arcs."""
    graph = nx.convert_node_labels_to_integers(nx.hypercube_graph(6), ordering="sorted")
    sender, *receivers = [node for node in graph if node.bit_count() % 2 == 0]
    problem = pr.Problem(pr.Network.from_networkx(graph), [pr.Request(sender, receivers)])
    assert np.mean([annealed(problem, seed=seed).cost for seed in range(4)]) <= 39 * 1.06


def test_a_reading_finds_its_way_out_of_a_loop_that_the_neurons_are_sure_of():
    network = pr.Network.from_arcs((*ends, 1, 1) for ends in ("ab", "ba", "bt"))
    problem, run = pr.Problem(network, [pr.Request("a", "t")]), Run(np.random.default_rng(0))
    graph = ChoiceGraph(problem, transposed=False)
    paths = SharedPaths(graph, [1], pricing.UNICAST, run)
    paths.neurons[:, 0] = graph.arcs != network.arc_between(1, 2)
    assert check(problem, read_off(paths, run)).legal


def test_the_neurons_alone_build_nearly_the_cheapest_tree():
    problems = [pr.random_problem(30, 90, 1, 12, seed) for seed in range(200, 206)]
    assert np.mean([annealed(problem).cost / pr.solve(problem, "milp").cost for problem in problems]) < 1.01


def test_receivers_that_share_a_system_still_get_a_good_tree_and_a_true_bound(monkeypatch):
    monkeypatch.setattr(solver, "_MOST_COMPONENTS", 0)
    for seed in range(3):
        problem = pr.random_problem(60, 120, 1, 30, seed)
        ours, optimum = annealed(problem), pr.solve(problem, "milp").cost
        assert 0.95 * optimum < ours.lower_bound <= optimum * (1 + 1e-9)
        assert ours.cost - optimum < (pr.solve(problem, "independent").cost - optimum) / 2


@pytest.mark.parametrize(("systems", "shaken"), [(3, True), (4, False)])
def test_neurons_that_only_outline_a_tree_are_not_drawn_from(monkeypatch, systems, shaken):
    done = set()
    monkeypatch.setattr(solver, "count_systems", lambda problem: [systems])
    monkeypatch.setattr(LocalSearch, "shake", lambda *_: done.add("shake"))
    monkeypatch.setattr(Rounds, "redrawn", lambda self, best, *_: done.add("draw") or best)
    pr.solve(pr.random_problem(50, 200, 1, 40), "potts-plus", time_limit=600, parameters={"effort": 0.1})
    assert done == {"shake" if shaken else "draw"}


def test_in_a_deep_network_the_neurons_learn_to_take_the_long_way_round():
    """Two requests would cross in a grid whose nodes each hold one. One must go round the other's end."""
    grid = nx.grid_2d_graph(15, 15)
    arcs = [(f"{node} in", f"{node} out", 0, 1) for node in grid]
    arcs += [(f"{tail} out", f"{head} in", 1, 1) for tail, head in grid.to_directed().edges]
    ends = [((7, 1), (7, 13)), ((1, 7), (13, 7))]
    problem = pr.Problem(pr.Network.from_arcs(arcs), [pr.Request(f"{a} in", [f"{b} out"]) for a, b in ends])
    assert annealed(problem).cost <= 1.1 * 38


@pytest.mark.parametrize("seed", range(1, 40, 2))
def test_the_bound_holds_with_volumes(seed, awkward_problem):
    problem = awkward_problem(seed)
    ours, exact = pr.solve(problem, "potts-plus"), pr.solve(problem, "milp")
    assert ours.legal == exact.legal
    assert (ours.lower_bound or 0) <= exact.cost * (1 + 1e-9) <= ours.cost * (1 + 2e-9)
