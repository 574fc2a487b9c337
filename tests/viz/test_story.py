"""The captions must be true of the frames that they stand on."""

from dataclasses import replace

import numpy as np
import pytest

import pottsroute as pr
from pottsroute import samples
from pottsroute.model import Frame, Recording, Resume
from pottsroute.viz.player import scene
from pottsroute.viz.player.messages import novelty
from pottsroute.viz.player.rivalry import detours
from pottsroute.viz.player.scene import drawable, shown_frames

# From s, t is 1 away directly and 3 by way of m. The direct arc holds 2.5.
FORK = pr.Network.from_arcs(
    [("a", "s", 1, np.inf), ("s", "t", 1, 2.5), ("s", "m", 1, np.inf), ("m", "t", 2, np.inf)]
)


def arc(network, tail, head):
    return network.arc_between(network.index(tail), network.index(head))


def loads(result):
    return np.array([result.loads.get(result.problem.network.arc_labels(n), 0) for n in range(4)], float)


@pytest.mark.parametrize("method", ["potts", "potts-plus"])
def test_the_requests_that_leave_the_bridge_are_named_when_it_is_full(method):
    result = pr.solve(samples.load("three-bridges"), method, record=True, decompose=False)
    data, bridge = scene(result), arc(result.problem.network, "F", "I")
    leaving = [event for event in data["events"] if " up F → I, which is full." in event["words"]]
    told = " ".join(event["words"] for event in leaving)
    assert [str(request) in told for request in result.problem.requests] == [True, False, False, True]
    for event in leaving:
        assert data["frames"][event["frame"]]["caption"].startswith(event["words"])
        shares = np.array([frame.loads[:, bridge] for frame in shown_frames(result)[event["frame"] :]])
        assert shares[:, event["request"]].max() < 0.4
        assert shares[:, [1, 2]].sum(axis=1).min() > 1.85
    assert data["contested"] == [bridge]


@pytest.mark.parametrize("seed", range(3))
def test_a_request_that_is_said_to_settle_stays_on_its_route(seed):
    result = pr.solve(pr.random_problem(12, 20, 5, 1, seed=seed), record=True, decompose=False)
    events = scene(result)["events"]
    assert len({event["frame"] for event in events}) == len(events)
    settling = [event for event in events if "settles" in event["words"]]
    assert settling
    for event in settling:
        route = result.route_arcs[event["request"]]
        assert all(
            f.loads[event["request"], route].min() > 0.9 for f in shown_frames(result)[event["frame"] :]
        )


def test_the_first_in_focus_gives_way_and_without_rivals_has_the_longest_route():
    requests = [pr.Request("s", "t", volume=2), pr.Request("a", "s"), pr.Request("s", "t")]
    result = pr.solve(pr.Problem(FORK, requests), "milp")
    assert detours(result, loads(result), 5) == [(2, arc(FORK, "s", "t"))]
    assert scene(result)["focus"] == 2
    roomy = pr.solve(pr.Problem(FORK, [requests[1], pr.Request("a", "t")]), "milp")
    assert detours(roomy, loads(roomy), 5) == []
    assert scene(roomy)["focus"] == 1


def test_a_request_is_followed_through_the_neurons_of_its_destination():
    network = pr.Network.from_arcs([("a", "s", 1, 9), ("s", "t", 1, 2.5), ("a", "t", 3, 9)])
    problem = pr.Problem(network, [pr.Request("s", "t", volume=2.5), pr.Request("a", "t", volume=0.5)])
    result, rows = pr.solve(problem, "milp"), np.zeros(2, int)

    def sweep(toward_s):
        # The arcs are a → s, a → t and s → t.
        neurons = np.array([[toward_s, 1 - toward_s, 1]])
        flows = np.array([[0.5 * toward_s, 0.5 * (1 - toward_s), 2.5 + 0.5 * toward_s]]) / 3
        return Frame("anneal", flows, 0, 0, "", toward_s, 1 - toward_s, neurons)

    def events(*frames):
        end = Frame.of_routes(network, result.route_arcs, "final", "", problem.volumes, rows)
        data = scene(replace(result, recording=Recording((*frames, end), rows=rows)))
        return [(event["frame"], event["words"]) for event in data["events"]]

    assert events(sweep(0.9), sweep(0.6), sweep(0.3)) == [(2, "a → t gives up s → t, which is full.")]
    # Without neurons, the frame does not say whose traffic is where.
    assert events(replace(sweep(0.9), phase="step", neurons=None)) == []


def test_held_sweeps_are_shown_though_nothing_moves(diamond):
    result = pr.solve(diamond, "milp")
    still = Frame.of_routes(diamond.network, result.route_arcs, "final", "")
    sweeps = [replace(still, phase="anneal", temperature=t, saturation=1) for t in [2] * 60 + [1, 0.5]]
    held = replace(result, recording=Recording((*sweeps, still)))
    frames = scene(held, start=Resume(result, temperature=2, hold=60))["frames"]
    numbers = [frame["number"] for frame in frames if frame["caption"].startswith("Held")]
    assert numbers[:12] == list(range(12))
    assert numbers[-1] == 59
    assert 15 <= len(numbers) <= 30


def test_a_message_is_a_distance_that_has_changed():
    first = pr.solve(samples.load("three-bridges"), record=True, decompose=False).recording.frames[0]
    distance = first.energies.distance.copy()
    request, heard = np.argwhere(np.isfinite(distance))[-1]
    distance[request, heard] += 0.25
    second = replace(first, energies=replace(first.energies, distance=distance))
    news = np.array(list(novelty([first, second, second], distance.shape[1])))
    assert np.argwhere(news).tolist() == [[1, heard]]
    assert news[1, heard] == pytest.approx(0.25, abs=1e-3)


def test_a_whole_matrix_is_drawable_since_it_is_drawn_by_destination():
    network = pr.random_problem(150, 300, 1, 1).network
    pairs = [pr.Request(a, [b]) for a in network.labels for b in network.labels if a != b]
    assert drawable(pr.Problem(network, pairs))
    assert not drawable(pr.Problem(network, [*pairs, pr.Request("0", ["1", "2"])]))
