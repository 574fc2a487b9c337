"""Tasks on local worker processes.

These are plain subprocesses. ``multiprocessing`` would run the caller's main script again in each, which
under Streamlit is a page, and its executor cannot end a worker in the middle of a task.
"""

import json
import os
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from pottsroute.experiments.task import Outcome, Task
from pottsroute.model import InputError

Arrivals = queue.SimpleQueue[tuple[Task, Outcome | BaseException]]


@contextmanager
def local_workers(tasks: list[Task], workers: int) -> Iterator[Arrivals]:
    """Work on the tasks for as long as the block lasts."""
    arrivals: Arrivals = queue.SimpleQueue()
    waiting = deque(tasks)
    command = [sys.executable, "-P", "-m", "pottsroute.experiments.worker"]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    running = []
    try:
        for _ in range(min(workers, len(tasks))):
            process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
            )
            feeder = threading.Thread(target=_feed, args=(process, waiting, arrivals), daemon=True)
            feeder.start()
            running.append((process, feeder))
        yield arrivals
    finally:
        waiting.clear()
        for process, feeder in running:
            process.kill()
            feeder.join()
            with suppress(OSError), process:
                pass


def _feed(process: Any, waiting: deque[Task], arrivals: Arrivals) -> None:
    while True:
        try:
            task = waiting.popleft()
        except IndexError:
            return
        try:
            process.stdin.write(json.dumps(task).encode() + b"\n")
            process.stdin.flush()
            reply = json.loads(process.stdout.readline())
        except (OSError, ValueError):
            reply = {"error": "The worker ended unexpectedly, perhaps for lack of memory."}
        if "error" in reply:
            arrivals.put((task, InputError(reply["error"])))
            return
        arrivals.put((task, Outcome.from_json(reply["outcome"])))
