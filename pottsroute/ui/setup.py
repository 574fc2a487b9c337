"""Everything that decides a solve."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from pottsroute import samples
from pottsroute.generate import random_problem
from pottsroute.model import Parameters, Problem, Request
from pottsroute.solve import METHODS

__all__ = ["Recipe", "Setup"]

# What the annealing page's inputs, and so its links, may hold.
MAX_NODES, MAX_LINKS, MAX_REQUESTS = 2000, 10_000, 500
MIN_SECONDS, MAX_SECONDS = 0.01, 86_400.0
# A browser's number input is exact only this far.
MAX_SEED = 2**53 - 1
RECIPE_LIMITS = f"at most {MAX_NODES:,} nodes, {MAX_LINKS:,} links and {MAX_REQUESTS} requests"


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

    @property
    def fits(self) -> bool:
        """Whether the annealing page could have made it."""
        sizes = (self.nodes, self.links, self.requests, self.seed)
        limits = (MAX_NODES, MAX_LINKS, MAX_REQUESTS, MAX_SEED)
        return all(size <= limit for size, limit in zip(sizes, limits, strict=True))

    def problem(self) -> Problem:
        return _generated(**vars(self))


_generated = lru_cache(maxsize=16, typed=True)(random_problem)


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
    def generated(self) -> bool:
        """Whether the recipe gives this network."""
        return self.recipe is not None and self.recipe.problem().network == self.problem.network

    @property
    def options(self) -> dict[str, Any]:
        """The keyword arguments of ``solve``."""
        names = ("method", "parameters", "seed", "time_limit", "decompose")
        return {name: getattr(self, name) for name in names}

    def with_requests(self, requests: Iterable[Request]) -> "Setup":
        """A sample's description is about its own requests, so it goes with them."""
        problem = self.problem.with_requests(requests)
        if name := self.sample:
            sample = samples.load(name)
            problem = (
                sample if problem == sample else Problem(problem.network, problem.requests, problem.title)
            )
        return replace(self, problem=problem)

    def parameters_of(self, method: str) -> Parameters:
        return self.tuned.get(method) or METHODS[method].parameters()
