"""The one result type of every method, and the moment of one that a later solve goes on from."""

from __future__ import annotations

from dataclasses import dataclass, field
from importlib import import_module
from typing import Literal

from pottsroute.model.arrays import Ragged
from pottsroute.model.errors import InputError, whole_number
from pottsroute.model.network import Arc
from pottsroute.model.problem import Problem
from pottsroute.model.recording import Recording
from pottsroute.model.settings import Setting

Status = Literal["optimal", "legal", "not-found", "infeasible"]


@dataclass(frozen=True, eq=False)
class Result:
    """A checked routing.

    Attributes:
        legal: decided by the legality check.
        cost: the sum of volume × arc cost, in the user's units; infinite unless legal.
        routes: for each request its (tail, head) arcs, from the sender outward. If the result is not legal,
            these are the attempted routes.
        status: "optimal" (proved), "legal", "not-found" (the method gave up) or "infeasible" (proved).
        lower_bound: a proven bound on the optimum, or None.
        message: the outcome in words.
        method, variant: the method that found the routing, and the paper's name for it on this problem.
        route_costs: the cost of each route times its volume, legal or not.
        loads: the sum of the volumes on each arc that is used.
        failed_requests: the positions, from 0, of the requests whose routes are incomplete.
        overloaded_arcs: the arcs that carry more than their capacity.
        route_arcs: ``routes`` as arc numbers.
        utilisation: the highest load / capacity.
        prices: for each arc that the method priced, about what one more unit of capacity would save.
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
    loads: dict[Arc, float] = field(repr=False)
    failed_requests: list[int] = field(repr=False)
    overloaded_arcs: list[Arc] = field(repr=False)
    route_arcs: list[list[int]] = field(repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)
    recording: Recording | None = field(default=None, repr=False)
    utilisation: float = field(default=0.0, repr=False)
    prices: dict[Arc, float] = field(default_factory=dict, repr=False)

    def _repr_html_(self) -> str | None:
        # Jupyter's hook. The player is named, not imported, so that the model loads nothing that draws.
        return import_module("pottsroute.viz.standalone").notebook_html(self) if self.recording else None


def _listed_when_read(name: str) -> property:
    """For a field that may be given as a ``Ragged``, so that a stopped solve of a matrix returns at once."""

    def read(result: Result) -> object:
        value = vars(result)[name]
        return value.lists if isinstance(value, Ragged) else value

    return property(read, lambda result, value: vars(result).update({name: value}))


for _name in ("routes", "route_arcs"):
    setattr(Result, _name, _listed_when_read(_name))


@dataclass(frozen=True)
class Resume:
    """A moment of an earlier result, to give to ``solve`` as its ``start``.

    Attributes:
        frame: a position in ``result.recording.frames``; by default the end, which needs no recording.
        temperature: to go on at; by default the frame's own, or the lowest if it has none.
        hold: how many sweeps to stay at that temperature before the cooling goes on.
    """

    result: Result
    frame: int | None = None
    temperature: float | None = None
    hold: int = 0

    def __post_init__(self) -> None:
        if not isinstance(self.result, Result):
            raise InputError(f"The start must be an earlier Result, not {type(self.result).__name__}.")
        if self.frame is not None:
            if self.result.recording is None:
                raise InputError("Only a recorded result has frames. Solve it with record=True.")
            whole_number(self.frame, "The frame", high=len(self.result.recording.frames) - 1)
        if self.temperature is not None:
            Setting(1.0, "", "", high=1e9).checked("The temperature", self.temperature)
        whole_number(self.hold, "The number of sweeps to hold", high=100_000)
