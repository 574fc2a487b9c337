"""A routing that can be edited arc by arc, and have its edits taken back."""

import heapq
import math
from collections.abc import Iterator, Sequence

from pottsroute.model import Problem, Route
from pottsroute.potts.graph import ChoiceGraph


class Routing:
    """For each request a tree, held as the arc that enters each of its nodes.

    Between ``cut`` and ``reconnect`` a tree may have orphans: nodes with no arc in that still lead to
    receivers. ``value`` is what edits try to lower: the cost, plus ``fines`` for each signal above capacity.
    """

    def __init__(self, problem: Problem) -> None:
        network = problem.network
        self.tails: list[int] = network.tails.tolist()
        self.heads: list[int] = network.heads.tolist()
        self.costs: list[float] = network.costs.tolist()
        self.capacities: list[float] = network.capacities.tolist()
        self.arcs_in: list[list[int]] = [[] for _ in network.labels]
        self.arcs_out: list[list[int]] = [[] for _ in network.labels]
        for arc in network.costs.argsort(kind="stable").tolist():
            if self.capacities[arc]:
                self.arcs_in[self.heads[arc]].append(arc)
                self.arcs_out[self.tails[arc]].append(arc)
        self.senders = [sender for sender, _ in problem.terminals]
        self.receivers = [set(receivers) for _, receivers in problem.terminals]
        self._still_to_go = _distances_from_senders(problem)
        self.clear()

    def clear(self) -> None:
        self.entries: list[dict[int, int]] = [{} for _ in self.senders]
        self.children: list[dict[int, set[int]]] = [{} for _ in self.senders]
        self.loads = [0] * len(self.costs)
        self.fines = [0.0] * len(self.costs)
        self.overloaded: set[int] = set()
        self.cost = 0.0
        self._journal: list[tuple[int, int, int | None]] = []

    def load(self, routes: Sequence[Route]) -> None:
        self.clear()
        for request, route in enumerate(routes):
            for arc in route:
                self.enter(request, self.heads[arc], arc)
        self.commit()

    @property
    def value(self) -> float:
        return self.cost + sum(self.fines[a] * (self.loads[a] - self.capacities[a]) for a in self.overloaded)

    @property
    def overload(self) -> float:
        return sum(self.loads[arc] - self.capacities[arc] for arc in self.overloaded)

    def routes(self) -> list[list[int]]:
        return [sorted(entries.values()) for entries in self.entries]

    def users(self, arc: int) -> list[int]:
        head = self.heads[arc]
        return [request for request, entries in enumerate(self.entries) if entries.get(head) == arc]

    def is_key(self, request: int, node: int) -> bool:
        """Key nodes are the receivers and the forks; between them run plain paths."""
        return node in self.receivers[request] or len(self.children[request].get(node, ())) > 1

    def key_below(self, request: int, node: int) -> int:
        while not self.is_key(request, node):
            (node,) = self.children[request][node]
        return node

    def ancestry(self, request: int, node: int) -> Iterator[int]:
        """The node, its parent, and so on up to the sender or an orphan."""
        entries = self.entries[request]
        yield node
        while node in entries:
            node = self.tails[entries[node]]
            yield node

    def enter(self, request: int, node: int, arc: int | None) -> None:
        """Make ``arc`` the way into ``node``; None leaves it with no way in."""
        self._journal.append((request, node, self.entries[request].get(node)))
        self._set(request, node, arc)

    def cut(self, request: int, node: int, arc: int | None = None) -> None:
        """Replace the way into ``node`` by ``arc`` or by nothing, and prune what then leads nowhere."""
        old = self.entries[request].get(node)
        self.enter(request, node, arc)
        if old is not None:
            self.prune(request, self.tails[old])

    def prune(self, request: int, node: int) -> None:
        entries, children, receivers = self.entries[request], self.children[request], self.receivers[request]
        while node in entries and node not in children and node not in receivers:
            parent = self.tails[entries[node]]
            self.enter(request, node, None)
            node = parent

    def reconnect(self, request: int, orphan: int, ceiling: float = math.inf, avoid: int = -1) -> bool:
        """Join an orphan to the rest of its tree by the cheapest path that keeps ``value`` below the ceiling.

        The search runs backward. It may pass through the orphan's own descendants, which then give up
        their present way in, so that a branch can turn around.
        """
        entries, children = self.entries[request], self.children[request]
        costs, tails, loads, capacities = self.costs, self.tails, self.loads, self.capacities
        allowance = ceiling - self.value
        still_to_go = self._still_to_go[request]
        reached, queue = {orphan: 0.0}, [(0.0, 0.0, orphan)]
        onward: dict[int, int] = {}
        while queue:
            _, distance, node = heapq.heappop(queue)
            if distance > reached[node]:
                continue
            in_tree = node in entries or node in children or node in self.receivers[request]
            if node == self.senders[request] or (in_tree and orphan not in self.ancestry(request, node)):
                self._graft(request, node, onward)
                return True
            present = entries.get(node)
            refund = 0.0 if present is None else costs[present]
            for arc in self.arcs_in[node]:
                step = costs[arc] - refund
                if distance + step >= allowance:
                    break
                if loads[arc] >= capacities[arc] and arc != present:
                    step += math.inf if arc == avoid else self.fines[arc]
                further = distance + step if step > 0 else distance
                tail = tails[arc]
                if further + still_to_go[tail] < allowance and further < reached.get(tail, math.inf):
                    reached[tail], onward[tail] = further, arc
                    heapq.heappush(queue, (further + still_to_go[tail], further, tail))
        return False

    def mark(self) -> tuple[int, float]:
        return len(self._journal), self.cost

    def undo(self, mark: tuple[int, float]) -> None:
        length, cost = mark
        while len(self._journal) > length:
            self._set(*self._journal.pop())
        self.cost = cost

    def commit(self) -> None:
        self._journal.clear()

    def _graft(self, request: int, node: int, onward: dict[int, int]) -> None:
        former_parents = []
        while node in onward:
            arc = onward[node]
            node = self.heads[arc]
            if node in self.entries[request]:
                former_parents.append(self.tails[self.entries[request][node]])
            self.enter(request, node, arc)
        for parent in former_parents:
            self.prune(request, parent)

    def _set(self, request: int, node: int, arc: int | None) -> None:
        entries, children = self.entries[request], self.children[request]
        old = entries.pop(node, None)
        if old is not None:
            siblings = children[self.tails[old]]
            siblings.remove(node)
            if not siblings:
                del children[self.tails[old]]
            self.cost -= self.costs[old]
            self.loads[old] -= 1
            if self.loads[old] <= self.capacities[old]:
                self.overloaded.discard(old)
        if arc is not None:
            entries[node] = arc
            children.setdefault(self.tails[arc], set()).add(node)
            self.cost += self.costs[arc]
            self.loads[arc] += 1
            if self.loads[arc] > self.capacities[arc]:
                self.overloaded.add(arc)


def _distances_from_senders(problem: Problem) -> list[list[float]]:
    """What a backward search must still pay from each node. For a tree, which is joined anywhere, 0."""
    graph, anywhere = ChoiceGraph(problem, transposed=True), [0.0] * problem.network.node_count
    return [
        to_sender[graph.numbers].tolist() if len(request.receivers) == 1 else anywhere
        for request, to_sender in zip(problem.requests, graph.to_root, strict=True)
    ]
