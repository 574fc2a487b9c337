"""A problem or result as the plain JSON that the player draws."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from pottsroute.model import Frame, Problem, Recording, Result, Resume
from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.legality import check
from pottsroute.model.recording import rows_by_destination
from pottsroute.viz import palette
from pottsroute.viz.player.drawing import network_part
from pottsroute.viz.player.energies import sheet
from pottsroute.viz.player.messages import message_part
from pottsroute.viz.player.pacing import chosen_frames, stages
from pottsroute.viz.player.packing import finite, pack_floats, pack_lists, pack_shares, rough, signed
from pottsroute.viz.player.story import Story

# Limits on frames × rows × arcs: for the animation, and for the energies that are fetched at once.
MAX_CELLS = 6_000_000
_FETCHED_CELLS = 60_000
# Beyond these a browser stalls: arcs, and arcs times rows.
MOST_ARCS = 50_000
MOST_FRAME_CELLS = 10_000_000

_STAGE_WORDS = {
    "held": "Held at this temperature.",
    "hot": "Still warm: the neurons keep their choices open.",
    "deciding": "Cooling: the neurons are deciding.",
    "cold": "Cold: little changes any more.",
}
_HEALING_WORDS = "The neurons go on from where they were."

_scenes: WeakKeyDictionary[Result, dict[str, Any]] = WeakKeyDictionary()
_shown: WeakKeyDictionary[Result, tuple[Recording, list[int]]] = WeakKeyDictionary()


def drawable(problem: Problem, routed: bool = True) -> bool:
    """Whether a browser can show the problem, and if it is ``routed``, its routes as well."""
    arcs = problem.network.arc_count
    if arcs > MOST_ARCS or not routed or arcs * len(problem.requests) <= MOST_FRAME_CELLS:
        return arcs <= MOST_ARCS
    rows = rows_by_destination(problem)
    return rows is not None and arcs * (rows.max() + 1) <= MOST_FRAME_CELLS


def scene(subject: Result | Problem, energy_cells: int = 0, start: Resume | None = None) -> dict[str, Any]:
    """The player's data, with an ``id`` that follows its content. ``start`` is the solve's own.

    The energies are most of a run's bytes. They come along only if there are at most ``energy_cells``.
    """
    if isinstance(subject, Problem):
        return signed(_problem_part(subject))
    if subject not in _scenes:
        _scenes[subject] = _result_scene(subject, start)
    whole = "hasEnergies" in _scenes[subject] and _whole_sheet(subject, energy_cells)
    return {**_scenes[subject], "sheet": whole} if whole else _scenes[subject]


def neuron_sheet(result: Result, request: int, node: int) -> dict[str, Any]:
    """One neuron's energies in every frame. In a small run, all the others' too."""
    block = _whole_sheet(result, _FETCHED_CELLS) or _sheet(
        result, np.array([request]), np.flatnonzero(_owners(result) == node)
    )
    return {**block, "scene": scene(result)["id"]}


def shown_frames(result: Result) -> list[Frame]:
    """The frames that the player shows. An unrecorded result has one: its routes."""
    recording, numbers = _selection(result)
    return [recording.frames[number] for number in numbers]


def _selection(result: Result, start: Resume | None = None) -> tuple[Recording, list[int]]:
    """The recording, and the positions in it of the frames shown. The first call for a result decides."""
    if result not in _shown:
        recording, problem = result.recording, result.problem
        if not (recording and recording.frames):
            rows = rows_by_destination(problem)
            end = Frame.of_routes(
                problem.network, result.route_arcs, "final", result.message, problem.volumes, rows
            )
            recording = Recording((end,), rows=rows)
        room = max(MAX_CELLS // max(recording.frames[0].loads.size, 1), 3)
        _shown[result] = (
            recording,
            chosen_frames(recording.frames, room, bool(start), start.hold if start else 0),
        )
    return _shown[result]


def _result_scene(result: Result, start: Resume | None) -> dict[str, Any]:
    problem, (recording, numbers) = result.problem, _selection(result, start)
    frames = shown_frames(result)
    totals = _totals(result, recording, frames)
    story = Story(result, recording, frames, totals, start)
    contested = [
        *(detour.arc for detour in story.detours),
        *(e.arc for e in story.events if e.arc is not None),
    ]
    content = {
        **_problem_part(problem),
        "legal": result.legal,
        "transposed": recording.transposed,
        "idle": [] if recording.idle_arcs is None else np.flatnonzero(recording.idle_arcs).tolist(),
        "stranded": _stranded(result),
        "frames": _frame_parts(recording, numbers, story, start),
        "events": [_event_part(asdict(event)) for event in story.events],
        "focus": story.focus,
        "givers": [detour.request for detour in story.detours],
        "contested": [arc for arc in dict.fromkeys(contested) if problem.network.capacities[arc]],
        "loads": pack_shares(frame.loads for frame in frames),
        "totals": pack_floats(totals),
        **_neuron_part(frames, problem),
        **_price_part(frames, result),
        **message_part(frames, problem.network),
    }
    if recording.rows is not None:
        content |= {"rows": recording.rows.tolist(), "routes": pack_lists(result.route_arcs)}
    if any(frame.energies for frame in frames):
        content["hasEnergies"] = True
        content["hasShares"] = any(frame.energies and frame.energies.shared is not None for frame in frames)
    return signed(content)


def _problem_part(problem: Problem) -> dict[str, Any]:
    return {
        "title": problem.title,
        "network": network_part(problem.network),
        "requests": [
            [sender, request.volume, *receivers]
            for request, (sender, receivers) in zip(problem.requests, problem.terminals, strict=True)
        ],
        "colours": {
            "requests": list(palette.COLOURS),
            "next": palette.colour(len(problem.requests)),
            "danger": palette.DANGER,
            "heat": palette.HEAT,
            "neutral": palette.NEUTRAL,
            "map": palette.MAP,
            "message": palette.MESSAGE,
            "heatRamp": list(palette.HEAT_RAMP),
            "utilisationRamp": list(palette.UTILISATION_RAMP),
        },
        "frames": [],
    }


def _totals(result: Result, recording: Recording, frames: Sequence[Frame]) -> Floats:
    """Shape (frames, arcs). Those of the result are exact, so that a full arc never looks overloaded."""
    volumes = recording.row_volumes(result.problem).astype(float)
    totals = np.array([volumes @ frame.loads for frame in frames])
    for row, frame in zip(totals, frames, strict=True):
        if frame.neurons is not None:
            row[:] = rough(row) * (row > 1e-3 * volumes.min())
        elif frame.phase == "final":
            row[:] = check(result.problem, result.route_arcs).loads
    return totals


def _frame_parts(
    recording: Recording, numbers: list[int], story: Story, start: Resume | None
) -> list[dict[str, Any]]:
    stage_of = stages(recording.frames, start.hold if start else 0)
    parts = []
    for place, number in enumerate(numbers):
        frame, stage = recording.frames[number], stage_of.get(number)
        usual = _HEALING_WORDS if start and stage == "hot" else _STAGE_WORDS.get(stage or "", "")
        part = {
            "number": number,
            "phase": frame.phase,
            "caption": frame.caption or usual,
            "neural": frame.neurons is not None,
            **{
                name: finite(getattr(frame, name))
                for name in ("temperature", "saturation", "cost", "overload")
            },
        }
        for event in story.events:
            if event.frame == place or (
                event.frame < place < event.frame + event.frames and not frame.caption
            ):
                words = f"{event.words} {frame.caption}".strip()
                part |= {"caption": words, "arc": event.arc, "event": event.frame == place}
        parts.append(part)
    return parts


def _event_part(event: dict[str, Any]) -> dict[str, Any]:
    colour = palette.NEUTRAL if event["request"] is None else palette.colour(event["request"])
    return {**event, "colour": colour}


def _neuron_part(frames: Sequence[Frame], problem: Problem) -> dict[str, str]:
    if all(frame.neurons is None for frame in frames):
        return {}
    no_neurons = np.zeros(frames[0].loads.shape)
    no_escapes = np.zeros((len(no_neurons), problem.network.node_count))
    return {
        "neurons": pack_shares(no_neurons if frame.neurons is None else frame.neurons for frame in frames),
        "escapes": pack_shares(no_escapes if frame.escapes is None else frame.escapes for frame in frames),
    }


def _price_part(frames: Sequence[Frame], result: Result) -> dict[str, Any]:
    network = result.problem.network
    prices = np.zeros((len(frames), network.arc_count))
    for row, frame in zip(prices, frames, strict=True):
        if frame.prices is not None:
            row[:] = frame.prices
        elif frame.phase == "final":
            for (tail, head), price in result.prices.items():
                row[network.arc_between(network.index(tail), network.index(head))] = price
    highest = prices.max(axis=1, initial=0)
    if not 0 < highest.max() < np.finfo(np.float32).max:
        return {}
    # A price that runs high for a few sweeps should not dim the glow of all others.
    return {"prices": pack_floats(rough(prices)), "highPrice": float(np.quantile(highest[highest > 0], 0.8))}


def _whole_sheet(result: Result, most_cells: int) -> dict[str, Any] | None:
    requests, arcs = len(result.problem.requests), result.problem.network.arc_count
    fits = len(_selection(result)[1]) * requests * arcs <= most_cells
    return _sheet(result, np.arange(requests), np.arange(arcs)) if fits else None


def _sheet(result: Result, requests: Ints, arcs: Ints) -> dict[str, Any]:
    rows = _selection(result)[0].rows
    wanted = requests if rows is None else np.unique(rows[requests])
    return sheet(shown_frames(result), wanted, arcs, _owners(result))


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
