"""Means and shares with 95% confidence intervals."""

import math
import statistics
from collections.abc import Iterable
from typing import NamedTuple

_Z = statistics.NormalDist().inv_cdf(0.975)


class Estimate(NamedTuple):
    """``low`` and ``high`` are None where the sample allows no interval."""

    value: float
    low: float | None
    high: float | None
    instances: int


def share(outcomes: Iterable[bool]) -> Estimate | None:
    """With Wilson's interval, which stays honest at 0 and 100%."""
    listed = list(outcomes)
    if not (count := len(listed)):
        return None
    value, weight = sum(listed) / count, _Z**2 / count
    centre = (value + weight / 2) / (1 + weight)
    reach = math.sqrt(weight * (value * (1 - value) + weight / 4)) / (1 + weight)
    return Estimate(value, min(max(centre - reach, 0), value), max(min(centre + reach, 1), value), count)


def mean(values: Iterable[float | None], least: float = -math.inf, most: float = math.inf) -> Estimate | None:
    """Of the values that exist, with Student's interval cut to the range that is possible."""
    from scipy.special import stdtrit

    listed = [value for value in values if value is not None]
    if not (count := len(listed)):
        return None
    value = statistics.fmean(listed)
    if count == 1:
        return Estimate(value, None, None, count)
    variance = math.fsum((each - value) ** 2 for each in listed) / (count - 1)
    reach = float(stdtrit(count - 1, 0.975)) * math.sqrt(variance / count)
    return Estimate(value, max(value - reach, least), min(value + reach, most), count)
