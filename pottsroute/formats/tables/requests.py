"""Requests as a table of their own: a sender and its receivers in each row."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from pottsroute.formats.importing.numbers import plain_number
from pottsroute.formats.importing.words import clean_name, shown
from pottsroute.formats.request_text import NodeFinder, names_text
from pottsroute.formats.spreadsheet import table_to_csv
from pottsroute.formats.tables.table import HEADER_SEARCH_ROWS, Row, Table, column_of, is_remark, meaning
from pottsroute.model import InputError, Label, Network, Request
from pottsroute.model.limits import check_size
from pottsroute.model.words import some

_SENDERS = ("sender", "senders", "source", "from", "src", "origin", "root", "start")
_RECEIVERS = re.compile(r"(receiver|target|destination|dest|dst|sink|terminal|to|end)s?( \d+)?")


@dataclass
class _Columns:
    sender: int = 0
    receivers: tuple[int, ...] = ()
    group: int | None = None
    count: int | None = None
    width: int = 1


def parse(table: Table, network: Network) -> list[Request]:
    """The requests. What was assumed is added to the table's notes."""
    finder = NodeFinder(network, ",;|")
    columns, rows = _columns(table, finder)
    groups: dict[object, tuple[Row, Label, list[Label]]] = {}
    for row in rows:
        if is_remark(row) and finder.find(str(row.cells[0])) is None:
            continue
        try:
            sender, receivers = _ends(row, columns, finder)
        except InputError as error:
            raise InputError(f"{table.place(row)}: {error}") from None
        name = "" if columns.group is None else clean_name(row.cell(columns.group))
        groups.setdefault((name, sender) if name else row.number, (row, sender, []))[2].extend(receivers)
    requests: list[Request] = []
    for row, sender, receivers in groups.values():
        try:
            count = 1 if columns.count is None else _count(row.cell(columns.count))
            check_size(requests=len(requests) + count)
            requests += [Request(sender, receivers)] * count
        except InputError as error:
            raise InputError(f"{table.place(row)}: {error}") from None
    if not requests:
        raise InputError("The table holds no requests. Each row needs a sender and at least one receiver.")
    return requests


def requests_to_csv(requests: Iterable[Request]) -> bytes:
    """The table that ``read_requests`` reads."""
    rows = ((str(request.sender), names_text(request.receivers)) for request in requests)
    return table_to_csv(("sender", "receivers"), rows)


def _columns(table: Table, finder: NodeFinder) -> tuple[_Columns, list[Row]]:
    for index, row in enumerate(table.rows[:HEADER_SEARCH_ROWS]):
        sender = column_of(row.cells, _SENDERS)
        receivers = tuple(i for i, cell in enumerate(row.cells) if _RECEIVERS.fullmatch(meaning(cell)))
        if sender is None or not receivers or all(finder.find(str(cell)) is not None for cell in row.cells):
            continue
        table.note_skipped(table.rows[:index], "a title above the header")
        group, count = column_of(row.cells, ("request", "group")), column_of(row.cells, ("count", "signals"))
        used = (sender, *receivers, group, count)
        if unused := [shown(cell) for i, cell in enumerate(row.cells) if i not in used and cell != ""]:
            table.notes.append(
                f"Not used from the requests table: {some(unused)}. Volumes are not modelled: each request "
                "is one signal."
            )
        return _Columns(sender, receivers, group, count, len(row.cells)), table.rows[index + 1 :]
    first = table.rows[0].cells if table.rows else []
    if (
        first
        and all(finder.find(_name(cell, finder)) is None for cell in first)
        and any(meaning(cell).startswith(("sender", "receiver")) for cell in first)
    ):
        raise InputError("The table needs a filled column named sender and another named receivers.")
    table.notes.append("The requests table has no header, so each row is a sender followed by its receivers.")
    return _Columns(), table.rows


def _ends(row: Row, columns: _Columns, finder: NodeFinder) -> tuple[Label, list[Label]]:
    beyond = range(columns.width, len(row.cells))
    if beyond and columns.receivers and columns.receivers[-1] != columns.width - 1:
        raise InputError("There are more cells than headings. Put quotes around a list of receivers.")
    sender = _name(row.cell(columns.sender), finder)
    if not sender:
        raise InputError("The sender is missing.")
    receivers = []
    for column in (*columns.receivers, *beyond):
        text = _name(row.cell(column), finder)
        words = text.split()
        if finder.find(text) is None and all(finder.find(word) is not None for word in words):
            text = ",".join(words)
        receivers += finder.several(text)
    return finder.one(sender), receivers


def _name(cell: object, finder: NodeFinder) -> str:
    return cell if isinstance(cell, str) and finder.find(cell) is not None else clean_name(cell)


def _count(cell: object) -> int:
    count = 1.0 if cell == "" else plain_number(cell)
    if count is None or count < 0 or not count.is_integer():
        raise InputError(f"The count {shown(cell)} is not a whole number of signals.")
    return int(count)
