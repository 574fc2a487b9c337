import numpy as np
import pytest

import pottsroute as pr
from pottsroute.solve.start import carried_over

RESUMING = ["potts-plus", "negotiated"]


def without_busiest_link(result):
    """The problem after the cut, with its nodes and requests in the opposite order."""
    busiest, problem = set(max(result.loads, key=result.loads.get)), result.problem
    arcs = [arc for arc in problem.network.arcs() if set(arc[:2]) != busiest]
    network = pr.Network.from_arcs(arcs, problem.network.labels[::-1])
    return pr.Problem(network, problem.requests[::-1]), busiest


@pytest.mark.parametrize("method", RESUMING)
@pytest.mark.parametrize("size", [(25, 75, 20, 1), (20, 60, 4, 4)])
def test_a_cut_is_healed_and_the_other_routes_mostly_stay(method, size):
    gaps, moved = [], []
    for seed in range(5):
        before = pr.solve(pr.random_problem(*size, seed, capacity_range=(2, 5)), method)
        problem, cut = without_busiest_link(before)
        after = pr.solve(problem, method, start=before)
        gaps.append(after.cost / pr.solve(problem, "milp").cost - 1)
        pairs = zip(before.routes, after.routes[::-1], strict=True)
        moved.append(sum(set(old) != set(new) and cut not in map(set, old) for old, new in pairs))
    assert np.mean(gaps) < 0.02
    assert np.mean(moved) <= 1


@pytest.mark.parametrize("method", RESUMING)
@pytest.mark.parametrize("way", "ab")
def test_a_route_is_kept_where_another_is_only_as_good(method, way):
    def square(costs):
        arcs = [(*ends, costs.get(node, 1), 9) for node in "ab" for ends in (("s", node), (node, "t"))]
        return pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("s", "t")] * 3)

    before = pr.solve(square({way: 0.5}), method)
    assert pr.solve(square({}), method, start=before).routes == before.routes


@pytest.mark.parametrize("method", RESUMING)
def test_requests_may_come_go_and_grow(method, diamond):
    before = pr.solve(diamond, method)
    changed = diamond.with_requests([pr.Request("t", ["a", "b"]), pr.Request("s", "t", 1.5)])
    assert pr.solve(changed, method, start=before).cost == 3 + 1.5 * 4


def test_potts_plus_goes_on_from_a_frame_at_its_temperature_and_prices(diamond):
    before = pr.solve(diamond, "potts-plus", record=True)
    frame = before.recording.frames[30]
    after = pr.solve(diamond, "potts-plus", record=True, start=pr.Resume(before, 30, hold=5))
    assert {step.temperature for step in after.recording.frames[:5]} == {frame.temperature}
    assert after.recording.frames[0].prices == pytest.approx(frame.prices)
    assert after.recording.frames[0].loads == pytest.approx(frame.loads, abs=0.1)


def test_the_result_says_whose_routing_it_went_on_from(diamond):
    exact = pr.solve(diamond, "milp")
    assert pr.solve(diamond, "potts-plus", start=exact).notes == ("It went on from the result of milp.",)
    assert "solved afresh" in pr.solve(diamond, "sequential", start=exact).notes[0]


def test_requests_are_matched_by_name_and_then_by_volume(diamond):
    earlier = [pr.Request("s", "t", 1), pr.Request("s", "t", 2), pr.Request("a", "s"), pr.Request("b", "s")]
    before = pr.solve(diamond.with_requests(earlier), "negotiated")
    now = [pr.Request("a", "s", 0.5), pr.Request("t", "b"), earlier[1], earlier[0]]
    start = carried_over(pr.Resume(before), diamond.with_requests(now))
    assert start.routes == [before.route_arcs[2], [], before.route_arcs[1], before.route_arcs[0]]


def test_a_faulty_start_is_refused(diamond):
    with pytest.raises(pr.InputError, match="earlier Result, not Problem"):
        pr.solve(diamond, start=diamond)
    with pytest.raises(pr.InputError, match="record=True"):
        pr.Resume(pr.solve(diamond), frame=0)


@pytest.mark.parametrize("method", ["potts", *RESUMING])
def test_the_other_requests_outlive_a_cut_that_strands_one(method, diamond):
    network = pr.Network.from_arcs([*diamond.network.arcs(), ("t", "leaf", 1, 1)])
    requests = [pr.Request("a", "leaf"), pr.Request("s", "b"), pr.Request("b", "t")]
    before = pr.solve(pr.Problem(network, requests), method)
    cut = pr.Network.from_arcs(diamond.network.arcs(), network.labels)
    after = pr.solve(pr.Problem(cut, requests), method, record=True, start=before)
    assert (after.status, after.failed_requests) == ("infeasible", [0])
    assert after.routes[1:] == before.routes[1:]
    assert all(frame.loads[1].any() and not frame.loads[0].any() for frame in after.recording.frames)
