"""The method ``branch-and-bound``: the two exact algorithms of the paper's Appendix B.

The paper lists every route of every request before it combines them. Here a list holds only the routes
within some slack of the request's cheapest, and the slack widens until the best combination is proved.
"""

import math
import time
from collections.abc import Sequence

import numpy as np

from pottsroute.exact.combinations import CombinationSearch, RouteList
from pottsroute.exact.descent import descend
from pottsroute.exact.trees import TreeSearch
from pottsroute.model import Attempt, Problem, Route, Run, check
from pottsroute.model.legality import ROUNDING, allowed
from pottsroute.search import Graph, Loads
from pottsroute.search.graph import weight_of

# What all the lists together may take, roughly.
MAX_LIST_BYTES = 200 * 2**20
_REPORT_SECONDS = 0.05

_FULL = "The arcs cannot hold all the requests at once."


def solve_branch_and_bound(problem: Problem, run: Run, start: Sequence[Route] | None = None) -> Attempt:
    """Prove the optimum or infeasibility. ``start``, if it is legal, is the first routing to beat."""
    search = _Search(problem, run, start or [[] for _ in problem.requests])
    if reason := _crowded_node(problem):
        return Attempt(search.routes, infeasible=reason)
    if search.find_cheapest_routes() and search.combine():
        return Attempt(search.routes, optimal=True, infeasible=_FULL if math.isinf(search.cost) else None)
    why = "was cut short" if run.over else "had more routes to list than its memory allows, and gave up"
    note = f"The search {why} before it had a proof. The integer program (milp) reaches much further."
    return Attempt(search.routes, lower_bound=search.bound, notes=(note,))


class _Search:
    def __init__(self, problem: Problem, run: Run, start: Sequence[Route]) -> None:
        self.problem, self.run = problem, run
        self.routes, self.cost, self.bound = start, math.inf, 0.0
        self._offer(start)
        self._graph = Graph(problem.network)
        self._least_costs: list[float] = []
        self._started = self._reported = time.perf_counter()

    def find_cheapest_routes(self) -> bool:
        """Solve each request alone. False if the search was cut short."""
        routes = []
        for request in range(len(self.routes)):
            route, bound, finished = self._cheapest_route(request)
            routes.append(route)
            self._least_costs.append(bound)
            self.bound = math.fsum(self._least_costs)
            if not finished:
                self._offer([*routes, *self.routes[len(routes) :]])
                return False
        self._offer(routes)
        return True

    def combine(self) -> bool:
        """Search ever longer lists. True once the best routing, or that there is none, is proved."""
        floor = self.bound
        slack = floor / len(self.routes) / 16
        while self.bound < self.cost * (1 - 2 * ROUNDING):
            slack = min(slack, self.cost - floor)
            lists, beyond = [], math.inf
            for request in range(len(self.routes)):
                routes, extra = self._list_routes(request, slack)
                if self.run.over:
                    return False
                lists.append(routes)
                beyond = min(beyond, extra)
            search = CombinationSearch(lists, Loads(self.problem), self.cost)
            finished = descend(search.root(), self._give_up)
            if search.routes is not None:
                self._offer(search.routes)
            if not finished:
                return False
            # A better routing would need a route that was not listed.
            self.bound = max(self.bound, min(self.cost, floor + beyond))
            if beyond <= 0:
                break
            slack = max(1.5 * slack, beyond)
        return self.bound >= self.cost * (1 - 2 * ROUNDING)

    def _cheapest_route(self, request: int) -> tuple[Route, float, bool]:
        """The best route found, a bound on the cheapest, and whether the search finished."""
        best = self.routes[request]
        known = math.isfinite(self.cost)
        weights = self._weights(request)
        least = weight_of(weights, best) if known else math.inf

        def found(cost: float, route: list[int]) -> None:
            nonlocal best, least
            best, least, search.limit = route, cost, cost * (1 - ROUNDING)

        search = TreeSearch(
            self._graph, weights, *self.problem.terminals[request], least * (1 - ROUNDING), found
        )
        finished = descend(search.root(), self._give_up)
        return best, least if finished else search.floor, finished

    def _list_routes(self, request: int, slack: float) -> tuple[RouteList, float]:
        """The routes within ``slack`` of the cheapest, and the least extra cost of one that is left out."""
        routes: list[tuple[float, list[int]]] = []
        room = MAX_LIST_BYTES / len(self.routes)
        # Each route is also a bit in the list's bitmap of each arc.
        overhead = 200 + self.problem.network.arc_count / 4

        def found(cost: float, route: list[int]) -> None:
            nonlocal room
            routes.append((cost, route))
            room -= overhead + 8 * len(route)

        least = self._least_costs[request]
        limit = math.nextafter((least + slack) * (1 + ROUNDING), math.inf)
        search = TreeSearch(
            self._graph, self._weights(request), *self.problem.terminals[request], limit, found
        )
        finished = descend(search.root(), lambda: room < 0 or self._give_up())
        return RouteList(() if self.run.over else routes), search.least_pruned - least if finished else 0.0

    def _weights(self, request: int) -> list[float]:
        """What the request pays on each arc. It cannot use one that is too narrow even for it alone."""
        network, volume = self.problem.network, self.problem.volumes[request]
        return np.where(volume <= allowed(network.capacities), volume * network.costs, np.inf).tolist()

    def _offer(self, routes: Sequence[Route]) -> None:
        verdict = check(self.problem, routes)
        cost = verdict.cost if verdict.legal else math.inf
        if cost < self.cost or math.isinf(self.cost):
            self.routes, self.cost = routes, cost

    def _give_up(self) -> bool:
        now = time.perf_counter()
        if now - self._reported < _REPORT_SECONDS:
            return self.run.stopped or now >= self.run.deadline
        self._reported, spent = now, now - self._started
        fraction = spent / (spent + (self.run.seconds_left if self.run.timed else 30))
        best = f"best so far {self.cost:.6g}" if math.isfinite(self.cost) else "no legal routing yet"
        return self.run.report(fraction, f"Branching for {spent:.0f} s, {best}")


def _crowded_node(problem: Problem) -> str | None:
    """A sentence naming a node whose own arcs cannot hold the signals that start or end there."""
    network = problem.network
    senders, askers, receivers = problem.ends
    for volumes, nodes, ends, verb in (
        (problem.volumes, senders, network.tails, "leave"),
        (problem.volumes[askers], receivers, network.heads, "reach"),
    ):
        signals = np.bincount(nodes, volumes, network.node_count)
        room = np.bincount(ends, weights=network.capacities, minlength=network.node_count)
        for node in np.flatnonzero(signals > allowed(room.astype(float))):
            return (
                f"{signals[node]:.10g} {'units of volume' if problem.has_volumes else 'signals'} "
                f"must {verb} {network.names[node]}, but its arcs hold only {room[node]:.10g}."
            )
    return None
