"""How load is counted against capacity. ``Routing`` keeps trees on top of it."""

from collections.abc import Iterable, Sequence

from pottsroute.model import Problem
from pottsroute.model.arrays import Floats
from pottsroute.model.legality import allowed


def limits_of(capacities: Floats) -> Floats:
    """The most that a search puts on each arc. Half the tolerance is kept for the rounding of sums."""
    return (capacities + allowed(capacities)) / 2


class Loads:
    """The volume on each arc. By itself it serves methods that only ever place whole routes."""

    def __init__(self, problem: Problem) -> None:
        self.volumes: list[float] = problem.volumes.tolist()
        self.capacities: list[float] = problem.network.capacities.tolist()
        self.limits: list[float] = limits_of(problem.network.capacities).tolist()
        self.largest, self.smallest = max(self.volumes, default=0.0), min(self.volumes, default=0.0)
        self.loads = [0.0] * len(self.limits)

    def occupy(self, request: int, arcs: Iterable[int]) -> list[int]:
        """Put the request on these arcs. Returns those that are now too full for some request."""
        loads, limits, volume, largest, crowded = (
            self.loads,
            self.limits,
            self.volumes[request],
            self.largest,
            [],
        )
        for arc in arcs:
            loads[arc] += volume
            if loads[arc] + largest > limits[arc]:
                crowded.append(arc)
        return crowded

    def has_room(self, request: int, arcs: Iterable[int]) -> bool:
        """Whether all these arcs have room for a request that is not on them."""
        loads, limits, volume = self.loads, self.limits, self.volumes[request]
        for arc in arcs:  # noqa: SIM110
            if loads[arc] + volume > limits[arc]:
                return False
        return True

    def surplus(self, arc: int, newcomers: Sequence[int]) -> int:
        """How many of these requests, at the least, must stay off the arc."""
        room, left = self.limits[arc] - self.loads[arc], len(newcomers)
        if self.smallest == self.largest:
            return max(left - int(room / self.largest), 0)
        for volume in sorted([self.volumes[request] for request in newcomers]):
            room -= volume
            left -= room >= 0
        return left
