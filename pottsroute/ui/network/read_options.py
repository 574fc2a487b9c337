"""The widgets for the options of ``read``. A file is offered only those that apply to it."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from pottsroute.formats import ReadOptions, Survey
from pottsroute.formats.options import DEFAULT_DEMANDS, DISTANCE, HOPS, UNLIMITED
from pottsroute.model.limits import MAX_REQUESTS
from pottsroute.ui.widgets import bound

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
    def __init__(self, options: Mapping[str, Any], change: Callable[[dict[str, Any]], None]) -> None:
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


def choose_options(
    survey: Survey | None, options: Mapping[str, Any], change: Callable[[dict[str, Any]], None]
) -> None:
    """Show ``options``, and pass each change to ``change``. ``survey`` is None if the file made no sense."""
    form = _Form(options, change)
    if survey and len(survey.sheets) > 1:
        form.choice("sheet", "Sheet", {name: f"Sheet: {name}" for name in survey.sheets})
    if survey:
        _values(form, survey, options)
    if survey and survey.headings:
        headings = {name: f"Column: {name}" for name in survey.headings}
        form.choice("source", "Edges start at", headings)
        form.choice("target", "Edges end at", headings)
    if survey is None or survey.is_table:
        form.choice("format", "The table is", {"csv": "An edge list", "matrix": "A cost matrix"})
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
        "How many signals such an arc holds.",
        min_value=1,
        step=1,
    )
    if columns and options.get("capacity") != UNLIMITED:
        form.number(
            "capacity_unit",
            "One signal takes",
            "Automatic",
            "In the units of the capacity column. With capacities in bit/s, 1e9 makes each signal 1 Gbit/s.",
            min_value=0.0,
            format="%g",
        )
    form.choice("directed", "Edges are", {False: "Two-way links", True: "One-way arcs"})
    if survey.demands:
        form.number(
            "demands",
            f"Largest demands to route, of {survey.demands:,}",
            str(min(DEFAULT_DEMANDS, survey.demands)),
            "Each becomes one request. Volumes are not modelled.",
            min_value=0,
            max_value=min(survey.demands, MAX_REQUESTS),
            step=1,
        )
