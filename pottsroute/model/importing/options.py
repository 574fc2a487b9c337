"""The choices a user can make about how a file is read."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any, Self

from pottsroute.model.errors import InputError, suggestion, whole_number
from pottsroute.model.limits import MAX_COST, MAX_REQUESTS

FORMATS: tuple[str, ...] = (
    "json",
    "csv",
    "matrix",
    "xlsx",
    "graphml",
    "gml",
    "gexf",
    "stp",
    "dimacs",
    "sndlib",
)
FORMATS += ("repetita", "tntp", "net2plan", "adjacency", "dot", "pajek", "mtx")
HOPS, DISTANCE, UNLIMITED, ALL = "hops", "distance", "unlimited", "all"
DEFAULT_DEMANDS = 20

Check = Callable[[str, Any], Any]


def _text(name: str, value: Any) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"The option {name} must be a name, not {value!r}.")
    return value


def _as_number(value: Any) -> float | None:
    if isinstance(value, bool) or not isinstance(value, Real | str):
        return None
    try:
        return float(value)
    except (ValueError, OverflowError):
        return None


def _one_of(*choices: str) -> Check:
    def check(name: str, value: Any) -> str:
        if not isinstance(value, str) or value.lower() not in choices:
            listed = ", ".join(map(repr, choices))
            raise InputError(f"The option {name} must be one of {listed}, not {value!r}.")
        return value.lower()

    return check


def _missing_cost(name: str, value: Any) -> str | float:
    if isinstance(value, str) and value.lower() in (HOPS, DISTANCE):
        return value.lower()
    number = _as_number(value)
    if number is None or not 0 <= number <= MAX_COST:
        raise InputError(
            f"The option {name} must be {HOPS!r}, {DISTANCE!r} or a number of 0 or more, not {value!r}."
        )
    return number


def _amount(name: str, value: Any) -> float:
    number = math.inf if isinstance(value, str) and value.lower() == UNLIMITED else _as_number(value)
    if number is None or not number > 0:
        raise InputError(f"The option {name} must be a number above 0 or {UNLIMITED!r}, not {value!r}.")
    return number


def _capacity(name: str, value: Any) -> str | float:
    is_column = isinstance(value, str) and _as_number(value) is None and value.lower() != UNLIMITED
    return _text(name, value) if is_column else _amount(name, value)


def _positive(name: str, value: Any) -> float:
    number = _as_number(value)
    if number is None or not 0 < number < math.inf:
        raise InputError(f"The option {name} must be a number above 0, not {value!r}.")
    return number


def _yes_or_no(name: str, value: Any) -> bool:
    answers = {"true": True, "yes": True, "false": False, "no": False}
    if str(value).lower() not in answers:
        raise InputError(f"The option {name} must be true or false, not {value!r}.")
    return answers[str(value).lower()]


def _count(name: str, value: Any) -> int | str:
    if isinstance(value, str) and value.lower() == ALL:
        return ALL
    number = _as_number(value)
    whole = int(number) if number is not None and number.is_integer() else value
    return whole_number(whole, f"The option {name}, unless it is {ALL!r},", 0, MAX_REQUESTS)


def _encoding(name: str, value: Any) -> str:
    try:
        "a".encode(_text(name, value))
    except (LookupError, ValueError):
        raise InputError(f"The encoding {value!r} is unknown. Examples: utf-8, cp1252, cp1251.") from None
    return value


def _option(check: Check, help: str) -> Any:
    return field(default=None, metadata={"check": check, "help": help})


@dataclass(frozen=True)
class ReadOptions:
    """The keyword arguments of ``read``. None leaves a choice to the reader, which reports what it chose.

    Each value may also be given as text, as it comes from a command line.

    >>> ReadOptions(capacity="3", directed="yes").given()
    {'capacity': 3.0, 'directed': True}
    """

    cost: str | None = _option(_text, "the column that holds the costs, or 'hops', or 'distance'")
    missing_cost: str | float | None = _option(
        _missing_cost, "what stands in where a cost is missing: 'hops', 'distance' or a number"
    )
    capacity: str | float | None = _option(
        _capacity, "the column that holds the capacities, or one number for all arcs, or 'unlimited'"
    )
    missing_capacity: float | None = _option(_amount, "what stands in where a capacity is missing")
    capacity_unit: float | None = _option(
        _positive, "how much of a capacity, such as bit/s, one signal or unit of volume takes"
    )
    directed: bool | None = _option(_yes_or_no, "true if edges are one-way arcs, false if two-way links")
    demands: int | str | None = _option(_count, "how many of the largest demands become requests, or 'all'")
    source: str | None = _option(_text, "the column of a table where each edge starts")
    target: str | None = _option(_text, "the column of a table where each edge ends")
    sheet: str | None = _option(_text, "the sheet of a workbook that holds the network")
    decimal: str | None = _option(_one_of(".", ","), "the decimal mark, '.' or ','")
    encoding: str | None = _option(_encoding, "the text encoding, such as cp1251")
    format: str | None = _option(_one_of(*FORMATS), f"the format, one of {', '.join(FORMATS)}")
    volumes: bool | None = _option(
        _yes_or_no, "keep every demand with its volume, and the capacities in the same unit"
    )
    header: bool | None = _option(
        _yes_or_no, "true if an edge list's first row is its header, false if an edge"
    )

    def __post_init__(self) -> None:
        for item in fields(self):
            if (value := getattr(self, item.name)) is not None:
                object.__setattr__(self, item.name, item.metadata["check"](item.name, value))

    @classmethod
    def help(cls) -> dict[str, str]:
        """Each option's name and what it means."""
        return {item.name: item.metadata["help"] for item in fields(cls)}

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> Self:
        known = cls.help()
        for name in values:
            if name not in known:
                offer = suggestion(name, known) or f" The options are: {', '.join(known)}."
                raise InputError(f"There is no reading option {name!r}.{offer}")
        return cls(**values)

    def given(self) -> dict[str, Any]:
        """The options that are set."""
        return {name: value for name in self.help() if (value := getattr(self, name)) is not None}
