"""A child process that computes for this one. This file is also the child's program.

It is a plain subprocess. ``multiprocessing`` would run the caller's main script again, which under
Streamlit is a page, and its executor cannot end a worker in the middle of a task.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, TypeVar

from pottsroute.experiments.timing import warm_up
from pottsroute.model import InputError, Progress, ProgressCallback

Value = TypeVar("Value")

_REPORT_SECONDS = 0.1


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Worker:
    """It does one piece of work at a time, and ends with this process at the latest."""

    def __init__(self) -> None:
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        self._process: Any = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def call(self, work: Callable[..., Value], progress: ProgressCallback | None = None) -> Value:
        """``work(progress=progress)``, with its value or its error. Those and ``work`` travel as pickles."""
        try:
            _send(work, self._process.stdin)
            while isinstance(reply := pickle.load(self._process.stdout), Progress):
                if progress and progress(reply):
                    _send(None, self._process.stdin)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.close()
            raise InputError("The worker ended unexpectedly, perhaps for lack of memory.") from None
        if isinstance(reply, Exception):
            raise reply
        return reply

    def wait_until_started(self) -> None:
        self.call(_nothing)

    def close(self) -> None:
        self._process.kill()
        with suppress(OSError), self._process:
            pass


def serve() -> None:
    # An interrupt at the terminal is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies = os.fdopen(os.dup(1), "wb")
    # HiGHS now and then prints a debugging line. Errors reach the parent as replies.
    for descriptor in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
    # On Windows, loading an extension while another thread waits on standard input can hang for ever.
    warm_up()
    orders: queue.SimpleQueue[Any] = queue.SimpleQueue()
    stop, reported = threading.Event(), 0.0

    def listen() -> None:
        try:
            while True:
                if (work := pickle.load(sys.stdin.buffer)) is None:
                    stop.set()
                else:
                    stop.clear()
                    orders.put(work)
        finally:
            # The parent is gone, so nobody waits for the work in hand.
            os._exit(0)

    def report(progress: Progress) -> bool:
        nonlocal reported
        if time.monotonic() - reported > _REPORT_SECONDS:
            reported = time.monotonic()
            _send(progress, replies)
        return stop.is_set()

    threading.Thread(target=listen, daemon=True).start()
    while True:
        try:
            _send(orders.get()(progress=report), replies)
        except InputError as error:
            _send(error, replies)
        except MemoryError:
            _send(InputError("This needs more memory than there is. Use fewer nodes or requests."), replies)
        except Exception as error:
            _send(InputError(f"The worker failed with {error!r}."), replies)


def _nothing(progress: ProgressCallback) -> None:
    pass


def _send(message: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    pipe.flush()
