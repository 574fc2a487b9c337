"""Lets long stretches of work answer Stop and the time limit."""

import time
from collections.abc import Callable

from pottsroute.model import Run

# Called between pieces of work. It raises ``Interrupted`` when the run is over.
Check = Callable[[], None]

_EVERY_SECONDS = 0.05


class Interrupted(Exception):
    """The run is over."""


def never() -> None:
    """The check of work that is not to be interrupted."""


def checker(run: Run, fraction: float, message: str) -> Check:
    """A check that costs next to nothing, and leaves work alone that is done in a moment."""
    due = time.perf_counter() + _EVERY_SECONDS

    def check() -> None:
        nonlocal due
        if time.perf_counter() > due:
            if run.report(fraction, message):
                raise Interrupted
            due = time.perf_counter() + _EVERY_SECONDS

    return check
