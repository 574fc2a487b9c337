import base64
import gc
import json
import weakref
import zlib

import numpy as np
import pytest

import pottsroute as pr
from pottsroute import samples
from pottsroute.model import Frame
from pottsroute.solve import METHODS
from pottsroute.viz.player import neuron_sheet, scene
from pottsroute.viz.player.pacing import chosen_frames, stages
from pottsroute.viz.player.scene import shown_frames


@pytest.fixture(scope="module", params=["three-bridges", "two-broadcasts"])
def result(request):
    return pr.solve(samples.load(request.param), record=True, decompose=False)


def unpacked(text, dtype):
    return np.frombuffer(zlib.decompress(base64.b64decode(text)), dtype)


def sheet_values(sheet):
    shape = (-1, len(sheet["terms"]), len(sheet["rows"]), len(sheet["arcs"]))
    return dict(
        zip(sheet["terms"], unpacked(sheet["values"], "<f4").reshape(shape).swapaxes(0, 1), strict=True)
    )


def test_the_packed_neurons_are_the_solvers(result):
    expected = np.array([frame.neurons for frame in shown_frames(result)[:-1]])
    differences = unpacked(scene(result)["neurons"], np.uint8).reshape(-1, *expected.shape[1:])
    assert np.abs(differences.cumsum(axis=0, dtype=np.uint8)[:-1] / 255 - expected).max() <= 0.51 / 255


def test_playback_spends_its_time_where_the_choices_freeze(result):
    frames = result.recording.frames
    chosen, stage_of = chosen_frames(frames, 1000), stages(frames)
    assert (chosen[0], *chosen[-2:]) == (0, len(frames) - 2, len(frames) - 1)
    assert sum(0.01 < frames[number].temperature < 3 for number in chosen) > 0.7 * len(chosen)
    for number in (number for number, stage in stage_of.items() if stage == "deciding"):
        shown = frames[max(kept for kept in chosen if kept <= number)]
        assert np.abs(frames[number].loads - shown.loads).max() < 0.02


def test_swinging_is_not_deciding_and_a_second_cooling_starts_hot():
    cooling = zip([5, 4, 3, 2, 1], [0.3, 0.9, 0.3, 0.6, 1], strict=True)
    frames = [Frame("anneal", np.zeros((1, 1)), 0, 0, "", *values) for values in cooling] * 2
    assert list(stages(frames).values()) == ["hot", "hot", "hot", "deciding", "cold"] * 2


@pytest.mark.parametrize("room", [3, 10, 50])
def test_a_tight_budget_keeps_the_last_sweep_and_the_result(room):
    phases = ["anneal"] * 100 + ["polish"] * 100 + ["final"]
    frames = [Frame(phase, np.full((1, 1), number % 2), 0, 0) for number, phase in enumerate(phases)]
    chosen = chosen_frames(frames, room)
    assert len(chosen) == room
    assert {99, 200} <= set(chosen)


def test_a_fetched_neuron_has_the_arcs_that_its_node_owns_and_the_solvers_numbers(result, monkeypatch):
    assert len(neuron_sheet(result, 1, 0)["arcs"]) == result.problem.network.arc_count
    monkeypatch.setitem(neuron_sheet.__globals__, "_FETCHED_CELLS", 0)
    network = result.problem.network
    node = network.index("C")
    sheet = neuron_sheet(result, 1, node)
    owners = network.heads if result.problem.kind.multicast else network.tails
    assert sheet["arcs"] == np.flatnonzero(owners == node).tolist()
    values, frame = sheet_values(sheet), shown_frames(result)[20]
    assert values["distance"][20, 0] == pytest.approx(frame.energies.distance[1, sheet["arcs"]])
    assert values["neuron"][20, 0].sum() + values["escaped"][20, 0, 0] == pytest.approx(1, abs=0.01)
    assert np.isnan(values["distance"][-1]).all()


def test_energies_travel_along_only_while_they_are_few(result):
    assert "sheet" in scene(result, energy_cells=10**6)
    assert "sheet" not in scene(result)
    assert "sheet" not in scene(result, energy_cells=10)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("record", [False, True])
def test_every_method_gives_strict_json_that_ends_with_its_routing(diamond, method, record):
    data = scene(pr.solve(diamond, method, record=record))
    assert json.loads(json.dumps(data, allow_nan=False)) == data
    assert data["frames"][-1]["phase"] == "final"
    assert ("neurons" in data) == (record and METHODS[method].neural)


def test_an_unreached_receiver_is_marked():
    network = pr.Network.from_arcs([("a", "b", 1, np.inf)])
    data = scene(pr.solve(pr.Problem(network, [pr.Request("b", "a")]), record=True))
    assert data["stranded"] == [0]
    assert data["network"]["capacities"] == [None]


def test_the_id_follows_the_content(diamond):
    assert scene(diamond)["id"] == scene(diamond.with_requests(diamond.requests))["id"]
    assert scene(diamond)["id"] != scene(diamond.with_requests([]))["id"]


def test_a_scene_does_not_keep_its_result_alive(diamond):
    result = pr.solve(diamond, record=True)
    scene(result)
    reference = weakref.ref(result)
    del result
    gc.collect()
    assert reference() is None


def test_a_real_network_of_754_nodes_is_solved_and_staged(public_data):
    network = pr.read(public_data / "topology_zoo" / "Kdl.graphml").network
    problem = pr.Problem(network, [pr.Request(network.labels[0], [network.labels[400]])])
    data = scene(pr.solve(problem, record=True, decompose=False))
    assert data["legal"]
    assert len(set(zip(data["network"]["x"], data["network"]["y"], strict=True))) == 754
    assert len(data["frames"]) > 20
