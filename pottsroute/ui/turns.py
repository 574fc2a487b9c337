"""When work may start, and where: all of a server's work shares one memory budget and one interpreter."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

from pottsroute.experiments.worker import Worker, available_cores
from pottsroute.model import InputError, ProgressCallback

__all__ = ["Turn", "Turns", "memory_budget", "spare_cores"]

Value = TypeVar("Value")

# Small work keeps the interpreter to itself this long. If it needs more, it goes on beside the next.
_ALONE_SECONDS = 1.0
# While small work is about, other work rests this many times as long as it has just run.
_REST_FACTOR, _LONGEST_REST = 4, 0.25
# The server's own process has the pages to run, and cannot feed more than this many.
_MOST_WORKERS = 3


def spare_cores() -> int:
    return min(available_cores() - 1, _MOST_WORKERS)


def memory_budget() -> int:
    """In bytes. The command's ``--memory`` sets the variable."""
    with suppress(ValueError, OverflowError):
        return int(max(float(os.environ.get("POTTSROUTE_MEMORY_GB", "1")), 0.1) * 2**30)
    return 2**30


@dataclass(eq=False)
class Turn:
    """A place in a queue. Its times are on the monotonic clock.

    Attributes:
        portable: its work can be pickled, and so be done by another process.
        worker: that process, while it is at it.
    """

    memory: int
    large: bool
    asked: float
    portable: bool = False
    worker: Worker | None = None
    began: float | None = None
    rested: float = 0.0

    @property
    def alone(self) -> bool:
        here = not self.large and self.worker is None
        return here and (self.began is None or time.monotonic() - self.began < _ALONE_SECONDS)


class Turns:
    """Two queues, first come, first served. Small work has a quarter of the memory, and large work the rest.

    Small work runs one at a time. Threads cannot compute together, and in turn half of them are done in half
    the time. Once such work has to wait, processes are started on the spare cores, and take what is portable.
    Work that needs more than its queue's memory runs when nothing else in that queue does.
    """

    def __init__(self, budget: int, spare_cores: int = 0) -> None:
        self._budget, self._spare_cores = budget, spare_cores
        self._idle: list[Worker] = []
        self._turns: list[Turn] = []
        self._changed = threading.Condition()

    def join(self, memory: int, asked: float | None = None, portable: bool = False) -> Turn:
        """``asked`` is when the user did, so that the second solve of one click does not go to the back."""
        turn = Turn(memory, memory > self._budget // 16, asked or time.monotonic(), portable)
        with self._changed:
            self._turns = sorted([*self._turns, turn], key=lambda each: (each.began is None, each.asked))
        return turn

    def wait(self, turn: Turn, unwanted: Callable[[], bool]) -> bool:
        """True once the work may start, and False if it is no longer wanted before then."""
        while True:
            with self._changed:
                if self._changed.wait_for(lambda: self._may_begin(turn), 0.2):
                    turn.worker = self._idle.pop() if self._must_wait(turn) else None
                    turn.began = turn.rested = time.monotonic()
                    self._changed.notify_all()
                    return True
                if turn.portable and not turn.large:
                    self.hire()
            # Outside the lock, since it may take locks of its own.
            if unwanted():
                return False

    def hire(self) -> None:
        """Start one more worker, if a core is spare. It gets work once it is ready."""
        with self._changed:
            if self._spare_cores:
                self._spare_cores -= 1
                threading.Thread(target=self._add_worker, daemon=True).start()

    def compute(self, turn: Turn, work: Callable[..., Value], progress: ProgressCallback) -> Value:
        """``work(progress=progress)``, in the turn's worker if it has one. The worker is then free again."""
        if (worker := turn.worker) is None:
            return work(progress=progress)
        try:
            return worker.call(work, progress)
        finally:
            with self._changed:
                turn.worker = None
                if worker.alive:
                    self._idle.append(worker)
                else:
                    self._spare_cores += 1
                self._changed.notify_all()

    def leave(self, turn: Turn) -> None:
        with self._changed:
            self._turns.remove(turn)
            self._changed.notify_all()

    def ahead(self, turn: Turn) -> int:
        """How many in its queue came earlier and are not done."""
        with self._changed:
            return len(self._earlier(turn))

    def contested(self, turn: Turn) -> bool:
        """Whether there is any other work."""
        with self._changed:
            return self._turns != [turn]

    def give_way(self, turn: Turn) -> None:
        """Running work calls this often. Long work rests here, but never so much that it starves."""
        if turn.alone or turn.worker:
            return
        with self._changed:
            rest = min(_REST_FACTOR * (time.monotonic() - turn.rested), _LONGEST_REST)
            self._changed.wait_for(
                lambda: not any(other.alone and other.began for other in self._turns), rest
            )
        turn.rested = time.monotonic()

    def _earlier(self, turn: Turn) -> list[Turn]:
        place = self._turns.index(turn) if turn in self._turns else 0
        return [other for other in self._turns[:place] if other.large == turn.large]

    def _add_worker(self) -> None:
        with suppress(OSError, InputError):
            worker = Worker()
            worker.wait_until_started()
            with self._changed:
                self._idle.append(worker)
                self._changed.notify_all()

    def _must_wait(self, turn: Turn) -> bool:
        """For the interpreter."""
        return any(other.alone for other in self._earlier(turn))

    def _may_begin(self, turn: Turn) -> bool:
        earlier = self._earlier(turn)
        if any(other.began is None for other in reversed(earlier)):
            return False
        if self._must_wait(turn) and not (turn.portable and self._idle):
            return False
        room = self._budget * (3 if turn.large else 1) // 4
        return not earlier or turn.memory + sum(other.memory for other in earlier) <= room
