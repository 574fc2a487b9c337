"""The cooling, the schedules, Stop, and what this project adds to the paper."""

import time
from itertools import pairwise

import numpy as np
import pytest

import pottsroute as pr
from pottsroute.potts import propagator
from pottsroute.potts.field import MeanField, RandomWaking


def sweeps(problem, **options):
    result = pr.solve(problem, decompose=False, record=True, **options)
    return [frame for frame in result.recording.frames if frame.phase == "anneal"]


@pytest.fixture
def clock(monkeypatch):
    """Time that passes only when a test says so."""
    now = [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: now[0])

    def tick_with(owner, name, seconds):
        work = getattr(owner, name)

        def slow(*arguments, **options):
            now[0] += seconds
            return work(*arguments, **options)

        monkeypatch.setattr(owner, name, slow)

    return tick_with


def test_the_temperature_falls_at_the_given_rate(diamond):
    temperatures = [frame.temperature for frame in sweeps(diamond, parameters={"cooling": 0.7})]
    assert [after / before for before, after in pairwise(temperatures[:20])] == pytest.approx([0.7] * 19)


def test_annealing_ends_once_the_neurons_are_saturated_and_still(diamond):
    *_, before, last = sweeps(diamond)
    assert last.temperature > 0.001
    assert last.saturation > 1 - 1e-6
    assert np.abs(last.neurons - before.neurons).max() < 1e-4


def test_a_quench_starts_cold_and_runs_until_it_is_still(diamond):
    frames = sweeps(
        diamond.with_requests([pr.Request("s", ["t"]), pr.Request("t", ["s"])]), parameters={"quench": True}
    )
    assert {frame.temperature for frame in frames} == {1e-5}
    assert frames[-1].saturation > 0.99


def test_repeated_requests_are_calmed():
    problems = [pr.random_problem(12, 30, 2, seed=seed, capacity_range=(1, 3)) for seed in range(6)]
    problems = [problem.with_requests(problem.requests * 4) for problem in problems]
    solvable = [problem for problem in problems if pr.solve(problem, "negotiated").legal]
    assert sum(pr.solve(problem).legal for problem in solvable) == len(solvable) > 2


def test_a_hurried_annealing_ends_cold_and_nearly_as_well(clock):
    problems = [pr.random_problem(20, 45, 5, 5, seed) for seed in range(100, 104)]
    calm = sum(pr.solve(problem).cost for problem in problems)
    clock(MeanField, "sweep", 1)
    hurried = [sweeps(problem, time_limit=24) for problem in problems]
    assert all(len(frames) <= 24 and frames[-1].temperature < 1e-3 for frames in hurried)
    assert np.mean([0.01 < frame.temperature <= 1 for frames in hurried for frame in frames]) > 0.6
    assert np.mean([frame.energies.step[0] for frames in hurried for frame in frames]) > 0.4
    assert sum(frames[-1].cost for frames in hurried) <= 1.1 * calm


@pytest.mark.parametrize("by", ["limit", "stop"])
@pytest.mark.parametrize(
    ("size", "schedule", "owner", "work"),
    [
        pytest.param((300, 450, 3), "batched", np.linalg, "inv", id="inversion"),
        pytest.param((200, 300, 9), "batched", propagator.Propagator, "_relax_sparsely", id="sparse sweep"),
        pytest.param((30, 60, 3), "random", propagator.Propagator, "relax", id="node by node"),
    ],
)
def test_set_up_and_long_sweeps_can_be_interrupted(clock, by, size, schedule, owner, work):
    problem = pr.random_problem(*size)
    clock(owner, work, 0.2)
    how = {"time_limit": 0.3} if by == "limit" else {"progress": lambda _: time.perf_counter() > 0.3}
    result = pr.solve(problem, decompose=False, record=True, parameters={"schedule": schedule}, **how)
    assert 0.3 < result.seconds < 0.8


def test_sleepers_keep_their_neurons_and_the_others_still_find_the_routing():
    problem = pr.random_problem(8, 16, 6, seed=1)
    frames = sweeps(problem, parameters={"schedule": "random", "asleep": 0.7})
    assert np.mean([frame.awake for frame in frames]) == pytest.approx(0.3, abs=0.04)
    for before, frame in pairwise(frames):
        asleep = ~frame.awake[problem.network.tails]
        assert (frame.neurons[:, asleep] == before.neurons[:, asleep]).all()
        assert ((frame.energies.step == 0) == asleep).all()
    assert frames[-1].cost <= 1.02 * pr.solve(problem).cost


def test_nodes_wake_in_a_new_order_each_sweep():
    waking = RandomWaking(0.0, np.random.default_rng(0))
    first, second = waking.draw(range(20)), waking.draw(range(20))
    assert sorted(first) == sorted(second) == list(range(20))
    assert first != second


def test_of_two_multicasts_the_second_meets_the_load_that_the_first_has_just_put(diamond):
    first, second = sweeps(diamond.with_requests([pr.Request("s", ["t", "a"])] * 2))[0:2]
    narrow = diamond.network.capacities == 1
    assert second.energies.load[0, narrow] == pytest.approx(5 * first.loads[1, narrow], abs=0.005)
    assert second.energies.load[1, narrow] == pytest.approx(5 * second.loads[0, narrow], abs=0.005)


def test_as_printed_takes_full_steps_and_breaks_no_ties(diamond):
    frames = sweeps(diamond, parameters=pr.PottsParameters.as_printed(cooling=0.8))
    arrives = diamond.network.heads == diamond.network.index("t")
    assert all((frame.energies.step == 1).all() for frame in frames)
    assert (frames[-1].energies.distance[:, arrives] == 0).all()
    assert frames[-1].cost == pytest.approx(6, abs=1e-3)


@pytest.mark.parametrize("additions", [False, True])
def test_as_printed_a_neuron_whose_neighbours_all_lead_back_takes_the_escape(additions):
    arcs = [("s", "a", 0.1), ("a", "s", 0.1), ("a", "t", 0.1), ("s", "t", 1)]
    whole, cut = (pr.Network.from_arcs((*arc, 2) for arc in kept) for kept in (arcs, arcs[:2] + arcs[3:]))
    requests, parameters = [pr.Request("s", ["t"])] * 2, {"additions": additions}
    before = pr.solve(pr.Problem(whole, requests))
    frames = sweeps(pr.Problem(cut, requests), start=before, parameters=parameters)
    assert (frames[0].escapes[0, cut.index("a")] > 0.4) != additions
    assert frames[-1].cost == pytest.approx(2, abs=0.02)


def test_a_dead_end_takes_the_escape():
    network = pr.Network.from_arcs([("s", "t", 1, 2), ("s", "end", 1, 2)])
    last = sweeps(pr.Problem(network, [pr.Request("s", ["t"])] * 2))[-1]
    assert last.escapes[0].round().tolist() == [name == "end" for name in network.names]


def test_a_frame_gives_the_factor_between_costs_and_energies(diamond):
    energies = sweeps(diamond)[0].energies
    assert energies.unit.tolist() == [2] * 8
    assert energies.arc_cost * energies.unit == pytest.approx(diamond.network.costs)
