"""Numbers as people write them: 1.5, 1,5, 1 234,5, 1,234.5, inf, 10 Gbit/s, 5 ms, $40."""

import math
import re
import unicodedata
from collections.abc import Iterable
from numbers import Real
from typing import cast

_PLAIN = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?")
_INFINITE = ("inf", "+inf", "infinity", "+infinity", "∞", "unlimited")
# With one mark and three digits after it, 1,234 may be a little over one or over a thousand.
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:(?:[, '’]\d{3})+|(?:,\d\d)+,\d{3})(?:\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:[. '’]\d{3})+(?:,\d*)?"),
}
_ENOUGH_VOTES = 100
# A value as Python prints those of NumPy and its relatives.
WRAPPED = re.compile(r"(?:(?:np|numpy)\.\w+|array|tensor|Decimal)\('?([^()']*)'?\)")
_CURRENCY = r"[A-Z]{0,2}[$€£¥₹₩₽]|USD|EUR|GBP|CHF|JPY|CNY|INR|SEK|NOK|DKK|kr\.?"
_QUANTITY = re.compile(
    rf"({_CURRENCY})? ?([+-]?[\d.,'’ ]{{0,30}}\d(?:[eE][+-]?\d+)?) ?([^\W\d_]{{1,12}}\.?|[$€£¥₹₩₽])?"
)
# What a workbook's cell starts with if it holds a formula that was never calculated.
UNSAVED = "formula with no saved value: "
_RATE = re.compile(r"([\d.,]+) ?(?:([kmgt])(?:bps|bit/s|b/s|bit|b)?|bps|bit/s)", re.IGNORECASE)


def number(value: object, decimal: str = ".") -> float | None:
    """The number that a value stands for, given the decimal mark, or None.

    >>> number("1.234,5", ","), number("1,234.5"), number("1,5"), number("∞"), number(True)
    (1234.5, 1234.5, None, inf, None)
    """
    if isinstance(value, int) and abs(value) > 1e308:
        return math.inf if value > 0 else -math.inf
    if not isinstance(value, str):
        usable = isinstance(value, Real) and not isinstance(value, bool) and not math.isnan(value)
        return float(cast(Real, value)) if usable else None
    if decimal == "." and _PLAIN.fullmatch(value):
        return float(value)
    text = _tidy(value)
    if wrapped := WRAPPED.fullmatch(text):
        text = wrapped[1]
    if text.lower() in _INFINITE:
        return math.inf
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(r"[, '’]" if decimal == "." else r"[. '’]", "", text)
    if decimal == ",":
        text = "" if "." in text else text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) else None


def plain_number(value: object) -> float | None:
    """The number under whichever decimal mark fits, a point first."""
    found = number(value)
    return number(value, ",") if found is None else found


def bit_rate(value: object, decimal: str = ".") -> float | None:
    """Bits a second, if the value is written with a unit.

    >>> bit_rate("2.5 Gbit/s"), bit_rate("100M"), bit_rate("100")
    (2500000000.0, 100000000.0, None)
    """
    match = _RATE.fullmatch(_tidy(value)) if isinstance(value, str) else None
    amount = number(match[1], decimal) if match else None
    if match is None or amount is None:
        return None
    return amount * 1000 ** " kmgt".index((match[2] or " ").lower())


def quantity(value: object, decimal: str = ".") -> tuple[float, str] | None:
    """A number and its unit or currency, which is "" if it has none.

    >>> quantity("5ms"), quantity("$1,200.50"), quantity("np.float64(3.0)"), quantity("L1")
    ((5.0, 'ms'), (1200.5, '$'), (3.0, ''), None)
    """
    if (bare := number(value, decimal)) is not None:
        return bare, ""
    match = _QUANTITY.fullmatch(_tidy(value)) if isinstance(value, str) else None
    if match is None or (amount := number(match[2], decimal)) is None:
        return None
    return amount, (match[1] or "") + (match[3] or "").rstrip(".").lower()


def is_amount(value: object) -> bool:
    """Whether the value is a number, with or without a unit, under either decimal mark."""
    return any(quantity(value, mark) or bit_rate(value, mark) for mark in ".,")


def not_a_number(value: object) -> str:
    """The words that complete "which"."""
    unsaved = str(value).startswith(UNSAVED)
    return "gets its value when a spreadsheet program saves the workbook" if unsaved else "is not a number"


def decimal_evidence(values: Iterable[object]) -> tuple[str | None, str | None]:
    """The decimal mark that most values prove, if any does, and the first value that fits either mark.

    >>> decimal_evidence(["1,234", "2,5"]), decimal_evidence(["1,234", "7"])
    ((',', '1,234'), (None, '1,234'))
    """
    votes, doubtful = {".": 0, ",": 0}, None
    for value in values:
        if max(votes.values()) >= _ENOUGH_VOTES:
            break
        if isinstance(value, str) and ("," in value or "." in value):
            text = _tidy(value)
            text = rate[1] if (rate := _RATE.fullmatch(text)) else text
            text = united[2] if (united := _QUANTITY.fullmatch(text)) else text
            if _AMBIGUOUS.fullmatch(text):
                doubtful = doubtful or text
            else:
                for mark in votes:
                    votes[mark] += number(text, mark) is not None
    return (max(votes, key=votes.__getitem__) if any(votes.values()) else None), doubtful


def _tidy(text: str) -> str:
    if text.isascii():
        return text.strip()
    # Superscripts are left as they are: folding them would turn 10³ into 103.
    folded = (c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text)
    return "".join(folded).replace("−", "-").replace("\u200b", "").strip()
