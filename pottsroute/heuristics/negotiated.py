"""The method ``negotiated``: rerouting under rising prices, after PathFinder (McMurchie and Ebeling, 1995).

Requests may share an arc beyond its capacity at first. Round by round, an overloaded arc's price rises and
an underused one's falls, and the penalty for joining a full arc grows until someone gives way. The legal
routing is then polished. The prices also prove a lower bound, by Lagrangian relaxation.
"""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pottsroute.heuristics.steps import Steps, arc_list, overdue
from pottsroute.model import Attempt, Parameters, Problem, Run, Start, setting
from pottsroute.model.legality import ROUNDING
from pottsroute.model.words import counted
from pottsroute.search import LocalSearch
from pottsroute.search.bounds import lagrangian
from pottsroute.search.graph import weight_of
from pottsroute.search.moves import DISSOLVE, EXCHANGE, REWIRE
from pottsroute.search.steiner import quick_tree, steiner_tree

# Prices and penalties are in units of a typical arc's cost.
_FIRST_PENALTY = 0.02
_FIRST_STEP = 0.2
_STEP_DECAY = 0.85
_STEP_PER_PENALTY = 0.3
_GENTLE_ROUNDS = 38
_GENTLE_TIME_SHARE = 0.8
# The rounds in which the penalty climbs from a few arcs' cost to beyond any detour.
_STEEP_ROUNDS = 30
_ROUNDS_PER_REBUILD = 8
# Beyond this many arcs, dual ascent is too slow to run for every rerouting.
_MOST_ARCS_TO_REBUILD = 2000
_SHAKES = 6
_TREE_MOVES = (REWIRE, EXCHANGE, DISSOLVE)


@dataclass(frozen=True)
class NegotiatedParameters(Parameters):
    negotiations: int = setting(
        4,
        "Negotiations",
        "How often to negotiate, each time starting from the prices of the last. The best routing is kept.",
        low=1,
        high=10_000,
    )


def solve_negotiated(problem: Problem, parameters: NegotiatedParameters, run: Run) -> Attempt:
    talks = _Negotiation(problem, run)
    if not (run.start and talks.go_on_from(run.start)):
        talks.route_greedily()
        for number in range(parameters.negotiations if talks.route_alone() else 0):
            if talks.finished:
                break
            talks.run = run.share(number / parameters.negotiations, (number + 1) / parameters.negotiations)
            talks.improve(number)
    return Attempt(
        talks.best, lower_bound=talks.bound if talks.alone else None, recording=talks.steps.recording
    )


class _Negotiation:
    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem, self.run = problem, run
        self.steps = Steps(problem, run)
        self.search = LocalSearch(problem, run)
        self.routing, self.costs = self.search.routing, self.search.routing.graph.costs
        self.requests = range(len(problem.requests))
        self.prices: dict[int, float] = {}
        self.alone: list[list[int]] = []
        self.best: list[list[int]] = [[] for _ in self.requests]
        self.best_score = (math.inf, math.inf)
        self.bound = 0.0

    @property
    def finished(self) -> bool:
        overload, cost = self.best_score
        return self.run.over or (not overload and cost <= self.bound * (1 + ROUNDING))

    def go_on_from(self, start: Start) -> bool:
        """Mend and polish the earlier routes. False if that gives nothing legal."""
        routing = self.routing
        if not routing.load(start.routes, lambda: overdue(self.run)):
            return False
        self._show("The earlier routes, as far as they still exist.")
        routing.charge(self.costs, routing.typical_cost())
        if not all(self.search.mend(request) and not overdue(self.run) for request in self.requests):
            return False
        self._show("Each broken or new route is completed by the cheapest paths.")
        self._polish()
        return not routing.overloaded

    def route_greedily(self) -> None:
        """One quick pass, the largest first, so that a run which is cut short has something legal."""
        routing = self.routing
        routing.clear()
        routing.charge(self.costs, math.inf)
        for request in np.argsort(-self.problem.volumes, kind="stable").tolist():
            sender, receivers = self.problem.terminals[request]
            if len(receivers) == 1:
                routing.reconnect(request, receivers[0])
            else:
                weights = routing.weights_for(request)
                tree = quick_tree(routing.graph, weights, sender, receivers, lambda: overdue(self.run))
                routing.place(request, tree)
            if not routing.entries[request] or overdue(self.run):
                break
        if all(routing.entries):
            self._keep_if_best()

    def route_alone(self) -> bool:
        """Give each request its best route, blind to the others. False if the time ran out first."""
        self.run.report(0, "Routing each request alone")
        if (bills := self._bills()) is None:
            return False
        self.alone = self.routing.routes()
        self.bound = lagrangian(self.problem, bills, 0.0)
        self._keep_if_best()
        self._show("Every request starts on its own cheapest route, blind to the others.")
        return True

    def improve(self, number: int) -> None:
        if not self.prices and not self.routing.overloaded:
            self._shake_trees()
        if number or self.routing.overloaded:
            self._negotiate(number)
        if not self.finished and not self.routing.overloaded:
            self._polish()
            self._price_bound()

    def _negotiate(self, number: int) -> None:
        """Reroute under rising prices until no arc is overloaded, or patience runs out."""
        routing = self.routing
        if routing.overloaded:
            # The prices of a failed negotiation have run away.
            self.prices = {}
        unit, volume = routing.typical_cost(), float(self.problem.volumes.mean())
        step = _FIRST_STEP * unit / (1 if not self.prices else 2)
        schedule = _penalties(unit, sum(self.costs))
        for turn in _turns(len(schedule), self.run):
            penalty = schedule[turn]
            self.run.report(0.7 * turn / len(schedule), f"Negotiation {number + 1}, round {turn + 1}")
            self._charge(penalty)
            for request in self.run.rng.permutation(len(self.requests)).tolist():
                if self.run.hurry():
                    break
                self._reroute(request, afresh=(turn + request) % _ROUNDS_PER_REBUILD == 0)
            self._keep_if_best()
            self._show(
                f"Negotiation {number + 1}, round {turn + 1}: each request reroutes, paying the prices on "
                f"{counted(len(self.prices), 'arc')} and {penalty:.3g} for joining a full one."
            )
            if not routing.overloaded or self.run.over:
                return
            step *= _STEP_DECAY
            for arc in {*self.prices, *routing.overloaded}:
                # On an arc that holds hundreds of requests, one too many is little.
                capacity = routing.capacities[arc]
                excess = (routing.loads[arc] - capacity) / max(volume, capacity / 10)
                if (price := self.prices.pop(arc, 0.0) + max(step, _STEP_PER_PENALTY * penalty) * excess) > 0:
                    self.prices[arc] = price

    def _reroute(self, request: int, afresh: bool) -> None:
        routing, alone = self.routing, self.alone[request]
        _, receivers = self.problem.terminals[request]
        if all(arc not in self.prices and routing.fits(request, arc) for arc in alone):
            routing.place(request, alone)
        elif len(receivers) == 1:
            self.search.attempt(EXCHANGE, request, receivers[0])
        elif afresh or len(self.costs) <= _MOST_ARCS_TO_REBUILD:
            former, value = routing.route(request), routing.value
            self._rebuild(request)
            if routing.value >= value:
                routing.place(request, former)
        else:
            self.search.descend([request], _TREE_MOVES, 1, 0.0)
        routing.commit()

    def _rebuild(self, request: int) -> float:
        """Give the request a new route under the present weights, and return a bound on its bill."""
        routing, (sender, receivers) = self.routing, self.problem.terminals[request]
        volume = routing.volumes[request]
        if len(receivers) == 1:
            routing.place(request, [])
            routing.reconnect(request, receivers[0])
            return volume * weight_of(routing.weights, routing.entries[request].values())
        weights = routing.weights_for(request)
        tree, bound = steiner_tree(routing.graph, weights, sender, receivers, self.run.hurry)
        if tree:
            routing.place(request, tree)
            gap = volume * (weight_of(weights, tree) - bound)
            self.search.descend([request], (REWIRE, EXCHANGE), 0, routing.value - gap)
        return volume * bound

    def _bills(self) -> float | None:
        """Route every request alone under the prices. A bound on what they pay, or None if out of time."""
        self._charge(0.0)
        bills = []
        for request in self.requests:
            if self.run.hurry() and (any(self.best) or overdue(self.run)):
                return None
            bills.append(self._rebuild(request))
            self.routing.commit()
        return math.fsum(bills) if all(self.routing.entries) else None

    def _polish(self) -> None:
        self.run.report(0.8, "Polishing")
        routing, search = self.routing, self.search
        search.prices = [self.prices.get(arc, 0.0) for arc in range(len(self.costs))]
        search.bound = self.bound
        routing.charge(self.costs, 0.0)
        before = routing.overload, routing.cost
        search.polish()
        self._keep_if_best()
        if (routing.overload, routing.cost) < (before[0], before[1] * (1 - ROUNDING)):
            self._show("Polish: requests reroute, and push others aside where that pays.")

    def _shake_trees(self) -> None:
        """Where nothing is contested, look for better trees under costs with a little noise."""
        routing, costs = self.routing, self.costs
        for request in self.requests:
            for shake in range(_SHAKES if len(routing.receivers[request]) > 1 else 0):
                if self.run.report(shake / _SHAKES, "Looking for better trees") or self.finished:
                    return
                former, noise = routing.route(request), self.run.rng.uniform(1, 1.2, len(costs))
                routing.charge((self.problem.network.costs * noise).tolist(), 0.0)
                self._rebuild(request)
                routing.charge(costs, 0.0)
                self.search.descend([request], _TREE_MOVES, 1, self.bound)
                tree = routing.route(request)
                if (saved := weight_of(costs, self.alone[request]) - weight_of(costs, tree)) > 0:
                    self.alone[request] = tree
                    self._keep_if_best()
                    self._show(
                        f"A fresh start under slightly altered costs finds a tree {saved:.3g} cheaper."
                    )
                else:
                    routing.place(request, former)

    def _price_bound(self) -> None:
        if self.prices and not self.finished:
            routes = self.routing.routes()
            if (bills := self._bills()) is not None:
                tolls = math.fsum(price * self.routing.capacities[arc] for arc, price in self.prices.items())
                self.bound = max(self.bound, lagrangian(self.problem, bills, tolls))
                self.routing.load(routes, self.run.hurry)

    def _charge(self, penalty: float) -> None:
        weights = list(self.costs)
        for arc, price in self.prices.items():
            weights[arc] += price
        self.routing.charge(weights, penalty)

    def _keep_if_best(self) -> None:
        routing = self.routing
        score = routing.overload, math.fsum([self.costs[arc] * routing.loads[arc] for arc in routing.users])
        if score <= self.best_score:
            self.best, self.best_score = routing.routes(), score

    def _show(self, caption: str) -> None:
        def with_state() -> str:
            overloaded = sorted(self.routing.overloaded)
            state = f"Overloaded: {arc_list(self.problem.network, overloaded)}."
            return f"{caption} {state if overloaded else 'No arc is overloaded.'}"

        self.steps.show(self.routing.routes, with_state)


def _turns(count: int, run: Run) -> Iterator[int]:
    """The rounds to play. Short of time it skips gentle ones, for only a finished negotiation pays."""
    turn, allotted = 0, _GENTLE_TIME_SHARE * run.seconds_left
    began = time.perf_counter()
    while turn < count:
        yield turn
        spent = time.perf_counter() - began
        turn = max(turn + 1, int(_GENTLE_ROUNDS * spent / allotted) if spent < allotted else _GENTLE_ROUNDS)


def _penalties(unit: float, total_cost: float) -> list[float]:
    """The penalty for each round: gentle while it is near an arc's cost, then fast enough for any costs."""
    gentle = unit * np.geomspace(_FIRST_PENALTY, 4, _GENTLE_ROUNDS, endpoint=False)
    steep = np.geomspace(4 * unit, 10 * max(total_cost, 100 * unit), _STEEP_ROUNDS)
    return [*gentle.tolist(), *steep.tolist()]
