"""potts-plus on whole demand matrices."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pottsroute as pr
from pottsroute.exact.relaxation import least_split_cost
from pottsroute.formats import load_backbone
from pottsroute.model import Run, check
from pottsroute.potts.plus import PlusParameters
from pottsroute.potts.plus.traffic import annealing, solve_traffic


def fresh_run():
    return Run(np.random.default_rng(0))


def changed(problem, costs=None, capacities=None):
    network = problem.network
    costs = network.costs if costs is None else costs
    capacities = network.capacities if capacities is None else capacities
    return pr.Problem(
        pr.Network(network.labels, network.tails, network.heads, costs, capacities), problem.requests
    )


def moved(before, after):
    return sum(old != new for old, new in zip(before.routes, after.routes, strict=True))


@pytest.fixture(scope="module")
def germany():
    """Split flows need a capacity of 129.5."""
    return load_backbone("germany50", volumes=True, capacity=143)


@pytest.fixture(scope="module")
def relaxed(germany):
    return least_split_cost(germany, fresh_run())


@pytest.fixture(scope="module")
def solved(germany):
    return pr.solve(germany, "potts-plus", record=True)


def test_cost_and_bound_lie_close_on_either_side_of_the_relaxation(solved, relaxed):
    assert relaxed.value * 0.9995 < solved.lower_bound <= relaxed.value <= solved.cost < relaxed.value * 1.001


def test_prices_are_what_more_capacity_would_save(germany, solved, relaxed):
    network = germany.network
    prices = np.array([solved.prices.get(network.arc_labels(arc), 0) for arc in range(network.arc_count)])
    assert np.abs(prices - relaxed.prices).sum() < 0.1 * relaxed.prices.sum()


def test_annealing_alone_is_legal_and_near(germany, relaxed):
    result = pr.solve(germany, "potts-plus", record=True, parameters={"polish": False})
    assert result.cost < relaxed.value * 1.01
    assert {frame.phase for frame in result.recording.frames} == {"anneal", "final"}


def test_the_first_routes_follow_the_neurons(germany, solved):
    frames = solved.recording.frames
    drawn = next(frame for frame in frames if frame.phase == "polish")
    fluid = next(frame for frame in frames if frame.temperature <= 0.001)
    weights = solved.recording.row_volumes(germany)
    shortest = pr.solve(germany, "independent", record=True).recording.frames[-1]
    strayed, unpriced = (
        weights @ np.abs(frame.loads - fluid.loads).sum(axis=1) for frame in (drawn, shortest)
    )
    assert strayed < unpriced / 4


def test_frames_have_a_row_for_each_destination_and_add_up(germany, solved):
    recording, network = solved.recording, germany.network
    destinations = {request.receivers for request in germany.requests}
    for frame in recording.frames[::20]:
        assert frame.loads.shape == (len(destinations), network.arc_count)
        assert recording.row_volumes(germany) @ frame.loads @ network.costs == pytest.approx(
            frame.cost, rel=1e-4
        )
    assert recording.frames[0].saturation < 0.8 < 0.97 < recording.frames[annealing._SWEEPS].saturation


def test_the_recorded_energies_explain_the_neurons_step(germany, solved):
    before, frame = solved.recording.frames[30:32]
    terms, tails = frame.energies, germany.network.tails
    energies = (terms.arc_cost + terms.price + terms.distance + terms.load + terms.loop)[7]
    for node in range(germany.network.node_count):
        own = tails == node
        if np.isfinite(energies[own]).any():
            weights = np.exp((energies[own].min() - energies[own]) / frame.temperature)
            expected = before.neurons[7, own] + terms.step[own] * (
                weights / weights.sum() - before.neurons[7, own]
            )
            assert frame.neurons[7, own] == pytest.approx(expected, abs=2e-3)
    assert frame.prices == pytest.approx(terms.price * terms.unit, rel=1e-5)


def test_with_room_for_all_the_shortest_paths_are_proved_best(germany):
    roomy = changed(germany, capacities=np.full(germany.network.arc_count, math.inf))
    result = pr.solve(roomy, "potts-plus")
    assert (result.status, result.prices) == ("optimal", {})
    assert result.cost == pytest.approx(pr.solve(roomy, "independent").cost)


def test_traffic_that_cannot_fit_is_proved_so_and_the_cut_is_named(germany):
    result = pr.solve(changed(germany, capacities=germany.network.capacities * 0.85), "potts-plus")
    assert result.status == "infeasible"
    assert "does not fit on Duesseldorf → " in result.message
    assert not result.failed_requests


@pytest.mark.parametrize(("cost_unit", "volume_unit"), [(1e-9, 1e9), (1e30, 2.0**-40)])
def test_units_do_not_matter(germany, relaxed, cost_unit, volume_unit):
    network = germany.network
    scaled = changed(germany, network.costs * cost_unit, network.capacities * volume_unit)
    requests = [pr.Request(r.sender, r.receivers, r.volume * volume_unit) for r in germany.requests]
    result = pr.solve(scaled.with_requests(requests), "potts-plus")
    assert result.cost / (cost_unit * volume_unit) < relaxed.value * 1.002


def test_going_on_without_a_change_moves_nothing(germany, solved):
    assert moved(solved, pr.solve(germany, "potts-plus", start=solved)) == 0


def test_after_a_cut_few_other_routes_move(germany, solved):
    network = germany.network
    users = np.bincount(np.concatenate(solved.route_arcs), minlength=network.arc_count)
    arc = int(np.argsort(users)[network.arc_count * 2 // 3])
    cut = changed(germany, capacities=np.where(np.arange(network.arc_count) == arc, 0, network.capacities))
    warm, cold = pr.solve(cut, "potts-plus", start=solved), pr.solve(cut, "potts-plus")
    assert warm.cost < cold.cost * 1.005
    assert 0 < users[arc] <= moved(solved, warm) < moved(solved, cold) * 0.75


def test_a_link_that_got_cheap_draws_traffic_to_it(germany, solved):
    network = germany.network
    cheap = changed(germany, np.where(network.costs > np.quantile(network.costs, 0.9), 1, network.costs))
    assert pr.solve(cheap, "potts-plus", start=solved).cost < pr.solve(cheap, "potts-plus").cost * 1.01


def test_going_on_from_a_frame_takes_its_neurons_and_holds_its_temperature(germany, solved):
    left = solved.recording.frames[60]
    frames = pr.solve(
        germany, "potts-plus", record=True, start=pr.Resume(solved, 60, hold=5)
    ).recording.frames
    assert [frame.temperature for frame in frames[:5]] == [left.temperature] * 5
    assert frames[6].temperature < left.temperature
    assert np.abs(frames[0].neurons - solved.recording.frames[61].neurons).max() < 0.3
    quenched = pr.solve(germany, "potts-plus", record=True, start=pr.Resume(solved, 0, temperature=0.001))
    # One damped step cannot take undecided neurons all the way.
    assert quenched.recording.frames[0].saturation < 0.95


@pytest.mark.parametrize("words", ["Annealing", "Repacking"])
def test_a_stop_leaves_every_request_a_path_and_a_true_bound(germany, relaxed, words):
    heard = []
    result = pr.solve(germany, "potts-plus", progress=lambda now: heard.append(now) or words in now.message)
    assert sum(words in now.message for now in heard) <= 3
    assert not result.failed_requests
    assert result.lower_bound <= relaxed.value


def test_effort_sets_the_number_of_sweeps(germany):
    result = pr.solve(germany, "potts-plus", record=True, parameters={"effort": 0.25, "polish": False})
    assert sum(frame.temperature > 0.00101 for frame in result.recording.frames) == pytest.approx(
        annealing._SWEEPS / 4, abs=1
    )


@given(st.data())
def test_no_claim_is_false_on_odd_little_networks(data):
    """Free arcs, one-way arcs, dead ends, closed and unlimited arcs, and volumes of any size."""
    nodes = data.draw(st.integers(3, 6))
    pairs = [(a, b) for a in range(nodes) for b in range(nodes + 1) if a != b]
    ring = {(node, (node + 1) % nodes) for node in range(nodes)}
    costs, room = st.sampled_from([0, 1, 2.5, 1e9]), st.sampled_from([3, 7.5, 20, math.inf])
    others = sorted(data.draw(st.sets(st.sampled_from(pairs), max_size=10)) - ring)
    arcs = [(*ends, data.draw(costs), data.draw(room)) for ends in sorted(ring)]
    arcs += [(*ends, data.draw(costs), data.draw(room | st.just(0))) for ends in others]
    ends = st.sampled_from([pair for pair in pairs if pair[1] < nodes])
    demands = data.draw(
        st.lists(st.tuples(ends, st.sampled_from([1e-3, 0.7, 1, 3])), min_size=1, max_size=12)
    )
    problem = pr.Problem(pr.Network.from_arcs(arcs), [pr.Request(*pair, volume) for pair, volume in demands])
    attempt, best = solve_traffic(problem, PlusParameters(effort=0.3), fresh_run()), pr.solve(problem, "milp")
    verdict = check(problem, attempt.routes)
    assert not verdict.failed_requests
    assert verdict.legal == best.legal
    assert not (attempt.infeasible and best.legal)
    assert attempt.lower_bound <= best.cost * (1 + 1e-9)


def test_prices_climb_to_a_way_round_that_is_far_dearer():
    """Only b has a way round, so those from a must keep the bridge however high its price gets."""
    arcs = [("a", "m", 1, math.inf), ("b", "m", 1, math.inf), ("m", "t", 1, 30), ("b", "t", 5000, math.inf)]
    arcs += [("m", "a", 1, math.inf), ("m", "b", 9000, math.inf)]
    requests = [pr.Request(sender, "t", 1 + number / 100) for sender in "ab" for number in range(20)]
    attempt = solve_traffic(pr.Problem(pr.Network.from_arcs(arcs), requests), PlusParameters(), fresh_run())
    assert attempt.prices.max() == pytest.approx(4998, rel=0.02)
