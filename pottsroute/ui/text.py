"""Users' text and numbers, made fit to show."""

import math
import re

__all__ = ["AS_TYPED", "escape", "number"]

# The format of numbers that can be edited. Streamlit's "plain" shows 138.83 as 138.82999999999998.
AS_TYPED = "%.15g"

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, emoji, icons and arrows in the text after it has read the escapes.
_FOUND_LATER = re.compile(r":(?=\S)|@|(?<=www)(?=\.)|-(?=[->])|<(?=[-=])|[>~](?==)", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def escape(text: object) -> str:
    r"""``text`` on one line, such that Markdown in a label, caption or alert shows it as it is.

    >>> print(escape("*a* [b]"))
    \*a\* \[b\]
    """
    line = _FOUND_LATER.sub(rf"\g<0>{_WORD_JOINER}", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", line)


def number(value: float) -> str:
    """A cost or capacity to about five digits.

    >>> number(12.0), number(0.123456), number(1234567.8), number(math.inf)
    ('12', '0.12346', '1,234,568', '∞')
    """
    if math.isinf(value):
        return "∞"
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e15 else f"{value:,.5g}"
