"""From listed arcs to the model's: at most one each way between two different nodes."""

from collections.abc import Iterable, Sequence

from pottsroute.model.importing.words import caution
from pottsroute.model.words import counted, some

Pair = tuple[int, int]


def merged_arcs(
    edges: Iterable[tuple[int, int, float, float, bool]], names: Sequence[object], notes: list[str]
) -> dict[Pair, tuple[float, float]]:
    """Each arc's cost and capacity, from (tail, head, cost, capacity, one-way) rows.

    Of parallel edges the cheapest open one is kept, and those that cost the same add their capacities. A
    routing of the merged network is therefore legal in the original, at the same cost.
    """
    arcs: dict[Pair, tuple[float, float]] = {}
    loops, parallel, unequal = [], [], False
    for tail, head, cost, capacity, single in edges:
        if tail == head:
            loops.append(str(names[tail]))
            continue
        ways = ((tail, head),) if single else ((tail, head), (head, tail))
        if ways[0] in arcs or ways[-1] in arcs:
            parallel.append(f"{names[tail]} {'→' if single else '–'} {names[head]}")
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
        note = (
            f"Merged {counted(len(parallel), 'parallel edge')} (such as {parallel[0]}). "
            "Those of equal cost add their capacities."
        )
        dearer = " Where their costs differ, only the cheapest open one is kept."
        notes.append(caution(note + dearer) if unequal else note)
    return arcs
