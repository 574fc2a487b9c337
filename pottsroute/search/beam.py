"""Choose many detours together, so that the priced arcs end up full but not overloaded.

Under the right prices a routing costs its bound, plus what its requests lose against their shortest ways,
plus the price of the capacity that it leaves unused. Filling arcs exactly is a knapsack problem, which single
moves do not solve: a large request gets in only if several small ones leave. So a beam search goes through
the requests, the largest first, and keeps the most promising sets of changes.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pottsroute.model.arrays import Bools, Floats, Ints
from pottsroute.search.detours import Detours
from pottsroute.search.paths import END, Paths

# Volumes within this factor count as one size.
_SIZE_RANGE = 6
# The beam is cut back only when it has grown this many times too broad, since each cut takes long.
_SLACK = 3


class Charges(NamedTuple):
    """A unit of overload pays its arc's price and fine. ``unit`` is the cost of a typical arc."""

    prices: Floats
    fines: Floats
    per_move: float
    unit: float


def best_sets(
    paths: Paths, detours: Detours, charges: Charges, breadth: int, rng: np.random.Generator
) -> list[Detours]:
    """The best set found, and the best legal one if that is another."""
    matrix = paths.matrix
    touched, changes = _load_changes(paths, *detours)
    prices, excess = charges.prices[touched], (paths.loads - matrix.limits)[touched]
    order = _in_order(detours.requests, matrix.volumes, changes[:, prices > 0] != 0, rng)
    requests, arcs, changes = detours.requests[order], detours.arcs[order], changes[order]
    losses: Floats = changes @ (matrix.network.costs[touched] + prices) + charges.per_move
    # A dear detour is of little use for evening out what the earlier ones leave.
    dearness: Floats = np.abs(losses / matrix.volumes[requests])[:, None] / (
        0.3 * prices + 0.1 * charges.unit
    )
    # Each request's first choice is to stay.
    firsts = np.flatnonzero(np.diff(requests, prepend=-1))
    stays = firsts + np.arange(len(firsts))
    changes, losses, dearness = (
        np.insert(values, firsts, 0, axis=0) for values in (changes, losses, dearness)
    )
    # Few detours are taken at once, so an arc with room for the largest of them and some more is safe.
    tight = (prices > 0) | (
        excess + np.hypot.reduce(np.maximum.reduceat(changes, stays), initial=0) * 1.5 > 0
    )
    changes, excess, prices, fines = (
        changes[:, tight],
        excess[tight],
        prices[tight],
        charges.fines[touched[tight]],
    )
    usable = changes / (1 + dearness[:, tight])
    to_fill, to_clear = _still_to_come(usable, stays), _still_to_come(-usable, stays)

    # A state is a column of each tight arc's load above its limit, and what the detours taken so far lose.
    states, lost, trail = excess[:, None], np.zeros(1), []
    columns, summands = np.ascontiguousarray(changes.T)[..., None], losses[:, None]
    spans = pairwise([*stays.tolist(), len(losses)])
    for (first, last), fill, clear in zip(spans, to_fill[..., None], to_clear[..., None], strict=True):
        before, lost = len(lost), (summands[first:last] + lost).ravel()
        states = (columns[:, first:last] + states[:, None]).reshape(len(excess), len(lost))
        if len(lost) <= _SLACK * breadth and last < len(losses):
            trail.append((range(len(lost)), before))
            continue
        above = np.maximum(states, 0)
        below = above - states
        # An imbalance counts in full only where the later requests are too small to even it out.
        scores = lost + fines @ (above / (above + clear) * above) + prices @ (below / (below + fill) * below)
        kept = scores.argsort()
        ranked = scores[kept]
        distinct = np.ones(len(kept), bool)
        np.greater(ranked[1:] - ranked[:-1], 1e-9 * abs(ranked[1:]), out=distinct[1:])
        kept = kept[distinct][:breadth]
        states, lost = states.take(kept, axis=1), lost[kept]
        trail.append((kept, before))

    def traced(state: int) -> Detours:
        taken = []
        for first, (kept, before) in zip(firsts[::-1].tolist(), reversed(trail), strict=True):
            choice, state = divmod(int(kept[state]), before)
            taken += [first + choice - 1] if choice else []
        return Detours(requests[taken], arcs[taken])

    legal = np.flatnonzero((states <= 0).all(axis=0))[:1].tolist()
    return [traced(state) for state in sorted({0, *legal})]


def greedy_set(paths: Paths, detours: Detours, charges: Charges) -> Detours:
    """Take each detour in turn if it pays. That shifts far more volume than a beam can look at."""
    matrix, taken = paths.matrix, []
    excess, costs = (paths.loads - matrix.limits).tolist(), matrix.network.costs.tolist()
    penalties, volumes = (charges.prices + charges.fines).tolist(), matrix.volumes[detours.requests].tolist()
    before, after = (map(set, arcs.tolist()) for arcs in (paths.arcs[detours.requests], detours.arcs))
    for number, (volume, old, new) in enumerate(zip(volumes, before, after, strict=True)):
        changes = [(arc, volume if arc in new else -volume) for arc in (old ^ new) - {END}]
        loss = sum(
            [
                costs[arc] * change + penalties[arc] * (max(excess[arc] + change, 0) - max(excess[arc], 0))
                for arc, change in changes
            ]
        )
        if loss + charges.per_move < 0:
            taken.append(number)
            for arc, change in changes:
                excess[arc] += change
    return Detours(detours.requests[taken], detours.arcs[taken])


def _load_changes(paths: Paths, requests: Ints, arcs: Ints) -> tuple[Ints, Floats]:
    """The arcs that the detours touch, and how each detour changes their loads: shape (detours, touched)."""
    touched, columns = np.unique(np.hstack([arcs, paths.arcs[requests]]), return_inverse=True)
    columns, volumes = columns.reshape(len(requests), -1), paths.matrix.volumes[requests, None]
    changes, rows = np.zeros((len(requests), len(touched))), np.arange(len(requests))[:, None]
    changes[rows, columns[:, : arcs.shape[1]]] = volumes
    changes[rows, columns[:, arcs.shape[1] :]] -= volumes
    return touched[touched != END], changes[:, touched != END]


def _in_order(requests: Ints, volumes: Floats, touches: Bools, rng: np.random.Generator) -> Ints:
    """The detours by request, large ones first. Within a size, the priced arcs are settled one by one."""
    requests, owners = np.unique(requests, return_inverse=True)
    concerns = np.zeros((len(requests), touches.shape[1]), bool)
    np.logical_or.at(concerns, owners, touches)
    turns, blur = np.zeros(len(requests)), rng.uniform(1, 2, touches.shape[1])
    while (counts := concerns.sum(axis=0)).any():
        concerned = concerns[:, np.where(counts, counts * blur, np.inf).argmin()].copy()
        turns[concerned], concerns[concerned] = turns.max() + 1, False
    smallness = np.log(volumes[requests].max()) - np.log(volumes[requests])
    return np.lexsort((owners, smallness[owners], turns[owners], smallness[owners] // np.log(_SIZE_RANGE)))


def _still_to_come(changes: Floats, stays: Ints) -> Floats:
    """For each request and arc, about how much load the later requests can add."""
    most = np.maximum.reduceat(changes, stays)
    return 1.2 * np.vstack([np.hypot.accumulate(most[:0:-1])[::-1], 0 * most[:1]]) + 1e-300
