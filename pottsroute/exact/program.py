"""The routing problem as an integer program.

A multicast request buys a tree, one 0/1 variable an arc, and sends one unit of flow through it to each
receiver (multi-commodity flow, as strong as the directed-cut formulation). Unicast requests with a common
sender and equal volumes share one whole-number flow, which always splits into paths. Where requests may be
split, all unicasts to one receiver share a flow, whatever their volumes. Capacities tie everything together.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pottsroute.exact.highs import Model
from pottsroute.model import InputError, Problem
from pottsroute.model.arrays import Bools, Floats, Ints
from pottsroute.model.legality import allowed

# HiGHS takes a gigabyte or two for a million variables.
MAX_VARIABLES = 1_500_000
# HiGHS's tolerances are absolute. Capacities are shown to it at about 2**10, which makes them 1e-10 or less.
_CAPACITY_EXPONENT = 10


@dataclass(frozen=True, eq=False)
class Program:
    """The constraints. A block is the requests that share one variable for every open arc.

    The variables come block by block over ``arcs``, trees first; the flows within the trees follow.

    Attributes:
        blocks: each request's block.
        units: for each block, the volume that a variable's value 1 stands for.
        scarce: the arcs whose capacities are the last rows.
        row_scales: what each of those rows was multiplied by.
    """

    problem: Problem
    arcs: Ints
    blocks: Ints
    units: Floats
    scarce: Ints
    row_scales: Floats
    matrix: tuple[Ints, Ints, Floats]
    low: Floats
    high: Floats
    upper: Floats

    @property
    def costs(self) -> Floats:
        """Of the blocks' variables, in the user's units."""
        return np.outer(self.units, self.problem.network.costs[self.arcs]).ravel()

    def model(self, costs: Floats, whole: bool) -> Model:
        """What HiGHS takes to minimise these costs of the blocks' variables."""
        # A variable that is whole only to within 1e-6 would hide that share of a volume.
        strict = whole and self.problem.has_volumes
        return Model(
            costs=np.pad(costs, (0, len(self.upper) - len(costs))),
            upper=self.upper,
            matrix=self.matrix,
            low=self.low,
            high=self.high,
            integers=len(costs) if whole else 0,
            options={"mip_feasibility_tolerance": 1e-9} if strict else {},
        )

    def stretching(self, whole: bool) -> Model:
        """What HiGHS takes to minimise the factor on the capacities."""
        model = self.model(np.zeros(len(self.units) * len(self.arcs)), whole)
        model["costs"][-1] = 1
        return model

    def flows(self, solution: Floats) -> Floats:
        """The blocks' variables, shape (blocks, open arcs)."""
        return solution[: len(self.units) * len(self.arcs)].reshape(len(self.units), -1)

    def is_whole(self, solution: Floats) -> bool:
        flows = self.flows(solution)
        return bool(np.abs(flows - np.rint(flows)).max() < 1e-9)

    def routes(self, solution: Floats) -> list[list[int]]:
        """Each request's arcs, without the loops and dead ends that cost the solver nothing."""
        network, flows = self.problem.network, np.rint(self.flows(solution))
        tails, heads = network.tails.tolist(), network.heads.tolist()
        unused: list[dict[int, dict[int, float]]] = [{} for _ in self.units]
        blocks, columns = np.nonzero(flows > 0)
        for block, arc, flow in zip(blocks, self.arcs[columns].tolist(), flows[blocks, columns], strict=True):
            unused[block].setdefault(tails[arc], {})[arc] = flow
        return [
            _take_tree(unused[block], tails, heads, *terminals)
            for block, terminals in zip(self.blocks.tolist(), self.problem.terminals, strict=True)
        ]


def build_program(problem: Problem, split: bool = False, stretch: bool = False) -> Program:
    """With ``split`` requests may spread over many routes. With ``stretch``, the last variable is a
    factor on every capacity."""
    network, volumes = problem.network, problem.volumes
    arcs = np.flatnonzero(network.capacities > 0)
    tails, heads, room = network.tails[arcs], network.heads[arcs], allowed(network.capacities[arcs])
    senders, askers, receivers, is_tree, roots, firsts, blocks = _grouping(problem, split)
    trees, in_tree = int(is_tree.sum()), is_tree[askers]
    _check_size((len(firsts) + in_tree.sum()) * len(arcs))
    sizes = np.bincount(blocks)
    units = np.bincount(blocks, volumes) / sizes if split else volumes[firsts]
    columns = np.arange(len(firsts) + in_tree.sum()) * len(arcs)
    own, within = columns[: len(firsts)], columns[len(firsts) :]

    each = np.arange(len(arcs))
    identity, entering = (each, each, 1.0), (heads, each, 1.0)
    gain = (np.concatenate([heads, tails]), np.tile(each, 2), np.repeat([1.0, -1.0], len(arcs)))
    wanted = np.zeros((len(columns), network.node_count))
    amounts = (volumes / units[blocks])[askers]
    flow = np.where(in_tree, len(firsts) + np.cumsum(in_tree) - 1, blocks[askers])
    np.add.at(wanted, (flow, receivers), amounts)
    np.add.at(wanted, (flow, senders[askers]), -amounts)
    wanted[blocks[askers[in_tree]], receivers[in_tree]] = 1
    rows = _Rows()
    rows.add(wanted[trees:], wanted[trees:], (gain, columns[trees:]))
    # Some optimal tree enters no node twice and ends only at receivers. Saying so tightens the bound.
    rows.add(wanted[:trees], 1, (entering, own[:trees]))
    rows.add(-np.inf, np.where(wanted[:trees], np.inf, 0), (gain, own[:trees]))
    bought = ((each, each, -1.0), own[blocks[askers[in_tree]]])
    rows.add(-np.inf, np.zeros((len(within), len(arcs))), (identity, within), bought)

    gathering = (split & ~is_tree[firsts])[:, None]
    useful = np.where(gathering, tails, heads) != roots[firsts, None]
    with np.errstate(over="ignore"):
        upper = (
            np.minimum(sizes[:, None], np.inf if split or stretch else np.floor(room / units[:, None]))
            * useful
        )
    within_upper = (upper[blocks[askers[in_tree]]] > 0) & (tails != receivers[in_tree, None])
    upper = np.concatenate([upper.ravel(), within_upper.ravel(), [np.inf] * stretch])

    scarce = np.flatnonzero(room < (np.inf if stretch else volumes.sum()))
    limits = network.capacities[arcs[scarce]]
    scales = np.ones(len(scarce))
    if problem.has_volumes or split or stretch:
        scales = np.ldexp(scales, _CAPACITY_EXPONENT * (not split) - np.frexp(limits)[1])
    else:
        limits = np.floor(room[scarce])
    places, origin = np.arange(len(scarce)), np.zeros(1, int)
    loading = (own[:, None] + scarce).ravel()
    weights = np.outer(units, scales).ravel() * (upper[loading] > 0)
    terms = [((np.tile(places, len(own)), loading, weights), origin)]
    if stretch:
        terms.append(((places, np.full(len(scarce), len(upper) - 1), -limits * scales), origin))
    rows.add(-np.inf, (limits * scales * (not stretch))[None], *terms)
    return Program(problem, arcs, blocks, units, arcs[scarce], scales, *rows.joined(len(upper)), upper)


def variable_count(problem: Problem, split: bool = False) -> int:
    grouping = _grouping(problem, split)
    flows = len(grouping.firsts) + int(grouping.is_tree[grouping.askers].sum())
    return flows * int(np.count_nonzero(problem.network.capacities))


class _Grouping(NamedTuple):
    """``askers`` are the requests of the ``receivers``. ``firsts`` has a request of each block."""

    senders: Ints
    askers: Ints
    receivers: Ints
    is_tree: Bools
    roots: Ints
    firsts: Ints
    blocks: Ints


def _grouping(problem: Problem, split: bool) -> _Grouping:
    senders, askers, receivers = problem.ends
    is_tree, count = np.bincount(askers) > 1, len(senders)
    roots = np.where(is_tree | (not split), senders, receivers[np.searchsorted(askers, np.arange(count))])
    kinds = 0 if split else np.unique(problem.volumes, return_inverse=True)[1]
    keys = np.where(is_tree, np.arange(-count, 0), roots * count + kinds)
    _, firsts, blocks = np.unique(keys, return_index=True, return_inverse=True)
    return _Grouping(senders, askers, receivers, is_tree, roots, firsts, blocks)


class _Rows:
    """Constraints gathered as coordinates."""

    def __init__(self) -> None:
        self._count = 0
        self._entries: list[list[np.ndarray]] = []
        self._limits: list[list[Floats]] = []

    def add(self, low: Floats | float, high: Floats | float, *terms: tuple[Any, Ints]) -> None:
        """Bound the sum of the terms, in as many copies as the limits, of shape (copies, rows), say.

        A term is a matrix, as (rows, columns, values), and the column where each copy of it starts.
        """
        limits = np.broadcast_arrays(np.asarray(low, float), np.asarray(high, float))
        copies, height = limits[0].shape
        first_rows = self._count + height * np.arange(copies, dtype=np.int32)[:, None]
        for (rows, columns, values), starts in terms:
            places = (
                first_rows + rows.astype(np.int32),
                starts.astype(np.int32)[:, None] + columns.astype(np.int32),
            )
            self._entries.append([part.ravel() for part in np.broadcast_arrays(values, *places)])
        self._limits.append([limit.ravel() for limit in limits])
        self._count += copies * height

    def joined(self, width: int) -> tuple[tuple[Ints, Ints, Floats], Floats, Floats]:
        """The matrix by columns, and the lower and upper limits."""
        from scipy.sparse import csc_array

        values, *places = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = csc_array((values, tuple(places)), shape=(self._count, width))
        low, high = map(np.concatenate, zip(*self._limits, strict=True))
        return (matrix.indptr, matrix.indices, matrix.data), low, high


def _check_size(variables: int) -> None:
    if variables > MAX_VARIABLES:
        raise InputError(
            f"The integer program would have {variables:,} variables, and at most {MAX_VARIABLES:,} are "
            "built. Use the method negotiated or potts-plus, or route fewer requests or receivers."
        )


def _take_tree(
    unused: dict[int, dict[int, float]],
    tails: list[int],
    heads: list[int],
    sender: int,
    receivers: tuple[int, ...],
) -> list[int]:
    """A tree from the sender to the receivers, taken out of the flow that is left on each node's arcs."""
    entered_by = {sender: -1}
    frontier = deque([sender])
    while frontier:
        for arc, flow in unused.get(frontier.popleft(), {}).items():
            if flow > 0 and heads[arc] not in entered_by:
                entered_by[heads[arc]] = arc
                frontier.append(heads[arc])
    tree = []
    for node in receivers:
        while (arc := entered_by.pop(node, -1)) >= 0:
            tree.append(arc)
            node = tails[arc]
            unused[node][arc] -= 1
    return tree
