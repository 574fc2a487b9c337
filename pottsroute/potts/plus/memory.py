"""The one refusal of a problem that is too large for potts-plus."""

from pottsroute.model import InputError
from pottsroute.potts.paper import MAX_BYTES


def check_memory(arcs: int, systems: int, bytes_each: int, systems_are: str, fewer: str) -> None:
    """``systems_are`` names the systems in the message, and ``fewer`` what the user can cut down."""
    if (needed := bytes_each * arcs * systems) > MAX_BYTES:
        raise InputError(
            f"potts-plus keeps a number for each of {arcs:,} arcs and {systems:,} {systems_are}. "
            f"That needs about {needed / 2**30:.1f} GB, and the limit is {MAX_BYTES / 2**30:.0f} GB. "
            f"Use negotiated, or fewer {fewer}."
        )
