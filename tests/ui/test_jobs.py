import threading

import pytest
import streamlit as st

import pottsroute as pr
from pottsroute.ui import jobs
from pottsroute.ui.cache import BoundedCache


@pytest.fixture(autouse=True)
def session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})
    monkeypatch.setattr(jobs, "RESULTS", BoundedCache(2**26, 10))


def until_stopped(report):
    while not report(pr.Progress(0.5, "halfway")):
        threading.Event().wait(0.001)
    return "the best so far"


def test_the_same_key_works_once_and_another_works_again():
    calls = []
    values = [jobs.run("slot", key, lambda _: calls.append(1) or len(calls)) for key in "aab"]
    assert values == [1, 1, 2]


def test_a_stopped_job_hands_back_what_it_has():
    value = jobs.run(
        "slot", 1, until_stopped, meanwhile=lambda: st.session_state["pottsroute_jobs"]["slot"].stop()
    )
    assert value == "the best so far"
    assert jobs.stopped("slot")


def test_a_job_that_nobody_waits_for_stops_and_counts_as_not_done(monkeypatch):
    monkeypatch.setattr(jobs, "_PATIENCE_SECONDS", 0.01)
    job = jobs.Job(1, until_stopped)
    st.session_state["pottsroute_jobs"] = {"slot": job}
    assert job.finished.wait(30)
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


def test_a_solve_that_was_cut_short_is_not_shared(diamond, monkeypatch):
    monkeypatch.setattr(jobs.Job, "_report", lambda *_: True)
    jobs.solve(diamond, slot="one")
    assert len(jobs.RESULTS) == 0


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
