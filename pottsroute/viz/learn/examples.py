"""Small problems that each show one thing.

The dearest arc of each costs 1, so the solver's normalised energies are the numbers in the picture.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pottsroute import samples
from pottsroute.model import Network, Problem, Request, Result
from pottsroute.solve import solve

# The arc that two requests compete for. It holds one signal, and every other arc holds two.
NARROW = ("X", "Y")


@dataclass(frozen=True)
class Example:
    """A problem and how to solve it."""

    problem: Problem
    method: str = "potts"
    parameters: Mapping[str, Any] = field(default_factory=dict)
    decompose: bool = False

    def solve(self, seed: int = 0) -> Result:
        return solve(self.problem, self.method, seed, None, self.decompose, True, parameters=self.parameters)


def _problem(
    title: str,
    places: dict[str, tuple[float, float]],
    costs: dict[str, float],
    requests: list[str],
    narrow: bool = False,
) -> Problem:
    """Nodes are letters. A link is written "AB", and a request "SAB" with its sender first."""
    arcs = [
        (tail, head, cost, 1 if narrow and (link[0], link[1]) == NARROW else 2)
        for link, cost in costs.items()
        for tail, head in ((link[0], link[1]), (link[1], link[0]))
    ]
    network = Network.from_arcs(arcs, places, list(places.values()))
    return Problem(network, [Request(ends[0], list(ends[1:])) for ends in requests], title)


_SIX = {"A": (0, 1.3), "B": (0.9, 3), "C": (1.7, 0), "G": (1.95, 1.7), "H": (3, 3), "Z": (3.9, 1.1)}
_SIX_COSTS = {"AB": 0.2, "AC": 0.6, "BG": 0.3, "BH": 0.9, "CG": 0.4, "CZ": 1.0, "GH": 0.3, "HZ": 0.2}

ONE_REQUEST = Example(_problem("From A to Z", _SIX, _SIX_COSTS, ["AZ"]))
TWO_REQUESTS = Example(_problem("Two requests with room for both", _SIX, _SIX_COSTS, ["AZ", "HC"]))

# Who wins the quench depends on the order of the nodes. The annealed result does not.
ANNEALED = Example(
    _problem(
        "Two requests, one narrow arc",
        {"A": (0, 2.5), "X": (1.2, 1.5), "B": (0, 0.5), "Y": (2.8, 1.5)}
        | {"E": (4, 2.5), "F": (4, 0.5), "G": (2, 3), "H": (2, 0)},
        {"AX": 0.2, "BX": 0.2, "XY": 0.2, "YE": 0.2, "YF": 0.2, "AG": 1.0, "GE": 0.6, "BH": 0.4, "HF": 0.4},
        ["AE", "BF"],
        narrow=True,
    ),
    parameters={"schedule": "sequential"},
)
QUENCHED = replace(ANNEALED, parameters={**ANNEALED.parameters, "quench": True})

MULTICAST = Example(
    _problem(
        "One signal, three receivers",
        {"S": (0, 1.5), "H": (2.1, 1.5), "A": (3, 3), "B": (4, 1.5), "C": (3, 0)},
        {"SH": 0.7, "HA": 0.2, "HB": 0.2, "HC": 0.2, "SA": 0.8, "SC": 0.8, "AB": 1.0, "BC": 1.0},
        ["SABC"],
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
    ),
    parameters={"schedule": "sequential"},
)
PRICED = replace(HEAD_START, method="potts-plus", parameters={"polish": False})
