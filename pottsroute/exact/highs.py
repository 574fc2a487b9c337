"""Calls to HiGHS that can be stopped.

SciPy offers no way to interrupt HiGHS. So when someone is watching the run, a solve that outlasts a first
short try starts again in a child process, which can be killed. This file is also that child's program.
"""

from __future__ import annotations

import ctypes
import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pottsroute.model import Run

OPTIMAL, TIME_LIMIT, INFEASIBLE, FAILED = 0, 1, 2, 4

_FIRST_TRY_SECONDS = 1.5
# On a large model HiGHS can go a minute without looking at the clock, above all in the integer search.
# So under a time limit too, such a model goes straight to the child.
_LARGE_VARIABLES = 150_000
_LARGE_INTEGER_VARIABLES = 20_000
# How long the child may overrun the deadline to hand back what it has.
_GRACE_SECONDS = 2.0

# The keys "status", "x" and "bound"; the last two may be None.
Answer = dict[str, Any]


def run_highs(arguments: dict[str, Any], run: Run) -> Answer:
    """Minimise with no gap allowed. When stopped, the answer is the best of the first try."""
    best = _nothing(TIME_LIMIT)
    if run.report(0, "Solving the integer program"):
        return best
    linear = arguments["integrality"] is None
    large = len(arguments["c"]) > (_LARGE_VARIABLES if linear else _LARGE_INTEGER_VARIABLES)
    if run.progress is None and not (large and run.timed):
        return _solve(arguments, run.seconds_left)
    if not large:
        if run.seconds_left <= 2 * _FIRST_TRY_SECONDS:
            return _solve(arguments, run.seconds_left)
        best = _solve(arguments, _FIRST_TRY_SECONDS)
        if best["status"] != TIME_LIMIT:
            return best
    answer = _solve_in_child(arguments, run)
    nothing_new = answer["status"] in (TIME_LIMIT, FAILED) and answer["x"] is None
    return best if nothing_new and best["x"] is not None else answer


def _nothing(status: int) -> Answer:
    return {"status": status, "x": None, "bound": None}


def _solve(arguments: dict[str, Any], seconds: float) -> Answer:
    ends = time.perf_counter() + seconds
    from scipy.optimize import milp

    # Presolve finds little to remove from a linear flow program, and doubles its time.
    integer = arguments["integrality"] is not None
    options: dict[str, Any] = {"mip_rel_gap": 0.0, "presolve": integer}
    if math.isfinite(seconds):
        options["time_limit"] = max(ends - time.perf_counter(), 1e-3)
    with _chatter_diverted():
        found = milp(**arguments, options=options)
    bound = found.mip_dual_bound if integer else found.fun if found.status == OPTIMAL else None
    return {"status": int(found.status), "x": found.x, "bound": bound}


@contextmanager
def _chatter_diverted() -> Iterator[None]:
    """HiGHS now and then prints a debugging line. Send it to standard error, so that it spoils no output."""
    if threading.current_thread() is not threading.main_thread():
        # Threads would restore each other's descriptors, and a server's output is only a log.
        yield
        return
    with ExitStack() as restore:
        with suppress(OSError):
            _flush_c_streams()
            saved = os.dup(1)
            restore.callback(os.close, saved)
            os.dup2(2, 1)
            restore.callback(os.dup2, saved, 1)
            restore.callback(_flush_c_streams)
        yield


def _flush_c_streams() -> None:
    ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)


def _solve_in_child(arguments: dict[str, Any], run: Run) -> Answer:
    started, allowed = time.perf_counter(), run.seconds_left
    # -P keeps this folder off the child's import path.
    command = [sys.executable, "-P", __file__]
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child,
        ThreadPoolExecutor(1) as pool,
    ):
        try:
            reply = pool.submit(_exchange, child, (arguments, time.time() + allowed))
            while not wait([reply], timeout=0.1).done:
                spent = time.perf_counter() - started
                fraction = spent / allowed if run.timed and allowed else spent / (spent + 30)
                run.report(fraction, f"HiGHS has been searching for {spent:.0f} s")
                if run.stopped or spent > allowed + min(_GRACE_SECONDS, 0.5 + allowed / 10):
                    return _nothing(TIME_LIMIT)
            return reply.result()
        finally:
            child.kill()


def _exchange(child: Any, question: object) -> Answer:
    try:
        # Unbuffered, so that closing the pipe of a killed child has nothing left to write.
        unsent = memoryview(pickle.dumps(question))
        while unsent:
            unsent = unsent[os.write(child.stdin.fileno(), unsent) :]
        return pickle.load(child.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        return _nothing(FAILED)


def _serve() -> None:
    # An interrupt at the terminal is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    arguments, deadline = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    pickle.dump(_solve(arguments, deadline - time.time()), sys.stdout.buffer)
    sys.stdout.flush()


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    _serve()
