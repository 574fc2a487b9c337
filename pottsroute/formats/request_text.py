"""Requests written as text, such as "Oslo:Lund,Kiel"."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from pottsroute.model import InputError, Label, Network, Request
from pottsroute.model.importing.numbers import WRAPPED
from pottsroute.model.importing.words import clean_name, whole_spelling

# A node that traffic may not pass through is split in two. Routes arrive at the half named so.
ARRIVAL = " (in)"

_LIST = re.compile(r"[\[({](.*)[\])}]", re.DOTALL)
_QUOTED = re.compile(r'\s*"((?:[^"]|"")*)"\s*')


class NodeFinder:
    """Finds the nodes that a text names, although names may hold the separators themselves."""

    def __init__(self, network: Network, separators: str = ",") -> None:
        self._network = network
        self._separator = re.compile(f"([{re.escape(separators)}])")
        self._exact = dict(zip(network.names, network.labels, strict=True))
        self._most_pieces = max(len(self._separator.split(name)) for name in network.names)

    @cached_property
    def in_order(self) -> list[str]:
        """The names as a file without names would count them: by value if they are all whole numbers."""
        names = [name for name in self._exact if not name.endswith(ARRIVAL)]
        return sorted(names, key=lambda name: (len(name), name)) if all(map(str.isdecimal, names)) else names

    def find(self, text: object) -> Label | None:
        if text in self._exact:
            return self._exact[text]
        name = clean_name(text)
        quoted = _QUOTED.fullmatch(str(text))
        # pandas writes the id 2 as 2.0 in a column with gaps, and Python puts names in single quotes.
        spellings = (name, whole_spelling(name), f"{name}.0", re.sub("^'(.*)'$", r"\1", name))
        for spelling in (str(text).strip(), *([quoted[1].replace('""', '"')] if quoted else []), *spellings):
            if spelling in self._exact:
                return self._exact[spelling]
        return None

    def has(self, text: object) -> bool:
        return self.find(text) is not None

    def one(self, text: object) -> Label:
        label = self.find(text)
        return self._network.labels[self._network.index(clean_name(text))] if label is None else label

    def in_cell(self, cell: object) -> list[Label]:
        """The nodes in a table's cell, which may also part them by spaces, or be a Python list."""
        if (label := self.find(cell)) is not None:
            return [label]
        text = clean_name(cell)
        if (listed := _LIST.fullmatch(text)) and not self.has(self._separator.split(text)[0]):
            text = WRAPPED.sub(r"\1", listed[1])
        words = text.split()
        return self.several(",".join(words) if not self.has(text) and all(map(self.has, words)) else text)

    def request(self, sender: object, receivers: Iterable[object], volume: float = 1) -> Request:
        labels = (self.one(name) for name in receivers)
        return Request(self.one(sender), [self._exact.get(f"{to}{ARRIVAL}", to) for to in labels], volume)

    def several(self, text: str) -> list[Label]:
        """The nodes in a list. Where it can be read in two ways, the longer name wins."""
        # Names are at the even places and separators at the odd ones.
        pieces = self._separator.split(text)
        past_end = len(pieces) + 1
        steps: dict[int, tuple[Label | None, int]] = {past_end: (None, past_end)}
        unknown = None
        for start in range(len(pieces) - 1, -1, -2):
            for end in range(min(start + self._most_pieces + 1, past_end), start, -2):
                name = "".join(pieces[start : end - 1])
                if end in steps and ((label := self.find(name)) is not None or not name.strip()):
                    steps[start] = (label, end)
                    break
            else:
                unknown = pieces[start] if start + 2 in steps else unknown
        if 0 not in steps:
            self.one(unknown or text)
        labels, start = [], 0
        while start < past_end:
            label, start = steps[start]
            labels.append(label)
        return [label for label in labels if label is not None]


def parse_request(text: str, network: Network) -> Request:
    """Read "sender:receiver,receiver". Names may hold ":" or ","; double quotes settle any doubt.

    >>> network = Network.from_arcs([("fe80::1", "Washington, DC", 1, 1), ("fe80::1", "Lund", 1, 1)])
    >>> parse_request("fe80::1:Washington, DC,Lund", network).receivers
    ('Washington, DC', 'Lund')
    """
    finder = NodeFinder(network)
    cuts = [(text[: colon.start()], text[colon.end() :]) for colon in re.finditer(":", text)]
    if not cuts:
        raise InputError(f"The request {text!r} has no colon. Write it as sender:receiver,receiver.")
    readings, faults = [], []
    for sender, receivers in [cut for cut in cuts if finder.find(cut[0]) is not None] or cuts[:1]:
        try:
            readings.append(finder.request(sender, finder.several(receivers)))
        except InputError as error:
            faults.append(error)
    if not readings:
        raise InputError(f"In the request {text!r}: {faults[-1]}")
    if len(readings) > 1:
        raise InputError(
            f"The request {text!r} can mean {readings[0]} or {readings[1]}. Put the sender in double quotes."
        )
    return readings[0]


def names_text(labels: Sequence[Label]) -> str:
    """A list of names that ``NodeFinder.several`` reads back.

    >>> names_text(["Lund", "Washington, DC"])
    'Lund, "Washington, DC"'
    """
    names = map(str, labels)
    return ", ".join(
        '"' + name.replace('"', '""') + '"' if re.search(r'[,;|"]|^\s|\s$', name) else name for name in names
    )
