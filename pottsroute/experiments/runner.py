"""Run the tasks that a log lacks."""

import queue
from collections.abc import Sequence

from pottsroute.experiments.cluster import cluster_workers
from pottsroute.experiments.local import local_workers
from pottsroute.experiments.log import ResultsLog
from pottsroute.experiments.task import Task
from pottsroute.experiments.worker import available_cores
from pottsroute.model import InputError, Progress, ProgressCallback
from pottsroute.model.errors import whole_number


def run_tasks(
    tasks: Sequence[Task],
    log: ResultsLog,
    workers: int | None = None,
    cluster: str | None = None,
    progress: ProgressCallback | None = None,
) -> bool:
    """Measure the tasks that are not in the log yet, adding each as it arrives. False if stopped.

    Args:
        workers: how many local processes; by default one for each core.
        cluster: the address of a Dask scheduler to use instead.
        progress: called a few times a second; returning True stops the run.
    """
    workers = (
        available_cores() if workers is None else whole_number(workers, "The number of workers", 1, 1024)
    )
    missing = [task for task in dict.fromkeys(tasks) if task not in log.outcomes]
    if not missing:
        return True
    log.check_writable()
    done = len(tasks) - len(missing)
    with (
        local_workers(missing, workers) if cluster is None else cluster_workers(missing, cluster) as arrivals
    ):
        while done < len(tasks):
            if progress and progress(Progress(done / len(tasks), f"{done:,} of {len(tasks):,} done")):
                return False
            try:
                task, outcome = arrivals.get(timeout=0.2)
            except queue.Empty:
                continue
            if isinstance(outcome, BaseException):
                raise InputError(f"The size {task.size}, seed {task.seed}: {outcome}")
            log.add(task, outcome)
            done += 1
    return True
