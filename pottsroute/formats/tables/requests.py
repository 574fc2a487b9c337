"""Requests as a table of their own: a sender and its receivers in each row, or a square traffic matrix."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from pottsroute.formats.request_text import NodeFinder, names_text
from pottsroute.formats.spreadsheet import table_to_csv
from pottsroute.formats.tables import matrix
from pottsroute.formats.tables.ends import twin_headings
from pottsroute.formats.tables.square import Matrix, find, is_value
from pottsroute.formats.tables.table import HEADER_SEARCH_ROWS, Row, Table, column_of, is_remark, meaning
from pottsroute.model import InputError, Request
from pottsroute.model.importing.columns import decimal_mark
from pottsroute.model.importing.numbers import bit_rate, number, plain_number
from pottsroute.model.importing.raw import Demand
from pottsroute.model.importing.words import caution, clean_name, key_of, shown, words_of
from pottsroute.model.limits import check_size
from pottsroute.model.words import some

_SENDERS = ("sender", "senders", "source", "from", "src", "origin", "orig", "root", "start", "o", "s")
_RECEIVERS = re.compile(r"(receiver|target|destination|dest|dst|sink|terminal|to|end)s?( \d+)?")
_RATES = ("bandwidth", "bw", "rate", "bps", "kbps", "mbps", "gbps")
_AMOUNTS = ("amount", "quantity", "q", "menge", "size", "load", "value")
_VOLUMES = ("volume", "vol", "demand", "traffic", "trips", "flow", *_RATES, *_AMOUNTS)


@dataclass
class _Columns:
    rows: list[Row]
    sender: int = 0
    receivers: tuple[int, ...] = ()
    volume: int | None = None
    group: int | None = None
    count: int | None = None
    headings: list[str] = field(default_factory=list)


def parse(table: Table, finder: NodeFinder, volumes: bool, decimal: str | None) -> tuple[list[Demand], bool]:
    """The demands between node names, and whether the table gives volumes. Notes are added to the table's."""
    table.rows = [row for row in table.rows if not is_remark(row) or finder.has(row.cells[0])]
    columns = _known_header(table, finder)
    square = None if columns else _traffic_matrix(table, finder)
    if square:
        return _from_matrix(table, square, finder, decimal), True
    columns = columns or _by_content(table, finder, volumes)
    if columns.volume is not None and columns.headings:
        table.notes.append(f"The volumes are under {shown(columns.headings[columns.volume])}.")
    used = (columns.sender, *columns.receivers, columns.volume, columns.group, columns.count)
    if unused := [shown(name) for column, name in enumerate(columns.headings) if column not in used and name]:
        note = f"Not used from the requests table: {some(unused)}."
        table.notes.append(caution(note) if volumes and columns.volume is None else note)
    return _from_rows(table, columns, finder, volumes, decimal), columns.volume is not None


def requests_to_csv(requests: Iterable[Request]) -> bytes:
    """The table that ``read_requests`` reads. It has a column of volumes unless they are all 1."""
    rows = [(str(request.sender), names_text(request.receivers), request.volume) for request in requests]
    width = 3 if any(volume != 1 for *_, volume in rows) else 2
    return table_to_csv(("sender", "receivers", "volume")[:width], (row[:width] for row in rows))


def _known_header(table: Table, finder: NodeFinder) -> _Columns | None:
    for index, row in enumerate(table.rows[:HEADER_SEARCH_ROWS]):
        sender = column_of(row.cells, _SENDERS)
        receivers = tuple(i for i, cell in enumerate(row.cells) if _RECEIVERS.fullmatch(meaning(cell)))
        receivers = (
            receivers or tuple(i for i, cell in enumerate(row.cells) if meaning(cell) in ("d", "t"))[:1]
        )
        if sender is not None and receivers and not all(map(finder.has, row.cells)):
            table.note_skipped(table.rows[:index], "a title above the header")
            return _headed(row, table.rows[index + 1 :], sender, receivers)
    return None


def _headed(header: Row, rows: list[Row], sender: int, receivers: tuple[int, ...]) -> _Columns:
    headings = [clean_name(cell) for cell in header.cells]
    group, count = column_of(headings, ("request", "group")), column_of(headings, ("count", "signals"))
    numeric = [
        column
        for column, heading in enumerate(headings)
        if column not in (sender, *receivers, group, count)
        and {"id", "no", "name"}.isdisjoint(words_of(heading))
        and any(_volume(row.cell(column), mark) is not None for row in rows[:50] for mark in ".,")
    ]
    named = (column for word in _VOLUMES for column in numeric if word in words_of(headings[column]))
    sure = (column for column, heading in enumerate(headings) if key_of(heading) == "volume")
    return _Columns(rows, sender, receivers, next(sure, next(named, None)), group, count, headings)


def _by_content(table: Table, finder: NodeFinder, volumes: bool) -> _Columns:
    """Without known headings, the ends are the columns that hold the network's nodes."""
    if not table.rows:
        return _Columns([])
    top, *below = table.rows
    if not any(finder.has(cell) or plain_number(cell) is not None for cell in top.cells):
        ends = [i for i in range(len(top.cells)) if below and all(finder.has(r.cell(i)) for r in below[:50])]
        ends = [i for i in ends if top.cells[i] and {*_VOLUMES, "count"}.isdisjoint(words_of(top.cells[i]))]
        ends = list(twin_headings(top.cells) or ends)
        if len(ends) != 2:
            raise InputError(
                f"{table.place(top)} names no node, and is no header that is known. The table needs a "
                "filled column named sender and another named receivers."
            )
        sender, receiver = (shown(top.cells[column]) for column in ends)
        table.notes.append(caution(f"Requests were taken to run from {sender} to {receiver}."))
        return _headed(top, below, ends[0], (ends[1],))
    thirds = [row.cell(2) for row in table.rows]
    sized = all(len(row.cells) == 3 and plain_number(row.cells[2]) is not None for row in table.rows)
    if sized and (volumes or not any(map(finder.has, thirds))):
        table.notes.append(
            caution("The requests have no header, so each row is a sender, a receiver and a volume.")
        )
        return _Columns(table.rows, 0, (1,), 2, headings=["column 1", "column 2", "column 3"])
    table.notes.append("The requests table has no header, so each row is a sender followed by its receivers.")
    return _Columns(table.rows)


def _from_rows(
    table: Table, columns: _Columns, finder: NodeFinder, volumes: bool, decimal: str | None
) -> list[Demand]:
    cells = [] if columns.volume is None else [row.cell(columns.volume) for row in columns.rows]
    mark = _mark(table, cells, decimal) if volumes else "."
    groups: dict[object, tuple[Demand, int]] = {}
    for index, row in enumerate(columns.rows):
        try:
            sender, receivers = _ends(row, columns, finder)
            name = "" if columns.group is None else clean_name(row.cell(columns.group))
            earlier, _ = groups.get(key := (name, sender) if name else index, (None, 0))
            if not cells or (earlier and cells[index] == ""):
                volume = earlier.volume if earlier else 1.0
            elif volumes:
                volume = _checked_volume(cells[index], mark)
            else:
                volume = 1.0 if (found := plain_number(cells[index])) is None else abs(found)
            if earlier and volumes and earlier.volume != volume:
                raise InputError(f"The rows of the request {shown(name)} give it different volumes.")
            receivers = (*earlier.receivers, *receivers) if earlier else receivers
            if not (cells and receivers == (sender,)):
                Request(sender, receivers)
            count = (
                groups[key][1] if earlier else 1 if columns.count is None else _count(row.cell(columns.count))
            )
            groups[key] = Demand(sender, receivers, volume), count
        except InputError as error:
            raise InputError(f"{table.place(row)}: {error}") from None
    if not any(count for _, count in groups.values()):
        raise InputError("The table holds no requests. Each row needs a sender and at least one receiver.")
    if columns.count is not None:
        check_size(requests=sum(count for _, count in groups.values()))
    return [demand for demand, count in groups.values() for _ in range(count)]


def _ends(row: Row, columns: _Columns, finder: NodeFinder) -> tuple[str, tuple[str, ...]]:
    width = max(len(columns.headings), 1)
    beyond = range(width, len(row.cells))
    if beyond and columns.receivers and columns.receivers[-1] != width - 1:
        raise InputError("There are more cells than headings. Put quotes around a list of receivers.")
    if row.cell(columns.sender) == "":
        raise InputError("The sender is missing.")
    cells = [row.cell(column) for column in (*columns.receivers, *beyond)]
    if len(cells) > 1 and str(cells[0]).startswith(("[", "(")) and not finder.has(cells[0]):
        cells = [",".join(map(str, cells))]
    receivers = (str(label) for cell in cells for label in finder.in_cell(cell))
    return str(finder.one(row.cell(columns.sender))), tuple(receivers)


def _traffic_matrix(table: Table, finder: NodeFinder) -> Matrix | None:
    top, *below = table.rows or [Row(0, [""])]
    if below and len(top.cells) > 2 and not finder.has(top.cells[0]):
        # With the network's names on both sides, it need not be square.
        down, across = [row.cells[0] for row in below], top.cells[1:]
        values = [Row(row.number, row.cells[1:]) for row in below]
        if all(map(finder.has, down + across)) and all(map(is_value, values[0].cells)):
            down, across = ([str(finder.one(name)) for name in side] for side in (down, across))
            return Matrix(down, across + [name for name in down if name not in across], values)
    square = find(table, certain=True)
    if square is None:
        return None
    if not square.named:
        cells = (cell for row in square.rows for cell in row.cells)
        as_rows = all(map(finder.has, cells)) and all(len(set(r.cells)) == len(r.cells) for r in square.rows)
        if as_rows or (len(square.rows) != len(finder.in_order) and len(square.rows) < 4):
            return None
        if len(square.rows) != len(finder.in_order):
            raise InputError(
                f"The traffic matrix has {len(square.rows):,} rows and no names, but the network has "
                f"{len(finder.in_order):,} nodes. Name its rows and columns."
            )
        square.row_names = square.column_names = finder.in_order
        table.notes.append(
            caution(f"The traffic matrix has no names. Its rows were taken as {some(finder.in_order)}.")
        )
    # Rows of requests can have the same names along the top and down the side, but hold no values.
    elif finder.has(table.rows[0].cells[0]) and all(finder.has(c) for row in square.rows for c in row.cells):
        return None
    return square


def _from_matrix(table: Table, square: Matrix, finder: NodeFinder, decimal: str | None) -> list[Demand]:
    table.notes.append("Read a traffic matrix, in which each row sends to each column.")
    entries = matrix.entries(table, square)
    mark = _mark(table, [cell for *_, cell in entries], decimal)
    demands = []
    for row, sender, receiver, cell in entries:
        try:
            if volume := _checked_volume(cell, mark):
                demands.append(Demand(str(finder.one(sender)), (str(finder.one(receiver)),), volume))
        except InputError as error:
            raise InputError(f"{table.place(row)} of the traffic matrix: {error}") from None
    return demands


def _mark(table: Table, cells: list[object], decimal: str | None) -> str:
    return decimal or decimal_mark(
        cells, (), table.decimal, lambda _: "The table", "the volumes", table.notes
    )


def _volume(cell: object, mark: str) -> float | None:
    found = number(cell, mark)
    return bit_rate(cell, mark) if found is None else found


def _checked_volume(cell: object, mark: str) -> float:
    volume = _volume(cell, mark)
    if volume is None or not 0 <= volume < math.inf:
        raise InputError(f"The volume {shown(cell)} is not a number of 0 or more.")
    return volume


def _count(cell: object) -> int:
    count = 1.0 if cell == "" else plain_number(cell)
    if count is None or count < 0 or not count.is_integer():
        raise InputError(f"The count {shown(cell)} is not a whole number of signals.")
    return int(count)
