"""Everything that decides a solve."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from pottsroute import samples
from pottsroute.generate import random_problem
from pottsroute.model import Network, Parameters, Problem, Request
from pottsroute.solve import METHODS, find_method
from pottsroute.solve.interventions import Intervention

__all__ = ["Recipe", "Setup", "same_arcs"]

# What the annealing page's inputs, and so its links, may hold.
MAX_NODES, MAX_LINKS, MAX_REQUESTS = 2000, 10_000, 500
MIN_SECONDS, MAX_SECONDS = 0.01, 86_400.0
# A browser's number input is exact only this far.
MAX_SEED = 2**53 - 1
RECIPE_LIMITS = f"at most {MAX_NODES:,} nodes, {MAX_LINKS:,} links and {MAX_REQUESTS} requests"

_DEFAULTS = {"method": "potts", "seed": 0, "time_limit": None, "decompose": False}

# What differs from the defaults, by name: {"seed": 3, "potts.quench": True}.
Settings = Mapping[str, Any]


def same_arcs(first: Network, second: Network) -> bool:
    """Whether the networks differ at most in where their nodes are drawn."""
    return first.labels == second.labels and all(
        np.array_equal(getattr(first, name), getattr(second, name))
        for name in ("tails", "heads", "costs", "capacities")
    )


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


_generated = lru_cache(maxsize=64, typed=True)(random_problem)


@dataclass(frozen=True)
class Setup:
    """A problem and how to solve it.

    Attributes:
        tuned: for each method whose parameters were set, those parameters.
        recipe: what generated the network, if the paper's generator did. It keeps links short.
        interventions: the changes made while it ran, in order.
        example: while an example is open, the user's own settings and those that the example brought.
    """

    problem: Problem = field(default_factory=lambda: samples.load(samples.names()[0]))
    method: str = "potts"
    tuned: Mapping[str, Parameters] = field(default_factory=dict)
    seed: int = 0
    time_limit: float | None = None
    decompose: bool = False
    recipe: Recipe | None = None
    interventions: tuple[Intervention, ...] = ()
    example: tuple[Settings, Settings] | None = None

    @property
    def parameters(self) -> Parameters:
        return self.parameters_of(self.method)

    @property
    def sample(self) -> str | None:
        """The name of the sample that has this network, whatever its requests and positions."""
        return next(
            (n for n in samples.names() if same_arcs(samples.load(n).network, self.problem.network)), None
        )

    @property
    def generated(self) -> bool:
        """Whether the recipe gives this network, positions aside."""
        return self.recipe is not None and same_arcs(self.recipe.problem().network, self.problem.network)

    @property
    def options(self) -> dict[str, Any]:
        """The keyword arguments of ``solve``."""
        names = ("method", "parameters", "seed", "time_limit", "decompose")
        return {name: getattr(self, name) for name in names}

    @property
    def settings(self) -> Settings:
        general = {name: getattr(self, name) for name in _DEFAULTS if getattr(self, name) != _DEFAULTS[name]}
        return general | {
            f"{method}.{name}": value
            for method, parameters in self.tuned.items()
            for name, value in parameters.changed().items()
        }

    @property
    def own_settings(self) -> Settings:
        """The settings without those of an example. What the user has changed since it opened stays."""
        if self.example is None:
            return self.settings
        now, (own, brought) = self.settings, self.example
        chosen = {
            name: (own if now.get(name) == brought.get(name) else now).get(name) for name in {*own, *now}
        }
        return {name: value for name, value in chosen.items() if value is not None}

    def with_settings(self, settings: Settings) -> "Setup":
        """These settings, and the defaults for all others."""
        given: dict[str, dict[str, Any]] = {}
        for key in settings.keys() - _DEFAULTS.keys():
            method, _, name = key.partition(".")
            given.setdefault(method, {})[name] = settings[key]
        tuned = {method: find_method(method).checked_parameters(values) for method, values in given.items()}
        general: dict[str, Any] = {name: settings.get(name, default) for name, default in _DEFAULTS.items()}
        general["method"] = find_method(general["method"]).name
        return replace(self, tuned=tuned, **general)

    def as_example(self, own: Settings) -> "Setup":
        """This setup, marked so that ``own`` comes back with the next network."""
        return replace(self, example=None if own == self.settings else (own, self.settings))

    def with_requests(self, requests: Iterable[Request]) -> "Setup":
        """A sample's description is about its own requests, so it goes with them."""
        problem = self.problem.with_requests(requests)
        if name := self.sample:
            sample = samples.load(name)
            words = sample.description if problem.requests == sample.requests else ""
            problem = Problem(
                problem.network, problem.requests, sample.title if words else problem.title, words
            )
        return replace(self, problem=problem, interventions=())

    def parameters_of(self, method: str) -> Parameters:
        return self.tuned.get(method) or METHODS[method].parameters()
