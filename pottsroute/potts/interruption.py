"""Lets long stretches of work answer Stop and the time limit."""

import time
from collections.abc import Callable

from pottsroute.model import Run

# Called between pieces of work. It raises ``Interrupted`` when the run is over.
Check = Callable[[], None]


class Interrupted(Exception):
    """The run is over."""


def never() -> None:
    """The check of work that is not to be interrupted."""


def checker(run: Run) -> Check:
    """A check that leaves work alone which is done in a moment."""
    patience = time.perf_counter() + 0.05

    def check() -> None:
        if time.perf_counter() > patience and run.hurry():
            raise Interrupted

    return check
