"""The sidebar: what to measure."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pottsroute.experiments import TABLES, Reproduction, Size, Sweep
from pottsroute.experiments.plans import BRANCHING_SECONDS, MILP_SECONDS, SWEEPABLE, parse_values
from pottsroute.experiments.worker import available_cores
from pottsroute.model import InputError
from pottsroute.potts import PottsParameters
from pottsroute.solve import METHODS
from pottsroute.ui.setup import MAX_SEED, RECIPE_LIMITS, Recipe

_OWN, _SWEEP = "A size of your own", "Sweep a parameter"
_TABLES = {f"Table {number}: {table.title.lower()}": number for number, table in TABLES.items()}
_SIZE_HELP = "Nodes, links, requests, and receivers of each request."


def choose_plan() -> tuple[Reproduction | Sweep, int]:
    """The plan and the number of workers. Every widget is drawn before any input is judged."""
    kinds = [*_TABLES, _OWN, _SWEEP]
    kind = _kept(st.selectbox, "Experiment", "kind", kinds[1], options=kinds)
    sizes: list[Size] = []
    if kind == _SWEEP:
        settings = PottsParameters.settings()
        labels = {settings[usual.field].label: name for name, usual in SWEEPABLE.items()}
        parameter = labels[_kept(st.selectbox, "Parameter", "parameter", next(iter(labels)), options=labels)]
        usual = SWEEPABLE[parameter]
        values = _kept(st.text_input, "Values", f"values_{parameter}", ", ".join(map(str, usual.values)))
        written = _kept(st.text_input, "Size", f"size_{parameter}", str(usual.size)[1:-1], help=_SIZE_HELP)
    elif kind == _OWN:
        hint = f"{_SIZE_HELP} Give only nodes and links for the reduction factor."
        written = _kept(st.text_input, "Size", "size", "30, 60, 20, 1", help=hint)
    else:
        sizes = _choose_rows(_TABLES[kind])
    quick = _TABLES.get(kind) == 1
    instances = _kept(
        st.number_input,
        "Instances of each",
        f"instances_{quick}",
        200 if quick else 20,
        min_value=1,
        max_value=1000,
        step=10,
        help="The paper has 1,000. Raising the number keeps the instances that are measured already.",
    )
    printed = _kept(
        st.toggle,
        "Potts as printed",
        "printed",
        False,
        disabled=quick,
        help="The paper's own algorithm: node by node, with full steps and none of this project's additions. "
        "An instance then takes seconds, or minutes from 50 nodes up.",
    )
    with st.expander("More"):
        seed = _kept(
            st.number_input, "Seed of the first instance", "seed", 0, min_value=0, max_value=MAX_SEED
        )
        milp = _seconds("Integer program", MILP_SECONDS)
        branching = _seconds("Branch-and-bound", BRANCHING_SECONDS, disabled=kind == _SWEEP)
        plus = _kept(
            st.checkbox, f"Also run {METHODS['potts-plus'].title}", "plus", False, disabled=kind == _SWEEP
        )
        cores = available_cores()
        workers = _kept(
            st.number_input, "Workers", "workers", max(cores - 1, 1), min_value=1, max_value=cores
        )
    if kind == _SWEEP:
        return Sweep(
            parameter, parse_values(values), _own_size(written), instances, seed, milp, printed
        ), workers
    rows = dict.fromkeys([_own_size(written)] if kind == _OWN else sizes, instances)
    return Reproduction(rows, seed, ("negotiated", *["potts-plus"] * plus), milp, branching, printed), workers


def _choose_rows(table: int) -> list[Size]:
    sizes = {str(size): size for size in TABLES[table].rows}
    quick = [label for label, size in sizes.items() if table == 1 or size.nodes < 50]
    hint = f"{_SIZE_HELP} From 50 nodes up, an instance takes seconds."
    chosen = _kept(st.pills, "Rows", f"rows_{table}", quick, options=sizes, selection_mode="multi", help=hint)
    return [size for label, size in sizes.items() if label in chosen]


def _own_size(text: str) -> Size:
    size = Size.parse(text)
    if not Recipe(*size).fits:
        raise InputError(f"This page takes {RECIPE_LIMITS}. The command pottsroute reproduce takes more.")
    return size


def _seconds(method: str, start: float, **options: Any) -> float:
    bounds = {"min_value": 0.1, "max_value": 600.0, "step": 1.0, "format": "%g"}
    return _kept(st.number_input, f"{method}: seconds an instance", method, start, **bounds, **options)


def _kept(widget: Callable[..., Any], label: str, name: str, start: Any, **options: Any) -> Any:
    """A widget whose value outlives its absence from the page."""
    kept, key = st.session_state.setdefault("experiment_choices", {}), f"experiment_{name}"
    if key not in st.session_state:
        st.session_state[key] = kept.get(name, start)
    kept[name] = widget(label, key=key, **options)
    return kept[name]
