"""Each edge's capacity in the unit of the volumes, or else as a whole number of signals."""

import math

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.model.errors import InputError
from pottsroute.model.importing.columns import (
    chosen_column,
    column_mark,
    holds_rates,
    usual_capacity_column,
)
from pottsroute.model.importing.numbers import bit_rate, not_a_number, number
from pottsroute.model.importing.options import ReadOptions
from pottsroute.model.importing.raw import RawNetwork, is_blank
from pottsroute.model.importing.words import caution, shown
from pottsroute.model.words import counted

# No ordinary problem has this many signals on its narrowest arc.
_RATE_LIKE = 1000


def capacity_column(raw: RawNetwork, columns: list[str], options: ReadOptions) -> str | None:
    if options.capacity is None:
        return usual_capacity_column(raw, [name for name in columns if name != options.cost])
    return chosen_column(raw, options.capacity, "capacity") if isinstance(options.capacity, str) else None


def edge_capacities(raw: RawNetwork, column: str | None, options: ReadOptions, notes: list[str]) -> Floats:
    stand_in = options.missing_capacity or math.inf
    if column is None:
        constant = options.capacity if isinstance(options.capacity, float) else math.inf
        constant = stand_in if math.isinf(constant) else constant
        opening = "" if options.capacity else "No column of capacities is used. "
        notes.append(f"{opening}Every arc {_holding(constant, options)}.")
        if options.capacity_unit:
            notes.append("The option capacity_unit has no effect without a column of capacities.")
        return np.full(len(raw.edges), constant)
    amounts, with_units = _from_column(raw, column, column_mark(raw, column, options.decimal, notes))
    missing = np.isnan(amounts)
    slowest = float(amounts[amounts > 0].min(initial=math.inf))
    unit, said = options.capacity_unit or 1.0, f"Capacities come from {shown(column)}"
    if options.volumes:
        scale = f", divided by {unit:,.12g}" if options.capacity_unit else ", in bit/s" if with_units else ""
        note = f"{said}{scale}. The volumes are taken to be in the same unit."
        notes.append(caution(note) if with_units and not options.capacity_unit else note)
    elif options.capacity_unit:
        notes.append(f"{said}, where one signal takes {unit:,.12g}.")
    elif (with_units or holds_rates(raw, column)) and math.isfinite(slowest):
        unit = slowest
        notes.append(
            caution(
                f"{said}, which holds rates. One signal is taken to fill the slowest link ({unit:,.12g}); "
                "the option capacity_unit changes that, and volumes=True keeps the rates."
            )
        )
    elif _RATE_LIKE <= slowest < math.inf:
        notes.append(
            f"{said}, as numbers of signals. The smallest is {slowest:,.12g}; if they are rates such as "
            "bit/s, set the option capacity_unit to what one signal takes."
        )
    else:
        notes.append(f"{said}, as numbers of signals.")
    with np.errstate(over="ignore"):
        exact = amounts / unit
    capacities = exact if options.volumes else _whole_signals(exact, notes)
    if missing.any():
        count = counted(int(missing.sum()), "edge")
        notes.append(caution(f"The capacity is missing on {count}; each {_holding(stand_in, options)}."))
    return np.where(missing, stand_in, capacities)


def _holding(capacity: float, options: ReadOptions) -> str:
    if math.isinf(capacity):
        return "is unlimited"
    whole = capacity.is_integer() and not options.volumes
    return f"holds {counted(int(capacity), 'signal')}" if whole else f"holds {capacity:,.12g}"


def _from_column(raw: RawNetwork, column: str, decimal: str) -> tuple[Floats, bool]:
    """The column's amounts, NaN where missing, and whether they are written with units."""
    amounts = np.full(len(raw.edges), np.nan)
    with_unit = without_unit = None
    for index, edge in enumerate(raw.edges):
        value = edge.values.get(column)
        if is_blank(value):
            continue
        amount = number(value, decimal)
        if amount is None:
            amount, with_unit = bit_rate(value, decimal), edge
        elif 0 < amount < math.inf:
            without_unit = without_unit or edge
        if amount is None or amount < 0:
            raise InputError(
                f"{raw.about(edge)} has the capacity {shown(value)} under {shown(column)}, which "
                f"{not_a_number(value) if amount is None else 'is negative'}. Correct it, or leave it empty "
                "for an unlimited capacity."
            )
        amounts[index] = abs(amount)
    if with_unit and without_unit:
        raise InputError(
            f"{raw.about(with_unit)} gives its capacity with a unit, but {without_unit.place.lower()} does "
            "not. Write all capacities in the same way."
        )
    return amounts, with_unit is not None


def _whole_signals(exact: Floats, notes: list[str]) -> Floats:
    # 0.3 / 0.1 falls just short of 3.
    signals = np.floor(exact + 1e-9)
    if rounded := int((signals < exact - 1e-9).sum()):
        notes.append(
            caution(f"Rounded down to whole signals: {counted(rounded, 'capacity')}. volumes=True does not.")
        )
    return signals
