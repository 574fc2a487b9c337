"""Tables 1 to 4 of Häkkinen, Lagerholm, Peterson and Söderberg (LU TP 98-5, 1998)."""

import re
from collections.abc import Mapping
from typing import NamedTuple, Self

from pottsroute.generate import random_problem
from pottsroute.model import InputError, Problem


class Size(NamedTuple):
    """The paper's (N, L, R, B). Without requests it is a network for Table 1."""

    nodes: int
    links: int
    requests: int = 0
    receivers: int = 1

    @classmethod
    def parse(cls, text: str) -> Self:
        """
        >>> Size.parse("(10, 20, 5)")
        Size(nodes=10, links=20, requests=5, receivers=1)
        """
        parts = re.split(r"[,\s]+", text.strip(" ()"))
        if not 2 <= len(parts) <= 4 or not all(re.fullmatch(r"[0-9]{1,9}", part) for part in parts):
            raise InputError(
                f"{text!r} is not a size. Write nodes,links,requests,receivers, such as 20,30,5,5, "
                "or only nodes,links for the reduction factor."
            )
        return cls(*map(int, parts))

    @property
    def table(self) -> int:
        """The table that this size belongs in, whether or not the paper has its row."""
        if not self.requests:
            return 1
        return 2 if self.receivers == 1 else 3 if self.requests == 1 else 4

    def problem(self, seed: int) -> Problem:
        return random_problem(*self, seed=seed)

    def __str__(self) -> str:
        return f"({', '.join(map(str, self if self.requests else self[:2]))})"


class Table(NamedTuple):
    """``rows`` holds the printed figures by measure. Counts of 1,000 instances are given as shares."""

    title: str
    rows: Mapping[Size, Mapping[str, float]]


def _table(title: str, measures: str, rows: Mapping[tuple[int, ...], tuple[float | None, ...]]) -> Table:
    def figures(printed: tuple[float | None, ...]) -> dict[str, float]:
        return {
            measure: value / 1000 if measure.startswith(("legal", "unfinished")) else value
            for measure, value in zip(measures.split(), printed, strict=True)
            if value is not None
        }

    return Table(title, {Size(*size): figures(printed) for size, printed in rows.items()})


TABLES: Mapping[int, Table] = {
    1: _table(
        "Reduction by decomposition",
        "reduction",
        {
            (5, 10): (1.00,),
            (10, 20): (0.97,),
            (15, 20): (0.61,),
            (20, 30): (0.75,),
            (50, 100): (0.91,),
            (50, 200): (1.00,),
            (100, 200): (0.90,),
            (100, 400): (1.00,),
            (200, 250): (0.42,),
        },
    ),
    2: _table(
        "Multiple unicast",
        "legal:potts legal:branch-and-bound legal:independent legal:sequential unfinished:branch-and-bound "
        "cpu:potts cpu:sequential excess:branch-and-bound excess:independent excess:sequential",
        {
            (5, 10, 5, 1): (1000, 1000, 713, 1000, 0, 0.1, 1.0, 0.002, 0.0, 0.00049),
            (10, 20, 5, 1): (994, 1000, 705, 994, 0, 0.2, 1.0, 0.003, 0.0, 0.00247),
            (10, 20, 10, 1): (973, 954, 289, 973, 19, 0.4, 1.0, 0.005, 0.0, 0.00341),
            (10, 20, 15, 1): (936, 93, 91, 933, 839, 0.7, 1.0, 0.004, 0.001, 0.00519),
            (15, 20, 15, 1): (460, None, 39, 484, None, 0.6, 5.0, None, 0.0, 0.00654),
            (20, 30, 20, 1): (508, None, 5, 496, None, 1.6, 5.0, None, 0.0, -0.00364),
            (50, 200, 50, 1): (996, None, 0, 997, None, 53, 100, None, None, -0.00006),
            (100, 200, 100, 1): (297, None, 0, 313, None, 268, 300, None, None, -0.03903),
            (100, 400, 100, 1): (988, None, 0, 990, None, 515, 600, None, None, -0.02229),
        },
    ),
    3: _table(
        "Single multicast",
        "legal:potts legal:branch-and-bound legal:sequential cpu:potts cpu:branch-and-bound cpu:sequential "
        "excess:branch-and-bound excess:sequential",
        {
            (5, 10, 1, 4): (1000, 1000, 1000, 0.07, 0.0, 0.0, 0.004, -0.062),
            (10, 20, 1, 4): (1000, 1000, 1000, 0.19, 0.0, 0.0, 0.009, -0.056),
            (10, 20, 1, 9): (999, 1000, 1000, 0.27, 0.01, 0.0, 0.011, -0.069),
            (15, 20, 1, 14): (1000, 1000, 1000, 0.24, 0.01, 0.0, 0.012, -0.047),
            (20, 30, 1, 15): (1000, 1000, 1000, 0.59, 0.07, 0.0, 0.017, -0.056),
            (50, 200, 1, 40): (1000, None, 1000, 12.8, None, 0.03, None, -0.117),
            (100, 200, 1, 99): (1000, None, 1000, 24.8, None, 0.19, None, -0.097),
            (100, 400, 1, 99): (1000, None, 1000, 69.9, None, 0.29, None, -0.127),
            (200, 250, 1, 150): (999, None, 1000, 30.3, None, 0.37, None, -0.050),
        },
    ),
    4: _table(
        "Multiple multicast",
        "legal:branch-and-bound legal:sequential legal:potts unfinished:branch-and-bound cpu:potts "
        "cpu:sequential excess:branch-and-bound excess:sequential",
        {
            (5, 10, 5, 4): (989, 998, 998, 9, 0.43, 1, 0.008, -0.064),
            (10, 20, 10, 4): (0, 755, 700, 722, 2.03, 5, None, -0.005),
            (15, 20, 4, 5): (None, 565, 596, None, 0.74, 5, None, -0.017),
            (20, 30, 5, 5): (None, 673, 671, None, 2.1, 5, None, -0.020),
            (20, 30, 5, 10): (None, 267, 270, None, 5.3, 6, None, -0.019),
            (50, 100, 5, 25): (None, 321, 296, None, 27.5, 40, None, -0.053),
            (50, 200, 10, 25): (None, 881, 871, None, 100, 150, None, -0.118),
        },
    ),
}


def printed(size: Size) -> Mapping[str, float]:
    """The paper's figures for this size; none if it has no such row."""
    return TABLES[size.table].rows.get(size, {})
