"""SVG elements as text. Colours of the theme come from classes in flipbook.css."""

from collections.abc import Iterable
from html import escape
from typing import NamedTuple


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


def tag(name: str, content: str = "", **attributes: object) -> str:
    """``css`` stands for the attribute "class", and an underscore for a hyphen.

    >>> tag("line", x1=1.26, stroke_width=2, css="link")
    '<line x1="1.3" stroke-width="2" class="link"></line>'
    """
    written = (
        f' {"class" if key == "css" else key.replace("_", "-")}="{escape(_short(value))}"'
        for key, value in attributes.items()
    )
    return f"<{name}{''.join(written)}>{content}</{name}>"


def text(x: float, y: float, words: str, css: str = "", colour: str = "") -> str:
    """Centred on the point, unless ``css`` has "start" or "end"."""
    style = {"style": f"fill:{colour}"} if colour else {}
    return tag("text", escape(words), x=x, y=y, css=css, **style)


def term(name: str, content: str) -> str:
    """What lights up when the reader points at this term of the chapter's equation."""
    return tag("g", content, data_term=name)


def rect(box: Box, **attributes: object) -> str:
    return tag("rect", "", x=box.left, y=box.top, width=box.width, height=box.height, **attributes)


def points(pairs: Iterable[Iterable[float]]) -> str:
    return " ".join(",".join(map(_short, pair)) for pair in pairs)


def _short(value: object) -> str:
    return f"{value:.1f}" if isinstance(value, float) else str(value)
