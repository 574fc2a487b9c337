"""The one error that bad input raises, and checks that several layers share."""

from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Integral


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the place."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence offering the known name nearest to ``word``, or nothing.

    >>> suggestion("olso", ["Oslo", "Lund"])
    " Did you mean 'Oslo'?"
    """
    folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.strip().casefold(), folded, n=1)
    return f" Did you mean {folded[close[0]]!r}?" if close else ""


def whole_number(value: object, name: str, low: int = 0, high: int | None = None) -> int:
    """``value`` as an int, provided it is a whole number from ``low`` to ``high``."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= low and (high is None or number <= high):
            return number
    span = f"of at least {low:,}" if high is None else f"from {low:,} to {high:,}"
    raise InputError(f"{name} must be a whole number {span}, not {value!r}.")
