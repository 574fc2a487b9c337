"""One method's outcome on one problem, and what several outcomes together prove."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from pottsroute.model import Result

# Costs this close, relatively, differ only by rounding.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Trial:
    """``cost`` is None unless legal. ``status`` is a result's, or "refused" if the problem was too large."""

    status: str
    cost: float | None = None
    bound: float | None = None
    seconds: float = 0.0

    @classmethod
    def of(cls, result: Result, seconds: float = 0.0) -> Self:
        return cls(result.status, result.cost if result.legal else None, result.lower_bound, seconds)


@dataclass(frozen=True)
class Reference:
    """The optimum lies from ``bound`` to ``best``, which is infinite if no legal routing is known."""

    bound: float
    best: float
    infeasible: bool

    @classmethod
    def of(cls, trials: Iterable[Trial]) -> Self:
        listed = list(trials)
        best = min((trial.cost for trial in listed if trial.cost is not None), default=math.inf)
        bound = max((trial.bound or 0.0 for trial in listed), default=0.0)
        infeasible = any(trial.status == "infeasible" for trial in listed)
        return cls(best if bound >= best * (1 - _ROUNDING) else bound, best, infeasible)

    @property
    def solvable(self) -> bool:
        return math.isfinite(self.best)

    @property
    def proved(self) -> bool:
        """Whether ``best`` is known to be the optimum."""
        return self.solvable and self.bound == self.best

    def gap(self, cost: float | None) -> float | None:
        """The relative excess over the optimum if that is proved, and otherwise over the bound."""
        return excess(cost, self.bound)


def excess(cost: float | None, reference: float | None) -> float | None:
    """The paper's Δ: how far ``cost`` lies above ``reference``, as a share of it. None if that is undefined.

    >>> excess(11, 10), excess(0, 0), excess(1, 0), excess(None, 10)
    (0.1, 0.0, None, None)
    """
    if cost is None or reference is None or math.isinf(cost) or math.isinf(reference):
        return None
    if math.isclose(cost, reference, rel_tol=1e-12):
        return 0.0
    return (cost - reference) / reference if reference else None
