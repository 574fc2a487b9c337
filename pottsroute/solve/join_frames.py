"""Lay one frame from each subnetwork into the whole network's requests, arcs and nodes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pottsroute.decomposition import Division, Subproblem
from pottsroute.model import Energies, Frame
from pottsroute.model.arrays import Bools, Floats


class FrameJoiner:
    """Bridges show as decided from the start, and subnetworks that a request avoids hold no choice for it."""

    def __init__(self, division: Division, parts: Sequence[Subproblem]) -> None:
        network = division.problem.network
        self._parts = parts
        self._bridges = Frame.of_routes(network, division.bridge_routes, "step", "", division.problem.volumes)
        self._arcs = [part.arcs for part in parts]
        self._request_arcs = [np.ix_(part.requests, part.arcs) for part in parts]
        self._request_nodes = [np.ix_(part.requests, part.nodes) for part in parts]
        self._no_escapes = np.zeros((len(division.problem.requests), network.node_count), np.float16)
        self._bridge_distances = np.where(self._bridges.loads > 0, 0, np.inf).astype(np.float16)
        # Each subnetwork has its own unit of cost. For a bridge, that is the arc itself.
        self._units = np.where(network.costs > 0, network.costs, 1.0)
        self._unit_costs = np.where(network.capacities > 0, np.sign(network.costs), np.inf).astype(np.float16)

    def join(self, shown: Sequence[Frame | None], leading: Frame) -> Frame:
        """``shown`` has each part's frame, or None. ``leading`` lends its phase, caption and temperature."""
        present = [self._bridges, *filter(None, shown)]
        prices = _each(shown, "prices")
        frame = Frame(
            leading.phase,
            _laid(self._bridges.loads, self._request_arcs, _each(shown, "loads")),
            math.fsum(frame.cost for frame in present),
            math.fsum(frame.overload for frame in present),
            leading.caption,
            prices=None if leading.prices is None else _laid(self._filled(0), self._arcs, prices),
        )
        if leading.phase != "anneal":
            return frame
        neurons = _each(shown, "neurons")
        return replace(
            frame,
            temperature=leading.temperature,
            saturation=self._saturation(shown),
            neurons=None
            if leading.neurons is None
            else _laid(self._bridges.loads, self._request_arcs, neurons),
            escapes=None if leading.escapes is None else self._escapes(_each(shown, "escapes")),
            energies=leading.energies and self._energies(_each(shown, "energies"), leading.temperature),
            awake=None if leading.awake is None else self._on_nodes(_each(shown, "awake")),
            informed=None if leading.informed is None else self._on_nodes(_each(shown, "informed")),
        )

    def _saturation(self, shown: Sequence[Frame | None]) -> float:
        """The mean over the neurons that anneal."""
        counted = [
            (frame.saturation, len(part.requests) * (len(part.nodes) - 1))
            for part, frame in zip(self._parts, shown, strict=True)
            if frame
        ]
        return sum(value * neurons for value, neurons in counted) / sum(neurons for _, neurons in counted)

    def _escapes(self, escapes: Sequence[Floats | None]) -> Floats:
        # For one request, all replicas of a split node but one are roots, whose escape is 0.
        whole = self._no_escapes.astype(_widest(escapes))
        for place, values in zip(self._request_nodes, escapes, strict=True):
            if values is not None:
                whole[place] += values
        return whole

    def _on_nodes(self, marks: Sequence[Bools | None]) -> Bools:
        whole = np.ones(self._no_escapes.shape[1], bool)
        for part, own in zip(self._parts, marks, strict=True):
            whole[part.nodes] = True if own is None else own
        return whole

    def _energies(self, energies: Sequence[Energies | None], temperature: float) -> Energies:
        nothing = np.zeros_like(self._bridge_distances)
        backgrounds = {
            "arc_cost": self._unit_costs,
            "price": self._filled(0),
            "distance": self._bridge_distances,
            "load": nothing,
            "loop": nothing,
            "escape": self._filled(math.inf),
            "temperature": np.full(len(self._unit_costs), temperature, np.float32),
            "step": self._filled(1),
            "unit": self._units,
        }
        if any(part and part.shared is not None for part in energies):
            backgrounds["shared"] = nothing
        return Energies(
            **{
                name: _laid(base, self._arcs if base.ndim == 1 else self._request_arcs, _each(energies, name))
                for name, base in backgrounds.items()
            }
        )

    def _filled(self, value: float) -> Floats:
        return np.full_like(self._unit_costs, value)


def _each(owners: Sequence[Any], name: str) -> list[Any]:
    return [owner and getattr(owner, name) for owner in owners]


def _widest(arrays: Sequence[Floats | None]) -> np.dtype[Any]:
    return np.result_type(np.float16, *{array.dtype for array in arrays if array is not None})


def _laid(background: Floats, places: Sequence[Any], arrays: Sequence[Floats | None]) -> Floats:
    whole = background.astype(_widest([background, *arrays]))
    for place, array in zip(places, arrays, strict=True):
        if array is not None:
            whole[place] = array
    return whole
