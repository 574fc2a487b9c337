"""A network as the player draws it: its places, its map, and the numbers on its arcs."""

from functools import lru_cache
from typing import Any

from pottsroute.model import Network
from pottsroute.model.arrays import Floats
from pottsroute.viz.layout import layout, skeleton, spread_positions
from pottsroute.viz.outline import outline
from pottsroute.viz.player.packing import finite, signed

# How far each kind of picture may be stretched to fill its canvas.
_STRETCH = {"map": 2.2, "sketch": 1.5, "drawn": 2.2, "computed": 3.0}
# A drawing of fewer nodes is a sketch, whose shape is meant and which has room enough.
_SKETCH_NODES = 25


@lru_cache(maxsize=8)
def network_part(network: Network) -> dict[str, Any]:
    """Its ``id`` stays the same when only costs or capacities change."""
    return {
        **_shape(skeleton(network)),
        "tails": network.tails.tolist(),
        "heads": network.heads.tolist(),
        "costs": network.costs.tolist(),
        "capacities": [finite(capacity) for capacity in network.capacities.tolist()],
    }


@lru_cache(maxsize=8)
def _shape(network: Network) -> dict[str, Any]:
    laid = layout(network)
    given = "map" if network.geographic else "sketch" if network.node_count < _SKETCH_NODES else "drawn"
    kind = "computed" if laid.scale is None else given
    stretch, (width, height) = _STRETCH[kind], laid.places.max(axis=0).tolist()
    if kind == "map":
        # An upright country needs more, or it would leave most of a screen empty.
        stretch = max(stretch, min(2 * height / max(width, 0.1), _STRETCH["computed"]))
    return {
        **signed({"names": list(network.names), **_coordinates(laid.places)}),
        "kind": kind,
        "stretch": stretch,
        "spread": _coordinates(spread_positions(network)) if kind in ("map", "drawn") else None,
        "outline": outline(laid) if kind == "map" else None,
    }


def _coordinates(places: Floats) -> dict[str, list[float]]:
    return dict(zip("xy", places.round(5).T.tolist(), strict=True))
