"""The page's results: one log for the server, and each visitor's view of it. Runs take turns on the cores."""

import time
from functools import cache
from importlib.metadata import PackageNotFoundError, version

import streamlit as st

from pottsroute.experiments import ResultsLog, run_tasks
from pottsroute.experiments.task import Outcome, Task
from pottsroute.model import InputError, Progress, ProgressCallback
from pottsroute.model.words import counted
from pottsroute.ui.cache import cache_folder
from pottsroute.ui.turns import Turn, Turns

# Several times what all the paper's instances take. A fuller log is begun afresh when the server starts.
_MAX_BYTES = 100 * 2**20
# While others wait, a run keeps the cores this long.
_TURN_SECONDS = 5.0

# With no memory to share, one run goes at a time.
_turns = Turns(budget=0)


class OwnLog(ResultsLog):
    """A visitor's results. They come from the server's log and add to it, but never change what it has."""

    def __init__(self, shared: ResultsLog) -> None:
        super().__init__()
        self._shared = shared
        self._cleared: set[Task] = set()

    def catch_up(self, tasks: list[Task]) -> None:
        for task in tasks:
            if task in self._shared.outcomes and task not in self._cleared:
                self.outcomes.setdefault(task, self._shared.outcomes[task])

    def add(self, task: Task, outcome: Outcome) -> None:
        super().add(task, outcome)
        if task not in self._shared.outcomes:
            self._shared.add(task, outcome)

    def forget(self, tasks: list[Task]) -> None:
        self._cleared.update(tasks)
        super().forget(tasks)


def own_log(tasks: list[Task]) -> OwnLog:
    """The session's log, with what others have measured of these tasks."""
    log = st.session_state.setdefault("experiment_log", OwnLog(shared_log()))
    log.catch_up(tasks)
    return log


@cache
def shared_log() -> ResultsLog:
    """In the user's cache folder, so that a run survives a restart; in memory if that cannot be used."""
    try:
        path = cache_folder() / f"experiments-{_version()}.jsonl"
        if path.exists() and path.stat().st_size > _MAX_BYTES:
            path.unlink()
        log = ResultsLog(path)
        log.check_writable()
    except (OSError, InputError):
        return ResultsLog()
    return log


def measure_missing(log: OwnLog, tasks: list[Task], workers: int, progress: ProgressCallback) -> None:
    """Measure in turns, until all is done or ``progress`` says stop."""

    def done() -> int:
        return sum(task in log.outcomes for task in tasks)

    def report(message: str) -> bool:
        return bool(progress(Progress(done() / len(tasks), message)))

    def take(turn: Turn) -> None:
        def unwanted() -> bool:
            log.catch_up(tasks)
            return report(f"Waiting for {counted(_turns.ahead(turn), 'other run')}") or done() == len(tasks)

        if not _turns.wait(turn, unwanted):
            return
        log.catch_up(tasks)
        end = time.monotonic() + _TURN_SECONDS
        run_tasks(
            tasks,
            log,
            workers,
            progress=lambda now: progress(now) or (time.monotonic() > end and _turns.contested(turn)),
        )

    while (before := done()) < len(tasks) and not report("Starting"):
        turn = _turns.join(memory=1)
        try:
            take(turn)
        finally:
            _turns.leave(turn)
        if done() == before and not report("Going on beside other runs"):
            # An instance that is longer than a turn gets one process beside the others.
            run_tasks(tasks, log, 1, progress=lambda now: progress(now) or done() > before)


def _version() -> str:
    """Another release may route differently, so it gets a log of its own."""
    try:
        return version("pottsroute")
    except PackageNotFoundError:
        return "source"
