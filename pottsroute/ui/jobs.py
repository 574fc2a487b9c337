"""Long work with a progress bar and a Stop button.

The work runs in a thread of its own, so touching a widget meanwhile does not start it again. A session has
one job in each named slot, and keeps that job's value until the slot is given other work.
"""

import time
from collections.abc import Callable, Hashable, Mapping
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import streamlit as st

from pottsroute.model import InputError, Parameters, Problem, ProgressCallback, Result, Resume
from pottsroute.model.words import counted
from pottsroute.solve import find_method
from pottsroute.solve import solve as solve_now
from pottsroute.ui import memory as sizes
from pottsroute.ui.floor import FLOOR
from pottsroute.ui.text import escape
from pottsroute.ui.work import Claim, Job, Portable
from pottsroute.viz.player import scene

__all__ = [
    "Withdrawn",
    "begin_page",
    "catch_up",
    "forget",
    "put_off",
    "run",
    "solve",
    "started",
    "stopped",
    "worded",
]

Value = TypeVar("Value")

# The wait shows no progress bar until one of these moments finds the work long, or the last has passed.
_QUIET_SECONDS = (0.4, 0.7, 1.0, 1.5)
_RUN_BEGAN, _PUT_OFF = "pottsroute_run_began", "pottsroute_put_off"

# Stands for a result in the key of a solve that goes on from it. The result itself would be kept alive there.
_stand_ins: WeakKeyDictionary[Result, object] = WeakKeyDictionary()


class Withdrawn(InputError):
    """The user stopped waiting for work that has nothing to show."""


def begin_page() -> None:
    """All the work that this run of the page asks for queues as of now."""
    st.session_state[_RUN_BEGAN] = time.monotonic()
    st.session_state[_PUT_OFF] = []


def put_off(draw: Callable[[], None]) -> None:
    """Draw this part of the page at ``catch_up``, or sooner if the page has to wait for long work."""
    st.session_state[_PUT_OFF].append(draw)


def catch_up(head_start: float = 0.0) -> None:
    """Draw what was put off, no sooner than ``head_start`` seconds into this run of the page."""
    while st.session_state.get(_PUT_OFF):
        if (left := st.session_state[_RUN_BEGAN] + head_start - time.monotonic()) > 0:
            with FLOOR.yielded():
                time.sleep(left)
        st.session_state[_PUT_OFF].pop(0)()


def run(
    slot: str,
    key: Hashable,
    work: Callable[[ProgressCallback], Value] | Portable,
    label: str = "Working",
    meanwhile: Callable[[], None] | None = None,
    *,
    memory: int = 0,
    shared: Callable[[Value], int] | None = None,
    often: Callable[[], None] | None = None,
) -> Value:
    """Wait here for ``work(progress)`` and return its value, or raise its error.

    The same ``key`` in the same ``slot`` does the work only once; another key stops it and starts afresh.
    ``work`` may not call Streamlit. It calls ``progress(Progress(...))`` often, and when that returns True
    it returns what it has. For work behind a button: ``if st.button(...) or jobs.started(slot, key):``.
    Call this under ``frame.input_errors``, which shows ``Withdrawn``.

    Args:
        meanwhile: called once if the work proves long, to put something on the page.
        memory: roughly the bytes that the work needs; see ``ui.memory``. Large work waits for room.
        shared: gives the bytes of the value, and shares the work between sessions with equal keys.
        often: called a few times a second during the wait.
    """
    if not started(slot, key):
        forget(slot)
        _claims()[slot] = Claim(key, work, memory, shared, st.session_state.get(_RUN_BEGAN))
    claim = _claims()[slot]
    place = st.empty()
    if claim.job and not claim.withdrawn and not _done_quietly(claim, claim.job):
        row = place.container(horizontal=True, vertical_alignment="center")
        bar = row.empty()
        row.button("Stop", key=f"stop_{slot}", icon=":material/stop:", on_click=claim.stop)
        shown = None
        while True:
            percent = round(100 * min(max(claim.job.progress.fraction, 0), 1))
            # Reading the session's state also lets Streamlit end this run when the user asks for another.
            words = "Stopping" if stopped(slot) else _status(claim.job, label)
            if shown != (shown := (percent, words)):
                bar.progress(percent, escape(words))
            if claim.job.turn.began or claim.job.long:
                catch_up()
            if meanwhile and claim.job.long:
                meanwhile()
                meanwhile = None
            if often:
                often()
            if _done_within(claim, 0.3):
                break
        place.empty()
    if claim.lapsed:
        st.rerun()
    if claim.withdrawn:
        place.button(
            "Start again", key=f"again_{slot}", icon=":material/replay:", on_click=forget, args=(slot,)
        )
        began = claim.job and claim.job.turn.began
        raise Withdrawn("You stopped waiting. It goes on for others." if began else "You left the queue.")
    return claim.value


def started(slot: str, key: Hashable) -> bool:
    """Whether this work is running or done."""
    claim = _claims().get(slot)
    return claim is not None and claim.key == key and not claim.lapsed


def stopped(slot: str) -> bool:
    """Whether the user stopped the slot's work."""
    return slot in _claims() and _claims()[slot].stopped


def forget(slot: str) -> None:
    """Stop the slot's work and drop its value, so that ``run`` does it again."""
    if claim := _claims().pop(slot, None):
        claim.stop()


def worded(problem: Problem) -> Hashable:
    """For a shared key. Equal problems may differ in their words, and one user's must not reach another."""
    return (problem, problem.title, problem.description, problem.notes)


def solve(
    problem: Problem,
    method: str = "potts",
    seed: int = 0,
    time_limit: float | None = None,
    decompose: bool = True,
    record: bool = False,
    *,
    parameters: Parameters | Mapping[str, Any] | None = None,
    start: Result | Resume | None = None,
    slot: str,
    meanwhile: Callable[[], None] | None = None,
) -> Result:
    """``pottsroute.solve`` as a job that is shared between sessions."""
    chosen = find_method(method)
    settings = chosen.checked_parameters(parameters)
    arguments = (chosen.name, seed, time_limit, decompose, record)

    def finish(result: Result) -> Result:
        # A worker sends back a copy of the problem.
        result = replace(result, problem=problem)
        if record:
            # Made here once, it is not made by every page that has been waiting.
            scene(result, start=start if isinstance(start, Resume) else None)
        return result

    return run(
        slot,
        (worded(problem), *arguments, settings, _start_key(start)),
        Portable(partial(solve_now, problem, *arguments, parameters=settings, start=start), finish),
        chosen.title,
        meanwhile,
        memory=sizes.to_solve(problem, chosen.name, record),
        shared=sizes.of_result,
    )


def _done_quietly(claim: Claim, job: Job) -> bool:
    """Thirty progress bars would slow the very work that a class is waiting for."""
    with FLOOR.yielded() if not claim.wait(0) else nullcontext():
        for seconds in _QUIET_SECONDS:
            if claim.wait(max(claim.made + seconds - time.monotonic(), 0)) or job.long:
                break
    return claim.wait(0)


def _done_within(claim: Claim, seconds: float) -> bool:
    if not claim.wait(0):
        with FLOOR.yielded():
            claim.wait(seconds)
    return claim.wait(0)


def _start_key(start: Result | Resume | None) -> Hashable:
    if start is None:
        return None
    resume = start if isinstance(start, Resume) else Resume(start)
    return (_stand_ins.setdefault(resume.result, object()), resume.frame, resume.temperature, resume.hold)


def _status(job: Job, label: str) -> str:
    if job.turn.began is not None:
        return " · ".join(filter(None, (label, job.progress.message)))
    if not job.turn.large:
        # A count would change with every solve, and telling a whole class takes as long as a solve.
        return "Waiting for its turn"
    ahead = counted(job.queue.ahead(job.turn), "large solve")
    return f"Waiting for memory on the server: {ahead} ahead of yours"


def _claims() -> dict[str, Claim]:
    return st.session_state.setdefault("pottsroute_jobs", {})
