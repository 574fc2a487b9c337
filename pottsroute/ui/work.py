"""Work in a thread of its own, and the claims that sessions have on it. No Streamlit."""

import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

from pottsroute.model import InputError, Progress, ProgressCallback
from pottsroute.ui.cache import BoundedCache
from pottsroute.ui.turns import Turns, memory_budget, spare_cores

__all__ = ["Claim", "Job", "Portable"]

# Work that no page has waited for in this long is stopped: its users have left.
_PATIENCE_SECONDS = 20.0
# A page that has waited this recently is waiting now.
_PRESENT_SECONDS = 2.0
# Work is long once it has computed for the first, or run for the second. The wait for a turn does not count.
_LONG_CPU_SECONDS, _LONG_SECONDS = 0.5, 4.0

TURNS = Turns(memory_budget(), spare_cores())
# Finished shared work: a class that opens one link solves it once.
RESULTS = BoundedCache(max_bytes=memory_budget() // 4, max_entries=128)

_shared: dict[Hashable, "Job"] = {}
_lock = threading.RLock()


@dataclass(frozen=True)
class Portable:
    """Work that another process may do. ``compute`` can be pickled; ``finish`` gets its value in this one."""

    compute: Callable[..., Any]
    finish: Callable[[Any], Any]


Work = Callable[[ProgressCallback], Any] | Portable


class Job:
    """One piece of work. It is cut short when none of its claims wants it any more."""

    def __init__(self, work: Work, memory: int, asked: float | None) -> None:
        self.claims: list[Claim] = []
        self.progress = Progress(0.0, "")
        self.value: Any = None
        self.error: Exception | None = None
        self.cut_short = False
        self.finished = threading.Event()
        self.queue = TURNS
        self.turn = self.queue.join(memory, asked, isinstance(work, Portable))
        self._computed = 0.0

    @property
    def long(self) -> bool:
        if self.turn.began is None:
            return self.turn.large
        limit = _LONG_CPU_SECONDS if self.turn.worker else _LONG_SECONDS
        return self._computed >= _LONG_CPU_SECONDS or time.monotonic() - self.turn.began > limit

    def run(self, work: Work, key: Hashable, size: Callable[[Any], int] | None) -> None:
        try:
            if self.queue.wait(self.turn, self._unwanted) and (self.turn.worker or not self.cut_short):
                if isinstance(work, Portable):
                    self.value = work.finish(self.queue.compute(self.turn, work.compute, self._report))
                else:
                    self.value = work(self._report)
                if size and not self.cut_short:
                    RESULTS.put(key, self.value, size(self.value))
        except MemoryError:
            self.error = InputError("This needs more memory than there is. Use fewer nodes or requests.")
        except Exception as error:
            self.error = error
        finally:
            self.queue.leave(self.turn)
            with _lock:
                if size and _shared.get(key) is self:
                    del _shared[key]
                self.claims = []
                self.finished.set()

    def _report(self, progress: Progress) -> bool:
        self.progress = progress
        if time.monotonic() - (self.turn.began or 0) > _LONG_CPU_SECONDS > self._computed:
            self._computed = time.thread_time()
        if not self._unwanted():
            self.queue.give_way(self.turn)
        return self.cut_short

    def _unwanted(self) -> bool:
        with _lock:
            self.cut_short |= not any(claim.waited_within(_PATIENCE_SECONDS) for claim in self.claims)
            return self.cut_short


class Claim:
    """A session's interest in the work with this key. The work starts unless it is running or done.

    Args:
        memory: roughly what the work needs, in bytes.
        size: shares the work with all that have the same key, and gives the bytes that its value takes.
        asked: its place in the queue, as a time on the monotonic clock; by default now.
    """

    def __init__(
        self,
        key: Hashable,
        work: Work,
        memory: int = 0,
        size: Callable[[Any], int] | None = None,
        asked: float | None = None,
    ) -> None:
        self.key = key
        self.made = self._waited = time.monotonic()
        self.stopped = False
        # It was stopped with nothing to show: the work had not begun, or goes on for others.
        self.withdrawn = False
        self.job: Job | None = None
        with _lock:
            self._known = RESULTS.get(key) if size else None
            if self._known is not None:
                return
            running = _shared.get(key) if size else None
            self.job = running if running and not running.cut_short else Job(work, memory, asked)
            self.job.claims.append(self)
            if self.job is not running:
                if size:
                    _shared[key] = self.job
                threading.Thread(target=self.job.run, args=(work, key, size), daemon=True).start()

    @property
    def value(self) -> Any:
        """Of finished work. Raises its error."""
        if self.job and self.job.error:
            raise self.job.error
        return self.job.value if self.job else self._known

    @property
    def lapsed(self) -> bool:
        """The work was cut short while this session was away."""
        return self.job is not None and self.job.cut_short and not self.stopped

    def wait(self, seconds: float) -> bool:
        self._waited = time.monotonic()
        return self.job is None or self.job.finished.wait(seconds)

    def waited_within(self, seconds: float) -> bool:
        return time.monotonic() - self._waited <= seconds

    def stop(self) -> None:
        """End the work with what it has, unless someone else is waiting for it."""
        with _lock:
            job = self.job
            if job is None or self not in job.claims:
                return
            job.claims.remove(self)
            self.stopped = True
            if any(other.waited_within(_PRESENT_SECONDS) for other in job.claims):
                self.withdrawn = True
            else:
                job.cut_short, self.withdrawn = True, job.turn.began is None
