"""Join the subnetworks' attempts into one: routes, proofs, bounds and notes."""

import math
from collections.abc import Sequence

import numpy as np

from pottsroute.decomposition import Division, Subproblem
from pottsroute.model import Attempt, check
from pottsroute.model.words import some

_MOST_NOTES = 6


class Piece:
    """A subproblem with a method's attempt at it. Its claims count only if the check bears them out."""

    def __init__(self, part: Subproblem, attempt: Attempt) -> None:
        self.part, self.attempt = part, attempt
        verdict = check(part.problem, attempt.routes)
        self.cost = verdict.cost if verdict.legal else math.inf
        self.optimal = verdict.legal and attempt.optimal
        self.infeasible = None if verdict.legal else attempt.infeasible
        self.lower_bound = self.cost if self.optimal else attempt.lower_bound

    @property
    def name(self) -> str:
        return some(self.part.problem.network.names)


def overloaded_bridges(division: Division) -> str | None:
    """A sentence naming the bridges that prove the problem infeasible, if there are any."""
    network = division.problem.network
    unit = "" if division.problem.has_volumes else " signals"
    faults = [
        f"the bridge {network.arc_name(arc)} must carry {load:.10g}{unit} "
        f"but holds {network.capacities[arc]:.10g}"
        for arc, load in division.overloaded_bridges().items()
    ]
    return f"With no way around it, {some(faults, 5, '; ')}." if faults else None


def join(division: Division, pieces: Sequence[Piece]) -> Attempt:
    """The subproblems share no arc, so costs and bounds add up, and one infeasible part decides for all."""
    routes = [list(route) for route in division.bridge_routes]
    for piece in pieces:
        for request, route in zip(piece.part.requests.tolist(), piece.attempt.routes, strict=True):
            routes[request].extend(piece.part.arcs[list(route)].tolist())
    notes = (
        _notes(pieces) if pieces else ("Every request crosses only bridges, so there was nothing to search.",)
    )
    for piece in pieces:
        if piece.infeasible:
            reason = f"In the subnetwork of {piece.name}: {piece.infeasible}"
            return Attempt(routes, infeasible=reason, notes=notes)
    optimal = all(piece.optimal for piece in pieces)
    prices = np.zeros(division.problem.network.arc_count)
    for piece in pieces:
        if piece.attempt.prices is not None:
            prices[piece.part.arcs] = piece.attempt.prices
    return Attempt(routes, optimal, lower_bound=_lower_bound(division, pieces), notes=notes, prices=prices)


def _lower_bound(division: Division, pieces: Sequence[Piece]) -> float | None:
    bounds = [piece.lower_bound for piece in pieces if piece.lower_bound is not None]
    if len(bounds) < len(pieces):
        return None
    return math.fsum([*bounds, check(division.problem, division.bridge_routes).cost])


def _notes(pieces: Sequence[Piece]) -> tuple[str, ...]:
    """What several subnetworks report is said once. The largest subnetwork speaks first."""
    sources: dict[str, list[Piece]] = {}
    for piece in reversed(pieces):
        for note in dict.fromkeys(piece.attempt.notes):
            sources.setdefault(note, []).append(piece)
    notes = []
    for note, speakers in sources.items():
        if len(speakers) == len(pieces):
            notes.append(note)
        elif len(speakers) == 1:
            notes.append(f"In the subnetwork of {speakers[0].name}: {note}")
        else:
            notes.append(f"In {len(speakers)} subnetworks: {note}")
    if len(notes) > _MOST_NOTES + 1:
        notes[_MOST_NOTES:] = [f"{len(notes) - _MOST_NOTES} more notes on single subnetworks are left out."]
    return tuple(notes)
