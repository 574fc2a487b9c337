"""How large a problem may be. Readers and generators check these before they allocate."""

from pottsroute.model.errors import InputError

MAX_NODES = 100_000
MAX_ARCS = 1_000_000
MAX_REQUESTS = 250_000
# Sums over a million arcs, and their squares, must stay finite.
MAX_COST = 1e100
MAX_VOLUME = 1e30


def check_size(nodes: int = 0, arcs: int = 0, requests: int = 0) -> None:
    """Refuse a problem beyond the limits."""
    for count, limit, what in (
        (nodes, MAX_NODES, "nodes"),
        (arcs, MAX_ARCS, "arcs"),
        (requests, MAX_REQUESTS, "requests"),
    ):
        if count > limit:
            raise InputError(
                f"{count:,} {what} are too many. Use a part of the problem with at most {limit:,} {what}."
            )
