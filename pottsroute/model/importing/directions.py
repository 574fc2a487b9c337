"""Which way each edge runs: as the user, the format, a column or a remark says, or the list suggests."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pottsroute.model.errors import InputError
from pottsroute.model.importing.columns import holds_numbers, usual_cost_column
from pottsroute.model.importing.numbers import plain_number
from pottsroute.model.importing.options import ReadOptions
from pottsroute.model.importing.raw import RawEdge, RawNetwork, is_blank
from pottsroute.model.importing.words import caution, clean_name, key_of, shown, words_of
from pottsroute.model.words import counted, some

# What a cell says of its edge. BOTH is two-way too, but the way back may have a row of its own.
FORWARD, BACKWARD, LINK, BOTH, NEITHER = "forward", "backward", "link", "both", "neither"

# Gephi's word for "directed" in its languages, and what negates it.
_DIRECTED = (
    r"(directed|orient[éeao]\w*|dirig[éi]\w*|direcionad\w|dirett\w|gericht(et)?|riktad|rettet|skierowan\w+|"
    r"řízen\w|irányított|yönlü|ориентир\w+|направлен\w+|орієнтован\w+|有向的?|방향성?)"
)
_WORDS = {
    FORWARD: re.compile(rf"{_DIRECTED}|arc|one.?way|uni.?directional|simplex|-+>|→"),
    BACKWARD: re.compile(r"<-+|←"),
    LINK: re.compile(
        rf"(un|non?|não|in|on?|u|nie|ne|не|무)[ -]?{_DIRECTED}|[无無]向的?|yönsüz|irányítatlan|mutual|link|--"
    ),
    BOTH: re.compile(r"two.?way|both.?ways|bi.?directional|duplex|<-+>|↔"),
}
_YES = ("true", "yes", "1", "t", "y", "x", "wahr", "ja", "vrai", "oui")
_NO = ("false", "no", "0", "f", "n", "falsch", "nein", "faux", "non")
_ALONG = dict.fromkeys(("forward", "ft", "ab", "1"), FORWARD) | dict.fromkeys(("both", "b", "0"), BOTH)
_ALONG |= dict.fromkeys(("backward", "reverse", "tf", "ba", "-1"), BACKWARD)
_ONE_WAY = (
    _ALONG | dict.fromkeys(_YES, FORWARD) | dict.fromkeys((*_NO, "", "reversible", "alternating"), BOTH)
)
_TWO_WAY = dict.fromkeys(_YES, BOTH) | dict.fromkeys(_NO, FORWARD)
_BY_HEADING = {
    "directed": _ONE_WAY | dict.fromkeys(_NO, LINK) | {"": ""},
    "undirected": _TWO_WAY | dict.fromkeys(_YES, LINK),
    **dict.fromkeys(("oneway", "unidirectional", "einbahn", "sensunique"), _ONE_WAY),
    **dict.fromkeys(("twoway", "bothways", "bidirectional", "bidir", "duplex", "symmetric"), _TWO_WAY),
}
_MAY_SAY = ("direction", "dir", "dirflag", "directionality")
_BACK, _FORTH = {"reverse", "rev", "back", "backward", "bwd", "return", "ba"}, {"forward", "fwd", "ab"}
_REMARK_UNDIRECTED = re.compile(r"\b((un|non-?|not )directed|directed\W{1,3}(false|no|0))\b|^% ?sym\b", re.I)
_REMARK_DIRECTED = re.compile(
    r"\b(directed(?! by)|digraph|(are|is) one.way|one.way (arc|edge|link)s)\b|^% ?asym\b", re.I
)


def settle_directions(raw: RawNetwork, options: ReadOptions, notes: list[str]) -> list[str]:
    """Make every edge a one-way arc or a two-way link. Returns the columns that this used up."""
    if options.directed is not None:
        raw.edges = [replace(edge, directed=options.directed) for edge in raw.edges]
        notes.append(_summary(raw))
        return []
    column, ways = _stated_in_column(raw, notes)
    source = f"The column {shown(column)}" if column else ""
    twins = reverse_columns(raw, options)
    if twins:
        raw.edges = list(_each_way(raw, twins, ways, notes))
        return [*twins.values(), *([column] if column else [])]
    if any(edge.directed is None for edge in raw.edges) and (remarked := _stated_in_remarks(raw, notes)):
        ways, source = [way or remarked for way in ways], source or "A remark in the file"
    backed = {(e.target, e.source) for e, way in zip(raw.edges, ways, strict=True) if way in (BOTH, "")}
    for edge, way in zip(raw.edges, ways, strict=True):
        if way == BACKWARD:
            edge.source, edge.target = edge.target, edge.source
        if way:
            edge.directed = (edge.source, edge.target) in backed if way == BOTH else way != LINK
    raw.edges = [edge for edge, way in zip(raw.edges, ways, strict=True) if way != NEITHER]
    if NEITHER in ways:
        notes.append(caution(f"Left out {counted(ways.count(NEITHER), 'edge')} that {shown(column)} closes."))
    if any(edge.directed is None for edge in raw.edges):
        notes.append(_guess(raw, source))
    else:
        notes.append(f"{source} gives the directions. {_summary(raw)}" if source else _summary(raw))
    return [column] if column else []


def gives_directions(heading: str) -> bool:
    return key_of(heading).removeprefix("is") in (*_BY_HEADING, *_MAY_SAY)


def reverse_columns(raw: RawNetwork, options: ReadOptions) -> dict[str, str]:
    """For a column such as cost, the one that holds its value on the way back, such as reverse_cost."""
    columns = raw.columns()
    backs = [name for name in columns if _BACK & set(words_of(name)) and holds_numbers(raw, name)]
    forths = {frozenset(words_of(name)) - _FORTH: name for name in columns if name not in backs}
    twins = {}
    for back in backs:
        words = frozenset(words_of(back)) - _BACK
        forth = forths.get(words) or (
            usual_cost_column(raw, list(forths.values())) if "cost" in words else None
        )
        if forth and back not in (options.cost, options.capacity):
            twins[forth] = back
    return twins


def _stated_in_column(raw: RawNetwork, notes: list[str]) -> tuple[str | None, list[str]]:
    """The column that gives directions, and what it says of each edge, or "" where it is silent."""
    for column in sorted(raw.columns(), key=lambda name: key_of(name).removeprefix("is") not in _BY_HEADING):
        key = key_of(column).removeprefix("is")
        hinted = gives_directions(column) or key == "type"
        if not hinted and not _worded(_text(raw.edges[0].values.get(column))):
            continue
        cells = [_text(edge.values.get(column)) for edge in raw.edges]
        known = _BY_HEADING.get(key, _ALONG if key in _MAY_SAY else {})
        if known and not {"b", "ft", "tf"}.isdisjoint(cells):
            # The letters of geographic information systems: from, to, both, none.
            known = known | {"f": FORWARD, "t": BACKWARD, "n": NEITHER, "": BOTH}
        meanings = {cell: known.get(cell) or _worded(cell) for cell in dict.fromkeys(cells)}
        unknown = [cell for cell, way in meanings.items() if cell and not way]
        ways = [meanings[cell] for cell in cells]
        if raw.edges[0].directed is not None and not raw.is_table:
            if _disagree(raw, ways):
                notes.append(
                    caution(f"{shown(column)} contradicts the graph's own directions, and was not used.")
                )
        elif unknown and key in _BY_HEADING:
            raise InputError(
                f"{raw.about(raw.edges[cells.index(unknown[0])])} has {shown(unknown[0])} under "
                f"{shown(column)}. Write true or false, or set the option directed."
            )
        elif not unknown or (key == "type" and {FORWARD, LINK} & set(ways)):
            return column, ways
        elif hinted and (key != "type" or len(meanings) <= 2):
            given = some(shown(raw.edges[cells.index(cell)].values[column]) for cell in unknown)
            notes.append(
                caution(
                    f"{shown(column)} holds {given}, which was not taken as a direction. "
                    "If it means one-way, set the option directed."
                )
            )
    return None, [""] * len(raw.edges)


def _text(value: object) -> str:
    return "" if is_blank(value) else clean_name(value).casefold().removesuffix(".0")


def _worded(cell: str) -> str:
    return next((way for way, words in _WORDS.items() if words.fullmatch(cell)), "")


def _disagree(raw: RawNetwork, ways: list[str]) -> bool:
    pairs = {(edge.source, edge.target) for edge in raw.edges}
    return any(
        way in (LINK, BOTH) and (edge.target, edge.source) not in pairs
        if edge.directed
        else way in (FORWARD, BACKWARD)
        for edge, way in zip(raw.edges, ways, strict=True)
    )


def _stated_in_remarks(raw: RawNetwork, notes: list[str]) -> str:
    undirected = any(map(_REMARK_UNDIRECTED.search, raw.remarks))
    directed = any(_REMARK_DIRECTED.search(_REMARK_UNDIRECTED.sub("", remark)) for remark in raw.remarks)
    if directed and undirected:
        notes.append(
            caution("The remarks speak of both directed and undirected edges, and were not followed.")
        )
    return "" if directed == undirected else FORWARD if directed else BOTH


def _each_way(raw: RawNetwork, twins: dict[str, str], ways: list[str], notes: list[str]) -> Iterator[RawEdge]:
    """An arc for each direction that is open. As in pgRouting, a negative cost closes its direction."""
    gate = usual_cost_column(raw, list(twins))
    closed = 0
    for edge, way in zip(raw.edges, ways, strict=True):
        forth = {name: value for name, value in edge.values.items() if name not in twins.values()}
        given: dict[str, Any] = {name: edge.values.get(twin) for name, twin in twins.items()}
        back = forth | {name: value for name, value in given.items() if not is_blank(value)}
        unstated = gate is not None and is_blank(given[gate]) and way not in (LINK, BOTH, BACKWARD)
        for ends, values, barred in (
            ((edge.source, edge.target), forth, way in (BACKWARD, NEITHER)),
            ((edge.target, edge.source), back, way in (FORWARD, NEITHER) or unstated),
        ):
            if barred or (gate is not None and (plain_number(values.get(gate)) or 0) < 0):
                closed += 1
            else:
                yield RawEdge(*ends, values, True, edge.place)
    note = f"Each edge gives two arcs, and the way back takes {some(map(shown, twins.values()))}."
    shut = f" Left out {counted(closed, 'arc')} with a negative or no cost, or against a one-way edge."
    notes.append(caution(note + shut) if closed else note)


def _summary(raw: RawNetwork) -> str:
    arcs = sum(bool(edge.directed) for edge in raw.edges)
    if 0 < arcs < len(raw.edges):
        links = counted(len(raw.edges) - arcs, "two-way link")
        return f"The edges are {counted(arcs, 'one-way arc')} and {links}."
    return "Each edge is a one-way arc." if arcs else "Each edge is a two-way link."


def _guess(raw: RawNetwork, source: str) -> str:
    """Someone who lists both A, B and B, A describes each direction by itself. If most edges are listed so,
    the others have no way back."""
    pairs = {(edge.source, edge.target) for edge in raw.edges if edge.source != edge.target}
    silent = [edge for edge in raw.edges if edge.directed is None]
    single = [
        edge for edge in silent if edge.source != edge.target and (edge.target, edge.source) not in pairs
    ]
    paired = sum((edge.target, edge.source) in pairs for edge in silent)
    mostly = paired > 2 * len(single)
    for edge in silent:
        edge.directed = mostly or (edge.target, edge.source) in pairs
    if not paired:
        reading = "each was read as a two-way link"
    elif not single:
        reading = "every edge is also listed in reverse, so each was read as a one-way arc"
    else:
        reading = (
            f"{paired:,} are also listed in reverse and were read as one-way arcs, and the other "
            f"{len(single):,} ({some(edge.place.lower() for edge in single)}) as "
            f"{'one-way too' if mostly else 'two-way links'}"
        )
    opening = "The file does not say if edges are one-way"
    if source:
        opening = f"{source} gives the directions of all but {counted(len(silent), 'edge')}"
    note = f"{opening}; {reading}. The option directed changes that."
    return caution(note) if source or (paired and single) else note
