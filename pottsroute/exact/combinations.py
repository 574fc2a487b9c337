"""The multiple branch-and-bound of the paper's Appendix B: one route for each request, from sorted lists.

Beyond the paper, an arc that fills strikes its routes off the lists of the waiting requests, whose cheapest
remaining routes then bound the cost; and the request to branch on is one that is in a conflict.
"""

import math
from collections.abc import Iterable

from pottsroute.exact.descent import Branch
from pottsroute.model.legality import ROUNDING
from pottsroute.search import Loads


class RouteList:
    """One request's routes, cheapest first. A set of them is an int with one bit for each."""

    def __init__(self, routes: Iterable[tuple[float, list[int]]]) -> None:
        ordered = sorted(routes)
        self.costs = [cost for cost, _ in ordered]
        self.routes = [route for _, route in ordered]
        bitmaps: dict[int, bytearray] = {}
        for number, route in enumerate(self.routes):
            byte, bit = number >> 3, 1 << (number & 7)
            for arc in route:
                if arc not in bitmaps:
                    bitmaps[arc] = bytearray(len(ordered) // 8 + 1)
                bitmaps[arc][byte] |= bit
        self.everything = (1 << len(ordered)) - 1
        self.avoiding = {
            arc: self.everything ^ int.from_bytes(bitmap, "little") for arc, bitmap in bitmaps.items()
        }


class CombinationSearch:
    """Looks for the cheapest legal combination below ``cost``, and leaves it in ``routes``."""

    def __init__(self, lists: list[RouteList], room: Loads, cost: float) -> None:
        self.cost = cost
        self.routes: list[list[int]] | None = None
        self._lists = lists
        self._room = room
        self._chosen: dict[int, list[int]] = {}
        # The routes still open to each request that has none yet.
        self._open = {request: routes.everything for request, routes in enumerate(lists)}

    def root(self) -> Branch:
        if choice := self._assess(0.0):
            yield self._branch(0.0, *choice)

    def _branch(self, spent: float, request: int, others: float) -> Branch:
        listed = self._lists[request]
        loads = self._room.loads
        left = choices = self._open.pop(request)
        while left:
            number = _first(left)
            left &= left - 1
            if self._too_dear(spent + listed.costs[number] + others):
                break
            route = self._chosen[request] = listed.routes[number]
            # Kept, since taking volumes off again would let rounding errors add up.
            before = [(arc, loads[arc]) for arc in route]
            former = self._occupy(request, route)
            if choice := self._assess(spent + listed.costs[number]):
                yield self._branch(spent + listed.costs[number], *choice)
            elif left.bit_count() % 8 == 7:
                # Most branches end at once. An empty one lets the search be stopped.
                yield iter(())
            self._open.update(former)
            for arc, load in before:
                loads[arc] = load
        self._open[request] = choices

    def _assess(self, spent: float) -> tuple[int, float] | None:
        """The request to branch on and a bound on the other waiting ones; None if this branch is settled."""
        if not all(self._open.values()):
            return None
        lists = self._lists
        wishes = {request: _first(routes) for request, routes in self._open.items()}
        costs = {request: lists[request].costs[number] for request, number in wishes.items()}
        bound = spent + sum(costs.values())
        if self._too_dear(bound):
            return None
        room = self._room
        loads, limits, largest = room.loads, room.limits, room.largest
        wanting: dict[int, list[int]] = {}
        for request, number in wishes.items():
            for arc in lists[request].routes[number]:
                wanting.setdefault(arc, []).append(request)
        conflicts = [
            self._conflict(arc, rivals, surplus, costs)
            for arc, rivals in wanting.items()
            if loads[arc] + len(rivals) * largest > limits[arc] and (surplus := room.surplus(arc, rivals))
        ]
        if not conflicts:
            routes = self._chosen | {request: lists[request].routes[n] for request, n in wishes.items()}
            self.cost, self.routes = bound, [routes[request] for request in range(len(lists))]
            return None
        conflicts.sort(reverse=True)
        request = conflicts[0][1]
        if self._too_dear(bound + _least_detours(conflicts)):
            return None
        del costs[request]
        return request, sum(costs.values())

    def _conflict(
        self, arc: int, rivals: list[int], surplus: int, costs: dict[int, float]
    ) -> tuple[float, int, list[int]]:
        """The least that clearing the arc adds to the cost, the rival to branch on, and all the rivals."""
        detours = []
        for request in rivals:
            listed = self._lists[request]
            around = self._open[request] & listed.avoiding[arc]
            detours.append((listed.costs[_first(around)] - costs[request] if around else math.inf, request))
        detours.sort()
        return sum(detour for detour, _ in detours[:surplus]), detours[-1][1], rivals

    def _occupy(self, mover: int, route: list[int]) -> dict[int, int]:
        """Take up room along the route, and return the former state of the lists that this shortens."""
        former: dict[int, int] = {}
        room = self._room
        for arc in room.occupy(mover, route):
            free = room.limits[arc] - room.loads[arc]
            for request, routes in self._open.items():
                left = routes & self._lists[request].avoiding.get(arc, routes)
                if left != routes and room.volumes[request] > free:
                    former.setdefault(request, routes)
                    self._open[request] = left
        return former

    def _too_dear(self, bound: float) -> bool:
        return bound >= self.cost * (1 - ROUNDING)


def _least_detours(conflicts: list[tuple[float, int, list[int]]]) -> float:
    """One detour may clear several arcs, so only conflicts between different requests add up."""
    total, counted = 0.0, set[int]()
    for detour, _, rivals in conflicts:
        if counted.isdisjoint(rivals):
            total += detour
            counted.update(rivals)
    return total


def _first(routes: int) -> int:
    return (routes & -routes).bit_length() - 1
