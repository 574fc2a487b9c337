"""The canvas player in a page."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import streamlit as st

from pottsroute.model import InputError, Problem, Request, Result
from pottsroute.solve.interventions import Intervention, from_text
from pottsroute.ui.component import mount, pending_event
from pottsroute.ui.text import escape
from pottsroute.viz import player as canvas
from pottsroute.viz.player import Bookmark, Film
from pottsroute.viz.player.scene import MOST_ARCS, MOST_FRAME_CELLS, drawable

__all__ = ["Click", "drawable", "show"]


@dataclass(frozen=True)
class Click:
    """A click on the picture: the number of a node or of an arc."""

    node: int | None = None
    arc: int | None = None


def show(
    subject: Film | Result | Problem,
    *,
    key: str,
    height: int | Literal["window"] = 520,
    compact: bool = False,
    highlight: Iterable[int] = (),
    highlight_nodes: Iterable[int] = (),
    heat: Sequence[float] | None = None,
    heat_label: str = "",
    clicks: bool = False,
    view: Literal["neurons", "loads"] | None = None,
    focus: int | None = None,
    autoplay: bool = True,
    start: float | None = None,
    inspect: int | None = None,
    bookmark: Bookmark | None = None,
    on_request: Callable[[Request, bool], None] | None = None,
    on_interventions: Callable[[tuple[Intervention, ...]], None] | None = None,
    on_undo: Callable[[], None] | None = None,
    on_move: Callable[[int, float, float], None] | None = None,
) -> Click | None:
    """Play a film or a recorded result, or draw an unrecorded result's routes or a bare problem.

    Args:
        height: of the whole player in pixels, or "window" to reach the bottom of the first screen.
        compact: leave out the curves and the tools, for a figure in a text or two side by side.
        highlight, highlight_nodes: the numbers of arcs and nodes to mark.
        heat, heat_label: a value from 0 to 1 to paint on each arc, and what it means.
        clicks: return clicks on nodes and arcs, each once, instead of opening the neuron inspector.
        view: by default "neurons" if there are any. The user can switch.
        focus: the request in focus, from 0. By default the first for neurons, and all for loads.
        autoplay: play at once. Otherwise the player waits at ``start``, by default at the end.
        start: where to begin, from 0 (the first frame) to 1 (the last).
        inspect: the number of a node whose neuron is open from the start.
        bookmark: where a link left off. It overrides the four above.
        on_request: offers "Add request". Gets the request that the user clicked together, and whether it
            should replace the others.
        on_interventions, on_undo: offer to change the run as it plays. The first gets all the interventions
            that the film should now have.
        on_move: gets a dragged node's number, and its place in the units of ``layout.positions``.

    The callbacks are called before the next run. An ``InputError`` from one is shown for a moment.
    """
    film = Film((subject,)) if isinstance(subject, Result) else subject
    results, interventions = (film.results, film.interventions) if isinstance(film, Film) else ((), ())
    problem = film.results[0].problem if isinstance(film, Film) else film
    if not drawable(problem, routed=bool(results)):
        st.info(
            f"This is too large to draw. The picture takes up to {MOST_ARCS:,} arcs, and up to "
            f"{MOST_FRAME_CELLS:,} for arcs times requests, or times destinations in a whole matrix."
        )
        return None
    data = canvas.film_data(film)
    scenes = [part["scene"]["id"] for part in (data, *data.get("sequels", ()))]

    def current(event: Any) -> dict[str, Any]:
        """The event, unless it came from a picture that has since been replaced."""
        if not isinstance(event, Mapping) or (act := _number(event.get("act"), len(scenes))) is None:
            return {}
        return dict(event) if event.get("scene") == scenes[act] else {}

    def receive(event: Any) -> None:
        try:
            match current(event):
                case {"type": "request", "nodes": nodes, "volume": volume, "replace": replace} if on_request:
                    on_request(_request(nodes, volume, problem), bool(replace))
                case {"type": "intervene", "act": act, "text": str(text)} if on_interventions and results:
                    on_interventions((*interventions[:act], *from_text(text, results[act].problem)))
                case {"type": "undo"} if on_undo:
                    on_undo()
                case {"type": "move", "node": int(node), "place": [x, y]} if on_move:
                    on_move(node, x, y)
        except InputError as error:
            st.toast(escape(error), icon=":material/error:")

    options = {
        "height": height,
        "compact": compact,
        "highlight": [int(arc) for arc in highlight],
        "highlightNodes": [int(node) for node in highlight_nodes],
        "heat": None if heat is None else [float(value) for value in heat],
        "heatLabel": heat_label,
        "clicks": clicks,
        "view": view,
        "focus": None if focus is None else int(focus),
        "autoplay": autoplay,
        "start": None if start is None else float(start),
        "inspect": None if inspect is None else int(inspect),
        "bookmark": dict(bookmark or {}),
        "picking": on_request is not None,
        "intervening": on_interventions is not None,
        "moving": on_move is not None,
        "server": True,
    }
    event = current(pending_event(key))
    node = _number(event.get("node"), problem.network.node_count)
    if event.get("type") == "neuron" and results and node is not None:
        asked = results[event["act"]]
        if (request := _number(event.get("request"), len(asked.problem.requests))) is not None:
            # The player that asks has the scenes already, and they may be megabytes.
            data = {"sheet": canvas.neuron_sheet(asked, request, node)}
    mount(canvas.SCRIPT, {**data, "options": options}, key=key, styles=canvas.STYLES, on_event=receive)
    if event.get("type") == "click":
        return Click(node, _number(event.get("arc"), problem.network.arc_count))
    return None


def _number(value: Any, count: int) -> int | None:
    return value if isinstance(value, int) and 0 <= value < count else None


def _request(nodes: Sequence[int], volume: float, problem: Problem) -> Request:
    sender, *receivers = (problem.network.labels[node] for node in nodes)
    return Request(sender, receivers, volume)
