import threading
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from pottsroute.experiments import ResultsLog
from pottsroute.experiments.task import measure
from pottsroute.model import Progress
from pottsroute.ui.experiments import running, store
from pottsroute.ui.experiments.store import shared_log

PAGE = Path(__file__).resolve().parents[3] / "pages" / "4_Experiments.py"


@pytest.fixture
def app(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    shared_log.cache_clear()
    yield AppTest.from_file(str(PAGE), default_timeout=60).run()
    shared_log.cache_clear()


def choose(app, kind, instances):
    app.selectbox(key="experiment_kind").select(kind).run()
    app.number_input(key="experiment_instances_False").set_value(instances).run()


def test_the_papers_figures_show_before_any_run(app):
    assert app.dataframe[0].value["IBF, paper"][0] == "71.3"


def test_a_run_survives_a_restart_and_resumes(app):
    choose(app, "A size of your own", 2)
    app.text_input(key="experiment_size").set_value("6, 9, 3, 2").run()
    app.button(key="experiment_run").click().run()
    assert not app.exception
    assert app.dataframe[0].value["Instances"].tolist() == ["2"]
    shared_log.cache_clear()
    choose(app, "A size of your own", 3)
    assert app.button(key="experiment_run").label == "Resume"
    next(button for button in app.button if button.label == "Clear").click().run()
    assert app.button(key="experiment_run").label == "Run"


def test_a_sweep_shows_a_line_for_each_value(app):
    choose(app, "Sweep a parameter", 1)
    app.text_input(key="experiment_values_k").set_value("0.8, 0.5").run()
    app.button(key="experiment_run").click().run()
    assert app.dataframe[0].value["k"].tolist() == ["0.5", "0.8"]


@pytest.mark.parametrize("size", ["big", "5, 99, 1, 1", "90000, 90000, 5, 1"])
def test_a_bad_size_gets_a_message_and_stays_in_its_box(app, size):
    choose(app, "A size of your own", 1)
    app.text_input(key="experiment_size").set_value(size).run()
    assert (len(app.error), len(app.exception)) == (1, 0)
    assert app.text_input(key="experiment_size").value == size


def test_an_unusable_cache_folder_leaves_the_results_in_memory(app, tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "a file"))
    shared_log.cache_clear()
    assert any("until the server stops" in caption.value for caption in app.run().caption)


def test_the_count_follows_a_run(app, monkeypatch):
    redrawn = threading.Event()

    def measure_one_and_wait(log, tasks, *_):
        log.add(tasks[0], measure(tasks[0]))
        redrawn.wait(20)

    def controls(plan):
        wanted = draw_controls(plan)
        if wanted and store.own_log([]).outcomes:
            redrawn.set()
        return wanted

    draw_controls = running.controls
    monkeypatch.setattr(running, "controls", controls)
    monkeypatch.setattr(running, "measure_missing", measure_one_and_wait)
    monkeypatch.setattr(running, "_REDRAW_SECONDS", 0)
    app.button(key="experiment_run").click().run()
    assert redrawn.is_set()
    assert any(caption.value.startswith("1 of ") for caption in app.caption)


def test_one_visitors_clear_leaves_the_others_their_results(app):
    choose(app, "Sweep a parameter", 1)
    app.text_input(key="experiment_values_k").set_value("0.5").run()
    app.button(key="experiment_run").click().run()
    next(button for button in app.button if button.label == "Clear").click().run()
    other = AppTest.from_file(str(PAGE), default_timeout=60).run()
    choose(other, "Sweep a parameter", 1)
    other.text_input(key="experiment_values_k").set_value("0.5").run()
    assert (len(app.dataframe), len(other.dataframe)) == (0, 1)


@pytest.mark.parametrize("arriving", [True, False], ids=["quick instances", "one endless instance"])
def test_a_long_run_lets_another_visitors_run_through(monkeypatch, arriving):
    began, finished = threading.Event(), threading.Event()

    def run_tasks(tasks, log, workers, progress):
        for task in [task for task in tasks if task not in log.outcomes]:
            began.set()
            if task == "short" or arriving:
                log.add(task, "measured")
            if finished.wait(0.01) or progress(Progress(0, "")):
                return

    monkeypatch.setattr(store, "run_tasks", run_tasks)
    monkeypatch.setattr(store.OwnLog, "add", lambda log, task, outcome: log.outcomes.update({task: outcome}))
    monkeypatch.setattr(store, "_TURN_SECONDS", 0.05)
    long, short = (store.OwnLog(ResultsLog()) for _ in range(2))
    arguments = (long, list(range(3000)), 1, lambda _: finished.is_set())
    thread = threading.Thread(target=store.measure_missing, args=arguments)
    thread.start()
    assert began.wait(30)
    store.measure_missing(short, ["short"], 1, lambda _: False)
    assert (short.outcomes, thread.is_alive(), len(long.outcomes) < 3000) == (
        {"short": "measured"},
        True,
        True,
    )
    finished.set()
    thread.join()
