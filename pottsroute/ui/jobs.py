"""Long work with a progress bar and a Stop button.

The work runs in a thread of its own, so touching a widget meanwhile does not start it again. A session has
one job in each named slot, and keeps that job's value until the slot is given other work.
"""

import threading
import time
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import streamlit as st

from pottsroute.model import InputError, Parameters, Problem, Progress, ProgressCallback, Result
from pottsroute.solve import find_method
from pottsroute.solve import solve as solve_now
from pottsroute.ui.cache import BoundedCache
from pottsroute.ui.text import escape

__all__ = ["forget", "run", "solve", "started", "stopped"]

Value = TypeVar("Value")

# Work that ends this soon never shows a progress bar.
_QUIET_SECONDS = 0.4
# Work that no page has waited for in this long is stopped: its user has left.
_PATIENCE_SECONDS = 20.0

# Finished solves, shared by all sessions: a class that opens one link solves it once.
RESULTS = BoundedCache(max_bytes=256 * 2**20, max_entries=128)


class Job:
    """One piece of work in its thread."""

    def __init__(self, key: Hashable, work: Callable[[ProgressCallback], Any]) -> None:
        self.key = key
        self.progress = Progress(0.0, "")
        self.value: Any = None
        self.error: Exception | None = None
        self.stopping = False
        self.abandoned = False
        self.finished = threading.Event()
        self._watched = time.monotonic()
        threading.Thread(target=self._work, args=(work,), daemon=True).start()

    def stop(self) -> None:
        self.stopping = not self.finished.is_set() or self.stopping

    def wait(self, seconds: float) -> bool:
        self._watched = time.monotonic()
        return self.finished.wait(seconds)

    def _report(self, progress: Progress) -> bool:
        self.progress = progress
        self.abandoned |= time.monotonic() - self._watched > _PATIENCE_SECONDS
        return self.stopping or self.abandoned

    def _work(self, work: Callable[[ProgressCallback], Any]) -> None:
        try:
            self.value = work(self._report)
        except MemoryError:
            self.error = InputError("This needs more memory than there is. Use fewer nodes or requests.")
        except Exception as error:
            self.error = error
        finally:
            self.finished.set()


def run(
    slot: str,
    key: Hashable,
    work: Callable[[ProgressCallback], Value],
    label: str = "Working",
    meanwhile: Callable[[], None] | None = None,
) -> Value:
    """Wait here for ``work(progress)`` and return its value, or raise its error.

    The same ``key`` in the same ``slot`` does the work only once; another key stops it and starts afresh.
    ``work`` may not call Streamlit. It calls ``progress(Progress(...))`` often, and when that returns True
    it returns what it has. For work behind a button: ``if st.button(...) or jobs.started(slot, key):``.
    If there is a wait, ``meanwhile`` is called at its start, to put something on the page.
    """
    if not started(slot, key):
        forget(slot)
        _jobs()[slot] = Job(key, work)
    job = _jobs()[slot]
    place = st.empty()
    if not job.wait(_QUIET_SECONDS):
        row = place.container(horizontal=True, vertical_alignment="center")
        bar = row.empty()
        row.button("Stop", key=f"stop_{slot}", icon=":material/stop:", on_click=job.stop)
        bar.progress(0.0, escape(label))
        if meanwhile:
            meanwhile()
        while True:
            words = "Stopping" if job.stopping else " · ".join(filter(None, (label, job.progress.message)))
            bar.progress(min(max(float(job.progress.fraction), 0.0), 1.0), escape(words))
            if job.wait(0.2):
                break
        place.empty()
    if job.error:
        raise job.error
    return job.value


def started(slot: str, key: Hashable) -> bool:
    """Whether this work is running or done."""
    job = _jobs().get(slot)
    return job is not None and job.key == key and not job.abandoned


def stopped(slot: str) -> bool:
    """Whether the user stopped the slot's work."""
    return slot in _jobs() and _jobs()[slot].stopping


def forget(slot: str) -> None:
    """Stop the slot's work and drop its value, so that ``run`` does it again."""
    if job := _jobs().pop(slot, None):
        job.stop()


def solve(
    problem: Problem,
    method: str = "potts",
    seed: int = 0,
    time_limit: float | None = None,
    decompose: bool = True,
    record: bool = False,
    *,
    parameters: Parameters | Mapping[str, Any] | None = None,
    slot: str,
    meanwhile: Callable[[], None] | None = None,
) -> Result:
    """``pottsroute.solve`` as a job, with finished results shared between sessions."""
    chosen = find_method(method)
    settings = chosen.checked_parameters(parameters)
    arguments = (problem, chosen.name, seed, time_limit, decompose, record)
    # Equal problems may differ in their words, and one user's words must not reach another.
    key = (*arguments, settings, problem.title, problem.description, problem.notes)

    def work(report: ProgressCallback) -> Result:
        cut_short = False

        def watch(progress: Progress) -> bool:
            nonlocal cut_short
            cut_short = cut_short or bool(report(progress))
            return cut_short

        result = RESULTS.get(key) or solve_now(*arguments, parameters=settings, progress=watch)
        if not cut_short:
            RESULTS.put(key, result, _size(result))
        return result

    return run(slot, key, work, chosen.title, meanwhile)


def _size(result: Result) -> int:
    """Roughly: the frames, and the Python objects for each arc of the network and the routes."""
    frames = result.recording.frames if result.recording else ()
    arcs = result.problem.network.arc_count + sum(map(len, result.route_arcs))
    return sum(frame.nbytes for frame in frames) + 300 * arcs


def _jobs() -> dict[str, Job]:
    return st.session_state.setdefault("pottsroute_jobs", {})
