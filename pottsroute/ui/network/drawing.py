"""Drawing on the picture. The browser sends edits, and each becomes a step of the history."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from pottsroute.model import InputError, Problem, Request
from pottsroute.model.words import counted
from pottsroute.ui import history, player, state
from pottsroute.ui.component import mount
from pottsroute.ui.network import cut, edits
from pottsroute.ui.network.upload import import_report
from pottsroute.ui.text import escape
from pottsroute.viz import editor

_KEY = "editor"
_DESK = "network_desk"
# Names for the nodes that are placed before the page has answered.
_SPARE_NAMES = 30
_OPTIONS = {"height": "window", "picking": True, "dropping": True, "editing": True, "server": True}


@dataclass
class _Desk:
    """``drawn`` holds the hashes of the networks on this sheet, and ``done`` the id of the last edit."""

    sheet: editor.Sheet
    drawn: set[int] = field(default_factory=set)
    done: str | None = None
    error: str | None = None


def draw() -> None:
    problem = state.problem()
    if not player.drawable(problem, routed=False):
        st.info("This network is too large to draw. Edit it in the tables.")
        return
    desk = st.session_state.get(_DESK)
    # A new sheet fits the picture again: for another network, and on coming back to the page.
    if desk is None or _KEY not in st.session_state or hash(problem.network) not in desk.drawn:
        done = desk.done if desk else None
        desk = st.session_state[_DESK] = _Desk(editor.Sheet(problem.network), {hash(problem.network)}, done)
    data = {
        "scene": desk.sheet.scene(problem),
        "options": _OPTIONS,
        "spare": edits.unused_names(problem.network, _SPARE_NAMES),
        "done": desk.done,
        "error": desk.error,
    }
    mount(editor.SCRIPT, data, key=_KEY, styles=editor.STYLES, on_event=_receive)
    history.last_change()
    if problem.description:
        st.caption(escape(problem.description))
    if problem.notes:
        with st.expander("Import report"):
            import_report(problem)


def edited(problem: Problem, edit: Mapping[str, Any], sheet: editor.Sheet) -> tuple[Problem, str]:
    """The problem after one edit from the browser, and the change in words."""
    placed = sheet.pinned(problem)
    match edit:
        case {"kind": "add", "name": str(name), "at": [x, y]}:
            return edits.add_node(placed, name, sheet.position((x, y))), f"Added the node {name}."
        case {"kind": "move", "name": str(name), "at": [x, y]}:
            return edits.move_node(placed, name, sheet.position((x, y))), f"Moved {name}."
        case {"kind": "rename", "name": str(name), "to": str(new)}:
            return edits.rename_node(placed, name, new), f"Renamed {name} to {new}."
        case {"kind": "remove", "nodes": [name]}:
            links = counted(int((problem.network.links == problem.network.index(name)).sum()), "link")
            return edits.remove_node(placed, name), f"Removed the node {name} and {links}."
        case {"kind": "remove", "nodes": [first, second]}:
            return edits.remove_links(placed, [(first, second)]), f"Removed the link {first} – {second}."
        case {"kind": "link", "nodes": [first, second]}:
            return edits.add_link(placed, first, second), f"Linked {first} and {second}."
        case {"kind": "values", "nodes": [first, second], "forward": forward, "back": back}:
            ways = [way and (way[0], math.inf if way[1] is None else way[1]) for way in (forward, back)]
            changed = edits.set_link(problem if any(ways) else placed, first, second, *ways)
            return changed, f"{'Changed' if any(ways) else 'Removed'} the link {first} – {second}."
        case {"kind": "request", "nodes": [sender, *receivers]}:
            request = Request(sender, receivers)
            kept = () if edit.get("replace") else problem.requests
            return problem.with_requests([*kept, request]), f"Added the request {request}."
        case {"kind": "drop", "request": int(gone)} if 0 <= gone < len(problem.requests):
            others = (request for number, request in enumerate(problem.requests) if number != gone)
            return problem.with_requests(others), f"Removed the request {problem.requests[gone]}."
    raise InputError("The picture was out of date, so nothing was changed. Try again.")


def moved(problem: Problem, node: int, x: float, y: float) -> Problem:
    """The problem with a node dragged to a place in the units of ``viz.layout.positions``."""
    edit = {"kind": "move", "name": problem.network.names[node], "at": [x, y]}
    return edited(problem, edit, editor.Sheet(problem.network))[0]


def _receive(sent: list[dict[str, Any]]) -> None:
    """A message repeats the edits that the browser has had no answer to, so some may be done."""
    desk = st.session_state[_DESK]
    ids = [edit["id"] for edit in sent]
    desk.error = None
    for edit in sent[ids.index(desk.done) + 1 if desk.done in ids else 0 :]:
        try:
            _apply(edit, desk)
        except InputError as error:
            desk.error = str(error)
        desk.done = edit["id"]


def _apply(edit: Mapping[str, Any], desk: _Desk) -> None:
    if edit["kind"] in ("undo", "redo"):
        history.move(-1 if edit["kind"] == "undo" else 1)
    elif edit["kind"] == "cut":
        cut.start(edit["nodes"])
    else:
        problem, change = edited(state.problem(), edit, desk.sheet)
        desk.drawn.add(hash(problem.network))
        if edit["kind"] in ("request", "drop"):
            state.set_setup(state.setup().with_requests(problem.requests), change)
        else:
            history.commit(problem, change)
