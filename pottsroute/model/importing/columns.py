"""Which column holds the costs and which the capacities, and how their numbers are written."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import islice

from pottsroute.model.errors import InputError, suggestion
from pottsroute.model.importing.numbers import UNSAVED, bit_rate, decimal_evidence, is_amount
from pottsroute.model.importing.raw import RawNetwork, is_blank
from pottsroute.model.importing.words import caution, key_of, shown, words_of
from pottsroute.model.words import some

# In order of preference. A column with exactly one of the sure names is taken even if it holds text, so
# that its faults are reported; any other must hold numbers.
_SURE_COSTS = ("cost", "costs", "weight", "distance", "dist", "length")
_USUAL_COSTS = ("km", "metric", "delay", "latency", "time", "price", "value", "edgelabel", "weights", "len")
_UNITS = ("miles", "metres", "meters", "duration", "minutes", "traveltime", "rtt", "fare")
_ABROAD = ("kosten", "gewicht", "distanz", "länge", "coût", "poids", "longueur", "costo", "peso", "distancia")
COST_WORDS = (*_SURE_COSTS, *_USUAL_COSTS, *_UNITS, *_ABROAD)
_SURE_CAPACITIES = ("capacity", "capacities", "cap")
_RATE_WORDS = ("linkspeedraw", "bandwidth", "bw", "bitrate", "bps", "kbps", "mbps", "gbps")
CAPACITY_WORDS = (*_SURE_CAPACITIES, *_RATE_WORDS)
# Words for numbers that do not add up along a route.
_NO_COST = re.compile(
    r"p|pr|prob\w*|fail\w*|reliab\w*|avail\w*|uptime|loss|error|ber|risk|confidence|score|similarity|corr\w*|"
    r"rating|sign|rank|priority|percent\w*|pct|share|ratio|rate|util\w*|load|flow|traffic|volume|demand|trips|"
    r"passengers|count|freq\w*|(max)?speed|throughput|lanes?|seats|fib(re|er)s|channels|slots|width|diameter|"
    r"voltage|kv|mtu|mt(bf|tr)|repair|limit|max|year|date|stamp|timestamp|built|created|start|end|departure|"
    r"arrival|id|fid|osmid|key|index|no|nr|number|code|type|class|category|group|level|layer|status|active|"
    r"enabled|vlan|port|asn|zip|colou?r|lat|lon|latitude|longitude"
)


def named_column(
    wanted: str, columns: Sequence[str], option: str, noun: str = "column", owner: str = "file"
) -> str:
    """The column that the user means, in any letter case."""
    found = matching_column(wanted, columns)
    if found is None:
        offer = suggestion(wanted, columns) or f" It has: {some(map(shown, columns), 12) or 'none'}."
        raise InputError(f"The {owner} has no {noun} {shown(wanted)} for the option {option}.{offer}")
    return found


def chosen_column(raw: RawNetwork, wanted: str, option: str) -> str:
    """The column that an option names, even if it is empty throughout."""
    columns = list(dict.fromkeys(name for edge in raw.edges for name in edge.values))
    return named_column(wanted, columns, option, "column" if raw.is_table else "edge attribute", raw.noun)


def matching_column(wanted: str, columns: Sequence[str]) -> str | None:
    if wanted in columns:
        return wanted
    return next((name for name in columns if name.strip().casefold() == wanted.strip().casefold()), None)


def usual_cost_column(raw: RawNetwork, columns: Sequence[str]) -> str | None:
    free = [
        name for name in columns if not set(words_of(name)) & set(CAPACITY_WORDS) and not names_no_costs(name)
    ]
    usual = _usual(raw, free, COST_WORDS, _SURE_COSTS)
    return usual or (raw.cost_column if raw.cost_column in columns else None)


def usual_capacity_column(raw: RawNetwork, columns: Sequence[str]) -> str | None:
    free = [name for name in columns if not set(words_of(name)) & {"cost", "price"}]
    usual = _usual(raw, free, CAPACITY_WORDS, _SURE_CAPACITIES)
    return usual or (raw.capacity_column if raw.capacity_column in columns else None)


def names_costs(heading: str) -> bool:
    return key_of(heading) in COST_WORDS or not set(words_of(heading)).isdisjoint(COST_WORDS)


def names_no_costs(heading: str) -> bool:
    words = words_of(heading)
    return "cost" not in words and ("%" in heading or any(map(_NO_COST.fullmatch, words)))


def holds_rates(raw: RawNetwork, column: str | None) -> bool:
    """Whether the heading or the cells' units say that the capacities are bit rates."""
    if column is None:
        return False
    words = {key_of(column), *words_of(column.replace("(", " ").replace("[", " "))}
    named = words & {*_RATE_WORDS, "bit", "kbit", "mbit", "gbit", "module", "installed"}
    return bool(named) or any(bit_rate(v) or bit_rate(v, ",") for v in first_values(raw, column))


def first_values(raw: RawNetwork, column: str) -> list[object]:
    values = (edge.values.get(column) for edge in raw.edges)
    return list(islice((value for value in values if not is_blank(value)), 50))


def holds_numbers(raw: RawNetwork, column: str) -> bool:
    """Whether most of the column's first values are numbers, or are meant to be."""
    sample = first_values(raw, column)
    return 2 * sum(is_amount(value) or str(value).startswith(UNSAVED) for value in sample) > len(sample)


def column_mark(raw: RawNetwork, column: str, chosen: str | None, notes: list[str]) -> str:
    """The decimal mark of a column of the edges, unless the user has chosen one."""
    values = [edge.values.get(column) for edge in raw.edges]
    others = (value for edge in raw.edges[:1000] for value in edge.values.values())
    return chosen or decimal_mark(
        values, others, raw.decimal, lambda index: raw.about(raw.edges[index]), shown(column), notes
    )


def decimal_mark(
    values: Sequence[object],
    others: Iterable[object],
    usual: str,
    place: Callable[[int], str],
    heading: str,
    notes: list[str],
) -> str:
    """The decimal mark that the values prove, or else the file's ``others``, or else the ``usual`` one."""
    proved, doubtful = decimal_evidence(values)
    if proved or not doubtful:
        return proved or "."
    if proved := decimal_evidence(others)[0]:
        return proved
    mark = "," if "," in doubtful else "."
    if mark == "," and usual != ",":
        index = next(index for index, value in enumerate(values) if "," in str(value))
        raise InputError(
            f"{place(index)} has {shown(doubtful)} under {heading}, where the comma may mark "
            "decimals or thousands. Set the option decimal to ',' or '.'."
        )
    if usual == ",":
        notes.append(
            caution(
                f"Numbers such as {doubtful} under {heading} were read as decimals, not as thousands. "
                "The option decimal changes that."
            )
        )
    return mark


def _usual(
    raw: RawNetwork, columns: Sequence[str], words: Sequence[str], sure: Collection[str]
) -> str | None:
    if not raw.guess_columns:
        return None
    ranked = [
        (rank, key != word, order, name)
        for order, (name, key) in enumerate((name, key_of(name)) for name in columns)
        for rank, word in enumerate(words)
        if key == word or (word in words_of(name) and word not in ("value", "cap", "len"))
    ]
    return next(
        (name for *_, name in sorted(ranked) if key_of(name) in sure or holds_numbers(raw, name)), None
    )
