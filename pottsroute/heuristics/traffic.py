"""A routing that is ripped up and rerouted one request at a time."""

import itertools
import math
from collections.abc import Callable

from pottsroute.heuristics.graph import Graph, Weights, weight_of
from pottsroute.heuristics.steiner import improved, steiner_tree
from pottsroute.model import Problem

# Beyond this many arcs, dual ascent is too slow to run for every rerouting.
_MOST_ARCS_TO_REBUILD = 2000


class Traffic:
    """The routes, the requests on each arc, and what each arc weighs for the next request.

    An arc weighs its cost plus its price, and a penalty on top if it is full.
    """

    def __init__(self, problem: Problem, hurry: Callable[[], bool]) -> None:
        self.graph = Graph(problem.network)
        self.terminals = problem.terminals
        self.hurry = hurry
        self.routes: list[list[int]] = [[] for _ in self.terminals]
        self.users: dict[int, list[int]] = {}
        self.weights = list(self.graph.costs)
        self._prices: dict[int, float] = {}
        self._penalty = 0.0

    @property
    def cost(self) -> float:
        return weight_of(self.graph.costs, itertools.chain(*self.routes))

    def excess(self, arc: int) -> float:
        return len(self.users.get(arc, ())) - self.graph.capacities[arc]

    def overloaded(self) -> list[int]:
        capacities = self.graph.capacities
        return [arc for arc, users in self.users.items() if len(users) > capacities[arc]]

    def charge(self, prices: dict[int, float], penalty: float) -> None:
        """Set the prices and the penalty. An infinite penalty blocks the full arcs."""
        changed = [*self._prices, *prices, *self.users]
        self._prices, self._penalty = dict(prices), penalty
        for arc in changed:
            self._weigh(arc)

    def place(self, request: int, route: list[int]) -> list[int]:
        """Give the request this route, which may be empty, and return its former one."""
        former, self.routes[request] = self.routes[request], route
        for arc in former:
            self.users[arc].remove(request)
            self._weigh(arc)
        for arc in route:
            self.users.setdefault(arc, []).append(request)
            self._weigh(arc)
        return former

    def search(self, request: int, weights: Weights) -> tuple[list[int], float]:
        """A light route and a bound on the lightest; no arcs and an infinite bound if there is none."""
        sender, receivers = self.terminals[request]
        if len(receivers) == 1:
            found = self.graph.shortest_paths(weights, sender, receivers)
        else:
            found = steiner_tree(self.graph, weights, sender, receivers, self.hurry)
        return found or ([], math.inf)

    def replacement(self, request: int, weights: Weights, former: list[int], afresh: bool) -> list[int]:
        """A light route, or no arcs. A tree on a large network is ``former`` mended, unless ``afresh``."""
        sender, receivers = self.terminals[request]
        if not afresh and len(receivers) > 1 and len(weights) > _MOST_ARCS_TO_REBUILD:
            mended = improved(self.graph, weights, sender, receivers, former, self.hurry)
            if weight_of(weights, mended) < math.inf:
                return mended
        return self.search(request, weights)[0]

    def _weigh(self, arc: int) -> None:
        weight = self.graph.costs[arc] + self._prices.get(arc, 0.0)
        excess = self.excess(arc)
        self.weights[arc] = weight + self._penalty if excess >= 0 else weight
