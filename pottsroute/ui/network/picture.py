"""Editing on the picture: click a node or a link, and change it in the panel beside it."""

import math
from dataclasses import dataclass

import streamlit as st

from pottsroute.model import Network, Problem
from pottsroute.model.words import counted
from pottsroute.ui import player, state
from pottsroute.ui.anneal.requests import add_request
from pottsroute.ui.anneal.widgets import bound
from pottsroute.ui.frame import input_errors
from pottsroute.ui.network import cut, edits, history
from pottsroute.ui.network.edits import Values
from pottsroute.ui.network.upload import import_report
from pottsroute.ui.text import escape


@dataclass
class _Selection:
    """A node, or two for a link. While ``linking``, the next node that is clicked becomes the second."""

    first: str | None = None
    second: str | None = None
    linking: bool = False


def edit_on_picture() -> None:
    problem = state.problem()
    network, selection = problem.network, _selection(problem.network)
    names = [name for name in (selection.first, selection.second) if name is not None]
    drawing, panel = st.columns((5, 2), gap="small")
    with drawing:
        click = player.show(
            problem,
            key="editor",
            height="window",
            clicks=True,
            highlight=edits.link_arcs(network, [(names[0], names[1])]) if len(names) == 2 else (),
            highlight_nodes=map(network.index, names),
            on_request=add_request,
        )
    if click:
        _follow(click, network, selection)
        st.rerun()
    with panel, st.container(gap="xsmall"):
        _choose(network, selection)
        with input_errors():
            if len(names) == 2:
                _link_panel(problem, *names)
            elif names:
                _node_panel(problem, names[0], selection)
            else:
                _start_panel(problem)
        history.last_change()
        if not names:
            _about(problem)


def _about(problem: Problem) -> None:
    if problem.description:
        st.caption(escape(problem.description))
    if problem.notes:
        with st.expander("Import report"):
            import_report(problem)


def _selection(network: Network) -> _Selection:
    selection = st.session_state.setdefault("network_selection", _Selection())
    if selection.first not in network.names:
        selection.first, selection.second, selection.linking = None, None, False
    if selection.second not in network.names:
        selection.second = None
    return selection


def _select(first: str | None = None, second: str | None = None, linking: bool = False) -> None:
    st.session_state["network_selection"] = _Selection(first, second, linking)


def _follow(click: player.Click, network: Network, selection: _Selection) -> None:
    if click.node is not None:
        name = network.names[click.node]
        if selection.linking and name != selection.first:
            _select(selection.first, name)
        else:
            _select(None if name == selection.first and selection.second is None else name)
    elif click.arc is not None:
        tail, head = network.arc_labels(click.arc)
        _select(str(tail), str(head))


def _choose(network: Network, selection: _Selection) -> None:
    """The same choice as by clicking, for the keyboard and for crowded pictures."""
    left, right = st.columns(2, gap="xsmall")
    left.selectbox(
        "Node", network.names, None, placeholder="None", **bound("first", selection.first, _select)
    )
    right.selectbox(
        "Link to",
        [name for name in network.names if name != selection.first],
        None,
        placeholder="None",
        disabled=selection.first is None,
        **bound("second", selection.second, lambda name: _select(selection.first, name)),
    )


def _done(problem: Problem, change: str, first: str | None = None, second: str | None = None) -> None:
    history.commit(problem, change)
    _select(first, second)
    st.rerun()


def _start_panel(problem: Problem) -> None:
    st.markdown("Click a **node** or a **link** in the picture to change or remove it.")
    with st.form(f"new_node_{hash(problem.network)}"):
        name = st.text_input("Name of a new node", edits.unused_name(problem.network))
        if st.form_submit_button("Add node", icon=":material/add:", width="stretch"):
            added = edits.add_node(problem, name)
            history.commit(added, f"Added the node {name}.")
            _select(added.network.names[-1], linking=True)
            st.rerun()


def _node_panel(problem: Problem, name: str, selection: _Selection) -> None:
    network = problem.network
    if selection.linking:
        st.info(f"Click the node to link {escape(name)} to.")
        st.button("Cancel", on_click=_select, args=(name,), width="stretch")
        return
    with st.form(f"rename_{name}"):
        new = st.text_input("Name", name)
        if st.form_submit_button("Rename", width="stretch"):
            renamed = edits.rename_node(problem, name, new)
            _done(renamed, f"Renamed {name} to {new}.", renamed.network.names[network.index(name)])
    st.button(
        "Link to another node",
        icon=":material/add_link:",
        on_click=_select,
        args=(name, None, True),
        width="stretch",
    )
    if st.button("Add a new neighbour", icon=":material/add:", width="stretch"):
        fresh = edits.unused_name(network)
        _done(edits.add_node(problem, fresh, name), f"Added the node {fresh}, linked to {name}.", fresh)
    if st.button("Remove node", icon=":material/delete:", width="stretch"):
        links = counted(int((network.links == network.index(name)).sum()), "link")
        _done(edits.remove_node(problem, name), f"Removed the node {name} and {links}.")
    st.button("Done", on_click=_select, type="tertiary", width="stretch")


def _link_panel(problem: Problem, first: str, second: str) -> None:
    network, link = problem.network, f"{first} – {second}"
    ways = ((first, second), (second, first))
    current = [edits.arc_values(network, *way) for way in ways]
    exists = any(current)
    usual = current[0] or current[1] or edits.typical_values(network)
    # A new key whenever the values change, or the fields would keep showing what was undone.
    key = f"link_{hash((ways, *current, usual))}"
    with st.form(key), st.container(gap="xsmall"):
        chosen = [
            _arc_fields(f"{key}_{index}", *way, values or usual, bool(values) or not exists)
            for index, (way, values) in enumerate(zip(ways, current, strict=True))
        ]
        if st.form_submit_button("Apply" if exists else "Add link", type="primary", width="stretch"):
            verb = "Removed" if not any(chosen) else "Changed" if exists else "Added"
            _done(edits.set_link(problem, first, second, *chosen), f"{verb} the link {link}.", first, second)
    with st.container(horizontal=True, gap="xsmall"):
        if exists and st.button("Remove", icon=":material/delete:", width="stretch"):
            _done(edits.set_link(problem, first, second, None, None), f"Removed the link {link}.")
        if exists:
            st.button(
                "Try a cut",
                icon=":material/content_cut:",
                help="Solve with and without this link, and compare.",
                on_click=cut.start,
                args=((first, second),),
                width="stretch",
            )
    st.button("Done", on_click=_select, type="tertiary", width="stretch")


def _arc_fields(key: str, tail: str, head: str, values: Values, present: bool) -> Values | None:
    wanted = st.checkbox(f"{escape(tail)} → {escape(head)}", present, key=f"{key}_present")
    left, right = st.columns(2, gap="xsmall")
    cost = left.number_input("Cost", 0.0, value=values[0], format="%g", key=f"{key}_cost")
    # Only a field that is declared without a value can be emptied.
    st.session_state.setdefault(f"{key}_capacity", None if math.isinf(values[1]) else values[1])
    capacity = right.number_input(
        "Capacity", 0.0, value=None, step=1.0, format="%g", placeholder="Unlimited", key=f"{key}_capacity"
    )
    return (cost, math.inf if capacity is None else capacity) if wanted else None
