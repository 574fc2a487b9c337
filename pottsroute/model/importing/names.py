"""Which ids are one node, and what each node is called."""

import re
import unicodedata
from collections import Counter

from pottsroute.model.importing.raw import RawNetwork, RawNode
from pottsroute.model.importing.words import caution, shown, whole_spelling
from pottsroute.model.limits import check_size
from pottsroute.model.words import counted, some

# Signs that people and programs add or leave out, unless they stand between digits, as in an address.
_SLIGHT = re.compile(
    r"(?<!\d)[\s.,_'’。-]+(?!\d)|(?<=[^\W\d])[\s._-]+|[\s._-]+(?!\d)|[\u0300-\u036f]|^0+(?=\d)"
)


def add_undeclared_nodes(raw: RawNetwork, notes: list[str]) -> None:
    """An end that is a declared node's number in another spelling, such as 2.0, is that node."""
    # Sources go first, so that an edge list sorted by source keeps its order of nodes.
    ends = [edge.source for edge in raw.edges] + [edge.target for edge in raw.edges]
    undeclared = [id for id in dict.fromkeys(ends) if id not in raw.nodes]
    declared = {whole_spelling(id): id for id in raw.nodes} if undeclared else {}
    same = {id: declared[whole_spelling(id)] for id in undeclared if whole_spelling(id) in declared}
    raw.rename_ends(same)
    undeclared = [id for id in undeclared if id not in same]
    check_size(nodes=len(raw.nodes) + len(undeclared))
    if raw.nodes and undeclared:
        notes.append(
            caution(
                f"Added {counted(len(undeclared), 'node')} that edges name but the list of nodes lacks: "
                f"{some(map(shown, undeclared))}."
            )
        )
    raw.nodes.update((id, RawNode()) for id in undeclared)


def settle_labels(raw: RawNetwork, notes: list[str]) -> dict[str, str]:
    """Each id's label. Nodes are told apart by id, so namesakes get their ids added and are never merged."""
    uses = Counter(map(raw.name, raw.nodes))
    labels, taken = {}, set(uses)
    for id in raw.nodes:
        label = raw.name(id)
        while uses[raw.name(id)] > 1 and label in taken:
            label = f"{label} ({id})"
        labels[id] = label
        taken.add(label)
    if renamed := [label for id, label in labels.items() if label != raw.name(id)]:
        notes.append(f"{len(renamed):,} nodes share their names, so their ids were added: {some(renamed)}.")
    unlabelled = [id for id, node in raw.nodes.items() if not node.label]
    if 0 < len(unlabelled) < len(labels):
        notes.append(
            f"Named by id for lack of a label: {counted(len(unlabelled), 'node')} ({some(unlabelled)})."
        )
    spellings: dict[str, list[str]] = {}
    for label in labels.values():
        spellings.setdefault(_outline(label), []).append(label)
    if alike := [" and ".join(map(shown, names[:3])) for names in spellings.values() if len(names) > 1]:
        notes.append(
            caution(
                "Names that differ only in letter case, punctuation, accents or the form of their letters "
                f"are separate nodes: {some(alike, 3, '; ')}."
            )
        )
    for id, label in labels.items():
        raw.nodes[id].label = label
    return labels


def _outline(name: str) -> str:
    """
    >>> _outline("St. Louis") == _outline("ＳＴ LOUIS"), _outline("10.0.1.11") == _outline("10.0.11.1")
    (True, False)
    """
    return _SLIGHT.sub("", whole_spelling(unicodedata.normalize("NFKD", name)).casefold()) or name
