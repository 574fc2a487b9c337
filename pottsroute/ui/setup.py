"""Everything that decides a solve."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pottsroute import samples
from pottsroute.generate import random_problem
from pottsroute.model import Parameters, Problem
from pottsroute.solve import METHODS

__all__ = ["Recipe", "Setup"]


@dataclass(frozen=True)
class Recipe:
    """The arguments of ``random_problem``."""

    nodes: int = 20
    links: int = 30
    requests: int = 5
    receivers: int = 1
    seed: int = 0
    cost_range: tuple[float, float] = (0.0, 1.0)
    capacity_range: tuple[int, int] = (1, 6)

    def problem(self) -> Problem:
        return random_problem(**vars(self))


@dataclass(frozen=True)
class Setup:
    """A problem and how to solve it.

    Attributes:
        tuned: for each method whose parameters were set, those parameters.
        recipe: what generated the network, if the paper's generator did. It keeps links short.
    """

    problem: Problem = field(default_factory=lambda: samples.load(samples.names()[0]))
    method: str = "potts"
    tuned: Mapping[str, Parameters] = field(default_factory=dict)
    seed: int = 0
    time_limit: float | None = None
    decompose: bool = False
    recipe: Recipe | None = None

    @property
    def parameters(self) -> Parameters:
        return self.parameters_of(self.method)

    @property
    def sample(self) -> str | None:
        """The name of the sample that has this network, whatever its requests."""
        return next((n for n in samples.names() if samples.load(n).network == self.problem.network), None)

    @property
    def options(self) -> dict[str, Any]:
        """The keyword arguments of ``solve``."""
        names = ("method", "parameters", "seed", "time_limit", "decompose")
        return {name: getattr(self, name) for name in names}

    def parameters_of(self, method: str) -> Parameters:
        return self.tuned.get(method) or METHODS[method].parameters()
