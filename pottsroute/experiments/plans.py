"""What to measure: rows of the paper's tables, or a sweep of one parameter."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from pottsroute.experiments.paper import Size, printed
from pottsroute.experiments.task import Entry, Task
from pottsroute.model import InputError
from pottsroute.model.errors import suggestion, whole_number
from pottsroute.potts import PottsParameters
from pottsroute.solve import find_method

MAX_INSTANCES = 10_000
MILP_SECONDS = 30.0
BRANCHING_SECONDS = 1.0
# The paper ran branch-and-bound on no larger network.
_MOST_NODES_TO_BRANCH = 20


@dataclass(frozen=True)
class Reproduction:
    """Rows in the manner of the paper's tables. Instance i of a row has the seed ``seed + i``.

    Attributes:
        rows: how many instances of each size.
        also: methods to run beside the paper's.
        milp_seconds, branching_seconds: the exact methods' time limits on each instance.
        as_printed: run the Potts method with ``PottsParameters.as_printed()``.
    """

    rows: Mapping[Size, int]
    seed: int = 0
    also: tuple[str, ...] = ("negotiated",)
    milp_seconds: float = MILP_SECONDS
    branching_seconds: float = BRANCHING_SECONDS
    as_printed: bool = False

    def __post_init__(self) -> None:
        for size, instances in self.rows.items():
            _check_row(size, instances, self.seed)
        _check_seconds(self.milp_seconds, self.branching_seconds)
        object.__setattr__(self, "also", tuple(find_method(name).name for name in self.also))

    def entries(self, size: Size) -> tuple[Entry, ...]:
        if size.table == 1:
            return ()
        paper = printed(size)
        branch = "legal:branch-and-bound" in paper if paper else size.nodes <= _MOST_NODES_TO_BRANCH
        methods = (
            ["potts", "sequential"] + ["independent"] * (size.table == 2) + ["branch-and-bound"] * branch
        )
        limits = {"milp": float(self.milp_seconds), "branch-and-bound": float(self.branching_seconds)}
        changed = {"potts": _potts_parameters(self.as_printed)}
        names = dict.fromkeys([*methods, *self.also, "milp"])
        return tuple(Entry(name, limits.get(name), changed.get(name, ())) for name in names)

    def tasks_of(self, size: Size) -> list[Task]:
        entries = self.entries(size)
        return [Task(size, self.seed + instance, entries) for instance in range(self.rows[size])]

    def tasks(self) -> list[Task]:
        """The rows take turns, so that a run that is cut short has something to say about each."""
        return sorted(
            (task for size in self.rows for task in self.tasks_of(size)), key=lambda task: task.seed
        )


class Sweepable(NamedTuple):
    """A parameter's field in ``PottsParameters``, and values and a size that show what it does."""

    field: str
    values: tuple[float, ...]
    size: Size


SWEEPABLE: Mapping[str, Sweepable] = {
    "k": Sweepable("cooling", (0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.98), Size(10, 20, 15, 1)),
    "alpha": Sweepable("alpha", (0.1, 0.3, 1, 2, 5, 10, 30), Size(10, 20, 15, 1)),
    "gamma": Sweepable("gamma", (0.001, 0.01, 0.03, 0.1, 0.3, 1, 3), Size(20, 30, 1, 15)),
    "kappa": Sweepable("kappa", (0.1, 0.3, 1, 3, 10, 30, 100), Size(20, 30, 1, 15)),
    "asleep": Sweepable("asleep", (0, 0.25, 0.5, 0.75, 0.9), Size(10, 20, 15, 1)),
}


def sweepable(parameter: str) -> Sweepable:
    if parameter not in SWEEPABLE:
        offer = suggestion(parameter, SWEEPABLE)
        raise InputError(f"A sweep varies one of {', '.join(SWEEPABLE)}, not {parameter!r}.{offer}")
    return SWEEPABLE[parameter]


def parse_values(text: str) -> tuple[float, ...]:
    """
    >>> parse_values("0.5, 0.9 0.95")
    (0.5, 0.9, 0.95)
    """
    try:
        return tuple(map(float, text.replace(",", " ").split()))
    except ValueError:
        raise InputError(f"The values {text!r} are not numbers with commas between them.") from None


@dataclass(frozen=True)
class Sweep:
    """The Potts method at each value of one parameter, on the same instances."""

    parameter: str
    values: tuple[float, ...]
    size: Size
    instances: int
    seed: int = 0
    milp_seconds: float = MILP_SECONDS
    as_printed: bool = False

    def __post_init__(self) -> None:
        setting = PottsParameters.settings()[sweepable(self.parameter).field]
        values = sorted({setting.checked(self.parameter, value) for value in self.values})
        whole_number(len(values), "The number of values", 1, 100)
        object.__setattr__(self, "values", tuple(values))
        _check_row(self.size, self.instances, self.seed)
        _check_seconds(self.milp_seconds)
        if self.size.table == 1:
            raise InputError(f"A sweep needs requests, and the size {self.size} has none.")
        if self.parameter == "kappa" and self.size.receivers == 1:
            raise InputError("kappa acts only in a multicast. Choose a size with several receivers.")
        if self.parameter == "alpha" and self.size.requests == 1:
            raise InputError("alpha acts only between requests. Choose a size with several requests.")

    @property
    def seeds(self) -> range:
        return range(self.seed, self.seed + self.instances)

    def reference_task(self, seed: int) -> Task:
        return Task(self.size, seed, (Entry("negotiated"), Entry("milp", float(self.milp_seconds))))

    def potts_task(self, seed: int, value: float) -> Task:
        schedule = {"schedule": "random"} if self.parameter == "asleep" else {}
        changed = _potts_parameters(self.as_printed, **{SWEEPABLE[self.parameter].field: value}, **schedule)
        return Task(self.size, seed, (Entry("potts", None, changed),))

    def tasks(self) -> list[Task]:
        return [
            task
            for seed in self.seeds
            for task in (self.reference_task(seed), *(self.potts_task(seed, value) for value in self.values))
        ]


def _potts_parameters(as_printed: bool, **values: Any) -> tuple[tuple[str, Any], ...]:
    return tuple(((PottsParameters.as_printed().changed() if as_printed else {}) | values).items())


def _check_row(size: Size, instances: int, seed: int) -> None:
    whole_number(instances, "The number of instances", 1, MAX_INSTANCES)
    whole_number(seed, "The seed")
    try:
        size.problem(seed)
    except InputError as error:
        raise InputError(f"The size {size}: {error}") from None


def _check_seconds(*limits: float) -> None:
    for seconds in limits:
        if not 0 < seconds < math.inf:
            raise InputError(f"A time limit must be a number of seconds above 0, not {seconds!r}.")
