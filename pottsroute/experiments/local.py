"""Tasks on local worker processes."""

import queue
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial

from pottsroute.experiments.task import Outcome, Task, measure
from pottsroute.experiments.worker import Worker
from pottsroute.model import InputError, ProgressCallback

Arrivals = queue.SimpleQueue[tuple[Task, Outcome | BaseException]]


@contextmanager
def local_workers(tasks: list[Task], workers: int) -> Iterator[Arrivals]:
    """Work on the tasks for as long as the block lasts."""
    arrivals: Arrivals = queue.SimpleQueue()
    waiting = deque(tasks)
    with ExitStack() as ending:
        for _ in range(min(workers, len(tasks))):
            worker = Worker()
            feeder = threading.Thread(target=_feed, args=(worker, waiting, arrivals), daemon=True)
            feeder.start()
            ending.callback(feeder.join)
            ending.callback(worker.close)
        ending.callback(waiting.clear)
        yield arrivals


def _feed(worker: Worker, waiting: deque[Task], arrivals: Arrivals) -> None:
    with suppress(IndexError):
        while True:
            task = waiting.popleft()
            try:
                arrivals.put((task, worker.call(partial(_measure, task))))
            except InputError as error:
                arrivals.put((task, error))
                return


def _measure(task: Task, progress: ProgressCallback) -> Outcome:
    return measure(task)
