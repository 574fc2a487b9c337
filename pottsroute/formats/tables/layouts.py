"""Headerless lists that are not one edge a row: counts before the edges, or each node with its neighbours."""

import re
from itertools import chain

from pottsroute.formats.tables.ends import Column, Doubt
from pottsroute.formats.tables.table import Row, Table, is_remark
from pottsroute.model import InputError
from pottsroute.model.importing.numbers import is_amount
from pottsroute.model.importing.raw import RawNetwork, RawNode, point_of
from pottsroute.model.importing.words import caution, clean_name
from pottsroute.model.limits import check_size
from pottsroute.model.words import counted


def take_counts(table: Table, certain: bool) -> dict[str, RawNode] | None:
    """Remove a first line that counts the nodes and edges, and any list of nodes after it.

    Returns the nodes that the edges alone would not give, or None if there is no such line.
    """
    rows = [row for row in table.rows if not is_remark(row)]
    counts, body = _counts(rows[0]) if rows else [], rows[1:]
    if len(counts) == 1:
        # The count of edges has a line of its own, before or after the nodes.
        at = next((at for at in (0, counts[0]) if at < len(body) and len(_counts(body[at])) == 1), None)
        if at is not None:
            counts, certain = counts + _counts(body.pop(at)), True
    if len(counts) < 2 or not body:
        return None
    certain = certain or all(len(row.cells) != len(counts) for row in body[-5:])
    orders = [(counts[0], counts[-1] if counts[0] == counts[1] else counts[1]), (counts[0], counts[1])]
    for node_count, edge_count in orders + [(counts[1], counts[0])] * certain:
        listed, edges = body[: len(body) - edge_count], body[len(body) - edge_count :]
        if (0 if certain else 1) < edge_count <= len(body) and len(listed) in (0, node_count):
            nodes = _listed_nodes(listed, edges) if listed else _counted_nodes(node_count, edges, certain)
            if nodes is not None:
                block = f", and the {counted(node_count, 'line')} after it as the nodes" if listed else ""
                note = f"{table.place(rows[0])} was read as the count of nodes and edges{block}."
                table.notes.append(note if certain else caution(f"{note} The option header changes that."))
                kept = {row.number for row in edges}
                table.rows = [row for row in table.rows if row.number in kept or is_remark(row)]
                return nodes
    if (
        counts[2:] in ([], [0])
        and len(body) == counts[0]
        and sum(len(row.cells) for row in body) == 2 * counts[1]
    ):
        raise InputError("This is METIS's adjacency format, which is not read. Export a list of edges.")
    if len(body[0].cells) > len(counts) and (len(counts) == 2 or counts[1] == len(body)):
        raise InputError(
            f"{table.place(rows[0])} seems to count {counted(counts[0], 'node')} and "
            f"{counted(counts[1], 'edge')}, which does not fit the {counted(len(body), 'line')} after it. "
            "Correct or delete that line, and keep only the edges."
        )
    return None


def _counts(row: Row) -> list[int]:
    cells = re.sub(
        r"(?i)\b(nodes|vertices|edges|arcs|links)\b[ :=]*", "", " ".join(map(clean_name, row.cells))
    ).split()
    whole = len(cells) < 5 and all(cell.isdecimal() and len(cell) < 12 for cell in cells)
    return list(map(int, cells)) if whole else []


def _ends(edges: list[Row]) -> set[str]:
    return {clean_name(cell) for row in edges for cell in row.cells[:2]}


def _listed_nodes(listed: list[Row], edges: list[Row]) -> dict[str, RawNode] | None:
    """Lines of an id and perhaps x and y, or of x and y alone."""
    for first in (None, int("0" not in _ends(edges))):
        nodes = {}
        for number, row in enumerate(listed):
            id, *place = row.cells if first is None else (number + first, *row.cells)
            nodes[clean_name(id)] = RawNode(point=point_of(*place[-2:]) if len(place) in (2, 3) else None)
        if len(nodes) == len(listed) and _ends(edges) <= nodes.keys():
            return nodes
    return None


def _counted_nodes(count: int, edges: list[Row], certain: bool) -> dict[str, RawNode] | None:
    """The nodes, if the edges bear the count out."""
    used = _ends(edges)
    first = int("0" not in used)
    if not all(name.isdecimal() and len(name) < 12 and int(name) < count + first for name in used):
        named = not any(map(str.isdecimal, used))
        return {} if len(used) <= count and (certain or named) else None
    if not certain and len(used) < count and str(count - 1 + first) not in used:
        raise Doubt(
            "The first line may count the nodes and edges, or be an edge itself. Set the option header to "
            "true or false.",
            {"The first line is a count": {"header": True}, "The first line is an edge": {"header": False}},
        )
    check_size(nodes=count)
    return {} if len(used) == count else {str(number): RawNode() for number in range(first, count + first)}


def is_adjacency(table: Table) -> bool:
    """Whether each row is a node and then its neighbours. Raises Doubt if it may be an edge too."""
    rows = [_names(row) for row in table.rows if not is_remark(row)]
    if len(rows) < 2 or not all(rows) or not Column(row[0] for row in rows).unique:
        return False
    if all(str(row.cells[0]).endswith(":") or row.cell(1) == ":" for row in table.rows if not is_remark(row)):
        return True
    heads, widths = {row[0] for row in rows}, {len(row) for row in rows}
    further = [name for row in rows for name in row[2:]]
    if not further:
        return len(rows[-1]) == 1 and all(row[-1] in heads for row in rows) and widths == {1, 2}
    closed = heads.issuperset(chain.from_iterable(rows))
    if not any(map(is_amount, further)):
        known = heads.union(row[1] for row in rows if len(row) > 1)
        return closed or (len(widths) > 1 and 2 * sum(name in known for name in further) >= len(further))
    ragged = (
        min(widths) == 2
        and len({len(row) for row in rows[1:]}) > 1
        and all(map(str.isdecimal, chain(heads, further)))
    )
    if (
        not (closed or ragged)
        or any(len(set(row)) < len(row) for row in rows)
        or widths <= {3}
        or widths <= {4}
    ):
        return False
    pairs = {(row[0], name) for row in rows for name in row[1:]}
    if 1 in widths or all(pair[::-1] in pairs for pair in pairs):
        return True
    raise Doubt(
        "The rows may be adjacency lists (a node, then its neighbours), or edges followed by numbers. "
        "Set the option format to 'adjacency' or 'csv'.",
        {
            "Each row is a node and its neighbours": {"format": "adjacency"},
            "Each row is an edge": {"format": "csv"},
        },
    )


def parse_adjacency(table: Table) -> RawNetwork:
    raw = RawNetwork("adjacency lists", is_table=True, notes=table.notes, remarks=table.remarks())
    for row in table.rows:
        if not is_remark(row) and (names := _names(row)):
            raw.nodes.setdefault(names[0], RawNode())
            for neighbour in names[1:]:
                raw.add_edge(names[0], neighbour, {}, None, table.place(row))
    raw.nodes |= {edge.target: RawNode() for edge in raw.edges}
    raw.notes.append(
        caution("Each row was read as a node and its neighbours. The option format changes that.")
    )
    return raw


def _names(row: Row) -> list[str]:
    first, colon, second = clean_name(row.cells[0]).partition(": ")
    cells = (first.removesuffix(":"), second if colon else "", *map(clean_name, row.cells[1:]))
    return [name.rstrip(",") for name in cells if name not in ("", ":", "->")]
