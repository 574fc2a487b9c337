"""The routing problem as an integer program.

A multicast request buys a tree, one 0/1 variable an arc, and sends one unit of flow through it to each
receiver (multi-commodity flow, as strong as the directed-cut formulation). Unicast requests with a common
sender share one whole-number flow, which always splits into paths. Capacities tie everything together.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from typing import Any

import numpy as np

from pottsroute.model import InputError, Network, Problem
from pottsroute.model.arrays import Floats, Ints

# HiGHS takes a gigabyte or two for a million variables.
MAX_VARIABLES = 1_500_000


@dataclass(frozen=True)
class Block:
    """The requests that share one variable for every open arc."""

    sender: int
    requests: tuple[int, ...]
    tree: bool


@dataclass(frozen=True, eq=False)
class Program:
    """``low <= matrix @ x <= high`` with ``0 <= x <= upper``.

    The integer variables come first, block by block over ``arcs``; the trees' flows follow.
    """

    problem: Problem
    arcs: Ints
    blocks: list[Block]
    matrix: Any
    low: Floats
    high: Floats
    upper: Floats

    def arguments(self, arc_costs: Floats) -> dict[str, Any]:
        """What ``scipy.optimize.milp`` takes to minimise these costs."""
        costs = np.zeros(len(self.upper))
        integers = len(self.blocks) * len(self.arcs)
        costs[:integers] = np.tile(arc_costs[self.arcs], len(self.blocks))
        return {
            "c": costs,
            "integrality": np.arange(len(costs)) < integers,
            "bounds": (0, self.upper),
            "constraints": (self.matrix, self.low, self.high),
        }

    def is_whole(self, solution: Floats) -> bool:
        integers = solution[: len(self.blocks) * len(self.arcs)]
        return bool(np.abs(integers - np.rint(integers)).max() < 1e-9)

    def routes(self, solution: Floats) -> list[list[int]]:
        """Each request's arcs, without the loops and dead ends that cost the solver nothing."""
        network, terminals = self.problem.network, self.problem.terminals
        flows = np.rint(solution[: len(self.blocks) * len(self.arcs)]).reshape(len(self.blocks), -1)
        routes: list[list[int]] = [[] for _ in terminals]
        for block, flow in zip(self.blocks, flows, strict=True):
            for request in block.requests:
                routes[request] = _tree_within(network, self.arcs[flow > 0], *terminals[request])
                flow[np.searchsorted(self.arcs, routes[request])] -= 1
        return routes


def build_program(problem: Problem) -> Program:
    from scipy import sparse

    network = problem.network
    arcs = np.flatnonzero(network.capacities > 0)
    blocks = _blocks(problem)
    _check_size(problem, blocks, len(arcs))
    tails, heads, capacities = network.tails[arcs], network.heads[arcs], network.capacities[arcs]
    nodes, identity = network.node_count, sparse.eye_array(len(arcs), format="csr")
    entering, leaving = (
        sparse.csr_array((np.ones(len(arcs)), (ends, np.arange(len(arcs)))), shape=(nodes, len(arcs)))
        for ends in (heads, tails)
    )
    gain = entering - leaving
    rows = _Rows()
    upper, flow_upper = [], []
    free_column = len(blocks) * len(arcs)
    for number, block in enumerate(blocks):
        column = number * len(arcs)
        receivers = [node for request in block.requests for node in problem.terminals[request][1]]
        wanted = np.bincount(receivers, minlength=nodes).astype(float)
        useful = heads != block.sender
        upper.append(np.minimum(capacities, len(block.requests)) * useful)
        if not block.tree:
            wanted[block.sender] = -len(receivers)
            rows.add(wanted, wanted, (gain, column))
            continue
        # Some optimal tree enters no node twice and ends only at receivers. Saying so tightens the bound.
        rows.add(wanted, 1, (entering, column))
        rows.add(-np.inf, 0, (gain[np.flatnonzero(wanted == 0)], column))
        for receiver in receivers:
            unit = np.zeros(nodes)
            unit[[block.sender, receiver]] = -1, 1
            rows.add(unit, unit, (gain, free_column))
            rows.add(-np.inf, 0, (identity, free_column), (-identity, column))
            flow_upper.append(useful & (tails != receiver))
            free_column += len(arcs)
    scarce = np.flatnonzero(capacities < len(problem.requests))
    rows.add(-np.inf, capacities[scarce], (sparse.hstack([identity[scarce]] * len(blocks)), 0))
    values, places = np.concatenate(rows.values), (np.concatenate(rows.rows), np.concatenate(rows.columns))
    matrix = sparse.csc_array((values, places), shape=(rows.count, free_column))
    limits = (np.concatenate(parts) for parts in (rows.low, rows.high, upper + flow_upper))
    return Program(problem, arcs, blocks, matrix, *limits)


class _Rows:
    """Constraints gathered as coordinates."""

    def __init__(self) -> None:
        self.count = 0
        self.values: list[Floats] = []
        self.rows: list[Ints] = []
        self.columns: list[Ints] = []
        self.low: list[Floats] = []
        self.high: list[Floats] = []

    def add(self, low: Floats | float, high: Floats | float, *terms: tuple[Any, int]) -> None:
        """Bound the sum of the terms, each a sparse matrix and the column where it starts."""
        height = terms[0][0].shape[0]
        for matrix, column in terms:
            entries = matrix.tocoo()
            self.values.append(entries.data)
            self.rows.append(entries.row.astype(np.int32) + self.count)
            self.columns.append(entries.col.astype(np.int32) + column)
        self.low.append(np.full(height, low, dtype=float))
        self.high.append(np.full(height, high, dtype=float))
        self.count += height


def _blocks(problem: Problem) -> list[Block]:
    trees = []
    by_sender: dict[int, list[int]] = {}
    for request, (sender, receivers) in enumerate(problem.terminals):
        if len(receivers) > 1:
            trees.append(Block(sender, (request,), tree=True))
        else:
            by_sender.setdefault(sender, []).append(request)
    return trees + [Block(sender, tuple(requests), tree=False) for sender, requests in by_sender.items()]


def _check_size(problem: Problem, blocks: list[Block], arcs: int) -> None:
    flows = sum(len(problem.terminals[block.requests[0]][1]) for block in blocks if block.tree)
    variables = (len(blocks) + flows) * arcs
    if variables > MAX_VARIABLES:
        raise InputError(
            f"The integer program would have {variables:,} variables, and at most {MAX_VARIABLES:,} are "
            "built. Use the method negotiated or potts-plus, or route fewer requests or receivers."
        )


def _tree_within(network: Network, arcs: Ints, sender: int, receivers: tuple[int, ...]) -> list[int]:
    """A tree among ``arcs`` from the sender to the receivers."""
    leaving: dict[int, list[int]] = {}
    for arc in arcs.tolist():
        leaving.setdefault(int(network.tails[arc]), []).append(arc)
    entered_by = {sender: -1}
    frontier = deque([sender])
    while frontier:
        for arc in leaving.get(frontier.popleft(), ()):
            if (head := int(network.heads[arc])) not in entered_by:
                entered_by[head] = arc
                frontier.append(head)
    tree = []
    for node in receivers:
        while (arc := entered_by.pop(node, -1)) >= 0:
            tree.append(arc)
            node = int(network.tails[arc])
    return tree
