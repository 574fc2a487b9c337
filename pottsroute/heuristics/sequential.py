"""The method ``sequential``: the paper's SBF, DSTH and SDSTH."""

import itertools
import math
import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from pottsroute.heuristics.dsth import Stages, dsth, narrate
from pottsroute.heuristics.steps import Steps, arc_list, overdue
from pottsroute.model import Attempt, Parameters, Problem, Run, setting
from pottsroute.model.words import counted
from pottsroute.search import Graph, Loads

UNTIMED_RESTARTS = 100
# Up to this many requests, the orders are drawn without repeats, so the search can run out of them.
_MOST_PERMUTED = 7
# With more multicasts than this, the player shows each finished tree but not DSTH's stages.
_MOST_NARRATED = 3


@dataclass(frozen=True)
class SequentialParameters(Parameters):
    restarts: int = setting(
        0,
        "Orders to try",
        "How many shuffled orders of the requests to try. With 0 it goes on until the time limit, as in "
        f"the paper, or tries {UNTIMED_RESTARTS} if there is none.",
        high=10**9,
    )


@dataclass(frozen=True)
class _Pass:
    """The outcome of one order. ``blocked`` says whether a full arc was ever in the way."""

    order: Sequence[int]
    routes: list[list[int]]
    score: tuple[int, float]
    blocked: bool


def solve_sequential(problem: Problem, parameters: SequentialParameters, run: Run) -> Attempt:
    """Serve the requests in a random order, closing each arc as it fills; reshuffle and keep the best."""
    server = _Server(problem, run)
    restarts = parameters.restarts or (math.inf if run.timed else UNTIMED_RESTARTS)
    allowed = run.seconds_left
    orders = _orders(len(problem.requests), run)
    first = best = server.serve(next(orders))
    tried = 1
    for order in orders:
        # Once every request has had the route it would take alone, other orders have nothing to offer.
        if tried >= restarts or not best.blocked:
            break
        by_time = 1 - run.seconds_left / allowed if run.timed and allowed else 0
        if run.report(max(tried / restarts, by_time), f"{counted(tried, 'order')} tried"):
            break
        best = min(best, server.serve(order, urgent=False), key=lambda outcome: outcome.score)
        tried += 1
    steps = Steps(problem, run)
    if run.record:
        if tried > 1:
            steps.show(lambda: [[] for _ in best.routes], partial(_introduction, tried, first, best))
        server.replay(best, steps)
    exact = not best.blocked and not problem.kind.multicast
    return Attempt(best.routes, optimal=exact, recording=steps.recording)


def _orders(requests: int, run: Run) -> Iterator[Sequence[int]]:
    if requests <= _MOST_PERMUTED:
        orders = list(itertools.permutations(range(requests)))
        yield from (orders[number] for number in run.rng.permutation(len(orders)))
    else:
        while True:
            yield run.rng.permutation(requests).tolist()


class _Server:
    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._run = problem, run
        self._graph, self._room = Graph(problem.network), Loads(problem)
        self._alone: dict[int, Stages | None] = {}
        limits, costs = self._room.limits, self._graph.costs
        self._narrow = [arc for arc, limit in enumerate(limits) if limit < self._room.largest]
        self._open_costs = [
            math.inf if limit < self._room.smallest else cost
            for limit, cost in zip(limits, costs, strict=True)
        ]

    def serve(self, order: Sequence[int], urgent: bool = True) -> _Pass:
        """Route in this order. A request that finds no way, or no time, is left without a route."""
        hurry = partial(overdue, self._run) if urgent else self._run.hurry
        routes: list[list[int]] = [[] for _ in order]
        blocked = False
        self._empty()
        for request in order:
            stages = self._route(request, hurry)
            blocked = blocked or not stages or stages is not self._alone[request]
            if stages:
                routes[request] = stages.route
                self._occupy(request, stages.route)
            elif hurry():
                break
        cost = math.fsum(map(operator.mul, self._graph.costs, self._room.loads))
        return _Pass(order, routes, (routes.count([]), cost), blocked)

    def replay(self, outcome: _Pass, steps: Steps) -> None:
        """Show the pass request by request."""
        problem = self._problem
        shown: list[list[int]] = [[] for _ in outcome.order]
        narrated = [r for r in outcome.order if len(problem.terminals[r][1]) > 1 and outcome.routes[r]]
        self._empty()
        for position, request in enumerate(outcome.order):
            if overdue(self._run):
                return
            if request in narrated[:_MOST_NARRATED] and (stages := self._route(request, bool)):
                weights = self._weights_for(request)
                story = narrate(problem.network, self._graph, weights, *problem.terminals[request], stages)
                for shown[request], caption in story:
                    steps.show(shown.copy, partial(str, caption))
            alone = self._alone.get(request)
            avoided = [arc for arc in alone.route if not self._room.has_room(request, [arc])] if alone else []
            route = shown[request] = outcome.routes[request]
            self._occupy(request, route)
            if len(outcome.order) > 1 and steps.is_due(position):
                steps.show(shown.copy, partial(self._caption, request, route, avoided))

    def _empty(self) -> None:
        self._room.loads = [0.0] * len(self._open_costs)
        # The weights close the arcs that are full to all. The crowded ones are full to some.
        self._weights, self._crowded = list(self._open_costs), set(self._narrow)

    def _occupy(self, request: int, route: list[int]) -> None:
        room = self._room
        for arc in room.occupy(request, route):
            if room.loads[arc] + room.smallest > room.limits[arc]:
                self._weights[arc] = math.inf
            else:
                self._crowded.add(arc)

    def _weights_for(self, request: int) -> list[float]:
        room = self._room
        weights = self._weights if room.volumes[request] == room.smallest else list(self._weights)
        for arc in self._crowded if weights is not self._weights else ():
            if not room.has_room(request, [arc]):
                weights[arc] = math.inf
        return weights

    def _route(self, request: int, hurry: Callable[[], bool]) -> Stages | None:
        graph, terminals = self._graph, self._problem.terminals[request]
        if request not in self._alone:
            self._alone[request] = dsth(graph, graph.costs, *terminals, hurry)
        alone = self._alone[request]
        if alone is None or self._room.has_room(request, alone.subnetwork):
            return alone
        return dsth(graph, self._weights_for(request), *terminals, hurry)

    def _caption(self, request: int, route: list[int], avoided: list[int]) -> str:
        network, name = self._problem.network, self._problem.requests[request]
        if not route:
            why = "the earlier requests filled every way through" if avoided else "the search was cut short"
            return f"{name} gets no route: {why}."
        way = f"must go round {arc_list(network, avoided)}" if avoided else "finds its way free"
        caption = f"{name} {way}, and pays {name.volume * network.costs[route].sum():.4g}."
        filled = [arc for arc in sorted(route) if math.isinf(self._weights[arc])]
        return caption + (
            f" Now full, and closed to the rest: {arc_list(network, filled)}." if filled else ""
        )


def _introduction(tried: int, first: _Pass, best: _Pass) -> str:
    outcomes = [
        f"left {counted(failed, 'request')} without a route" if failed else f"cost {cost:.4g}"
        for failed, cost in (first.score, best.score)
    ]
    return (
        f"First come, first served, in {tried:,} shuffled orders. The first {outcomes[0]}; "
        f"the best {outcomes[1]}. Here is the best, request by request."
    )
