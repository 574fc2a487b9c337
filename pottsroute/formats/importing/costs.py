"""Each edge's cost, from a column or from what stands in for one."""

from dataclasses import dataclass

import numpy as np

from pottsroute.formats.importing.columns import (
    column_mark,
    matching_column,
    named_column,
    usual_cost_column,
)
from pottsroute.formats.importing.geometry import distances, estimated_distances
from pottsroute.formats.importing.numbers import number
from pottsroute.formats.importing.raw import RawNetwork, is_blank
from pottsroute.formats.importing.words import key_of, shown
from pottsroute.formats.options import DISTANCE, HOPS, ReadOptions
from pottsroute.model import InputError
from pottsroute.model.arrays import Floats, Ints
from pottsroute.model.limits import MAX_COST
from pottsroute.model.words import counted, some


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
    return named_column(options.cost, columns, "cost")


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
    costs = _from_column(raw, column, column_mark(raw, column, options.decimal, notes))
    notes.append(f"Costs come from {shown(column)}.")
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
        places = some(raw.edges[edge].place.lower() for edge in missing)
        notes.append(
            f"The cost is missing on {counted(len(missing), 'edge')} ({places}); each costs {meaning}."
        )
    return costs


def _from_column(raw: RawNetwork, column: str, decimal: str) -> Floats:
    costs = np.full(len(raw.edges), np.nan)
    for index, edge in enumerate(raw.edges):
        value = edge.values.get(column)
        if is_blank(value):
            continue
        cost = number(value, decimal)
        if cost is None or not 0 <= cost <= MAX_COST:
            if cost is None:
                fault = "is not a number" + (" with a decimal comma" if decimal == "," else "")
            else:
                fault = "is negative" if cost < 0 else f"is above the limit of {MAX_COST:g}"
            raise InputError(
                f"{raw.about(edge)} has the cost {shown(value)} under {shown(column)}, which {fault}. "
                "Correct it, or set the option cost to another column or to 'hops'."
            )
        costs[index] = abs(cost)  # Some programs write -0.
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
            "The file has no coordinates, so distance cannot be the cost. Choose 'hops' instead."
        )
    lengths = estimated_distances(layout.positions, layout.geographic, layout.ends)[edges]
    if np.isnan(lengths).any():
        raise InputError(
            f"{raw.about(raw.edges[edges[np.isnan(lengths).argmax()]])} lies in a part of the network "
            "without coordinates, so distance cannot be the cost. Choose 'hops' instead."
        )
    if guessed := int(np.isnan(layout.positions[layout.ends[edges]]).any(axis=(1, 2)).sum()):
        notes.append(
            f"The length of {counted(guessed, 'edge')} is an estimate: a node without coordinates was taken "
            "to lie amid its neighbours."
        )
    return lengths, "its great-circle length in km" if layout.geographic else "its length in the drawing"
