"""The page's results log. The server alone decides where it is, and its runs take turns on the cores."""

import os
import threading
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from pottsroute.experiments import ResultsLog, run_tasks
from pottsroute.experiments.task import Task
from pottsroute.model import InputError, Progress, ProgressCallback

# Several times what all the paper's instances take. A fuller log is begun afresh when the server starts.
_MAX_BYTES = 100 * 2**20

_turn = threading.Lock()


@cache
def shared_log() -> ResultsLog:
    """In the user's cache folder, so that a run survives a restart; in memory if that cannot be used."""
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "pottsroute"
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / f"experiments-{_version()}.jsonl"
        if path.exists() and path.stat().st_size > _MAX_BYTES:
            path.unlink()
        log = ResultsLog(path)
        log.check_writable()
    except (OSError, RuntimeError, InputError):
        return ResultsLog()
    return log


def measure_missing(tasks: list[Task], workers: int, progress: ProgressCallback) -> None:
    while not _turn.acquire(timeout=0.2):
        if progress(Progress(0, "Waiting for another run on this server to end")):
            return
    try:
        run_tasks(tasks, shared_log(), workers, progress=progress)
    finally:
        _turn.release()


def _version() -> str:
    """Another release may route differently, so it gets a log of its own."""
    try:
        return version("pottsroute")
    except PackageNotFoundError:
        return "source"
