"""Join the subnetworks' attempts into one: routes, proofs, bounds and notes."""

import math
import re
from collections.abc import Sequence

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

    def renumbered(self, text: str) -> str:
        """A method's sentence, with "request 2" of the subproblem as the whole problem numbers it."""
        numbers = {str(own): whole + 1 for own, whole in enumerate(self.part.requests.tolist(), 1)}
        return re.sub(r"(?<=\b[Rr]equest )\d+", lambda found: str(numbers.get(found[0], found[0])), text)

    @property
    def name(self) -> str:
        return some(self.part.problem.network.names)


def overloaded_bridges(division: Division) -> str | None:
    """A sentence naming the bridges that prove the problem infeasible, if there are any."""
    network = division.problem.network
    faults = [
        f"the bridge {network.arc_name(arc)} must carry {load} signals "
        f"but holds {network.capacities[arc]:.0f}"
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
            reason = f"In the subnetwork of {piece.name}: {piece.renumbered(piece.infeasible)}"
            return Attempt(routes, infeasible=reason, notes=notes)
    optimal = all(piece.optimal for piece in pieces)
    return Attempt(routes, optimal=optimal, lower_bound=_lower_bound(division, pieces), notes=notes)


def _lower_bound(division: Division, pieces: Sequence[Piece]) -> float | None:
    bounds = [piece.lower_bound for piece in pieces if piece.lower_bound is not None]
    if len(bounds) < len(pieces):
        return None
    bridges = [arc for route in division.bridge_routes for arc in route]
    return math.fsum([*bounds, *division.problem.network.costs[bridges].tolist()])


def _notes(pieces: Sequence[Piece]) -> tuple[str, ...]:
    """What several subnetworks report is said once. The largest subnetwork speaks first."""
    sources: dict[str, list[Piece]] = {}
    for piece in reversed(pieces):
        for note in dict.fromkeys(piece.attempt.notes):
            sources.setdefault(piece.renumbered(note), []).append(piece)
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
