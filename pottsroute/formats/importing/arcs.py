"""From a file's edges to the model's arcs: at most one each way between two different nodes."""

from pottsroute.formats.importing.raw import RawNetwork
from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.limits import check_size
from pottsroute.model.words import counted, some

Pair = tuple[int, int]


def merged_arcs(
    raw: RawNetwork, ends: Ints, costs: Floats, capacities: Floats, directed: bool | None, notes: list[str]
) -> dict[Pair, tuple[float, float]]:
    """Each arc's cost and capacity.

    Of parallel edges the cheapest open one is kept, and those that cost the same add their capacities. A
    routing of the merged network is therefore legal in the file's, at the same cost.
    """
    pairs: list[Pair] = [(tail, head) for tail, head in ends.tolist()]
    one_way = _directions(raw, pairs, directed, notes)
    check_size(arcs=2 * len(pairs) - sum(one_way))
    arcs: dict[Pair, tuple[float, float]] = {}
    loops, parallel, unequal = [], [], False
    for edge, pair, single, cost, capacity in zip(
        raw.edges, pairs, one_way, costs.tolist(), capacities.tolist(), strict=True
    ):
        if pair[0] == pair[1]:
            loops.append(raw.name(edge.source))
            continue
        ways = (pair,) if single else (pair, pair[::-1])
        if any(way in arcs for way in ways):
            parallel.append(f"{raw.name(edge.source)} {'→' if single else '–'} {raw.name(edge.target)}")
        for way in ways:
            kept = arcs.get(way, (cost, 0.0))
            if kept[0] == cost:
                arcs[way] = (cost, kept[1] + capacity)
            else:
                unequal = True
                arcs[way] = min(kept, (cost, capacity), key=lambda arc: (arc[1] == 0, arc[0]))
    if loops:
        notes.append(
            f"Left out {counted(len(loops), 'self-loop')}, which no route can use: at {some(loops)}."
        )
    if parallel:
        dearer = " Where their costs differ, only the cheapest open one is kept." if unequal else ""
        notes.append(
            f"Merged {counted(len(parallel), 'parallel edge')} (such as {parallel[0]}). "
            f"Those of equal cost add their capacities.{dearer}"
        )
    return arcs


def _directions(raw: RawNetwork, pairs: list[Pair], directed: bool | None, notes: list[str]) -> list[bool]:
    """Whether each edge is a one-way arc."""
    stated = [edge.directed if directed is None else directed for edge in raw.edges]
    present = set(pairs) if None in stated else set()
    # Someone who lists both A, B and B, A is describing each direction by itself.
    one_way = [
        (tail != head and (head, tail) in present) if said is None else said
        for said, (tail, head) in zip(stated, pairs, strict=True)
    ]
    arcs = sum(one_way)
    if None not in stated:
        if 0 < arcs < len(pairs):
            links = counted(len(pairs) - arcs, "two-way link")
            notes.append(f"The edges are {counted(arcs, 'one-way arc')} and {links}.")
        else:
            notes.append("Each edge is a one-way arc." if arcs else "Each edge is a two-way link.")
        return one_way
    if arcs == len(pairs):
        reading = "every edge is also listed in reverse, so each was read as a one-way arc"
    elif arcs:
        reading = (
            f"{arcs:,} that are marked so or also listed in reverse were read as one-way arcs, "
            "and the rest as two-way links"
        )
    else:
        reading = "each was read as a two-way link"
    notes.append(f"The file does not say if edges are one-way; {reading}. The option directed changes that.")
    return one_way
