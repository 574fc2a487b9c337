"""From raw records to a problem, with a report of everything that was assumed on the way."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from pottsroute.model.errors import InputError
from pottsroute.model.importing.arcs import merged_arcs
from pottsroute.model.importing.capacities import capacity_column, edge_capacities
from pottsroute.model.importing.columns import CAPACITY_WORDS, first_values, holds_numbers, names_costs
from pottsroute.model.importing.costs import Layout, cost_column, edge_costs
from pottsroute.model.importing.demands import chosen_demands
from pottsroute.model.importing.directions import settle_directions
from pottsroute.model.importing.geometry import positions_of
from pottsroute.model.importing.names import add_undeclared_nodes, settle_labels
from pottsroute.model.importing.options import DEFAULT_DEMANDS, ReadOptions
from pottsroute.model.importing.raw import RawNetwork
from pottsroute.model.importing.words import caution, key_of, ordered, shown, words_of
from pottsroute.model.limits import check_size
from pottsroute.model.network import Network
from pottsroute.model.problem import Problem, Request
from pottsroute.model.words import counted, some


def build(raw: RawNetwork, options: ReadOptions) -> Problem:
    """The problem that the records describe. Its ``notes`` are the import report."""
    notes = list(raw.notes)
    if raw.has_volumes and options.volumes is None:
        options = replace(options, volumes=True)
    if raw.demands and not raw.edges:
        raise InputError(
            f"This {raw.format} file holds demands but no links. "
            "Open its network, with this file as the requests."
        )
    add_undeclared_nodes(raw, notes)
    if not raw.nodes:
        raise InputError(f"The file was read as {raw.format}, but it has no nodes and no edges.")
    labels = settle_labels(raw, notes)
    used = settle_directions(raw, options, notes) if raw.edges else []
    numbers = {id: number for number, id in enumerate(raw.nodes)}
    ends = np.array([(numbers[e.source], numbers[e.target]) for e in raw.edges], np.intp).reshape(-1, 2)
    layout = Layout(*positions_of(raw, notes), ends)

    arcs = _arcs(raw, layout, options, used, notes) if raw.edges else {}
    tails, heads = np.array(list(arcs), np.intp).reshape(-1, 2).T
    costs, capacities = np.array(list(arcs.values())).reshape(-1, 2).T
    network = Network(labels.values(), tails, heads, costs, capacities, layout.positions, layout.geographic)
    notes += _oddities(network)

    listed = list(raw.requests)
    if raw.demands:
        wanted = DEFAULT_DEMANDS if options.demands is None and not options.volumes else options.demands
        listed += chosen_demands(raw.demands, wanted, bool(options.volumes), notes)
    elif options.demands is not None:
        notes.append("The option demands has no effect: the file has no demands.")
    requests = [Request(labels[sender], [labels[id] for id in to], volume) for sender, to, volume in listed]
    summary = (
        f"Read as {raw.format}: {counted(network.node_count, 'node')}, {counted(network.link_count, 'link')}."
    )
    return Problem(network, requests, raw.title, raw.description, ordered([summary, *notes]))


def number_columns(raw: RawNetwork) -> list[str]:
    """The columns that could serve as costs or capacities."""
    return [
        name
        for name in raw.columns()
        if key_of(name) not in ("id", "key", "suid") and holds_numbers(raw, name)
    ]


def _arcs(
    raw: RawNetwork, layout: Layout, options: ReadOptions, used: list[str], notes: list[str]
) -> dict[tuple[int, int], tuple[float, float]]:
    columns = raw.columns()
    for_cost, for_capacity = cost_column(raw, columns, options), capacity_column(raw, columns, options)
    costs = edge_costs(raw, for_cost, layout, options, notes)
    capacities = edge_capacities(raw, for_capacity, options, notes)
    spare = [name for name in columns if name not in (for_cost, for_capacity, *used)]
    notes += _unused(raw, spare, not (for_cost or options.cost), not (for_capacity or options.capacity))
    one_way = [bool(edge.directed) for edge in raw.edges]
    check_size(arcs=2 * len(one_way) - sum(one_way))
    tails, heads = layout.ends.T.tolist()
    edges = zip(tails, heads, costs.tolist(), capacities.tolist(), one_way, strict=True)
    return merged_arcs(edges, list(map(raw.name, raw.nodes)), notes)


def _unused(raw: RawNetwork, spare: list[str], no_costs: bool, no_capacities: bool) -> Iterator[str]:
    """Every column that might have been the costs or the capacities is named."""
    numeric = [name for name in number_columns(raw) if name in spare]
    if numeric:
        likely = [name for name in numeric if names_costs(name)]
        listed = some(map(shown, likely + numeric), max(6, len(likely)))
        note = f"Not used, though the options cost and capacity can choose them: {listed}."
        yield caution(note) if no_costs else note
    for name in spare:
        sized = not set(words_of(name)).isdisjoint(CAPACITY_WORDS)
        if name not in numeric and (sized or names_costs(name)) and (values := first_values(raw, name)):
            note = f"{shown(name)} is not used: it holds {shown(values[0])}, not numbers."
            yield caution(note) if (no_capacities if sized else no_costs) else note


def _oddities(network: Network) -> list[str]:
    notes = []
    for arcs, remark in (
        (np.flatnonzero(network.costs == 0), "Free to use, with cost 0"),
        (np.flatnonzero(network.capacities == 0), "Closed, with capacity 0"),
    ):
        if len(arcs):
            notes.append(
                caution(f"{remark}: {counted(len(arcs), 'arc')}, such as {network.arc_name(arcs[0])}.")
            )
    sizes = part_sizes(network.links.tolist(), range(network.node_count))
    if len(sizes) > 1:
        lone = f", {sizes.count(1):,} of them single nodes" if 1 in sizes else ""
        notes.append(
            caution(
                f"The network is in {len(sizes):,} separate parts{lone}; the largest has "
                f"{counted(max(sizes), 'node')}. A request must stay within one part."
            )
        )
    return notes


def part_sizes(links: Iterable[Sequence[Hashable]], nodes: Iterable[Hashable]) -> list[int]:
    """How many nodes each connected part has."""
    parents = {node: node for node in nodes}

    def root(node: Hashable) -> Hashable:
        while parents[node] != node:
            parents[node] = parents[parents[node]]
            node = parents[node]
        return node

    for first, second in links:
        parents[root(first)] = root(second)
    return list(Counter(map(root, list(parents))).values())
