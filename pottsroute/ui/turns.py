"""When work may start: all of a server's work shares one memory budget and one interpreter."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

__all__ = ["Turn", "Turns", "memory_budget"]

# Small work keeps the interpreter to itself this long. If it needs more, it goes on beside the next.
_ALONE_SECONDS = 1.0
# While small work is about, other work rests this many times as long as it has just run.
_REST_FACTOR, _LONGEST_REST = 4, 0.25


def memory_budget() -> int:
    """In bytes. The command's ``--memory`` sets the variable."""
    with suppress(ValueError, OverflowError):
        return int(max(float(os.environ.get("POTTSROUTE_MEMORY_GB", "1")), 0.1) * 2**30)
    return 2**30


@dataclass(eq=False)
class Turn:
    """A place in a queue. Its times are on the monotonic clock."""

    memory: int
    large: bool
    asked: float
    began: float | None = None
    rested: float = 0.0

    @property
    def alone(self) -> bool:
        return not self.large and (self.began is None or time.monotonic() - self.began < _ALONE_SECONDS)


class Turns:
    """Two queues, first come, first served. Small work has a quarter of the memory, and large work the rest.

    Small work runs one at a time. Threads cannot compute together, and in turn half of them are done in half
    the time. Work that needs more than its queue's memory runs when nothing else in that queue does.
    """

    def __init__(self, budget: int) -> None:
        self._budget = budget
        self._turns: list[Turn] = []
        self._changed = threading.Condition()

    def join(self, memory: int, asked: float | None = None) -> Turn:
        """``asked`` is when the user did, so that the second solve of one click does not go to the back."""
        turn = Turn(memory, memory > self._budget // 16, asked or time.monotonic())
        with self._changed:
            self._turns = sorted([*self._turns, turn], key=lambda each: (each.began is None, each.asked))
        return turn

    def wait(self, turn: Turn, unwanted: Callable[[], bool]) -> bool:
        """True once the work may start, and False if it is no longer wanted before then."""
        while True:
            with self._changed:
                if self._changed.wait_for(lambda: self._may_begin(turn), 0.2):
                    turn.began = turn.rested = time.monotonic()
                    self._changed.notify_all()
                    return True
            # Outside the lock, since it may take locks of its own.
            if unwanted():
                return False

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
        if turn.alone:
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

    def _may_begin(self, turn: Turn) -> bool:
        earlier = self._earlier(turn)
        if any(other.began is None or other.alone for other in earlier):
            return False
        room = self._budget * (3 if turn.large else 1) // 4
        return not earlier or turn.memory + sum(other.memory for other in earlier) <= room
