"""Python that reproduces a run."""

import math
from collections.abc import Mapping, Sequence
from textwrap import indent
from typing import Any

from pottsroute import samples
from pottsroute.model import Label, Problem, Request
from pottsroute.solve.interventions import Intervention
from pottsroute.ui.setup import Setup

__all__ = ["FILE_NAME", "needs_file", "snippet"]

FILE_NAME = "problem.json"
_MOST_INLINE_ARCS = 120
_MOST_INLINE_REQUESTS = 100


def needs_file(setup: Setup) -> bool:
    """Whether the snippet reads the problem from ``FILE_NAME``."""
    problem, source = setup.problem, _source(setup)
    if source is None and problem.network.arc_count > _MOST_INLINE_ARCS:
        return True
    return len(problem.requests) > _MOST_INLINE_REQUESTS and not (
        source and source[1].requests == problem.requests
    )


def snippet(setup: Setup) -> str:
    options = {**setup.options, "parameters": setup.parameters.changed() or None, "record": True}
    given = {name: value for name, value in options.items() if value is not None}
    lines = [
        "import pottsroute as pr",
        *(["from pottsroute import samples"] if setup.sample else []),
        *(["from pottsroute.solve.interventions import Intervention"] if setup.interventions else []),
        "",
        *_problem_lines(setup),
        *(["# A run that reaches its time limit may end differently each time."] if setup.time_limit else []),
        *_solve_lines(setup.interventions, given),
        "print(result.status, result.cost)",
        "for request, route in zip(problem.requests, result.routes):",
        "    print(request, route)",
        "result  # In Jupyter, this shows the player.",
    ]
    return "\n".join(lines) + "\n"


def _solve_lines(interventions: Sequence[Intervention], options: Mapping[str, Any]) -> list[str]:
    if not interventions:
        return [f"result = {_call('pr.solve', ['problem'], options)}"]
    return [
        f"options = {_call('dict', [], options)}",
        "result = pr.solve(problem, **options)",
        "# An arc is (from, to, cost, capacity). Without a frame, a change comes at the end.",
        "changes = [",
        *(indent(_intervention(change), "    ") + "," for change in interventions),
        "]",
        "for change in changes:",
        "    problem = change.apply(problem)",
        "    result = pr.solve(problem, start=change.resume(result), **options)",
    ]


def _intervention(change: Intervention) -> str:
    written = vars(change) | {
        "arcs": f"[{', '.join(_arc(*arc) for arc in change.arcs)}]",
        "add": change.add and _request(change.add),
    }
    given = [name for name, default in vars(Intervention()).items() if getattr(change, name) != default]
    return _call("Intervention", [f"{name}={written[name]}" for name in given], {})


def _source(setup: Setup) -> tuple[str, Problem] | None:
    """The call that makes the setup's network, if there is one, and the problem that it returns."""
    if setup.sample:
        return f"samples.load({setup.sample!r})", samples.load(setup.sample)
    if setup.recipe and setup.generated:
        return _call("pr.random_problem", [], vars(setup.recipe)), setup.recipe.problem()
    return None


def _problem_lines(setup: Setup) -> list[str]:
    problem = setup.problem
    if needs_file(setup):
        return [f"problem = pr.read({FILE_NAME!r})"]
    if (source := _source(setup)) is None:
        return [*_network_lines(problem), *_request_lines(problem), "problem = pr.Problem(network, requests)"]
    made, own = source
    if own.requests == problem.requests:
        return [f"problem = {made}"]
    return [*_request_lines(problem), f"problem = {made}.with_requests(requests)"]


def _network_lines(problem: Problem) -> list[str]:
    return [
        f"nodes = {[_plain(label) for label in problem.network.labels]!r}",
        "arcs = [  # from, to, cost, capacity",
        *(f"    {_arc(*arc)}," for arc in problem.network.arcs()),
        "]",
        "network = pr.Network.from_arcs(arcs, nodes)",
    ]


def _request_lines(problem: Problem) -> list[str]:
    return ["requests = [", *(f"    {_request(request)}," for request in problem.requests), "]"]


def _arc(tail: Label, head: Label, cost: float, capacity: float) -> str:
    room = "float('inf')" if math.isinf(capacity) else capacity
    return f"({_plain(tail)!r}, {_plain(head)!r}, {cost!r}, {room})"


def _request(request: Request) -> str:
    volume = "" if request.volume == 1 else f", volume={request.volume!r}"
    return f"pr.Request({_plain(request.sender)!r}, {[_plain(node) for node in request.receivers]!r}{volume})"


def _plain(label: Label) -> int | str:
    return label if type(label) is int else str(label)


def _call(function: str, arguments: list[str], keywords: Mapping[str, Any]) -> str:
    parts = [*arguments, *(f"{name}={value!r}" for name, value in keywords.items())]
    if len(", ".join(parts)) < 55:
        return f"{function}({', '.join(parts)})"
    return "\n".join([f"{function}(", *(f"    {part}," for part in parts), ")"])
