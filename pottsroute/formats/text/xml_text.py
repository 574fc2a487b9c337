"""XML, parsed within the limits and without entities, namespaces or letter case in its tags."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from pottsroute.formats.limits import check_nesting
from pottsroute.model import InputError


@dataclass(slots=True)
class Element:
    """Unlike ElementTree's elements, these know their line, which messages need."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    @property
    def place(self) -> str:
        return f"Line {self.line}"

    def get(self, name: str) -> str:
        return self.attributes.get(name, "").strip()

    def all(self, tag: str) -> list["Element"]:
        """The children with this tag."""
        return [child for child in self.children if child.tag == tag]

    def below(self, tag: str) -> Iterator["Element"]:
        """The descendants with this tag, in the file's order."""
        for child in self.children:
            if child.tag == tag:
                yield child
            if child.children:
                yield from child.below(tag)

    def text_of(self, tag: str) -> str:
        """The text of the first descendant with this tag that has any."""
        return next((found.text.strip() for found in self.below(tag) if found.text.strip()), "")


def parse_xml(text: str) -> Element:
    start = len(text) - len(text.lstrip())
    skipped_lines = text.count("\n", 0, start)
    parser = DefusedXMLParser(target=_Builder(lambda: parser.parser.CurrentLineNumber + skipped_lines))
    try:
        parser.feed(text[start:])
        return parser.close()
    except DefusedXmlException:
        raise InputError(
            "The XML declares entities, which are refused because they can expand without bound. "
            "Remove its DOCTYPE and write the values out."
        ) from None
    except ParseError as error:
        line = error.position[0] + skipped_lines
        raise InputError(f"Line {line} is not valid XML: {ErrorString(error.code)}.") from None


class _Builder:
    def __init__(self, current_line: Callable[[], int]) -> None:
        self._current_line = current_line
        self._open: list[tuple[Element, list[str]]] = [(Element("", {}, 0), [])]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        check_nesting(len(self._open))
        element = Element(_bare(tag), {_bare(k): v for k, v in attributes.items()}, self._current_line())
        self._open[-1][0].children.append(element)
        self._open.append((element, []))

    def data(self, text: str) -> None:
        self._open[-1][1].append(text)

    def end(self, _tag: str) -> None:
        element, pieces = self._open.pop()
        element.text = "".join(pieces).strip()

    def close(self) -> Element:
        return self._open[0][0].children[0]


def _bare(name: str) -> str:
    return name.rpartition("}")[2].lower()
