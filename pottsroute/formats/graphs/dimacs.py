"""DIMACS graphs, which share the extension .gr with PACE's Steiner files."""

import re

from pottsroute.formats.graphs.steinlib import add_numbered_nodes, declared_count, node_number
from pottsroute.model import InputError
from pottsroute.model.importing.raw import RawNetwork
from pottsroute.model.importing.words import shown
from pottsroute.model.limits import check_size
from pottsroute.model.words import counted

_SIGNATURE = re.compile(r"^p[ \t]+(sp|tw|edge|col)[ \t]+\d+[ \t]+\d+[ \t]*$", re.MULTILINE)


def recognises(start: str) -> bool:
    return bool(_SIGNATURE.search(start))


def parse(text: str) -> RawNetwork:
    raw = RawNetwork("DIMACS", cost_column="cost", guess_columns=False)
    declared = 0
    for number, line in enumerate(text.split("\n"), 1):
        place, fields = f"Line {number}", line.split()
        if not fields or fields[0] == "c":
            continue
        if fields[0] == "p":
            declared = declared_count(fields[3:], place)
            check_size(arcs=declared)
            add_numbered_nodes(raw, declared_count(fields[2:], place))
            continue
        values = fields[1:] if fields[0] in ("a", "e") else fields
        if len(values) not in (2, 3):
            raise InputError(f"{place} is {shown(line)}, where two nodes and perhaps a cost are expected.")
        tail, head = (node_number(raw, field, place) for field in values[:2])
        raw.add_edge(tail, head, {"cost": values[2] if len(values) > 2 else None}, fields[0] == "a", place)
    if declared != len(raw.edges):
        raw.notes.append(f"The file announces {counted(declared, 'edge')} but lists {len(raw.edges):,}.")
    return raw
