"""Names as files spell them, and the phrases of the import report."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

CAUTION = "Check: "

_WHOLE = re.compile(r"(-?[0-9]+)(?:\.0+|,0)")
_EXPONENT = re.compile(r"[0-9](\.[0-9]+)?e\+[01][0-9]")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\u200b\ufeff\ufffe\uffff\ud800-\udfff]")


def clean_name(value: object) -> str:
    """A name without the differences that nobody can see: stray spaces, line breaks, split accents.

    >>> clean_name(" New\\xa0 York\\n"), clean_name(7.0), clean_name("007"), clean_name(None)
    ('New York', '7', '007', '')
    """
    if value is None:
        return ""
    text = repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
    if text.isascii() and text.isalnum():
        return text
    return unicodedata.normalize("NFC", " ".join(_INVISIBLE.sub("", text).split()))


def whole_spelling(name: str) -> str:
    """A whole number without the decimals that pandas, NumPy or R gave it. Any other name is left alone.

    >>> [whole_spelling(name) for name in ("2.0", "2,0", "1e+05", "007", "2.5")]
    ['2', '2', '100000', '007', '2.5']
    """
    if found := _WHOLE.fullmatch(name):
        return found[1]
    return str(int(float(name))) if _EXPONENT.fullmatch(name) and float(name).is_integer() else name


def words_of(heading: str) -> list[str]:
    """The words of a column heading, in lower case and without a unit in brackets.

    >>> words_of("LinkCost (EUR)"), words_of("node_1")
    (['link', 'cost'], ['node', '1'])
    """
    bare = re.sub(r"[(\[][^()\[\]]*[)\]]", " ", heading[:200])
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare).casefold())


@lru_cache(maxsize=1024)
def key_of(heading: str) -> str:
    """A heading without its letter case, spaces, punctuation and unit."""
    return "".join(words_of(heading))


def shown(value: object) -> str:
    """A value from a file in quotes, cut short if it is long."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def caution(note: str) -> str:
    """A note on something that may change the answer."""
    return CAUTION + note


def ordered(notes: Iterable[str]) -> list[str]:
    """The import report, with the cautions before the routine notes."""
    return sorted(dict.fromkeys(notes), key=lambda note: not note.startswith(CAUTION))
