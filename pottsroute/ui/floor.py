"""Pages run one at a time. Thirty threads that share the interpreter all finish last, and later for it."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

__all__ = ["FLOOR", "Floor"]


class Floor:
    """A page that has had the floor for ``seconds`` goes on beside the next, so none can hold up the rest."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._until = seconds, 0.0
        self._holder: int | None = None
        self._free = threading.Condition()

    @contextmanager
    def held(self) -> Iterator[None]:
        self._take()
        try:
            yield
        finally:
            self._leave()

    @contextmanager
    def yielded(self) -> Iterator[None]:
        """For a wait."""
        had = self._leave()
        yield
        if had:
            self._take()

    def _take(self) -> None:
        with self._free:
            while self._holder is not None and (left := self._until - time.monotonic()) > 0:
                self._free.wait(left)
            self._holder, self._until = threading.get_ident(), time.monotonic() + self._seconds

    def _leave(self) -> bool:
        with self._free:
            if had := self._holder == threading.get_ident():
                self._holder = None
                self._free.notify()
            return had


FLOOR = Floor(0.25)
