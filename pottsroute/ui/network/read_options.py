"""The widgets for the options of ``read``. A file is offered only those that apply to it."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from pottsroute.formats import ReadOptions, Survey
from pottsroute.model.importing.options import DEFAULT_DEMANDS, DISTANCE, HOPS, UNLIMITED
from pottsroute.model.limits import MAX_REQUESTS
from pottsroute.ui.text import escape
from pottsroute.ui.widgets import bound

Change = Callable[[dict[str, Any]], None]

_MOST_COLUMNS = 10
_ENDS = ("source", "target")
_ROLES = {
    "source": "From",
    "target": "To",
    "cost": "Cost",
    "capacity": "Capacity",
    "direction": "Direction",
    "position": "Position",
    "": "Not used",
}
# The options that take a role away from its column.
_DROPPED: dict[str, dict[str, Any]] = {
    "cost": {"cost": HOPS},
    "capacity": {"capacity": UNLIMITED},
    "direction": {"directed": False},
}
_ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European (cp1252)",
    "cp1250": "Central European (cp1250)",
    "cp1251": "Cyrillic (cp1251)",
    "cp1253": "Greek (cp1253)",
    "cp1254": "Turkish (cp1254)",
    "cp1255": "Hebrew (cp1255)",
    "cp1256": "Arabic (cp1256)",
    "cp1257": "Baltic (cp1257)",
    "cp932": "Japanese (cp932)",
    "gbk": "Simplified Chinese (gbk)",
    "big5": "Traditional Chinese (big5)",
    "cp949": "Korean (cp949)",
    "mac_roman": "Old Mac (mac_roman)",
    "cp850": "DOS (cp850)",
}


class _Form:
    def __init__(self, options: Mapping[str, Any], change: Change) -> None:
        self._options, self._change = options, change

    def choice(self, name: str, label: str, choices: Mapping[Any, str]) -> None:
        """One of ``choices``, which map values to their words, or else the reader's own."""
        values = {"Automatic": None} | {words: value for value, words in choices.items()}
        current = next((words for words, value in values.items() if value == self._options.get(name)), None)
        binding = bound(
            f"read_{name}", current or "Automatic", lambda words: self._change({name: values[words]})
        )
        st.selectbox(label, list(values), help=f"The option `{name}`: {ReadOptions.help()[name]}.", **binding)

    def number(self, name: str, label: str, placeholder: str, help: str, **limits: Any) -> None:
        binding = bound(f"read_{name}", self._options.get(name), lambda value: self._change({name: value}))
        st.number_input(
            label,
            value=None,
            placeholder=placeholder,
            help=f"The option `{name}`. {help}",
            **limits,
            **binding,
        )


def choose_reading(survey: Survey, change: Change) -> None:
    """A button for each way to read a table that is in doubt."""
    for number, (words, options) in enumerate(survey.readings.items()):
        st.button(escape(words), key=f"reading_{number}", on_click=change, args=(options,), width="stretch")


def choose_roles(survey: Survey, change: Change) -> None:
    """Each column of an edge list with its first values, and the role that it plays."""
    for index, heading in enumerate(survey.headings):
        role = survey.roles.get(heading, "")
        if index >= _MOST_COLUMNS and not role:
            continue
        numbers = ("cost", "capacity") if heading in survey.columns else ()
        offered = dict.fromkeys(("source", "target", *numbers, role, *([""] if role in _DROPPED else [])))
        values = " · ".join(row[index][:12] or "–" for row in survey.first_rows[:3])
        st.selectbox(
            f"**{escape(heading)}** &nbsp; :gray[{escape(values)}]",
            list(offered),
            format_func=_ROLES.__getitem__,
            **bound(f"read_role_{index}", role, partial(_give_role, survey, heading, change)),
        )
    if len(survey.headings) > _MOST_COLUMNS:
        st.caption("Further columns can be chosen under “How to read the file”.")


def _give_role(survey: Survey, heading: str, change: Change, role: str) -> None:
    old = survey.roles.get(heading, "")
    changes: dict[str, Any] = dict(_DROPPED.get(old, {}))
    if role in _ENDS or old in _ENDS:
        # Both ends are named, and the one that lost its column takes another.
        ends = {end: column for column, end in survey.roles.items() if end in _ENDS and column != heading}
        spare = (
            [ends[role]] if role in ends else [name for name in survey.headings if name not in survey.roles]
        )
        changes |= dict.fromkeys(_ENDS, next(iter(spare), None)) | ends
    change(changes | ({role: heading} if role else {}))


def choose_options(
    survey: Survey | None, options: Mapping[str, Any], with_demands: bool, change: Change
) -> None:
    """Show ``options``, and pass each change to ``change``. ``survey`` is None if the file made no sense."""
    form = _Form(options, change)
    if survey and len(survey.sheets) > 1:
        form.choice("sheet", "Sheet", {name: f"Sheet: {name}" for name in survey.sheets})
    if survey:
        _values(form, survey, options)
        form.choice("volumes", "Volumes", {True: "Keep them", False: "One signal a request"})
    if survey and (survey.demands or with_demands):
        form.number(
            "demands",
            "Largest demands to route",
            str(DEFAULT_DEMANDS) if options.get("volumes") is False and not with_demands else "All",
            "Each becomes one request.",
            min_value=0,
            max_value=MAX_REQUESTS,
            step=1,
        )
    if survey and len(survey.headings) > _MOST_COLUMNS:
        headings = {name: f"Column: {name}" for name in survey.headings}
        form.choice("source", "Edges start at", headings)
        form.choice("target", "Edges end at", headings)
    if survey and survey.headings:
        form.choice("header", "The first row is", {True: "A header", False: "An edge"})
    if survey is None or survey.is_table:
        form.choice(
            "format",
            "The table is",
            {"csv": "An edge list", "matrix": "A cost matrix", "adjacency": "Adjacency lists"},
        )
    form.choice("decimal", "Decimal mark", {".": "Point (1,234.5)", ",": "Comma (1.234,5)"})
    form.choice("encoding", "Text encoding", _ENCODINGS)


def _values(form: _Form, survey: Survey, options: Mapping[str, Any]) -> None:
    columns = {name: f"Column: {name}" for name in survey.columns}
    stand_ins = {HOPS: "Hop count"} | (
        {DISTANCE: "Distance between the nodes"} if survey.has_positions else {}
    )
    # A column with the name of a stand-in takes its place.
    free = {key: words for key, words in stand_ins.items() if key not in map(str.casefold, columns)}
    form.choice("cost", "Cost", columns | free)
    if columns and options.get("cost") not in free:
        form.choice("missing_cost", "Where a cost is missing", stand_ins)
    if columns:
        form.choice("capacity", "Capacity", columns | {UNLIMITED: "No column"})
    form.number(
        "missing_capacity",
        "Capacity where none is given",
        "Unlimited",
        "How much such an arc holds.",
        min_value=0.0,
        format="%g",
    )
    if columns and options.get("capacity") != UNLIMITED:
        form.number(
            "capacity_unit",
            "One signal or unit of volume takes",
            "Automatic",
            "In the units of the capacity column. With capacities in bit/s, 1e9 makes each signal 1 Gbit/s.",
            min_value=0.0,
            format="%g",
        )
    form.choice("directed", "Edges are", {False: "Two-way links", True: "One-way arcs"})
