"""Small problems that each show one thing.

The dearest arc of each costs 1, so the solver's temperatures are in the units of the picture.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pottsroute import samples
from pottsroute.model import Network, Problem, Request, Result
from pottsroute.solve import solve
from pottsroute.solve.interventions import Intervention

# The arc that two requests compete for. It holds one signal, and every other arc holds two.
NARROW = ("X", "Y")

# Costs that the reader has changed, such as (("AB", 0.5),).
Costs = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Example:
    """A problem and how to solve it. ``cut`` names a link that is cut once it is solved."""

    problem: Problem
    method: str = "potts"
    parameters: Mapping[str, Any] = field(default_factory=dict)
    decompose: bool = False
    cut: str = ""

    @property
    def costs(self) -> dict[str, float]:
        """Each link's cost, which is the same both ways."""
        return {link_name(tail, head): cost for tail, head, cost, _ in self.problem.network.arcs()}

    @property
    def interventions(self) -> tuple[Intervention, ...]:
        arcs = [(*arc[:3], 0) for arc in self.problem.network.arcs() if link_name(*arc[:2]) == self.cut]
        return (Intervention(arcs=tuple(arcs)),) if arcs else ()

    def with_costs(self, costs: Costs) -> "Example":
        if not costs:
            return self
        problem, old, new = self.problem, self.problem.network, self.costs | dict(costs)
        arcs = [(tail, head, new[link_name(tail, head)], room) for tail, head, _, room in old.arcs()]
        network = Network.from_arcs(arcs, old.labels, old.positions)
        return replace(self, problem=Problem(network, problem.requests, problem.title))

    def solve(self, seed: int = 0) -> Result:
        return solve(self.problem, self.method, seed, None, self.decompose, True, parameters=self.parameters)


def link_name(first: object, second: object) -> str:
    return "".join(sorted([str(first), str(second)]))


def _problem(
    title: str,
    places: dict[str, tuple[float, float]],
    costs: dict[str, float],
    requests: list[str],
    narrow: bool = False,
    one_way: str = "",
) -> Problem:
    """Nodes are letters. A link is written "AB", and a request "SAB" with its sender first."""
    arcs = [
        (tail, head, cost, 1 if narrow and (link[0], link[1]) == NARROW else 2)
        for link, cost in costs.items()
        for tail, head in ((link[0], link[1]), (link[1], link[0]))
        if head + tail != one_way
    ]
    network = Network.from_arcs(arcs, places, list(places.values()))
    return Problem(network, [Request(ends[0], list(ends[1:])) for ends in requests], title)


_SIX = {"A": (0, 1.3), "B": (0.9, 3), "C": (1.7, 0), "G": (1.95, 1.7), "H": (3, 3), "Z": (3.9, 1.1)}
_SIX_COSTS = {"AB": 0.2, "AC": 0.6, "BG": 0.3, "BH": 0.9, "CG": 0.4, "CZ": 1.0, "GH": 0.3, "HZ": 0.2}

ONE_REQUEST = Example(_problem("From A to Z", _SIX, _SIX_COSTS, ["AZ"]))
TWO_REQUESTS = Example(_problem("Two requests with room for both", _SIX, _SIX_COSTS, ["AZ", "HC"]))

DEAD_END = Example(
    _problem(
        "A one-way street to nowhere",
        {"A": (0, 1.4), "B": (1.5, 2), "C": (1.7, 0), "Z": (3.9, 0.9), "D": (2.3, 3.1), "E": (3.9, 3.1)},
        {"AB": 0.3, "BZ": 1.0, "AC": 0.8, "CZ": 0.7, "BD": 0.1, "DE": 0.2},
        ["AZ", "CA"],
        one_way="BD",
    )
)

ANNEALED = Example(
    _problem(
        "Two requests, one narrow arc",
        {"A": (0, 2.5), "X": (1.2, 1.5), "B": (0, 0.5), "Y": (2.8, 1.5)}
        | {"E": (4, 2.5), "F": (4, 0.5), "G": (2, 3), "H": (2, 0)},
        {"AX": 0.1, "BX": 0.4, "XY": 0.1, "YE": 0.4, "YF": 0.4, "AG": 1.0, "GE": 0.7, "BH": 0.8, "HF": 0.8},
        ["AE", "BF"],
        narrow=True,
    )
)
QUENCHED = replace(ANNEALED, parameters={"quench": True})
HALF_ASLEEP = replace(ANNEALED, parameters={"schedule": "random", "asleep": 0.5})

MULTICAST = Example(
    _problem(
        "One signal, three receivers",
        {"S": (0, 1.5), "H": (2.1, 1.5), "A": (3, 3), "B": (4, 1.5), "C": (3, 0)},
        {"SH": 0.7, "HA": 0.2, "HB": 0.2, "HC": 0.2, "SA": 0.8, "SC": 0.8, "AB": 1.0, "BC": 1.0},
        ["SABC"],
    )
)

TWO_TREES = Example(
    _problem(
        "Two multicasts, one narrow arc",
        {"S": (0, 2.6), "T": (0, 0.4), "X": (1, 1.5), "Y": (2.4, 1.5)}
        | {"A": (3, 3), "B": (4, 2.05), "C": (4, 0.95), "D": (3, 0)},
        {"SX": 0.2, "TX": 0.2, "XY": 0.2, "YA": 0.2, "YB": 0.2, "YC": 0.2, "YD": 0.2}
        | {"SA": 1.0, "TD": 0.8, "AB": 0.3, "CD": 0.3},
        ["SAB", "TCD"],
        narrow=True,
    )
)

ISLANDS = Example(samples.load("islands"), decompose=True)

HEAD_START = Example(
    _problem(
        "A head start for the wrong request",
        {"A": (0, 2.5), "B": (0.9, 0), "X": (1.25, 1.7), "Y": (2.75, 1.7), "E": (4, 2.5), "F": (3.1, 0)}
        | {"G": (1.25, 3.2), "H": (2.75, 3.2), "I": (0, 1), "J": (4, 1)},
        {"AX": 0.2, "XY": 0.1, "YE": 0.2, "AG": 0.3, "GH": 0.2, "HE": 0.2}
        | {"BI": 0.1, "IX": 0.1, "YJ": 0.1, "JF": 0.1, "BF": 1.0},
        ["AE", "BF"],
        narrow=True,
    )
)
PRICED = replace(HEAD_START, method="potts-plus", parameters={"polish": False})

LADDER = Example(
    _problem(
        "A cut far from the sender",
        {name: (at % 5, (2 if at < 5 else 0) + at % 5 % 2) for at, name in enumerate("ABCDZFGHIJ")},
        {"AB": 0.2, "BC": 0.2, "CD": 0.2, "DZ": 0.2, "FG": 0.3, "GH": 0.3, "HI": 0.3, "IJ": 0.3}
        | {"AF": 0.6, "BG": 0.3, "CH": 0.8, "DI": 1.0, "JZ": 0.3},
        ["AZ", "HF"],
    ),
    cut="DZ",
)
