import json
from dataclasses import replace

import pytest

import pottsroute as pr
from pottsroute.experiments import Reproduction, ResultsLog, Size, Sweep, run_tasks, timing
from pottsroute.experiments.task import Entry, Outcome, Task, measure
from pottsroute.experiments.trial import Trial

SWEEP = Sweep("k", (0.5, 0.8), Size(6, 10, 4, 1), instances=3)
NETWORKS = Reproduction({Size(15, 20): 6}).tasks()


def untimed(outcomes):
    return {
        task: {method: replace(trial, seconds=0) for method, trial in outcome.trials.items()}
        for task, outcome in outcomes.items()
    }


@pytest.fixture(scope="module")
def expected():
    return untimed({task: measure(task) for task in SWEEP.tasks()})


@pytest.fixture
def filled(tmp_path):
    log = ResultsLog(tmp_path / "log.jsonl")
    for task in NETWORKS:
        log.add(task, measure(task))
    return log


@pytest.mark.parametrize("workers", [1, 2])
def test_any_number_of_workers_gives_the_same_numbers(workers, expected, tmp_path):
    assert run_tasks(SWEEP.tasks(), ResultsLog(tmp_path / "log.jsonl"), workers)
    assert untimed(ResultsLog(tmp_path / "log.jsonl").outcomes) == expected


def test_a_cluster_gives_the_same_numbers(expected):
    distributed = pytest.importorskip("distributed")
    log = ResultsLog()
    with distributed.LocalCluster(
        host="127.0.0.1",
        protocol="tcp",
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        assert run_tasks(SWEEP.tasks(), log, cluster=cluster.scheduler_address)
    assert untimed(log.outcomes) == expected


def test_there_is_no_default_cluster():
    pytest.importorskip("distributed")
    with pytest.raises(pr.InputError, match="address is empty"):
        run_tasks(NETWORKS, ResultsLog(), cluster=" ")


def test_a_stopped_run_resumes_with_only_what_is_missing(tmp_path):
    path = tmp_path / "log.jsonl"
    assert not run_tasks(NETWORKS, ResultsLog(path), 1, progress=lambda now: now.fraction >= 0.5)
    assert len(ResultsLog(path).outcomes) == 3
    assert run_tasks(NETWORKS, ResultsLog(path), 1)
    assert len(path.read_text().splitlines()) == 1 + len(NETWORKS)


def test_a_failing_task_is_named():
    with pytest.raises(pr.InputError, match=r"\(5, 10, 2, 1\), seed 3: There is no method"):
        run_tasks([Task(Size(5, 10, 2), 3, (Entry("unheard-of"),))], ResultsLog(), 1)


def test_a_line_cut_off_by_an_interruption_is_measured_again(filled):
    filled.path.write_bytes(filled.path.read_bytes()[:-9])
    log = ResultsLog(filled.path)
    assert list(log.outcomes) == NETWORKS[:-1]
    log.add(NETWORKS[-1], measure(NETWORKS[-1]))
    assert ResultsLog(filled.path).outcomes == filled.outcomes


def test_forgotten_results_stay_forgotten(filled):
    filled.forget(NETWORKS[1:])
    assert list(ResultsLog(filled.path).outcomes) == NETWORKS[:1]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("my thesis", "not a results log"),
        ('{"format": "pottsroute results log", "version": 2}\n', "version 2"),
        ('{"format": "pottsroute results log", "version": 1}\n{"task": 3}\n', "Line 2 .* is damaged"),
    ],
)
def test_a_file_that_cannot_be_resumed_is_left_alone(tmp_path, content, complaint):
    path = tmp_path / "log.jsonl"
    path.write_text(content)
    with pytest.raises(pr.InputError, match=complaint):
        ResultsLog(path)
    assert path.read_text() == content


def test_an_outcome_survives_json():
    outcome = Outcome({"milp": Trial("not-found", None, 0.1, 2.5)})
    assert Outcome.from_json(json.loads(json.dumps(outcome.to_json()))) == outcome


def test_the_sequential_heuristic_gets_its_cpu_time_on_a_busy_machine(monkeypatch, diamond):
    result, turns = pr.solve(diamond, "sequential"), []

    def with_half_a_core(problem, method, seed, time_limit):
        turns.append(seed)
        return replace(result, seconds=time_limit), time_limit / 2

    monkeypatch.setattr(timing, "timed_solve", with_half_a_core)
    _, used = timing.sequential_for(1.0, diamond, seed=0)
    assert 1.0 <= used < 1.01
    assert len(set(turns)) == len(turns) > 1
