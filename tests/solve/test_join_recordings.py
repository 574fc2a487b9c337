import numpy as np
import pytest

import pottsroute as pr
from pottsroute.model import Attempt, Frame, Recording, Run
from pottsroute.potts import solve_potts
from pottsroute.solve import by_parts
from pottsroute.solve.by_parts import solve_by_parts

# A triangle, the bridge c-d, a square, and a triangle that no request crosses.
LINKS = ["ab", "bc", "ca", "cd", "de", "ef", "fg", "gd", "gx", "xy", "yg"]
ENDS = [ends for a, b in LINKS for ends in ((a, b), (b, a))]
NETWORK = pr.Network.from_arcs([(*ends, 1 + number**0.5, 2) for number, ends in enumerate(ENDS)])
UNICASTS = pr.Problem(NETWORK, [pr.Request("a", ["b"]), pr.Request("a", ["f"])])
MULTICASTS = pr.Problem(NETWORK, [pr.Request("a", ["b"]), pr.Request("a", ["e", "f"])])


def arc(ends):
    return NETWORK.arc_between(*map(NETWORK.index, ends))


def recorded(route, **run):
    return solve_by_parts(UNICASTS, route, Run(np.random.default_rng(0), record=True, **run)).recording


def scripted(triangle, square):
    """A method whose frames are (phase, temperature, load) triples."""

    def route(part, run):
        shape = (len(part.requests), part.network.arc_count)
        frames = [
            Frame(phase, np.full(shape, load), load, 0, "{request} moved.", temperature, 1, request=0)
            for phase, temperature, load in (triangle if part.network.node_count == 3 else square)
        ]
        return Attempt([[0] for _ in part.requests], recording=Recording(tuple(frames)))

    return route


def test_parts_are_aligned_by_temperature_and_hold_their_ends():
    triangle = [("anneal", 4, 0.1), ("anneal", 2, 0.2)]
    square = [("anneal", 8, 0.5), ("anneal", 4.01, 0.6), ("anneal", 2, 0.7), ("anneal", 1, 0.8)]
    frames = recorded(scripted(triangle, square)).frames
    assert [frame.temperature for frame in frames] == [8, 4.01, 2, 1]
    assert [frame.loads[1, arc("ab")] for frame in frames] == [0.1, 0.1, 0.2, 0.2]
    assert [frame.loads[1, arc("de")] for frame in frames] == [0.5, 0.6, 0.7, 0.8]
    assert frames[0].cost == pytest.approx(0.1 + 0.5 + NETWORK.costs[arc("cd")])
    assert not any(frame.loads[0, arc("de")] for frame in frames)


def test_polish_follows_the_annealing_part_by_part():
    triangle = [("anneal", 2, 0.1), ("polish", np.nan, 0.2)]
    square = [("anneal", 2, 0.5), ("anneal", 1, 0.6), ("polish", np.nan, 0.7)]
    frames = recorded(scripted(triangle, square)).frames
    assert [frame.phase for frame in frames] == ["anneal", "anneal", "polish", "polish"]
    assert [(frame.caption, frame.request) for frame in frames[2:]] == [
        ("Subnetwork 1: {request} moved.", 1),
        ("Subnetwork 2: {request} moved.", 0),
    ]
    assert [frame.loads[1, arc("de")] for frame in frames[2:]] == [0.7, 1]


@pytest.mark.parametrize("problem", [UNICASTS, MULTICASTS])
def test_joined_neurons_are_the_solvers_own_on_the_whole_network(problem, monkeypatch):
    monkeypatch.setattr(by_parts, "_SWEEP_OVERHEAD", -100)
    result = pr.solve(problem, record=True)
    recording = result.recording
    assert recording.transposed == problem.kind.multicast
    idle = {arc(ends) for ends in ENDS if set(ends) & set("xy")}
    assert set(np.flatnonzero(recording.idle_arcs)) == idle
    sweeps = [frame for frame in recording.frames if frame.phase == "anneal"]
    assert sweeps[-1].cost == pytest.approx(result.cost, rel=1e-3)
    np.testing.assert_allclose(sweeps[-1].loads, recording.frames[-1].loads, atol=1e-3)
    owners = NETWORK.heads if recording.transposed else NETWORK.tails
    for frame in sweeps[::20]:
        assert frame.loads[:, arc("cd")].tolist() == frame.neurons[:, arc("cd")].tolist() == [0, 1]
        sums = np.bincount(owners, frame.neurons[1]) + frame.escapes[1]
        without_neuron = {"a" if recording.transposed else "f", "x", "y"}
        np.testing.assert_allclose(sums, [name not in without_neuron for name in NETWORK.names], atol=2e-3)
        assert np.isfinite(frame.energies.distance[frame.neurons > 0]).all()
        assert np.isinf(frame.energies.distance[:, list(idle)]).all()


def test_the_joined_recording_keeps_within_its_memory():
    def route(part, run):
        return solve_potts(part, pr.PottsParameters(), run)

    whole, small = recorded(route), recorded(route, record_bytes=30_000)
    assert sum(frame.nbytes for frame in whole.frames) > 30_000 >= sum(frame.nbytes for frame in small.frames)
    assert len(small.frames) > 10
    np.testing.assert_array_equal(small.frames[-1].loads, whole.frames[-1].loads)
