"""The same tasks on a Dask cluster, whose workers must have pottsroute installed."""

import queue
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from pottsroute.experiments.local import Arrivals
from pottsroute.experiments.task import Task, measure
from pottsroute.model import InputError

_CONNECT_SECONDS = 10


@contextmanager
def cluster_workers(tasks: list[Task], address: str) -> Iterator[Arrivals]:
    """Work on the tasks for as long as the block lasts. Closing the client cancels those that are left."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A cluster needs Dask. Install it with: pip install "pottsroute[cluster]"') from None
    if not address.strip():
        # Dask would otherwise take an address from its configuration, or start a cluster.
        raise InputError("The cluster's address is empty. Give its scheduler as tcp://HOST:PORT.")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address!r}: {error}") from None
    arrivals: Arrivals = queue.SimpleQueue()
    with client:
        # Dask drops the work of a future that nothing refers to.
        futures = [client.submit(partial(measure, task), pure=False) for task in tasks]
        for task, future in zip(tasks, futures, strict=True):
            future.add_done_callback(partial(_deliver, arrivals, task))
        yield arrivals


def _deliver(arrivals: Arrivals, task: Task, future: Any) -> None:
    try:
        arrivals.put((task, future.result()))
    except Exception as error:
        arrivals.put((task, InputError(f"The cluster failed with {error!r}.")))
