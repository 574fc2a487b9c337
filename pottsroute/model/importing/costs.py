"""Each edge's cost, from a column or from what stands in for one."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.errors import InputError
from pottsroute.model.importing.columns import (
    chosen_column,
    column_mark,
    matching_column,
    usual_cost_column,
)
from pottsroute.model.importing.geometry import distances, estimated_distances
from pottsroute.model.importing.numbers import not_a_number, quantity
from pottsroute.model.importing.options import DISTANCE, HOPS, ReadOptions
from pottsroute.model.importing.raw import RawNetwork, is_blank
from pottsroute.model.importing.words import caution, key_of, shown
from pottsroute.model.limits import MAX_COST
from pottsroute.model.words import counted, some

_SECONDS = {
    "ns": 1e-9,
    "us": 1e-6,
    "μs": 1e-6,
    "ms": 1e-3,
    "msec": 1e-3,
    "s": 1,
    "sec": 1,
    "min": 60,
    "mins": 60,
}
_SECONDS |= {"h": 3600, "hr": 3600, "hrs": 3600, "hour": 3600, "hours": 3600, "minutes": 60, "seconds": 1}
_METRES = {
    "mm": 1e-3,
    "cm": 1e-2,
    "m": 1,
    "km": 1e3,
    "ft": 0.3048,
    "mi": 1609.344,
    "mile": 1609.344,
    "miles": 1609.344,
}


@dataclass(frozen=True)
class Layout:
    """Where the nodes are, and each edge's (tail, head) node numbers."""

    positions: Floats | None
    geographic: bool
    ends: Ints


def cost_column(raw: RawNetwork, columns: list[str], options: ReadOptions) -> str | None:
    """The column to take the costs from. A column named "hops" or "distance" goes before the keyword."""
    if options.cost is None:
        return usual_cost_column(raw, [name for name in columns if name != options.capacity])
    if options.cost.lower() in (HOPS, DISTANCE):
        return matching_column(options.cost, columns)
    return chosen_column(raw, options.cost, "cost")


def edge_costs(
    raw: RawNetwork, column: str | None, layout: Layout, options: ReadOptions, notes: list[str]
) -> Floats:
    if column is None:
        stand_in = options.cost.lower() if options.cost else options.missing_cost
        opening = "" if options.cost else "No column of costs is used. "
        if stand_in is None:
            stand_in = _usual_stand_in(layout)
            if layout.geographic and stand_in == HOPS:
                opening = "No column of costs is used, and not every linked node has coordinates. "
        costs, meaning = _standing_in(raw, stand_in, layout, np.arange(len(raw.edges)), notes)
        notes.append(f"{opening}Each edge costs {meaning}.")
        return costs
    costs = _from_column(raw, column, column_mark(raw, column, options.decimal, notes), notes)
    missing = np.flatnonzero(np.isnan(costs))
    if len(missing):
        # Graph programs leave out a weight of 1. Any other gap may be an oversight, so the user decides.
        usual = HOPS if key_of(column) == "weight" and not raw.headings else None
        stand_in = usual if options.missing_cost is None else options.missing_cost
        if stand_in is None:
            raise InputError(
                f"{raw.about(raw.edges[missing[0]])} has no cost under {shown(column)}. Fill it in, or set "
                "the option missing_cost to 'hops', 'distance' or a number."
            )
        costs[missing], meaning = _standing_in(raw, stand_in, layout, missing, notes)
        places = some(
            f"{raw.name(e.source)} → {raw.name(e.target)}" for e in map(raw.edges.__getitem__, missing)
        )
        notes.append(
            caution(
                f"The cost is missing on {counted(len(missing), 'edge')} ({places}); each costs {meaning}."
            )
        )
    return costs


def _from_column(raw: RawNetwork, column: str, decimal: str, notes: list[str]) -> Floats:
    costs, units = np.full(len(raw.edges), np.nan), {}
    for index, edge in enumerate(raw.edges):
        value = edge.values.get(column)
        if is_blank(value):
            continue
        cost, unit = quantity(value, decimal) or (None, "")
        if cost is None or not 0 <= cost <= MAX_COST:
            if cost is None:
                fault = not_a_number(value) + (" with a decimal comma" if decimal == "," else "")
            else:
                fault = "is negative" if cost < 0 else f"is above the limit of {MAX_COST:g}"
            raise InputError(
                f"{raw.about(edge)} has the cost {shown(value)} under {shown(column)}, which {fault}. "
                "Correct it, or set the option cost to another column or to 'hops'."
            )
        costs[index] = abs(cost)  # Some programs write -0.
        if cost:
            units[index] = unit
    uses = Counter(units.values())
    usual = max(uses, key=uses.__getitem__, default="")
    sizes = next((sizes for sizes in (_SECONDS, _METRES) if usual in sizes), {})
    for index, unit in units.items() if len(uses) > 1 else ():
        if unit in sizes:
            costs[index] = float(f"{costs[index] * sizes[unit] / sizes[usual]:.15g}")
        elif unit != usual:
            raise InputError(
                f"{raw.about(raw.edges[index])} has the cost {shown(raw.edges[index].values[column])} under "
                f"{shown(column)}, where the others {f'are in {usual}' if usual else 'have no unit'}. Write "
                "all costs in the same unit."
            )
    converted = f" The other units ({some(unit for unit in uses if unit != usual)}) were converted."
    notes.append(f"Costs come from {shown(column)}{usual and f', in {usual}'}.{converted * (len(uses) > 1)}")
    return costs


def _usual_stand_in(layout: Layout) -> str:
    if layout.positions is None or not layout.geographic:
        return HOPS
    lengths = distances(layout.positions, True, layout.ends)
    return DISTANCE if not np.isnan(lengths).any() and lengths.any() else HOPS


def _standing_in(
    raw: RawNetwork, stand_in: str | float, layout: Layout, edges: Ints, notes: list[str]
) -> tuple[Floats, str]:
    """The costs of these edges, and the words that complete "Each edge costs"."""
    if stand_in == HOPS:
        return np.ones(len(edges)), "1 (hop count)"
    if not isinstance(stand_in, str):
        return np.full(len(edges), stand_in), f"{stand_in:g}"
    if layout.positions is None:
        raise InputError(
            f"The {raw.noun} has no coordinates, so distance cannot be the cost. Choose 'hops' instead."
        )
    lengths = estimated_distances(layout.positions, layout.geographic, layout.ends)[edges]
    if np.isnan(lengths).any():
        raise InputError(
            f"{raw.about(raw.edges[edges[np.isnan(lengths).argmax()]])} lies in a part of the network "
            "without coordinates, so distance cannot be the cost. Choose 'hops' instead."
        )
    if guessed := int(np.isnan(layout.positions[layout.ends[edges]]).any(axis=(1, 2)).sum()):
        notes.append(
            caution(
                f"The length of {counted(guessed, 'edge')} is an estimate: a node without coordinates was "
                "taken to lie amid its neighbours."
            )
        )
    return lengths, "its great-circle length in km" if layout.geographic else "its length in the drawing"
