"""Changes made to a solve while it runs, and their form as text.

A run with interventions is a chain of solves. Each goes on from a frame of the one before:

    result = solve(change.apply(result.problem), start=change.resume(result), record=True)
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pottsroute.model import InputError, Label, Network, Problem, Request, Result, Resume
from pottsroute.model.errors import whole_number

__all__ = ["Intervention", "from_text", "to_text"]

MAX_INTERVENTIONS = 30
MAX_HOLD = 1000
COLDEST, HOTTEST = 1e-5, 1e3


@dataclass(frozen=True)
class Intervention:
    """What changes, and when.

    Attributes:
        frame: the frame of the recording to go on from. None, or one beyond the last, is the end.
        arcs: (tail, head, cost, capacity) for each arc that gets new values. Capacity 0 cuts it.
        add: a request to add.
        drop: the position, from 0, of a request to drop.
        temperature, hold: go on at this temperature, and keep it for so many sweeps before cooling.
    """

    frame: int | None = None
    arcs: tuple[tuple[Label, Label, float, float], ...] = ()
    add: Request | None = None
    drop: int | None = None
    temperature: float | None = None
    hold: int = 0

    def apply(self, problem: Problem) -> Problem:
        """The problem after the change. Nodes and arcs keep their numbers."""
        requests = list(problem.requests)
        if self.drop is not None:
            if len(requests) == 1 and not self.add:
                raise InputError("The only request cannot be dropped. Add another first.")
            del requests[whole_number(self.drop, "The request to drop", 0, len(requests) - 1)]
        if self.add:
            requests.append(self.add)
        changed = self._changed(problem) if self.arcs else problem
        return changed.with_requests(requests) if self.add or self.drop is not None else changed

    def resume(self, result: Result) -> Resume:
        """The ``start`` of the next solve."""
        frames = len(result.recording.frames) if result.recording else 0
        frame = self.frame if self.frame is not None and self.frame < frames - 1 else None
        return Resume(result, frame, self.temperature, self.hold)

    def words(self, before: Result) -> str:
        """What was done to this result, such as "Cut F – I"."""
        problem, said = before.problem, []
        if self.arcs:
            said.append(self._link_words(problem.network))
        if self.drop is not None:
            said.append(f"Dropped {problem.requests[self.drop]}")
        if self.add:
            said.append(f"Added {self.add}")
        if self.temperature is not None and not said:
            quenched = self.temperature <= COLDEST
            said.append("Quenched" if quenched else f"{self._heat_word(before)} T = {self.temperature:.2g}")
        return "; ".join(said) or "Went on"

    def _changed(self, problem: Problem) -> Problem:
        costs, capacities = problem.network.costs.copy(), problem.network.capacities.copy()
        for tail, head, cost, capacity in self.arcs:
            arc = _arc_number(problem.network, tail, head)
            costs[arc], capacities[arc] = cost, capacity
        return problem.with_arcs(costs, capacities)

    def _link_words(self, network: Network) -> str:
        tail, head, cost, capacity = self.arcs[0]
        name = f"{tail} {'–' if len(self.arcs) > 1 else '→'} {head}"
        arcs = [_arc_number(network, tail, head) for tail, head, *_ in self.arcs]
        was_open, is_open = network.capacities[arcs].any(), any(values[3] for values in self.arcs)
        if was_open != is_open:
            return f"{'Cut' if was_open else 'Mended'} {name}"
        room = "unlimited" if math.isinf(capacity) else f"{capacity:g}"
        return f"Set {name} to cost {cost:g}, capacity {room}"

    def _heat_word(self, before: Result) -> str:
        frames = (
            before.recording.frames[: None if self.frame is None else self.frame + 1]
            if before.recording
            else ()
        )
        was = next((frame.temperature for frame in reversed(frames) if frame.phase == "anneal"), 0.0)
        assert self.temperature is not None
        if math.isclose(was, self.temperature, rel_tol=0.05):
            return "Held at"
        return "Reheated to" if self.temperature > was else "Cooled to"


def to_text(interventions: Iterable[Intervention], network: Network) -> str:
    """Safe in a link. Nodes are given by number; docs/player.md describes the format."""
    return ",".join(_text(intervention, network) for intervention in interventions)


def from_text(text: str, problem: Problem) -> tuple[Intervention, ...]:
    """The interventions in ``to_text``'s text, checked by applying them to the problem in turn."""
    items = text.split(",") if text else []
    if len(items) > MAX_INTERVENTIONS:
        raise InputError(f"It has {len(items)} interventions, and a run takes at most {MAX_INTERVENTIONS}.")
    found = []
    for number, item in enumerate(items, 1):
        try:
            found.append(_read(item, problem.network))
            problem = found[-1].apply(problem)
        except InputError as error:
            raise InputError(f"Intervention {number}: {error}") from None
    return tuple(found)


def _text(change: Intervention, network: Network) -> str:
    index = network.index
    parts = [("arc", index(tail), index(head), *values) for tail, head, *values in change.arcs]
    if change.drop is not None:
        parts.append(("drop", change.drop))
    if request := change.add:
        parts.append(("add", request.volume, *map(index, (request.sender, *request.receivers))))
    if change.temperature is not None:
        parts.append(("heat", change.temperature, change.hold))
    # A link would turn the plus of an exponent into a space.
    written = ("_".join(str(field).removesuffix(".0").replace("+", "") for field in part) for part in parts)
    return "~".join(["end" if change.frame is None else str(change.frame), *written])


def _read(item: str, network: Network) -> Intervention:
    when, *parts = item.split("~")
    frame = None if when == "end" else whole_number(_number(when), "The frame")
    arcs, add, drop, temperature, hold = [], None, None, None, 0
    for part in parts:
        kind, *fields = part.split("_")
        match kind, [_number(field) for field in fields]:
            case "arc", [tail, head, cost, capacity]:
                tail_label, head_label = _labels([tail, head], network)
                arcs.append((tail_label, head_label, cost, capacity))
            case "add", [volume, *nodes] if len(nodes) > 1:
                sender, *receivers = _labels(nodes, network)
                add = Request(sender, receivers, volume)
            case "drop", [position]:
                drop = whole_number(position, "The request to drop")
            case "heat", [heat, sweeps]:
                if not COLDEST <= heat <= HOTTEST:
                    raise InputError(
                        f"The temperature must be from {COLDEST:g} to {HOTTEST:g}, not {heat:g}."
                    )
                temperature, hold = heat, whole_number(sweeps, "The sweeps to hold", 0, MAX_HOLD)
            case _:
                raise InputError(f"{part!r:.40} is none of arc, add, drop and heat with their numbers.")
    return Intervention(frame, tuple(arcs), add, drop, temperature, hold)


def _number(text: str) -> float:
    try:
        return int(text) if text.isdecimal() and len(text) < 16 else float(text)
    except ValueError:
        raise InputError(f"{text!r:.40} is not a number.") from None


def _labels(numbers: Sequence[float], network: Network) -> list[Label]:
    return [network.labels[whole_number(node, "A node", 0, network.node_count - 1)] for node in numbers]


def _arc_number(network: Network, tail: Label, head: Label) -> int:
    arc = network.arc_between(network.index(tail), network.index(head))
    if arc is None:
        raise InputError(f"The network has no arc {tail} → {head}.")
    return arc
