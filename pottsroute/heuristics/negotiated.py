"""The method ``negotiated``: rerouting under rising prices, after PathFinder (McMurchie and Ebeling, 1995).

Requests may share an arc beyond its capacity at first. Round by round, an overloaded arc's price rises and
an underused one's falls, and the penalty for joining a full arc grows until someone gives way. The legal
routing is then polished. The prices also prove a lower bound, by Lagrangian relaxation.
"""

import math
import statistics
from dataclasses import dataclass
from functools import partial

import numpy as np

from pottsroute.heuristics.graph import weight_of
from pottsroute.heuristics.steiner import ROUNDING, improved
from pottsroute.heuristics.steps import Steps, arc_list, overdue
from pottsroute.heuristics.traffic import Traffic
from pottsroute.model import Attempt, Parameters, Problem, Run, setting
from pottsroute.model.words import counted

# Prices and penalties are in units of a typical arc's cost.
_FIRST_PENALTY = 0.02
_FIRST_STEP = 0.2
_STEP_DECAY = 0.85
_STEP_PER_PENALTY = 0.3
_GENTLE_ROUNDS = 38
# The rounds in which the penalty climbs from a few arcs' cost to beyond any detour.
_STEEP_ROUNDS = 30
_ROUNDS_PER_REBUILD = 8
_LONGEST_CHAIN = 6
_SHAKES = 6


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
    search = _Negotiation(problem, run)
    search.route_greedily()
    if search.route_alone():
        for number in range(parameters.negotiations):
            if search.finished:
                break
            search.run = run.share(number / parameters.negotiations, (number + 1) / parameters.negotiations)
            search.improve(number)
    return Attempt(search.best, lower_bound=search.bound, recording=search.steps.recording)


class _Negotiation:
    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem, self.run = problem, run
        self.steps = Steps(problem.network, run)
        self.traffic = Traffic(problem, self._hurry)
        self.costs = self.traffic.graph.costs
        self.prices: dict[int, float] = {}
        self.alone: list[list[int]] = []
        self.best = list(self.traffic.routes)
        self.best_score = (math.inf, math.inf)
        self.bound = 0.0
        self._whole_costs = all(cost.is_integer() for cost in self.costs)
        self._progress = (0.0, "Routing each request alone")

    @property
    def finished(self) -> bool:
        overload, cost = self.best_score
        return self.run.over or (not overload and cost <= self.bound * (1 + 1e-10))

    def route_greedily(self) -> None:
        """One quick pass, first come first served, so that a run which is cut short has something legal."""
        traffic = self.traffic
        traffic.charge({}, math.inf)
        for request, terminals in enumerate(traffic.terminals):
            if self._hurry() and overdue(self.run):
                break
            paths = traffic.graph.nearest_first(traffic.weights, *terminals, branch_anywhere=True)
            if paths is None:
                break
            traffic.place(request, [arc for path in paths for arc in path])
        else:
            self._keep_if_best()

    def route_alone(self) -> bool:
        """Give each request its best route, blind to the others. False if the time ran out first."""
        bounds = []
        for request in range(len(self.best)):
            if self._hurry() and overdue(self.run):
                return False
            route, bound = self.traffic.search(request, self.costs)
            self.alone.append(route)
            self.traffic.place(request, route)
            bounds.append(bound)
        self._raise_bound(math.fsum(bounds), 0.0)
        self._keep_if_best()
        self._show("Every request starts on its own cheapest route, blind to the others.")
        return True

    def improve(self, number: int) -> None:
        self._shake_trees()
        if number or self.traffic.overloaded():
            self._negotiate(number)
            if self.traffic.overloaded():
                return
        self._polish()
        self._price_bound()

    def _negotiate(self, number: int) -> None:
        """Reroute under rising prices until no arc is overloaded, or patience runs out."""
        traffic = self.traffic
        used = [self.costs[arc] for route in self.alone for arc in route if self.costs[arc] > 0]
        unit = statistics.median(used or [min((cost for cost in self.costs if cost > 0), default=1.0)])
        if traffic.overloaded():
            # The prices of a failed negotiation have run away.
            self.prices = {}
        step = _FIRST_STEP * unit / (1 if not self.prices else 2)
        schedule = _penalties(unit, sum(self.costs))
        for turn, penalty in enumerate(schedule):
            self._progress = (0.7 * turn / len(schedule), f"Negotiation {number + 1}, round {turn + 1}")
            traffic.charge(self.prices, penalty)
            for request in self.run.rng.permutation(len(self.alone)).tolist():
                if self._hurry():
                    self._keep_if_best()
                    return
                self._reroute(request, afresh=(turn + request) % _ROUNDS_PER_REBUILD == 0)
            self._keep_if_best()
            overloaded = traffic.overloaded()
            self._show(
                f"Negotiation {number + 1}, round {turn + 1}: each request reroutes, paying the prices on "
                f"{counted(len(self.prices), 'arc')} and {penalty:.3g} for joining a full one."
            )
            if not overloaded:
                return
            step *= _STEP_DECAY
            for arc in {*self.prices, *overloaded}:
                change = max(step, _STEP_PER_PENALTY * penalty) * traffic.excess(arc)
                if (price := self.prices.pop(arc, 0.0) + change) > 0:
                    self.prices[arc] = price

    def _reroute(self, request: int, afresh: bool) -> None:
        traffic, alone = self.traffic, self.alone[request]
        former = traffic.place(request, [])
        if all(traffic.weights[arc] == self.costs[arc] for arc in alone):
            route = alone
        else:
            route = traffic.replacement(request, traffic.weights, former, afresh) or former
        traffic.place(request, min(former, route, key=partial(weight_of, traffic.weights)))

    def _polish(self) -> None:
        """Let each request on a detour find a better route, alone or by pushing others aside."""
        traffic = self.traffic
        self._progress = (0.8, "Polishing")
        traffic.charge({}, math.inf)
        before = math.inf
        while (cost := traffic.cost) < before * (1 - ROUNDING):
            first, before = math.isinf(before), cost
            for request in self.run.rng.permutation(len(self.alone)).tolist():
                if self._hurry():
                    break
                if self._detour(request) > 0:
                    self._reroute(request, afresh=first)
                if self._detour(request) > 0:
                    self._push_in(request)
            if (saved := cost - traffic.cost) > 0:
                self._show(
                    f"Polish: rerouting requests, and pushing others aside for them, saves {saved:.3g}."
                )
        self._keep_if_best()

    def _push_in(self, request: int) -> None:
        """Move the request onto full arcs and evict a user of each, and so on; undo it unless it pays."""
        traffic, rng = self.traffic, self.run.rng
        former = {request: traffic.place(request, [])}
        waiting, taken = [request], set()
        while waiting:
            mover = waiting.pop()
            weights = list(traffic.weights)
            if len(former) < _LONGEST_CHAIN:
                for arc, price in self.prices.items():
                    if math.isinf(weights[arc]) and arc not in taken:
                        weights[arc] = self.costs[arc] + price * rng.uniform(0, 1 if mover == request else 2)
            route = traffic.replacement(mover, weights, former[mover], afresh=False)
            if not route:
                break
            for arc in route:
                if traffic.excess(arc) >= 0:
                    taken.add(arc)
                    evicted = traffic.users[arc][rng.integers(len(traffic.users[arc]))]
                    former.setdefault(evicted, traffic.place(evicted, []))
                    waiting.append(evicted)
            traffic.place(mover, route)
        else:
            now = weight_of(self.costs, (arc for mover in former for arc in traffic.routes[mover]))
            if now <= weight_of(self.costs, (arc for route in former.values() for arc in route)):
                return
        for mover, route in former.items():
            traffic.place(mover, route)

    def _shake_trees(self) -> None:
        """Where nothing is contested, look for better trees under costs with a little noise."""
        traffic, costs = self.traffic, self.costs
        if self.prices or traffic.overloaded():
            return
        for request, (sender, receivers) in enumerate(traffic.terminals):
            for shake in range(_SHAKES if len(receivers) > 1 else 0):
                self._progress = (shake / _SHAKES, "Looking for better trees")
                if self._hurry() or self.finished:
                    return
                noisy = self.problem.network.costs * self.run.rng.uniform(1, 1.2, len(costs))
                tree = traffic.search(request, noisy.tolist())[0]
                tree = improved(traffic.graph, costs, sender, receivers, tree, self._hurry)
                if (saved := weight_of(costs, self.alone[request]) - weight_of(costs, tree)) > 0:
                    self.alone[request] = tree
                    traffic.place(request, tree)
                    self._keep_if_best()
                    self._show(
                        f"A fresh start under slightly altered costs finds a tree {saved:.3g} cheaper."
                    )

    def _price_bound(self) -> None:
        """Any legal routing pays at most price times capacity in tolls, so the rest of its bill is cost."""
        if not self.prices:
            return
        traffic = self.traffic
        traffic.charge(self.prices, 0.0)
        bills = []
        for request in range(len(self.alone)):
            if self._hurry():
                return
            bills.append(traffic.search(request, traffic.weights)[1])
        tolls = math.fsum(price * traffic.graph.capacities[arc] for arc, price in self.prices.items())
        self._raise_bound(math.fsum(bills), tolls)

    def _raise_bound(self, bills: float, tolls: float) -> None:
        bound = bills - tolls - ROUNDING * bills
        self.bound = max(self.bound, float(math.ceil(bound)) if self._whole_costs else bound)

    def _keep_if_best(self) -> None:
        traffic = self.traffic
        score = (sum(map(traffic.excess, traffic.overloaded())), traffic.cost)
        if score <= self.best_score:
            self.best, self.best_score = list(traffic.routes), score

    def _detour(self, request: int) -> float:
        return weight_of(self.costs, self.traffic.routes[request]) - weight_of(
            self.costs, self.alone[request]
        )

    def _hurry(self) -> bool:
        return self.run.report(*self._progress)

    def _show(self, caption: str) -> None:
        def with_state() -> str:
            overloaded = self.traffic.overloaded()
            state = f"Overloaded: {arc_list(self.problem.network, overloaded)}."
            return f"{caption} {state if overloaded else 'No arc is overloaded.'}"

        self.steps.show(self.traffic.routes, with_state)


def _penalties(unit: float, total_cost: float) -> list[float]:
    """The penalty for each round: gentle while it is near an arc's cost, then fast enough for any costs."""
    gentle = unit * np.geomspace(_FIRST_PENALTY, 4, _GENTLE_ROUNDS, endpoint=False)
    steep = np.geomspace(4 * unit, 10 * max(total_cost, 100 * unit), _STEEP_ROUNDS)
    return [*gentle.tolist(), *steep.tolist()]
