"""The method and its parameters. Both are read from the method table, so a new method appears by itself."""

import math
from functools import partial
from typing import Any

import streamlit as st

from pottsroute.model import InputError, Setting
from pottsroute.potts import PottsParameters
from pottsroute.solve import METHODS
from pottsroute.ui import state
from pottsroute.ui.setup import MAX_SECONDS, MAX_SEED, MIN_SECONDS
from pottsroute.ui.text import escape
from pottsroute.ui.widgets import bound


def choose_method() -> None:
    setup = state.setup()
    method = METHODS[setup.method]
    st.subheader("Method", anchor=False)
    st.selectbox(
        "Method",
        METHODS,
        format_func=lambda name: METHODS[name].title,
        label_visibility="collapsed",
        **bound("method", setup.method, state.set_method),
    )
    st.caption(method.summary)
    st.toggle(
        "Decompose at split nodes",
        help="Cut the network where one node holds it together, and solve the parts side by side. "
        "Parts that no request crosses are dimmed.",
        **bound("decompose", setup.decompose, lambda on: state.update(decompose=on)),
    )
    left, right = st.columns(2, gap="xsmall")
    left.number_input(
        "Seed",
        0,
        MAX_SEED,
        help="The same seed gives the same run.",
        **bound("seed", min(setup.seed, MAX_SEED), state.set_seed),
    )
    right.number_input(
        "Time limit (s)",
        MIN_SECONDS,
        MAX_SECONDS,
        None,
        step=1.0,
        format="%g",
        placeholder="none",
        help="After this many seconds the best routing so far is shown. Some methods use all the time given.",
        **bound("time_limit", setup.time_limit, lambda seconds: state.update(time_limit=seconds)),
    )
    if method.parameters.settings():
        _parameters()


def _parameters() -> None:
    name, parameters = state.method(), state.parameters()
    menu = st.expander("Parameters", icon=":material/tune:", key="parameters", on_change="rerun")
    if not menu.open:
        return
    with menu:
        if isinstance(parameters, PottsParameters):
            st.button(
                "As printed in the paper",
                help="Turns off every departure from the paper that can be turned off. It is far slower.",
                icon=":material/article:",
                disabled=parameters == PottsParameters.as_printed(),
                on_click=state.set_method,
                args=(name, PottsParameters.as_printed()),
            )
        for field, setting in parameters.settings().items():
            value = getattr(parameters, field)
            _input(setting, bound(f"parameter_{name}_{field}", value, partial(_write, name, field)))
        if fault := st.session_state.pop("parameter_fault", None):
            st.error(escape(fault))
        st.button(
            "Reset to defaults",
            icon=":material/restart_alt:",
            disabled=not parameters.changed(),
            on_click=state.set_method,
            args=(name, {}),
        )


def _write(method: str, field: str, value: Any) -> None:
    try:
        state.set_method(method, {**state.parameters(method).changed(), field: value})
    except InputError as error:
        st.session_state["parameter_fault"] = str(error)


def _input(setting: Setting, binding: dict[str, Any]) -> None:
    default, label = setting.default, setting.label
    binding = {**binding, "help": f"{setting.help} Default: {default}."}
    high = None if math.isinf(setting.high) else setting.high
    if isinstance(default, bool):
        st.checkbox(label, **binding)
    elif isinstance(default, str):
        st.selectbox(label, setting.choices, **binding)
    elif isinstance(default, int):
        st.number_input(label, int(setting.low), high and int(high), step=1, **binding)
    else:
        step = 10.0 ** (math.floor(math.log10(default or 1)) - 1)
        st.number_input(label, float(setting.low), high and float(high), step=step, format="%g", **binding)
