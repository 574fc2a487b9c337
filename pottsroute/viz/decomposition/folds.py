"""What the hypertree's picture draws as one hub until it is opened."""

from typing import NamedTuple

from pottsroute.decomposition import Decomposition


class Fold(NamedTuple):
    """Subnetworks that share a hub, and the nodes that only they touch."""

    parts: list[int]
    nodes: list[int]


def folds(parts: Decomposition) -> list[Fold]:
    """Each subnetwork is in one fold: by itself, in a chain of bridges, or among the spurs of one node."""
    homes, found = parts.memberships, []

    def inner(node: int) -> bool:
        return len(homes[node]) == 2 and all(map(parts.is_bridge, homes[node]))

    spurs: dict[int, Fold] = {}
    seen: set[int] = set()
    for first, members in enumerate(parts.members):
        if first in seen:
            continue
        chain = [first]
        seen.add(first)
        for number in chain:
            onward = {n for node in parts.members[number] if inner(node) for n in homes[node]} - seen
            chain += onward
            seen |= onward
        touched = {node for number in chain for node in parts.members[number]}
        fold = Fold(sorted(chain), sorted(n for n in touched if len(homes[n]) == 1 or inner(n)))
        if len(touched) == 2 and len(fold.nodes) == 1:
            (stem,) = set(members) - set(fold.nodes)
            shared = spurs.setdefault(stem, Fold([], []))
            shared.parts.append(first)
            shared.nodes.extend(fold.nodes)
        else:
            found.append(fold)
    return found + list(spurs.values())
