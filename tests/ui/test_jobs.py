import os
import threading
from functools import partial

import pytest
import streamlit as st

import pottsroute as pr
from pottsroute.ui import jobs, turns, work
from pottsroute.ui.cache import BoundedCache, remembered
from pottsroute.ui.floor import Floor
from pottsroute.ui.turns import Turns
from pottsroute.ui.work import Claim, Portable

LARGE = 700 * 2**20


@pytest.fixture(autouse=True)
def _session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(work, "TURNS", Turns(2**30))
    monkeypatch.setattr(jobs, "_QUIET_SECONDS", (0.01,))


class Gate:
    """Work that counts its starts, and goes on until it is opened or stopped."""

    def __init__(self):
        self.starts, self.began, self.opened = 0, threading.Event(), threading.Event()

    def __call__(self, report):
        self.starts += 1
        self.began.set()
        while not self.opened.wait(0.001):
            if report(pr.Progress(0.5, "halfway")):
                return "the best so far"
        return "all of it"


def press_stop():
    st.session_state["pottsroute_jobs"]["slot"].stop()


def test_the_same_key_works_once_and_another_works_again():
    calls = []
    values = [jobs.run("slot", key, lambda _: calls.append(1) or len(calls)) for key in "aab"]
    assert values == [1, 1, 2]


def test_a_stopped_job_hands_back_what_it_has_and_that_is_not_shared():
    assert jobs.run("slot", 1, Gate(), often=press_stop, shared=len) == "the best so far"
    assert jobs.stopped("slot")
    assert len(work.RESULTS) == 0


def test_a_job_that_nobody_waits_for_stops_and_counts_as_not_done(monkeypatch):
    monkeypatch.setattr(work, "_PATIENCE_SECONDS", 0.01)
    claim = Claim(1, Gate())
    st.session_state["pottsroute_jobs"] = {"slot": claim}
    assert claim.job.finished.wait(30)
    assert not jobs.started("slot", 1)


@pytest.mark.parametrize(("raised", "seen"), [(KeyError, KeyError), (MemoryError, pr.InputError)])
def test_an_error_reaches_the_page(raised, seen):
    def fail(_):
        raise raised

    with pytest.raises(seen):
        jobs.run("slot", 1, fail)


def test_sessions_share_a_result_but_not_their_words(diamond):
    first = jobs.solve(diamond, slot="one")
    assert jobs.solve(diamond, slot="two") is first
    titled = pr.Problem(diamond.network, diamond.requests, "Private")
    assert jobs.solve(titled, slot="two").problem.title == "Private"


def test_solves_that_go_on_are_shared_by_their_start(diamond):
    first, other = (jobs.solve(diamond, seed=seed, record=True, slot="first") for seed in (0, 1))
    starts = [pr.Resume(first, 2), pr.Resume(first, 2), pr.Resume(first, 3), pr.Resume(other, 2), None]
    results = [jobs.solve(diamond, start=start, slot=f"{place}") for place, start in enumerate(starts)]
    assert results[0] is results[1]
    assert len(set(map(id, results))) == 4


def test_work_in_flight_is_done_once_and_one_visitors_stop_leaves_it_to_the_others():
    gate = Gate()
    others = [Claim(1, gate, size=len) for _ in range(3)]
    assert gate.began.wait(30)

    def stop_while_they_wait():
        others[0].wait(0)
        press_stop()
        gate.opened.set()

    with pytest.raises(jobs.Withdrawn, match="goes on for others"):
        jobs.run("slot", 1, gate, shared=len, often=stop_while_they_wait)
    assert [claim.wait(30) and claim.value for claim in others] == ["all of it"] * 3
    assert gate.starts == 1


def test_large_work_waits_for_memory_in_order_and_small_work_passes_it():
    gates = [Gate() for _ in range(3)]
    claims = [Claim(place, gate, LARGE) for place, gate in enumerate(gates)]
    assert gates[0].began.wait(30)
    assert jobs.run("slot", "small", lambda _: "done") == "done"
    assert [gate.starts for gate in gates] == [1, 0, 0]
    assert [work.TURNS.ahead(claim.job.turn) for claim in claims] == [0, 1, 2]
    claims[1].stop()
    gates[0].opened.set()
    assert gates[2].began.wait(30)
    assert (claims[1].withdrawn, gates[1].starts) == (True, 0)
    gates[2].opened.set()


def test_large_work_runs_together_where_it_fits_and_alone_where_it_never_would():
    queue = Turns(1000)
    first, second, huge = (queue.join(memory) for memory in (300, 400, 5000))
    assert [queue.wait(turn, lambda: True) for turn in (first, second, huge)] == [True, True, False]
    queue.leave(first)
    queue.leave(second)
    assert queue.wait(huge, lambda: True)


def test_small_work_goes_in_turn_until_it_proves_long(monkeypatch):
    monkeypatch.setattr(turns, "_ALONE_SECONDS", 1000)
    queue = Turns(1000)
    first, second = queue.join(1), queue.join(1)
    assert [queue.wait(turn, lambda: True) for turn in (first, second)] == [True, False]
    monkeypatch.setattr(turns, "_ALONE_SECONDS", 0)
    assert queue.wait(second, lambda: True)


def test_the_second_solve_of_one_click_keeps_its_place():
    queue = Turns(1000)
    running, later = queue.join(1, asked=5), queue.join(1, asked=6)
    assert queue.wait(running, lambda: True)
    second = queue.join(1, asked=4)
    assert [queue.ahead(turn) for turn in (running, second, later)] == [0, 1, 2]


def test_work_that_is_only_kept_waiting_does_not_draw_the_page_twice(monkeypatch):
    monkeypatch.setattr(work, "_LONG_SECONDS", 1000)
    gate, drawn = Gate(), []
    jobs.run("slot", 1, gate, meanwhile=lambda: drawn.append(1), often=gate.opened.set)
    assert drawn == []
    monkeypatch.setattr(work, "_LONG_CPU_SECONDS", 1e-6)
    jobs.run("slot", 2, Gate(), meanwhile=lambda: drawn.append(2), often=press_stop)
    assert drawn == [2]


@pytest.fixture
def busy_server(monkeypatch):
    """Its own interpreter is taken for good, and it has one spare core."""
    monkeypatch.setattr(turns, "_ALONE_SECONDS", 1000)
    monkeypatch.setattr(work, "TURNS", queue := Turns(2**30, spare_cores=1))
    assert queue.wait(queue.join(0), lambda: True)
    yield queue
    for worker in queue._idle:
        worker.close()


def test_a_spare_core_gives_the_same_result_and_errors_and_can_be_stopped(busy_server):
    problem = pr.random_problem(20, 30, 5, seed=1)
    there, here = jobs.solve(problem, record=True, slot="slot"), pr.solve(problem, record=True)
    assert there.problem is problem
    assert (there.routes, len(there.recording.frames)) == (here.routes, len(here.recording.frames))
    with pytest.raises(pr.InputError, match="no requests"):
        jobs.solve(problem.with_requests([]), slot="slot")

    def stop_once_it_reports():
        if st.session_state["pottsroute_jobs"]["slot"].job.progress.message:
            press_stop()

    endless = Portable(partial(pr.solve, problem, parameters={"cooling": 0.999}, seed=2), lambda found: found)
    assert "was stopped" in jobs.run("slot", 1, endless, often=stop_once_it_reports).notes[-1]
    assert jobs.solve(problem, seed=1, slot="slot").notes == ()


def test_a_worker_that_dies_is_an_error_and_is_replaced(busy_server, diamond):
    jobs.solve(diamond, slot="slot")
    os.kill(busy_server._idle[0]._process.pid, 9)
    with pytest.raises(pr.InputError, match="ended unexpectedly"):
        jobs.solve(diamond, seed=1, slot="slot")
    assert jobs.solve(diamond, seed=2, slot="slot").legal


def test_what_is_put_off_is_drawn_once_and_before_a_long_wait():
    drawn = []
    jobs.begin_page()
    jobs.put_off(lambda: drawn.append("menu"))
    jobs.run("slot", 1, Gate(), often=lambda: drawn and press_stop())
    jobs.catch_up()
    assert drawn == ["menu"]


@pytest.mark.parametrize(("seconds", "order"), [(1000, ["first", "second"]), (0, ["second", "first"])])
def test_a_page_has_the_floor_until_it_waits_or_proves_slow(seconds, order):
    floor, done = Floor(seconds), []

    def second_page():
        with floor.held():
            done.append("second")

    with floor.held():
        (other := threading.Thread(target=second_page, daemon=True)).start()
        other.join(0.2 if seconds else 30)
        done.append("first")
        with floor.yielded():
            other.join(30)
        assert done == order


def test_a_remembered_value_belongs_to_one_object(diamond):
    titles = remembered(lambda problem: [problem.title])
    assert titles(diamond) is titles(diamond)
    for title in "abc":
        assert titles(pr.Problem(diamond.network, diamond.requests, title)) == [title]


def test_the_cache_forgets_the_least_recently_used():
    cache = BoundedCache(max_bytes=10, max_entries=3)
    cache.put("a", 1, 4)
    cache.put("b", 2, 4)
    cache.get("a")
    cache.put("c", 3, 4)
    cache.put("too large", 4, 11)
    assert [cache.get(key) for key in ("a", "b", "c", "too large")] == [1, None, 3, None]
    for key in "defg":
        cache.put(key, 0, 1)
    assert (len(cache), cache.nbytes) == (3, 3)
