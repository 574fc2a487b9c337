"""The canvas player in a page."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import streamlit as st

from pottsroute.model import InputError, Problem, Request, Result
from pottsroute.ui.component import mount, pending_event
from pottsroute.viz import player as canvas

__all__ = ["Click", "drawable", "show"]

# Beyond these a browser stalls: arcs, and arcs times routes.
_MOST_ARCS = 50_000
_MOST_CELLS = 10_000_000


@dataclass(frozen=True)
class Click:
    """A click on the picture: the number of a node or of an arc."""

    node: int | None = None
    arc: int | None = None


def drawable(problem: Problem, routed: bool = True) -> bool:
    arcs = problem.network.arc_count
    return arcs <= _MOST_ARCS and (not routed or arcs * len(problem.requests) <= _MOST_CELLS)


def show(
    subject: Result | Problem,
    *,
    key: str,
    height: int | Literal["window"] = 520,
    compact: bool = False,
    highlight: Iterable[int] = (),
    highlight_nodes: Iterable[int] = (),
    clicks: bool = False,
    view: Literal["neurons", "loads"] | None = None,
    focus: int | None = None,
    autoplay: bool = True,
    start: float | None = None,
    inspect: int | None = None,
    on_request: Callable[[Request, bool], None] | None = None,
) -> Click | None:
    """Play a recorded result, or draw an unrecorded result's routes or a bare problem.

    Args:
        height: of the whole player in pixels, or "window" to reach the bottom of the first screen.
        compact: leave out the curves and the tools, for a figure in a text or two side by side.
        highlight, highlight_nodes: the numbers of arcs and nodes to mark.
        clicks: return clicks on nodes and arcs, each once, instead of opening the neuron inspector.
        view: by default "neurons" if there are any. The user can switch.
        focus: the request in focus, from 0. By default the first for neurons, and all for loads.
        autoplay: play at once. Otherwise the player waits at ``start``, by default at the end.
        start: where to begin, from 0 (the first frame) to 1 (the last).
        inspect: the number of a node whose neuron is open from the start.
        on_request: offers "Add request". Called before the next run with the request that the user
            clicked together, and whether it should replace the others.
    """
    problem = subject.problem if isinstance(subject, Result) else subject
    if not drawable(problem, routed=isinstance(subject, Result)):
        st.info(
            f"This is too large to draw. The picture takes up to {_MOST_ARCS:,} arcs, "
            f"and up to {_MOST_CELLS:,} for arcs times requests."
        )
        return None
    scene = canvas.scene(subject)

    def receive(event: Any) -> None:
        if on_request and (request := _request(_about(scene, event), problem)):
            on_request(request, bool(event.get("replace")))

    options = {
        "height": height,
        "compact": compact,
        "highlight": [int(arc) for arc in highlight],
        "highlightNodes": [int(node) for node in highlight_nodes],
        "clicks": clicks,
        "view": view,
        "focus": None if focus is None else int(focus),
        "autoplay": autoplay,
        "start": None if start is None else float(start),
        "inspect": None if inspect is None else int(inspect),
        "picking": on_request is not None,
        "server": True,
    }
    data: dict[str, Any] = {"scene": scene, "options": options}
    event = _about(scene, pending_event(key))
    node = _number(event.get("node"), problem.network.node_count)
    request = _number(event.get("request"), len(problem.requests))
    if event.get("type") == "neuron" and isinstance(subject, Result) and None not in (node, request):
        # The player that asks has the scene already, and it may be megabytes.
        data = {"options": options, "sheet": canvas.neuron_sheet(subject, event["request"], event["node"])}
    mount(canvas.SCRIPT, data, key=key, styles=canvas.STYLES, on_event=receive)
    if event.get("type") == "click":
        return Click(node, _number(event.get("arc"), problem.network.arc_count))
    return None


def _about(scene: Mapping[str, Any], event: Any) -> Mapping[str, Any]:
    """The event, unless it came from a picture that has since been replaced."""
    return event if isinstance(event, Mapping) and event.get("scene") == scene["id"] else {}


def _number(value: Any, count: int) -> int | None:
    return value if isinstance(value, int) and 0 <= value < count else None


def _request(event: Mapping[str, Any], problem: Problem) -> Request | None:
    if event.get("type") != "request":
        return None
    try:
        sender, *receivers = (problem.network.labels[node] for node in event["nodes"])
        return Request(sender, receivers)
    except (InputError, LookupError, TypeError, ValueError):
        return None
