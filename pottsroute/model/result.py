"""The one result type of every method."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar, Literal

from pottsroute.model.network import Arc
from pottsroute.model.problem import Problem
from pottsroute.model.recording import Recording

Status = Literal["optimal", "legal", "not-found", "infeasible"]


@dataclass(frozen=True, eq=False)
class Result:
    """A checked routing.

    Attributes:
        legal: decided by the legality check.
        cost: in the user's units; infinite unless legal.
        routes: for each request its (tail, head) arcs, from the sender outward. If the result is not legal,
            these are the attempted routes.
        status: "optimal" (proved), "legal", "not-found" (the method gave up) or "infeasible" (proved).
        lower_bound: a proven bound on the optimum, or None.
        message: the outcome in words.
        method, variant: the method's name, and the paper's name for it on this kind of problem.
        route_costs: the cost of each route, legal or not.
        loads: how many routes use each arc that is used.
        failed_requests: the positions, from 0, of the requests whose routes are incomplete.
        overloaded_arcs: the arcs that carry more than their capacity.
        route_arcs: ``routes`` as arc numbers.
    """

    legal: bool
    cost: float
    routes: list[list[Arc]] = field(repr=False)
    status: Status
    lower_bound: float | None
    message: str
    method: str
    variant: str
    seed: int
    seconds: float
    problem: Problem = field(repr=False)
    route_costs: list[float] = field(repr=False)
    loads: dict[Arc, int] = field(repr=False)
    failed_requests: list[int] = field(repr=False)
    overloaded_arcs: list[Arc] = field(repr=False)
    route_arcs: list[list[int]] = field(repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    recording: Recording | None = field(default=None, repr=False)

    # The package's top level supplies this, since the model may not import the player.
    _notebook_view: ClassVar[Callable[[Result], str] | None] = None

    def _repr_html_(self) -> str | None:
        view = Result._notebook_view
        return view(self) if view and self.recording else None
