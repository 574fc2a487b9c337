"""Validated parameter dataclasses that describe themselves, for building forms and links."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any, Self

from pottsroute.model.errors import InputError, suggestion, whole_number


@dataclass(frozen=True)
class Setting:
    """One parameter. Its type is that of its default: bool, int, float, or str with ``choices``."""

    default: Any
    label: str
    help: str
    low: float = 0
    high: float = math.inf
    choices: tuple[str, ...] = ()

    def checked(self, name: str, value: Any) -> Any:
        if isinstance(self.default, bool):
            if not isinstance(value, bool):
                raise InputError(f"{name} must be true or false, not {value!r}.")
            return value
        if isinstance(self.default, str):
            if value not in self.choices:
                raise InputError(f"{name} must be one of {', '.join(self.choices)}, not {value!r}.")
            return value
        if isinstance(self.default, int):
            return whole_number(value, name, int(self.low), None if math.isinf(self.high) else int(self.high))
        number: Any = value
        if isinstance(value, bool) or not isinstance(value, Real) or not self.low <= number <= self.high:
            raise InputError(f"{name} must be a number from {self.low:g} to {self.high:g}, not {value!r}.")
        return float(value)


def setting(default: Any, label: str, help: str, **bounds: Any) -> Any:
    """Declare a field of a ``Parameters`` dataclass."""
    return field(default=default, metadata={"setting": Setting(default, label, help, **bounds)})


@dataclass(frozen=True)
class Parameters:
    """Base of every method's parameters; by itself, those of a method that has none."""

    def __post_init__(self) -> None:
        for name, described in self.settings().items():
            object.__setattr__(self, name, described.checked(name, getattr(self, name)))

    @classmethod
    def settings(cls) -> dict[str, Setting]:
        return {item.name: item.metadata["setting"] for item in fields(cls)}

    @classmethod
    def from_mapping(cls, values: Mapping[str, Any]) -> Self:
        known = cls.settings()
        for name in values:
            if name not in known:
                offer = suggestion(str(name), known) or f" It has: {', '.join(known) or 'none'}."
                raise InputError(f"This method has no parameter {name!r}.{offer}")
        return cls(**values)

    def changed(self) -> dict[str, Any]:
        """The values that differ from their defaults."""
        values = {name: (getattr(self, name), item.default) for name, item in self.settings().items()}
        return {name: value for name, (value, default) in values.items() if value != default}
