"""A fixed frame to draw in. The player fits each network afresh, which would move it under the pen."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pottsroute.model import Network, Problem
from pottsroute.model.arrays import Floats
from pottsroute.viz import palette, player
from pottsroute.viz.layout import layout, positions, skeleton
from pottsroute.viz.player.packing import finite, signed

_BLANK_FRAME = {"extent": [1.0, 0.6], "spacing": 0.25, "stretch": 1.0}
# A whole demand matrix would be sent again at every edit.
_MOST_REQUESTS = 1000


def blank_network() -> Network:
    """A network needs a node, so a blank one has a single node that has not been placed yet."""
    return Network(["A"], [], [], [], [])


def is_blank(network: Network) -> bool:
    return network == blank_network()


class Sheet:
    """The picture of ``base``, in which the networks that are edited from it are drawn as well."""

    def __init__(self, base: Network) -> None:
        self._base = base
        places, scale, shift = layout(skeleton(base))
        self._places = places if base.node_count > 1 else np.array([[0.5, 0.3]])
        # The layout ignores positions that are too few or all the same, and then the picture's take over.
        self._follows = scale is not None
        self._stored = np.asarray(base.positions) if self._follows else (10 * self._places).round(3)
        self._scale = np.full(2, 0.1) if scale is None else scale
        self._shift = np.zeros(2) if shift is None else shift

    def position(self, place: ArrayLike) -> Floats:
        """A place on the sheet in the network's own coordinates, to the digits that a hand can mean."""
        digits = math.ceil(math.log10(self._scale.max())) + 4
        return ((np.asarray(place, float) - self._shift) / self._scale).round(digits)

    def pinned(self, problem: Problem) -> Problem:
        """The problem with the positions of its picture, if it has none that the picture follows."""
        network = problem.network
        if self._follows or is_blank(network) or not self._unplaced(network):
            return problem
        arrays = (network.tails, network.heads, network.costs, network.capacities)
        placed = Network(network.labels, *arrays, self._stored)
        return Problem(placed, problem.requests, problem.title, problem.description, problem.notes)

    def scene(self, problem: Problem) -> dict[str, Any]:
        """The base's scene with this problem's nodes, arcs and requests. Nothing is laid out again."""
        network, base = self.pinned(problem).network, player.scene(Problem(self._base))
        frame = _BLANK_FRAME if self._base.node_count == 1 else {"extent": self._places.max(axis=0).tolist()}
        places = np.zeros((0, 2)) if is_blank(network) else self._drawn(network).round(5)
        own = {
            "sheet": base["id"],
            "names": list(network.names[: len(places)]),
            **dict(zip("xy", places.T.tolist(), strict=True)),
            **{name: getattr(network, name).tolist() for name in ("tails", "heads", "costs")},
            "capacities": [finite(capacity) for capacity in network.capacities.tolist()],
        }
        shown = zip(problem.requests, problem.terminals, strict=True)
        requests = [[sender, request.volume, *receivers] for request, (sender, receivers) in shown]
        changes = {
            "title": problem.title,
            "network": signed(base["network"] | frame | own),
            "requests": requests if len(requests) <= _MOST_REQUESTS else [],
            "colours": base["colours"] | {"next": palette.colour(len(requests))},
        }
        return signed(base | changes)

    def _unplaced(self, network: Network) -> bool:
        """Whether the network still has the base's positions, or its lack of any."""
        given, base = network.positions, self._base.positions
        return given is None or (base is not None and np.array_equal(given, base, equal_nan=True))

    def _drawn(self, network: Network) -> Floats:
        """A node that has not moved stays where the layout eased it to."""
        stored = np.asarray(network.positions)
        places = stored * self._scale + self._shift
        before = {name: number for number, name in enumerate(self._base.names)}
        for number, name in enumerate(network.names):
            old = before.get(name)
            if old is not None and np.array_equal(stored[number], self._stored[old], equal_nan=True):
                places[number] = self._places[old]
        return np.where(np.isnan(places), positions(network), places) if np.isnan(places).any() else places
