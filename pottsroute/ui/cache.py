"""Caches that are bounded and safe to share between sessions."""

import os
import threading
import weakref
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

__all__ = ["BoundedCache", "cache_folder", "remembered"]

Subject = TypeVar("Subject")
Value = TypeVar("Value")


def remembered(function: Callable[[Subject], Value]) -> Callable[[Subject], Value]:
    """Keep the value for as long as its argument lives. By identity, since equal problems differ in title."""
    values: dict[int, Value] = {}

    @wraps(function)
    def look_up(subject: Subject) -> Value:
        if id(subject) not in values:
            values[id(subject)] = function(subject)
            weakref.finalize(subject, values.pop, id(subject), None)
        return values[id(subject)]

    return look_up


def cache_folder() -> Path:
    """For what the server keeps over a restart. Raises ``OSError`` if there can be none."""
    folder = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "pottsroute"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


class BoundedCache:
    """Forgets the least recently used values once it holds too many bytes or entries."""

    def __init__(self, max_bytes: int, max_entries: int) -> None:
        self._max_bytes, self._max_entries = max_bytes, max_entries
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()
        self.nbytes = 0

    def __len__(self) -> int:
        return len(self._entries)

    def get(self, key: Hashable) -> Any:
        """The value, or None."""
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: Any, nbytes: int) -> None:
        if nbytes > self._max_bytes:
            return
        with self._lock:
            self.nbytes += nbytes - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = (value, nbytes)
            while self.nbytes > self._max_bytes or len(self._entries) > self._max_entries:
                self.nbytes -= self._entries.popitem(last=False)[1][1]
