"""What a file offers to choose from, for the uploader's options and its preview."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from pottsroute.formats.reading import as_bytes, as_raw, naming
from pottsroute.formats.recognise import Parsed, parse
from pottsroute.formats.tables.ends import Doubt
from pottsroute.model import InputError
from pottsroute.model.importing.build import number_columns
from pottsroute.model.importing.capacities import capacity_column
from pottsroute.model.importing.columns import holds_rates
from pottsroute.model.importing.costs import cost_column
from pottsroute.model.importing.directions import settle_directions
from pottsroute.model.importing.options import ReadOptions
from pottsroute.model.importing.raw import RawNetwork


@dataclass(frozen=True)
class Survey:
    """What a file offers to choose from.

    Attributes:
        first_rows: the first rows of an edge list, under its ``headings``.
        roles: of the columns in use: "source", "target", "cost", "capacity", "direction" or "position".
        readings: if the table can be read in several ways, each one's words and the options that ask for it.
        has_rates: whether the capacities are rates, in a format that is not made to go with demands.
    """

    columns: tuple[str, ...]
    headings: tuple[str, ...]
    sheets: tuple[str, ...]
    demands: int
    has_positions: bool
    is_table: bool
    first_rows: tuple[tuple[str, ...], ...] = ()
    roles: dict[str, str] = field(default_factory=dict, compare=False)
    readings: dict[str, dict[str, Any]] = field(default_factory=dict, compare=False)
    has_rates: bool = False


def survey(data: bytes, name: str = "", **options: Any) -> Survey:
    """The choices that a file offers. This works even if its values are faulty, or its reading in doubt."""
    chosen = ReadOptions.from_mapping(options)
    with naming(name):
        parsed, readings = _parsed(as_bytes(data), name, chosen)
    raw = parsed.content if isinstance(parsed.content, RawNetwork) else as_raw(parsed.content)
    columns, roles = tuple(number_columns(raw)), _roles(raw, chosen)
    capacity = next((column for column, role in roles.items() if role == "capacity"), None)
    return Survey(
        columns,
        tuple(raw.headings),
        tuple(parsed.sheets),
        len(raw.demands),
        any(node.point or node.globe for node in raw.nodes.values()),
        raw.is_table,
        tuple(map(tuple, raw.first_rows)),
        roles,
        readings,
        holds_rates(raw, capacity) and not raw.by_position,
    )


def _parsed(data: bytes, name: str, options: ReadOptions) -> tuple[Parsed, dict[str, dict[str, Any]]]:
    """A table in doubt is shown in its first reading. One whose ends were refused is shown as it stands."""
    try:
        return parse(data, name, options), {}
    except Doubt as doubt:
        first = next(iter(doubt.readings.values()), {"format": "csv"})
        return _parsed(data, name, replace(options, **first))[0], doubt.readings


def _roles(raw: RawNetwork, options: ReadOptions) -> dict[str, str]:
    roles = dict.fromkeys(raw.position_columns, "position")
    # Reading the file reports these faults.
    with suppress(InputError):
        roles |= dict.fromkeys(settle_directions(raw, options, []) if raw.edges else (), "direction")
    for role, find in (("capacity", capacity_column), ("cost", cost_column)):
        with suppress(InputError):
            if column := find(raw, raw.columns(), options):
                roles[column] = role
    return roles | dict(zip(raw.ends, ("source", "target"), strict=False))
