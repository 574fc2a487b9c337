"""A problem or result as the plain JSON that the player draws."""

import hashlib
import json
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from pottsroute.model import Frame, Network, Problem, Recording, Result
from pottsroute.model.arrays import Ints
from pottsroute.viz import palette
from pottsroute.viz.layout import positions
from pottsroute.viz.player.energies import sheet
from pottsroute.viz.player.pacing import chosen_frames, stages
from pottsroute.viz.player.packing import pack_shares

# Limits on frames × requests × arcs: for the animation, and for the energies that travel with it.
MAX_CELLS = 6_000_000
LIVE_ENERGY_CELLS = 60_000

_STAGE_WORDS = {
    "hot": "Still warm: the neurons keep their choices open.",
    "deciding": "Cooling: the neurons are deciding.",
    "cold": "Cold: little changes any more.",
}

_scenes: WeakKeyDictionary[Result, dict[str, Any]] = WeakKeyDictionary()
_shown: WeakKeyDictionary[Result, list[Frame]] = WeakKeyDictionary()


def scene(subject: Result | Problem, energy_cells: int = LIVE_ENERGY_CELLS) -> dict[str, Any]:
    """The player's data. Its ``id`` changes whenever the content does."""
    if isinstance(subject, Problem):
        return _signed(_problem_part(subject))
    if energy_cells != LIVE_ENERGY_CELLS:
        return _result_scene(subject, energy_cells)
    if subject not in _scenes:
        _scenes[subject] = _result_scene(subject, energy_cells)
    return _scenes[subject]


def neuron_sheet(result: Result, request: int, node: int) -> dict[str, Any]:
    """One neuron's energies in every frame, for a run too large to send them all."""
    owners = _owners(result)
    block = sheet(shown_frames(result), np.array([request]), np.flatnonzero(owners == node), owners)
    return {**block, "scene": scene(result)["id"]}


def shown_frames(result: Result) -> list[Frame]:
    """The frames that the player shows. An unrecorded result has one: its routes."""
    if result not in _shown:
        network = result.problem.network
        if result.recording and (frames := result.recording.frames):
            room = max(MAX_CELLS // max(frames[0].loads.size, 1), 3)
            _shown[result] = [frames[number] for number in chosen_frames(frames, room)]
        else:
            _shown[result] = [Frame.of_routes(network, result.route_arcs, "final", result.message)]
    return _shown[result]


def _result_scene(result: Result, energy_cells: int) -> dict[str, Any]:
    recording = result.recording or Recording(())
    frames = shown_frames(result)
    requests, arcs = frames[0].loads.shape
    captions = {recording.frames[n]: _STAGE_WORDS[stage] for n, stage in stages(recording.frames).items()}
    content = {
        **_problem_part(result.problem),
        "legal": result.legal,
        "transposed": recording.transposed,
        "idle": [] if recording.idle_arcs is None else np.flatnonzero(recording.idle_arcs).tolist(),
        "stranded": _stranded(result),
        "frames": [_frame_part(frame, captions.get(frame, "")) for frame in frames],
        "loads": pack_shares(frame.loads for frame in frames),
        **_neuron_part(frames, result.problem),
        **_price_part(frames, arcs),
    }
    if any(frame.energies for frame in frames):
        content["hasEnergies"] = True
        content["hasShares"] = any(frame.energies and frame.energies.shared is not None for frame in frames)
        if len(frames) * requests * arcs <= energy_cells:
            content["sheet"] = sheet(frames, np.arange(requests), np.arange(arcs), _owners(result))
    return _signed(content)


def _problem_part(problem: Problem) -> dict[str, Any]:
    return {
        "title": problem.title,
        "network": _network_part(problem.network),
        "requests": [
            {
                "sender": sender,
                "receivers": list(receivers),
                "name": str(request),
                "colour": palette.colour(n),
            }
            for n, (request, (sender, receivers)) in enumerate(
                zip(problem.requests, problem.terminals, strict=True)
            )
        ],
        "colours": {
            "danger": palette.DANGER,
            "heat": palette.HEAT,
            "neutral": palette.NEUTRAL,
            "next": palette.colour(len(problem.requests)),
        },
        "frames": [],
    }


@lru_cache(maxsize=8)
def _network_part(network: Network) -> dict[str, Any]:
    places = positions(network).round(5)
    # How far the picture may be stretched to fill its space: a map least.
    stretch = 1.4 if network.geographic else 2.2 if network.positions is None else 1.5
    shape = {"names": list(network.names), "x": places[:, 0].tolist(), "y": places[:, 1].tolist()}
    return {
        **_signed(shape),
        "stretch": stretch,
        "tails": network.tails.tolist(),
        "heads": network.heads.tolist(),
        "costs": network.costs.tolist(),
        "capacities": [_finite(capacity) for capacity in network.capacities.tolist()],
    }


def _frame_part(frame: Frame, default_caption: str) -> dict[str, Any]:
    numbers = {
        name: _finite(getattr(frame, name)) for name in ("temperature", "saturation", "cost", "overload")
    }
    return {
        "phase": frame.phase,
        "caption": frame.caption or default_caption,
        "neural": frame.neurons is not None,
        **numbers,
    }


def _neuron_part(frames: Sequence[Frame], problem: Problem) -> dict[str, str]:
    if all(frame.neurons is None for frame in frames):
        return {}
    no_neurons = np.zeros(frames[0].loads.shape)
    no_escapes = np.zeros((len(problem.requests), problem.network.node_count))
    return {
        "neurons": pack_shares(no_neurons if frame.neurons is None else frame.neurons for frame in frames),
        "escapes": pack_shares(no_escapes if frame.escapes is None else frame.escapes for frame in frames),
    }


def _price_part(frames: Sequence[Frame], arcs: int) -> dict[str, Any]:
    prices = [np.zeros(arcs) if frame.prices is None else frame.prices.astype(float) for frame in frames]
    highest = max(float(row.max(initial=0)) for row in prices)
    if not 0 < highest < math.inf:
        return {}
    # The square root keeps low prices visible beside one that has run high.
    return {"prices": pack_shares(np.sqrt(row / highest) for row in prices), "highestPrice": highest}


def _stranded(result: Result) -> list[int]:
    """The receivers that their routes do not reach."""
    problem = result.problem
    lost: set[int] = set()
    for request in result.failed_requests:
        sender, receivers = problem.terminals[request]
        lost.update(set(receivers) - problem.network.reachable(sender, result.route_arcs[request]))
    return sorted(lost)


def _owners(result: Result) -> Ints:
    network = result.problem.network
    return network.heads if result.recording and result.recording.transposed else network.tails


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _signed(content: dict[str, Any]) -> dict[str, Any]:
    digest = hashlib.blake2b(json.dumps(content, allow_nan=False).encode(), digest_size=10)
    return {**content, "id": digest.hexdigest()}
