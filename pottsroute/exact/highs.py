"""Calls to HiGHS that can be stopped, and that keep the best solution so far.

HiGHS's callbacks cannot stop it in time: its integer search can go a minute without calling one. So when
someone is watching the run, a solve that outlasts a first short try starts again in a child process, which
reports each better solution and can be killed. This file is also that child's program.
"""

from __future__ import annotations

import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np

if TYPE_CHECKING:
    from pottsroute.model import Run
    from pottsroute.model.arrays import Floats, Ints

OPTIMAL, CUT_SHORT, INFEASIBLE, FAILED = "optimal", "cut short", "infeasible", "failed"

_FIRST_TRY_SECONDS = 0.25
# Beyond these sizes HiGHS does not look at the clock often enough, so a time limit needs the child too.
_LARGE_VARIABLES = 100_000
_LARGE_INTEGER_VARIABLES = 5_000
_POLL_SECONDS = 0.05


class Model(TypedDict):
    """Minimise ``costs @ x`` with ``low <= matrix @ x <= high`` and ``0 <= x <= upper``.

    The matrix is given by columns, as (starts, rows, values). The first ``integers`` variables are whole.
    """

    costs: Floats
    upper: Floats
    matrix: tuple[Ints, Ints, Floats]
    low: Floats
    high: Floats
    integers: int
    options: dict[str, Any]


class Answer(TypedDict, total=False):
    """``x`` and ``bound`` are there if HiGHS got so far, and ``duals`` for a solved linear program."""

    status: str
    x: Floats
    bound: float
    duals: Floats


def run_highs(model: Model, run: Run) -> Answer:
    """Minimise with no gap allowed."""
    best = Answer(status=CUT_SHORT)
    if run.report(0, "Solving with HiGHS"):
        return best
    large = len(model["costs"]) > (_LARGE_INTEGER_VARIABLES if model["integers"] else _LARGE_VARIABLES)
    if run.progress is None and not (large and run.timed):
        return _solve(model, run.seconds_left)
    if not large:
        best = _solve(model, min(_FIRST_TRY_SECONDS, run.seconds_left))
        if best["status"] != CUT_SHORT or run.over:
            return best
    answer = _solve_in_child(model, run)
    if "x" in best and ("x" not in answer or model["costs"] @ (best["x"] - answer["x"]) < 0):
        answer["x"] = best["x"]
    return best | answer


def _solve(model: Model, seconds: float, tell: Callable[[Answer], None] = lambda _: None) -> Answer:
    """Solve in this thread, and ``tell`` each better solution or bound on the way."""
    ends = time.perf_counter() + seconds
    import highspy

    highs, integer = highspy.Highs(), model["integers"] > 0
    # Presolve finds little to remove from a linear flow program, and doubles its time.
    options = {"output_flag": False, "mip_rel_gap": 0.0, "presolve": "on" if integer else "off"}
    for name, value in (options | model["options"]).items():
        highs.setOptionValue(name, value)
    columns, entries = len(model["costs"]), len(model["matrix"][2])
    whole = (np.arange(columns) < model["integers"]).astype(np.int32)
    form = int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0
    limits = np.zeros(columns), model["upper"], model["low"], model["high"]
    arguments: list[Any] = [*form, model["costs"], *limits, *model["matrix"], whole]
    highs.passModel(columns, len(model["low"]), entries, *arguments)
    highs.setOptionValue("time_limit", max(ends - time.perf_counter(), 1e-3))
    highs.cbMipImprovingSolution.subscribe(lambda event: tell({"x": np.array(event.data_out.mip_solution)}))
    highs.cbMipInterrupt.subscribe(lambda event: tell({"bound": event.data_out.mip_dual_bound}))
    # Python can raise KeyboardInterrupt only while it runs.
    highs.cbSimplexInterrupt.subscribe(lambda _: None)
    highs.cbIpmInterrupt.subscribe(lambda _: None)
    highs.run()
    codes, info, solution = highspy.HighsModelStatus, highs.getInfo(), highs.getSolution()
    status = {
        codes.kOptimal: OPTIMAL,
        codes.kTimeLimit: CUT_SHORT,
        codes.kSolutionLimit: CUT_SHORT,
        codes.kInfeasible: INFEASIBLE,
        codes.kUnboundedOrInfeasible: INFEASIBLE,
    }.get(highs.getModelStatus(), FAILED)
    answer = Answer(status=status)
    if status == OPTIMAL or (integer and info.primal_solution_status == highspy.kSolutionStatusFeasible):
        answer["x"] = np.array(solution.col_value)
    if integer and status in (OPTIMAL, CUT_SHORT):
        answer["bound"] = info.mip_dual_bound
    elif status == OPTIMAL:
        answer["bound"], answer["duals"] = info.objective_function_value, np.array(solution.row_dual)
    # Its callbacks refer back to it, so its memory would otherwise wait for the garbage collector.
    highs.clear()
    return answer


def _solve_in_child(model: Model, run: Run) -> Answer:
    started, allowed = time.perf_counter(), run.seconds_left
    answer = Answer(status=CUT_SHORT)
    # -P keeps this folder off the child's import path.
    command = [sys.executable, "-P", __file__]
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child,
        ThreadPoolExecutor(1) as pool,
    ):
        try:
            talk = pool.submit(_exchange, child, model, answer)
            while not wait([talk], timeout=_POLL_SECONDS).done:
                spent = time.perf_counter() - started
                fraction = spent / allowed if run.timed and allowed else spent / (spent + 30)
                if run.report(fraction, f"HiGHS has been searching for {spent:.0f} s"):
                    break
            return answer.copy()
        finally:
            child.kill()


def _exchange(child: Any, model: Model, answer: Answer) -> None:
    """Send the model, and keep ``answer`` up to date until the child has given a status."""
    try:
        # Unbuffered, so that closing the pipe of a killed child has nothing left to write.
        unsent = memoryview(pickle.dumps(model))
        while unsent:
            unsent = unsent[os.write(child.stdin.fileno(), unsent) :]
        news = Answer()
        while "status" not in news:
            news = pickle.load(child.stdout)
            answer.update(news)
    except (OSError, EOFError, pickle.UnpicklingError):
        answer["status"] = FAILED


def _serve() -> None:
    # An interrupt at the terminal is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # On Windows, loading an extension while another thread waits on standard input can hang for ever.
    import highspy  # noqa: F401

    model = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    replies = os.fdopen(os.dup(1), "wb")
    # Whatever HiGHS prints must not get among the replies.
    os.dup2(2, 1)

    def tell(news: Answer) -> None:
        pickle.dump(news, replies)
        replies.flush()

    tell(_solve(model, math.inf, tell))


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    _serve()
