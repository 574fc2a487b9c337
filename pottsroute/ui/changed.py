"""The settings that differ from their defaults, in the menu."""

import streamlit as st

from pottsroute.potts import PottsParameters
from pottsroute.solve import METHODS
from pottsroute.ui import state
from pottsroute.ui.setup import Setup
from pottsroute.ui.text import escape

__all__ = ["changed_settings", "settings_chip"]


def settings_chip() -> None:
    setup = state.setup()
    if not (changed := [escape(words) for words in changed_settings(setup)]):
        return
    menu = st.popover(" · ".join(changed), icon=":material/tune:", key="changed", on_change="rerun")
    if menu.open:
        with menu:
            st.markdown("These differ from the defaults:\n" + "".join(f"\n- {words}" for words in changed))
            if setup.example:
                st.caption("Those that came with this example end when you load another problem.")
            st.button("Use the defaults", icon=":material/restart_alt:", on_click=_reset)


def changed_settings(setup: Setup) -> list[str]:
    """Those that bear on the current solve, the most surprising first.

    >>> changed_settings(Setup().with_settings({"seed": 3, "potts.quench": True}))
    ['Quench', 'Seed 3']
    """
    parameters, described = setup.parameters, setup.parameters.settings()
    words = [
        described[name].label + ("" if value is True else " off" if value is False else f" {value}")
        for name, value in parameters.changed().items()
    ]
    if parameters == PottsParameters.as_printed():
        words = ["As printed in the paper"]
    general = {
        "method": METHODS[setup.method].title,
        "time_limit": f"Time limit {setup.time_limit or 0:g} s",
        "decompose": "Decomposed",
        "seed": f"Seed {setup.seed}",
    }
    return words + [text for name, text in general.items() if name in setup.settings]


def _reset() -> None:
    st.session_state["changed"] = False
    state.set_setup(state.setup().with_settings({}))
