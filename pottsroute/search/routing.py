"""The one routing that can be edited arc by arc, and have its edits taken back."""

import math
import statistics
from collections.abc import Callable, Sequence
from functools import cache
from heapq import heappop, heappush

import numpy as np

from pottsroute.model import Problem, Route
from pottsroute.search.graph import Graph, Parents, Weights
from pottsroute.search.loads import Loads

Mark = tuple[int, float]

# A search for a gain passes through at most this many of the orphan's descendants. They are all as near.
_MOST_TURNED = 16


class Routing(Loads):
    """For each request a tree, held as the arc that enters each of its nodes.

    Between ``cut`` and ``reconnect`` a tree may have orphans: nodes with no arc in that still lead to
    receivers. Edits try to lower ``value``.

    Attributes:
        weights: what a unit of volume pays on each arc: its cost, or more after ``charge``.
        fines: what a unit of volume above an arc's capacity pays on top. An infinite fine forbids it.
        cost: the sum of load × weight.
        users: the requests on each arc.
        fanouts: for each request, how many arcs leave each of its nodes that has any.
    """

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        network = problem.network
        self.graph = Graph(network)
        self._ends = problem.ends
        self.senders: list[int] = problem.ends.senders.tolist()
        # The requests of a matrix share a few sets.
        as_set: Callable[[tuple[int, ...]], frozenset[int]] = cache(frozenset)
        self.receivers = [as_set(receivers) for _, receivers in problem.terminals]
        self._narrow_arcs = np.flatnonzero(network.capacities < problem.volumes.sum()).tolist()
        self._from_sender: dict[int, list[float]] = {}
        self._anywhere = [0.0] * network.node_count
        self.clear()

    def clear(self) -> None:
        """No routes, no prices and no fines."""
        self.entries: list[Parents] = [{} for _ in self.senders]
        self.fanouts: list[dict[int, int]] = [{} for _ in self.senders]
        self.users: dict[int, set[int]] = {}
        self.loads = [0.0] * len(self.limits)
        self.overloaded: set[int] = set()
        self.weights: Weights = self.graph.costs
        self.fines = [0.0] * len(self.limits)
        self.cost = 0.0
        self._journal: list[tuple[int, int, int | None]] = []

    def load(self, routes: Sequence[Route], hurry: Callable[[], bool] = bool) -> bool:
        """Start afresh from these routes. False if ``hurry`` cut that short."""
        self.clear()
        for request, route in enumerate(routes):
            if request % 512 == 511 and hurry():
                return False
            for arc in route:
                self._set(request, self.graph.heads[arc], arc)
        return True

    def charge(self, weights: Weights, fine: float) -> None:
        """Set the weights, none below its arc's cost, and one fine for all arcs."""
        self.weights, self.fines = weights, [fine] * len(self.limits)
        self.cost = math.fsum([weights[arc] * self.loads[arc] for arc in self.users])

    @property
    def value(self) -> float:
        """The cost and the fines."""
        if not self.overloaded:
            return self.cost
        fines, loads, capacities = self.fines, self.loads, self.capacities
        return self.cost + sum([fines[arc] * (loads[arc] - capacities[arc]) for arc in self.overloaded])

    @property
    def overload(self) -> float:
        return math.fsum([self.loads[arc] - self.capacities[arc] for arc in self.overloaded])

    def route(self, request: int) -> list[int]:
        """A path's arcs are left as they came, which is mostly from the sender on."""
        arcs = self.entries[request].values()
        return sorted(arcs) if len(self.receivers[request]) > 1 else list(arcs)

    def routes(self) -> list[list[int]]:
        return [self.route(request) if entries else [] for request, entries in enumerate(self.entries)]

    def fits(self, request: int, arc: int) -> bool:
        """Whether the request has room on the arc, beside the others."""
        there = self.entries[request].get(self.graph.heads[arc]) == arc
        return self.loads[arc] + (0 if there else self.volumes[request]) <= self.limits[arc]

    def weights_for(self, request: int) -> list[float]:
        """What each arc would add to ``value``, for a unit of the request's volume, if it had no route."""
        weights, volume, own = list(self.weights), self.volumes[request], set(self.entries[request].values())
        loads, limits = self.loads, self.limits
        for arc in self._narrow_arcs:
            if (excess := loads[arc] - limits[arc] + (0 if arc in own else volume)) > 0:
                weights[arc] += self.fines[arc] * min(excess / volume, 1)
        return weights

    def shortest_cost(self, request: int) -> float:
        """What a unit of a unicast pays at least. For a tree, 0."""
        return self._still_to_go(request)[next(iter(self.receivers[request]))]

    def typical_cost(self) -> float:
        """The median cost of the arcs in use that cost anything: the unit for fines and prices."""
        costs = self.graph.costs
        used = [costs[arc] for arc, users in self.users.items() if users and costs[arc]]
        return statistics.median(used or [min(filter(None, costs), default=1.0)])

    def is_key(self, request: int, node: int) -> bool:
        """Key nodes are the receivers and the forks; between them run plain paths."""
        return node in self.receivers[request] or self.fanouts[request].get(node, 0) > 1

    def children(self, request: int, node: int) -> list[int]:
        entries = self.entries[request]
        return [head for arc, head in self.graph.leaving[node] if entries.get(head) == arc]

    def key_below(self, request: int, node: int) -> int:
        while not self.is_key(request, node):
            (node,) = self.children(request, node)
        return node

    def place(self, request: int, route: Route) -> None:
        """Give the request this route, which may be empty."""
        entries, wanted = self.entries[request], {self.graph.heads[arc]: arc for arc in route}
        for node in [node for node in entries if node not in wanted]:
            self.enter(request, node, None)
        for node, arc in wanted.items():
            if entries.get(node) != arc:
                self.enter(request, node, arc)

    def enter(self, request: int, node: int, arc: int | None) -> None:
        """Make ``arc`` the way into ``node``; None leaves it with no way in."""
        self._journal.append((request, node, self._set(request, node, arc)))

    def cut(self, request: int, node: int, arc: int | None = None) -> None:
        """Replace the way into ``node`` by ``arc`` or by nothing, and prune what then leads nowhere."""
        old = self.entries[request].get(node)
        self.enter(request, node, arc)
        if old is not None:
            self.prune(request, self.graph.tails[old])

    def prune(self, request: int, node: int) -> None:
        entries, fanouts, receivers = self.entries[request], self.fanouts[request], self.receivers[request]
        while node in entries and node not in fanouts and node not in receivers:
            parent = self.graph.tails[entries[node]]
            self.enter(request, node, None)
            node = parent

    def reconnect(self, request: int, orphan: int, ceiling: float = math.inf, avoid: int = -1) -> bool:
        """Join an orphan to the rest of its tree by the cheapest path that keeps ``value`` below the ceiling.

        The search runs backward, and weighs each arc as it meets it. It may pass through the orphan's own
        descendants, which then give up their present way in, so that a branch can turn around.
        """
        entries, fanouts, receivers = self.entries[request], self.fanouts[request], self.receivers[request]
        graph, weights, loads, limits = self.graph, self.weights, self.loads, self.limits
        costs, sender, volume = graph.costs, self.senders[request], self.volumes[request]
        allowance = (ceiling - self.value) / volume if ceiling < math.inf else ceiling
        still_to_go = self._still_to_go(request)
        reached, queue, descendants = {orphan: 0.0}, [(0.0, 0.0, orphan)], {orphan}
        onward: dict[int, int] = {}
        turned = 0
        while queue:
            _, distance, node = heappop(queue)
            if distance > reached[node]:
                continue
            present = entries.get(node)
            if present is not None or node == sender or node in fanouts or node in receivers:
                climbed, top = [], node
                while top not in descendants and top in entries:
                    climbed.append(top)
                    top = graph.tails[entries[top]]
                if top not in descendants:
                    self._graft(request, node, onward)
                    return True
                descendants.update(climbed)
                turned += 1
                if turned > _MOST_TURNED and ceiling < math.inf:
                    continue
            refund = 0.0 if present is None else weights[present]
            for arc, tail in graph.entering[node]:
                if distance + costs[arc] - refund >= allowance:
                    break
                step = weights[arc] - refund
                if (excess := loads[arc] + volume - limits[arc]) > 0 and arc != present:
                    step += math.inf if arc == avoid else self.fines[arc] * min(excess / volume, 1)
                further = distance + step if step > 0 else distance
                if further + still_to_go[tail] < allowance and further < reached.get(tail, math.inf):
                    reached[tail], onward[tail] = further, arc
                    heappush(queue, (further + still_to_go[tail], further, tail))
        return False

    def mark(self) -> Mark:
        return len(self._journal), self.cost

    def undo(self, mark: Mark) -> None:
        length, cost = mark
        while len(self._journal) > length:
            self._set(*self._journal.pop())
        self.cost = cost

    def commit(self) -> bool:
        """Let the edits stand. False if they have left every route as it was."""
        before = {(request, node): arc for request, node, arc in reversed(self._journal)}
        self._journal.clear()
        return any(self.entries[request].get(node) != arc for (request, node), arc in before.items())

    def _still_to_go(self, request: int) -> list[float]:
        """What a backward search must still pay from each node. For a tree, which is joined anywhere, 0."""
        if len(self.receivers[request]) > 1:
            return self._anywhere
        sender = self.senders[request]
        if sender not in self._from_sender:
            senders, askers, receivers = self._ends
            wanted = receivers[senders[askers] == sender].tolist()
            distances = self.graph.shortest_paths(self.graph.costs, sender, wanted).distances
            radius = max(distances[node] for node in wanted)
            self._from_sender[sender] = [far if far < radius else radius for far in distances]
        return self._from_sender[sender]

    def _graft(self, request: int, node: int, onward: dict[int, int]) -> None:
        former_parents = []
        while node in onward:
            arc = onward[node]
            node = self.graph.heads[arc]
            if node in self.entries[request]:
                former_parents.append(self.graph.tails[self.entries[request][node]])
            self.enter(request, node, arc)
        for parent in former_parents:
            self.prune(request, parent)

    def _set(self, request: int, node: int, arc: int | None) -> int | None:
        entries, fanouts, volume = self.entries[request], self.fanouts[request], self.volumes[request]
        loads, tails = self.loads, self.graph.tails
        old = entries.pop(node, None)
        if old is not None:
            if (siblings := fanouts.pop(tails[old])) > 1:
                fanouts[tails[old]] = siblings - 1
            self.cost -= self.weights[old] * volume
            users = self.users[old]
            users.remove(request)
            loads[old] = loads[old] - volume if users else 0.0
            if loads[old] <= self.limits[old]:
                self.overloaded.discard(old)
        if arc is not None:
            entries[node] = arc
            fanouts[tails[arc]] = fanouts.get(tails[arc], 0) + 1
            self.cost += self.weights[arc] * volume
            if arc in self.users:
                self.users[arc].add(request)
            else:
                self.users[arc] = {request}
            loads[arc] += volume
            if loads[arc] > self.limits[arc]:
                self.overloaded.add(arc)
        return old
