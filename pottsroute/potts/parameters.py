"""The parameters of the paper's method, with its values as the defaults."""

from dataclasses import dataclass
from typing import Any, Self

from pottsroute.model import Parameters, setting


@dataclass(frozen=True)
class PottsParameters(Parameters):
    """Temperatures and penalties are in normalised units, in which ordinary arc costs lie from 0 to 1."""

    start_temperature: float = setting(
        150.0,
        "Start temperature T₀",
        "Where annealing starts. It is doubled until the first sweep leaves the neurons nearly undecided.",
        low=1e-5,
        high=1e6,
    )
    cooling: float = setting(
        0.95,
        "Annealing rate k",
        "The temperature is multiplied by this after every sweep. Nearer 1 is slower and usually better.",
        low=0.01,
        high=0.999,
    )
    alpha: float = setting(
        5.0, "Load penalty α", "What it costs to use an arc that the other requests have filled.", high=1000
    )
    gamma: float = setting(
        0.1,
        "Loop penalty γ",
        "How strongly a node avoids a neighbour whose route leads back to it.",
        high=100,
    )
    kappa: float = setting(
        10.0,
        "Source softness κ",
        "Multicast only: a node chooses which path to join at κ times the temperature.",
        low=0.01,
        high=1000,
    )
    schedule: str = setting(
        "batched",
        "Schedule",
        "Batched updates all nodes at once. Sequential is the paper's order, node by node, and far slower. "
        "Random wakes the nodes one by one in a new order each sweep, and each hears only its neighbours.",
        choices=("batched", "sequential", "random"),
    )
    carry_load_penalty: bool = setting(
        True,
        "Distances carry the load penalty",
        "Multiple multicast only: let a node see full arcs further ahead. The paper does not.",
    )
    quench: bool = setting(
        False,
        "Quench",
        "Skip the annealing and iterate at the lowest temperature, to see what annealing buys.",
    )
    asleep: float = setting(
        0.0,
        "Share asleep",
        "Random schedule only: the share of the nodes that sleep through each sweep.",
        high=0.9,
    )
    additions: bool = setting(
        True,
        "Additions to the paper",
        "Tie-breaks, a warning of closed rings, a load penalty that rises for dear detours, and more sweeps "
        "while a route is incomplete.",
    )

    @classmethod
    def as_printed(cls, **changes: Any) -> Self:
        """The paper's algorithm, with every departure turned off that can be.

        >>> PottsParameters.as_printed().changed()
        {'schedule': 'sequential', 'carry_load_penalty': False, 'additions': False}
        """
        printed = {"schedule": "sequential", "carry_load_penalty": False, "additions": False}
        return cls.from_mapping(printed | changes)
