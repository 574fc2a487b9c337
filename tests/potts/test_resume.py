"""Going on from an earlier result or frame."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

import pottsroute as pr


def changed(problem, links, cost=None, capacity=None):
    """Both arcs of each link get the cost or the capacity. With neither, they are removed."""
    arcs = []
    for tail, head, own_cost, own_capacity in problem.network.arcs():
        if frozenset((tail, head)) not in map(frozenset, links):
            arcs.append((tail, head, own_cost, own_capacity))
        elif cost is not None or capacity is not None:
            arcs.append((tail, head, cost or own_cost, own_capacity if capacity is None else capacity))
    return pr.Problem(pr.Network.from_arcs(reversed(arcs)), problem.requests)


def busiest_link(result):
    return Counter(frozenset(arc) for route in result.routes for arc in route).most_common(1)[0][0]


def sweeps(result):
    return [frame for frame in result.recording.frames if frame.phase == "anneal"]


@pytest.mark.parametrize(("size", "most"), [((20, 50, 15, 1), 0.02), ((20, 50, 3, 4), 0.09)])
def test_a_cut_heals_in_few_sweeps_and_leaves_other_routes_alone(size, most):
    gaps, moved, effort = [], [], []
    for seed in range(4):
        before = pr.solve(pr.random_problem(*size, seed=seed), record=True)
        link = busiest_link(before)
        problem = changed(before.problem, [link])
        after = pr.solve(problem, start=before, record=True)
        gaps.append(after.cost / pr.solve(problem, "negotiated").cost - 1)
        effort.append(len(sweeps(after)) / len(sweeps(before)))
        pairs = zip(before.routes, after.routes, strict=True)
        moved.append(sum(set(old) != set(new) for old, new in pairs if link not in map(frozenset, old)))
    assert np.mean(gaps) <= most
    assert np.mean(moved) <= 1
    assert np.mean(effort) <= 1 / 4


@pytest.mark.parametrize("schedule", ["batched", "sequential", "random"])
@pytest.mark.parametrize(
    ("change", "cost"),
    [
        (lambda p: changed(p, ["at"], capacity=0), 8),
        (lambda p: changed(p, ["at"], cost=9), 8),
        (lambda p: changed(p, ["sa", "at"], capacity=2), 4),
        (lambda p: p.with_requests(p.requests[:1]), 2),
        (lambda p: p.with_requests([*p.requests, pr.Request("s", ["t"])]), 10),
        (lambda p: p.with_requests([*p.requests, pr.Request("t", ["a", "s"])]), 8),
    ],
    ids=["closed", "dearer", "wider", "dropped", "added", "first multicast"],
)
def test_every_kind_of_change_is_followed(diamond, change, cost, schedule):
    after = pr.solve(change(diamond), start=pr.solve(diamond), parameters={"schedule": schedule})
    assert after.cost == cost


@pytest.mark.parametrize("seed", range(3))
def test_healing_waits_for_the_sleepers(diamond, seed):
    wider, sleepy = changed(diamond, ["sa", "at"], capacity=2), {"schedule": "random", "asleep": 0.9}
    assert pr.solve(wider, seed=seed, start=pr.solve(diamond), parameters=sleepy).cost == 4


def test_a_mended_link_is_taken_into_use(diamond):
    assert pr.solve(diamond, start=pr.solve(changed(diamond, ["at", "sa"]))).cost == 6


@pytest.mark.parametrize("size", [(6, 1), (2, 4)])
def test_tied_routes_stay_when_nothing_has_changed(size):
    grid = pr.Network.from_networkx(nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 4)))
    before = pr.solve(pr.Problem(grid, pr.random_problem(16, 24, *size).requests))
    assert pr.solve(before.problem, seed=1, start=before).routes == before.routes


@pytest.mark.parametrize("size", [(8, 1), (1, 1), (1, 6)])
def test_a_frame_goes_on_without_a_jump(size):
    before = pr.solve(pr.random_problem(14, 28, *size, seed=3), decompose=False, record=True)
    frame = before.recording.frames[120]
    first = pr.solve(before.problem, start=pr.Resume(before, frame=120), record=True).recording.frames[0]
    assert first.temperature == frame.temperature
    assert 0.3 < frame.saturation < 0.9
    assert np.abs(first.neurons - frame.neurons).max() < 0.08
    assert np.abs(first.loads - frame.loads).mean() < 0.05


@pytest.mark.parametrize("temperature", [0.5, 1e-5])
def test_a_temperature_is_held_and_then_falls(diamond, temperature):
    after = pr.solve(
        diamond, start=pr.Resume(pr.solve(diamond), temperature=temperature, hold=25), record=True
    )
    temperatures = [frame.temperature for frame in sweeps(after)]
    assert temperatures[:26] == pytest.approx([temperature] * 25 + [max(0.95 * temperature, 1e-5)])
    assert after.cost == 6


def test_news_of_a_cut_travels_one_link_a_sweep():
    ring = pr.Network.from_networkx(nx.cycle_graph(16))
    before = pr.solve(pr.Problem(ring, [pr.Request(0, [7]), pr.Request(1, [7])]))
    problem = changed(before.problem, [(6, 7)], cost=4)
    frames = sweeps(pr.solve(problem, start=before, record=True))
    network = problem.network
    for sweep, frame in enumerate(frames[:5], 1):
        informed = {network.labels[node] for node in np.flatnonzero(frame.informed)}
        assert informed == set(range(6 - sweep, 8 + sweep))
    # Node 2 hears from node 3, which is three links from the change and learns of it in the fourth sweep.
    arc = [network.arc_labels(arc) for arc in range(network.arc_count)].index((2, 3))
    heard = [frame.energies.distance[0, arc] * frame.energies.unit[arc] for frame in frames[:5]]
    assert heard[:4] == pytest.approx([4] * 4, abs=0.05)
    assert heard[4] > 5


def test_a_lone_path_escapes_a_free_loop():
    arcs = [("s", "a", 0), ("a", "s", 0), ("a", "t", 1), ("s", "b", 5), ("b", "t", 5)]
    before = pr.solve(pr.Problem(pr.Network.from_arcs((*arc, 1) for arc in arcs), [pr.Request("s", ["t"])]))
    assert pr.solve(changed(before.problem, ["at"]), start=before).cost == 10


def test_what_cannot_heal_in_the_cold_is_reheated_unless_a_temperature_was_given(diamond):
    crowded, before = diamond.with_requests(diamond.requests * 2), pr.solve(diamond)
    for start, hottest in ((before, 1), (pr.Resume(before, temperature=0.01), 0.01)):
        assert (
            max(frame.temperature for frame in sweeps(pr.solve(crowded, start=start, record=True))) == hottest
        )
