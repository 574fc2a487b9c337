import csv
import math
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pottsroute as pr
from pottsroute.potts import propagator_of, settle
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.potts.plan import Plan
from pottsroute.potts.readout import read_routes
from pottsroute.potts.stopping import StopCriterion


def with_costs(problem, costs):
    old = problem.network
    return pr.Problem(pr.Network(old.labels, old.tails, old.heads, costs, old.capacities), problem.requests)


@given(st.integers(0, 10**6), st.sampled_from([None, (0, 1), (1, 1 + 1e-7), (1, 2, 3, 1e5)]))
def test_psu_equals_dijkstra(seed, values):
    problem = pr.random_problem(14, 24, 1, 1, seed)
    if values:
        problem = with_costs(problem, np.random.default_rng(seed).choice(values, 48))
    ((sender, (receiver,)),) = [(r.sender, r.receivers) for r in problem.requests]
    shortest = nx.dijkstra_path_length(problem.network.to_networkx(), sender, receiver, "cost")
    result = pr.solve(problem, "PSU", decompose=False)
    assert result.cost == pytest.approx(shortest, rel=1e-10)


def test_psu_waits_for_news_to_cross_a_long_ring():
    ring = pr.Network.from_networkx(nx.cycle_graph(1201))
    assert pr.solve(pr.Problem(ring, [pr.Request(0, [600])])).cost == 600


@pytest.mark.parametrize(("method", "tied"), [("potts", False), ("potts", True), ("potts-plus", False)])
@pytest.mark.parametrize("size", [(1, 1), (6, 1), (1, 5), (3, 3)])
def test_the_unit_of_cost_changes_no_route(method, size, tied):
    problem = pr.random_problem(12, 24, *size, seed=2)
    costs = np.ceil(3 * problem.network.costs) if tied else problem.network.costs
    routes = [pr.solve(with_costs(problem, costs * unit), method).routes for unit in (1, 1e-9, 7.3e11)]
    assert routes[0] == routes[1] == routes[2]


@pytest.mark.parametrize("schedule", ["batched", "sequential"])
@pytest.mark.parametrize(
    ("arcs", "requests", "optimum"),
    [
        pytest.param("ab2 ba3", ["ab", "ba"], 5, id="two nodes"),
        pytest.param("ab0 ba0 bc0 cb0 ca0 ac0 cd0 dc0", ["ad", "bca"], 0, id="zero costs"),
        pytest.param("ab1 ac1 bd1 cd1 ba1 ca1 db1 dc1", ["ad", "ad"], 4, id="twins on tied paths"),
        pytest.param("ab1 bc1 cd1 da1 ae1", ["adb"], 3, id="one-way ring with a dead end"),
        pytest.param("ha1 ah1 hb2 bh2 hc3 ch3", ["abc"], 6, id="leaves"),
        pytest.param("ab1 bc1 ac9 xy1 yx1", ["ac", "ac"], 11, id="a second component"),
    ],
)
def test_awkward_networks(arcs, requests, optimum, schedule):
    network = pr.Network.from_arcs((tail, head, int(cost), 1) for tail, head, cost in arcs.split())
    problem = pr.Problem(network, [pr.Request(ends[0], list(ends[1:])) for ends in requests])
    assert pr.solve(problem, decompose=False, parameters={"schedule": schedule}).cost == optimum


@pytest.mark.parametrize("method", ["potts", "potts-plus"])
def test_a_detour_far_dearer_than_the_load_penalty_is_still_taken(method):
    arcs = [("a", "b", 1, 1), ("b", "c", 1, 1), ("c", "d", 1, 1), ("a", "d", 100_000, 1)]
    problem = pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("a", ["d"])] * 2)
    assert pr.solve(problem, method).cost == 100_003


@pytest.mark.parametrize("method", ["potts", "potts-plus"])
@pytest.mark.parametrize("seed", range(5))
def test_identical_requests_share_out_a_full_path(method, seed):
    arcs = [("s", "a", 0.86, 2), ("a", "t", 0.73, 2), ("s", "b", 0.03, 2), ("b", "t", 0.18, 2)]
    problem = pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("s", ["t"])] * 3)
    assert pr.solve(problem, method, seed).cost == pytest.approx(1.59 + 2 * 0.21)


@pytest.mark.parametrize("method", ["potts", "potts-plus"])
def test_a_majority_of_forbidden_arcs_does_not_flatten_the_real_costs(method):
    problem = pr.random_problem(20, 40, 1, 12, seed=3)
    real = problem.network
    links = {(tail, head) for tail, head, *_ in real.arcs()}
    forbidden = [(a, b, 1e6, 1) for a in real.labels for b in real.labels if a != b and (a, b) not in links]
    padded = pr.Problem(pr.Network.from_arcs(real.arcs() + forbidden), problem.requests)
    alone = {"polish": False} if method == "potts-plus" else {}
    assert pr.solve(padded, method, parameters=alone).cost <= 1.05 * pr.solve(problem, "milp").cost


def test_receivers_behind_dear_arcs_do_not_close_into_a_ring():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 9))
    rng = np.random.default_rng(1)
    ends = rng.choice(81, 10, replace=False).tolist()
    for tail, head, data in grid.edges(data=True):
        data["cost"] = 100_000 if tail in ends or head in ends else int(rng.integers(1, 60))
    assert pr.solve(pr.Problem(pr.Network.from_networkx(grid), [pr.Request(ends[0], ends[1:])])).legal


def test_at_the_lowest_temperature_only_the_printed_method_leaves_routes_incomplete():
    problem = pr.Problem(pr.Network.from_networkx(nx.cycle_graph(40)), [pr.Request(0, [15, 25])])
    hasty = {"start_temperature": 1e-5, "cooling": 0.01}
    results = [
        pr.solve(problem, decompose=False, parameters=hasty | {"additions": on}) for on in (True, False)
    ]
    assert [result.legal for result in results] == [True, False]


def test_the_lowest_temperature_is_no_end_while_a_route_runs_in_a_loop():
    network = pr.Network.from_arcs([("s", "a", 0, 2), ("a", "s", 0, 2), ("a", "t", 1, 2)])
    graph = ChoiceGraph(pr.Problem(network, [pr.Request("s", ["t"])] * 2), transposed=False)
    field = Plan(graph, pr.PottsParameters(), np.random.default_rng(0)).fresh_field()
    for way_out in (0, 1):
        field.groups[0].neurons[:] = np.array([[1], [1 - way_out], [way_out]])[graph.arcs]
        assert StopCriterion(field, patient=False, thorough=True)(1e-5) == way_out


def test_favourites_that_close_a_loop_give_way_to_a_choice_that_is_not_ruled_out():
    network = pr.Network.from_arcs([("s", "a", 0, 1), ("a", "s", 0, 1), ("a", "t", 1, 1)])
    graph = ChoiceGraph(pr.Problem(network, [pr.Request("s", ["t"])]), transposed=False)
    for way_out, reading in ((0.4, ([0, 2], True)), (1e-4, ([0, 1], False))):
        neurons = np.array([[1], [1 - way_out], [way_out]])[graph.arcs]
        assert read_routes(graph, neurons, 0.0) == [reading]


def test_a_failed_routing_names_its_overloaded_arcs_and_keeps_its_routes(diamond):
    result = pr.solve(diamond.with_requests([pr.Request("s", ["t"])] * 4))
    assert (result.status, result.cost, result.failed_requests) == ("not-found", math.inf, [])
    assert result.overloaded_arcs
    assert all(f"{tail} → {head}" in result.message for tail, head in result.overloaded_arcs)
    assert [len(route) for route in result.routes] == [2] * 4


@pytest.mark.parametrize(
    ("size", "most"), [((10, 20, 10, 1), 0.008), ((20, 30, 1, 15), 0.022), ((5, 10, 5, 4), 0.013)]
)
def test_quality_on_the_papers_problems(size, most):
    problems = [pr.random_problem(*size, seed=seed) for seed in range(500, 540)]
    pairs = [(pr.solve(problem), pr.solve(problem, "milp")) for problem in problems]
    solvable = [(ours, best) for ours, best in pairs if best.legal]
    gaps = [ours.cost / best.cost - 1 for ours, best in solvable if ours.legal]
    assert len(gaps) >= 0.96 * len(solvable)
    assert np.mean(gaps) <= most


def test_the_batched_schedule_is_as_good_as_the_papers_order():
    problems = [pr.random_problem(8, 16, 6, 1, seed) for seed in range(3)]
    batched, sequential = (
        sum(pr.solve(problem, parameters={"schedule": schedule}).cost for problem in problems)
        for schedule in ("batched", "sequential")
    )
    assert batched <= 1.01 * sequential < math.inf


@pytest.mark.parametrize("method", ["potts", "potts-plus"])
@pytest.mark.parametrize("size", [(1, 1), (5, 1), (3, 3)])
def test_recorded_energies_explain_the_recorded_neurons(method, size):
    problem = pr.random_problem(10, 20, *size, seed=1, capacity_range=(1, 2))
    recording = pr.solve(problem, method, decompose=False, record=True).recording
    owners = problem.network.heads if recording.transposed else problem.network.tails
    frames = [frame for frame in recording.frames if frame.phase == "anneal"]
    checked = 0
    for before, frame in list(pairwise(frames))[len(frames) // 2 :: 9]:
        terms = frame.energies
        energy = terms.arc_cost + terms.price + terms.distance[0] + terms.load[0] + terms.loop[0]
        energy += 0 if terms.shared is None else terms.shared[0]
        for node in range(10):
            own = (owners == node) & np.isfinite(energy)
            if own.any():
                weights = np.exp((energy[own].min() - energy[own]) / frame.temperature)
                moved = terms.step[0] * weights / weights.sum() + (1 - terms.step[0]) * before.neurons[0, own]
                np.testing.assert_allclose(frame.neurons[0, own], moved, atol=0.02)
                checked += 1
    assert checked > 20


def test_a_recording_cools_from_undecided_to_the_result(diamond):
    result = pr.solve(diamond, record=True)
    first, *_, last, final = result.recording.frames
    assert (first.temperature, first.saturation) == (150, pytest.approx(0.5, abs=0.01))
    assert (last.saturation, last.cost, last.overload) == pytest.approx((1, 6, 0), abs=1e-3)
    np.testing.assert_allclose(last.loads, final.loads, atol=1e-3)


def test_progress_can_stop_the_annealing(diamond):
    seen = []
    result = pr.solve(diamond, progress=lambda progress: seen.append(progress.fraction) or len(seen) == 7)
    assert len(seen) == 7
    assert seen == sorted(seen)
    assert "stopped" in result.notes[0]


def test_held_near_zero_the_neurons_are_bellman_ford(diamond):
    problem = diamond.with_requests(diamond.requests[:1])
    recording, index = settle(problem, 0.0, 4), problem.network.index
    paths = propagator_of(problem.network, recording, -1, 0)
    assert len(recording.frames) == 4
    assert paths[index("s"), [index(name) for name in "abt"]] == pytest.approx([1, 0, 1], abs=1e-6)


def test_a_problem_too_large_for_the_propagator_is_refused_with_advice():
    with pytest.raises(pr.InputError, match="potts-plus"):
        pr.solve(pr.random_problem(3000, 9000, 50), decompose=False)


@pytest.mark.parametrize("values", [{"cooling": 1}, {"alpha": math.nan}, {"schedule": "fast"}, {"quench": 1}])
def test_parameters_are_checked(values):
    with pytest.raises(pr.InputError, match=next(iter(values))):
        pr.PottsParameters(**values)


@pytest.mark.parametrize(("method", "most"), [("potts", 0.05), ("potts-plus", 0.005)])
def test_small_public_steiner_files(public_data, method, most):
    with (public_data / "optima.csv").open() as table:
        cases = [(pr.read(public_data / row["file"]), float(row["optimum"])) for row in csv.DictReader(table)]
    gaps = [pr.solve(p, method).cost / optimum - 1 for p, optimum in cases if p.network.arc_count < 1000]
    assert len(gaps) > 20
    assert min(gaps) >= 0
    assert np.mean(gaps) <= most
