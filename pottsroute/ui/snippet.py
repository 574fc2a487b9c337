"""Python that reproduces a run."""

import math
from collections.abc import Mapping
from typing import Any

from pottsroute import samples
from pottsroute.model import Label, Problem
from pottsroute.ui.setup import Setup

__all__ = ["FILE_NAME", "needs_file", "snippet"]

FILE_NAME = "problem.json"
_MOST_INLINE_ARCS = 120


def needs_file(setup: Setup) -> bool:
    """Whether the snippet reads the problem from ``FILE_NAME``."""
    return not (setup.sample or setup.generated) and setup.problem.network.arc_count > _MOST_INLINE_ARCS


def snippet(setup: Setup) -> str:
    options = {**setup.options, "parameters": setup.parameters.changed() or None, "record": True}
    given = {name: value for name, value in options.items() if value is not None}
    lines = [
        "import pottsroute as pr",
        *(["from pottsroute import samples"] if setup.sample else []),
        "",
        *_problem_lines(setup),
        *(["# A run that reaches its time limit may end differently each time."] if setup.time_limit else []),
        f"result = {_call('pr.solve', ['problem'], given)}",
        "print(result.status, result.cost)",
        "for request, route in zip(problem.requests, result.routes):",
        "    print(request, route)",
        "result  # In Jupyter, this shows the player.",
    ]
    return "\n".join(lines) + "\n"


def _problem_lines(setup: Setup) -> list[str]:
    problem = setup.problem
    if needs_file(setup):
        return [f"problem = pr.read({FILE_NAME!r})"]
    if setup.sample:
        made, own = f"samples.load({setup.sample!r})", samples.load(setup.sample)
    elif setup.recipe and setup.generated:
        made, own = _call("pr.random_problem", [], vars(setup.recipe)), setup.recipe.problem()
    else:
        return [*_network_lines(problem), *_request_lines(problem), "problem = pr.Problem(network, requests)"]
    if own.requests == problem.requests:
        return [f"problem = {made}"]
    return [*_request_lines(problem), f"problem = {made}.with_requests(requests)"]


def _network_lines(problem: Problem) -> list[str]:
    arcs = []
    for tail, head, cost, capacity in problem.network.arcs():
        room = "float('inf')" if math.isinf(capacity) else capacity
        arcs.append(f"    ({_plain(tail)!r}, {_plain(head)!r}, {cost!r}, {room}),")
    return [
        f"nodes = {[_plain(label) for label in problem.network.labels]!r}",
        "arcs = [  # from, to, cost, capacity",
        *arcs,
        "]",
        "network = pr.Network.from_arcs(arcs, nodes)",
    ]


def _request_lines(problem: Problem) -> list[str]:
    requests = (
        f"    pr.Request({_plain(request.sender)!r}, {[_plain(node) for node in request.receivers]!r}),"
        for request in problem.requests
    )
    return ["requests = [", *requests, "]"]


def _plain(label: Label) -> int | str:
    return label if type(label) is int else str(label)


def _call(function: str, arguments: list[str], keywords: Mapping[str, Any]) -> str:
    parts = [*arguments, *(f"{name}={value!r}" for name, value in keywords.items())]
    if len(", ".join(parts)) < 55:
        return f"{function}({', '.join(parts)})"
    return "\n".join([f"{function}(", *(f"    {part}," for part in parts), ")"])
