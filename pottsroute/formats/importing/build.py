"""From raw records to a problem, with a report of everything that was assumed on the way."""

from collections import Counter
from dataclasses import replace

import numpy as np

from pottsroute.formats.importing.arcs import merged_arcs
from pottsroute.formats.importing.capacities import capacity_column, edge_capacities
from pottsroute.formats.importing.columns import holds_numbers
from pottsroute.formats.importing.costs import Layout, cost_column, edge_costs
from pottsroute.formats.importing.demands import chosen_demands
from pottsroute.formats.importing.geometry import positions_of
from pottsroute.formats.importing.raw import RawNetwork, RawNode
from pottsroute.formats.importing.words import key_of, ordered, shown
from pottsroute.formats.options import DEFAULT_DEMANDS, ReadOptions
from pottsroute.model import InputError, Network, Problem, Request
from pottsroute.model.limits import check_size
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
    _add_undeclared_nodes(raw, notes)
    if not raw.nodes:
        raise InputError(f"The file was read as {raw.format}, but it has no nodes and no edges.")
    labels = _labels(raw, notes)
    numbers = {id: number for number, id in enumerate(raw.nodes)}
    ends = np.array([(numbers[e.source], numbers[e.target]) for e in raw.edges], np.intp).reshape(-1, 2)
    layout = Layout(*positions_of(raw, notes), ends)

    arcs = _arcs(raw, layout, options, notes) if raw.edges else {}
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
    raw: RawNetwork, layout: Layout, options: ReadOptions, notes: list[str]
) -> dict[tuple[int, int], tuple[float, float]]:
    columns = raw.columns()
    for_cost, for_capacity = cost_column(raw, columns, options), capacity_column(raw, columns, options)
    costs = edge_costs(raw, for_cost, layout, options, notes)
    capacities = edge_capacities(raw, for_capacity, options, notes)
    if unused := [shown(name) for name in number_columns(raw) if name not in (for_cost, for_capacity)]:
        notes.append(f"Not used, though the options cost and capacity can choose them: {some(unused, 6)}.")
    return merged_arcs(raw, layout.ends, costs, capacities, options.directed, notes)


def _add_undeclared_nodes(raw: RawNetwork, notes: list[str]) -> None:
    # Sources go first, so that an edge list sorted by source keeps its order of nodes.
    ends = [edge.source for edge in raw.edges] + [edge.target for edge in raw.edges]
    undeclared = [id for id in dict.fromkeys(ends) if id not in raw.nodes]
    check_size(nodes=len(raw.nodes) + len(undeclared))
    if raw.nodes and undeclared:
        notes.append(
            f"Added {counted(len(undeclared), 'node')} that edges name but the list of nodes lacks: "
            f"{some(map(shown, undeclared))}."
        )
    raw.nodes.update((id, RawNode()) for id in undeclared)


def _labels(raw: RawNetwork, notes: list[str]) -> dict[str, str]:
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
    spellings = Counter(label.casefold() for label in labels.values())
    if alike := sorted(
        (name for name in labels.values() if spellings[name.casefold()] > 1), key=str.casefold
    ):
        notes.append(
            f"Names that differ only in letter case are separate nodes: {some(map(shown, alike), 4)}."
        )
    for id, label in labels.items():
        raw.nodes[id].label = label
    return labels


def _oddities(network: Network) -> list[str]:
    notes = []
    for arcs, remark in (
        (np.flatnonzero(network.costs == 0), "Free to use, with cost 0"),
        (np.flatnonzero(network.capacities == 0), "Closed, with capacity 0"),
    ):
        if len(arcs):
            notes.append(f"{remark}: {counted(len(arcs), 'arc')}, such as {network.arc_name(arcs[0])}.")
    sizes = _component_sizes(network)
    if len(sizes) > 1:
        lone = f", {sizes.count(1):,} of them single nodes" if 1 in sizes else ""
        notes.append(
            f"The network is in {len(sizes):,} separate parts{lone}; the largest has "
            f"{counted(max(sizes), 'node')}. A request must stay within one part."
        )
    return notes


def _component_sizes(network: Network) -> list[int]:
    parents = list(range(network.node_count))

    def root(node: int) -> int:
        while parents[node] != node:
            parents[node] = parents[parents[node]]
            node = parents[node]
        return node

    for first, second in network.links.tolist():
        parents[root(first)] = root(second)
    return list(Counter(map(root, range(network.node_count))).values())
