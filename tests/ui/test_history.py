import json
from dataclasses import replace

import pytest
import streamlit as st

import pottsroute as pr
from pottsroute import samples
from pottsroute.solve.interventions import Intervention
from pottsroute.ui import history, state, steps
from pottsroute.ui.changed import changed_settings
from pottsroute.ui.setup import Recipe, Setup
from pottsroute.ui.steps import History

# As the first release with storage wrote it.
RECORD_1 = {
    "version": 1,
    "position": 0,
    "steps": [
        {
            "problem": "5a5b9a5c4c82de00b13d",
            "recipe": None,
            "settings": {"seed": 3, "potts.quench": True},
            "example": [{"seed": 3}, {"seed": 3, "potts.quench": True}],
            "interventions": "",
            "change": "",
        }
    ],
    "problems": {
        "5a5b9a5c4c82de00b13d": (
            "eNpVkNEOgjAMRf-lz5MIj_wK4WHOgkuAzrZqDOHf7VAU09wlvfc06ToDPSaoZ-iIR69QQyJVYbopHhLTacARHNyRJZ"
            "KBpQONOqCBZp9RAseka5SNHqlnny4xQN35QdDBREYVkx9tpgExyJvUdILWGg5SdEzjlm7ERr3JPa2UWf_x5cP89xsb"
            "SOxTTVkcXWUqd6p--tI--RD1mSdc5cq1qlxGMF5vKCqF4HRG_u27zxgDxnwti5t1j_Vtl3wIxWy3ywt5gW1C"
        )
    },
}


@pytest.fixture(autouse=True)
def _session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})


def stored(steps):
    return json.loads(json.dumps({**steps.outline, "problems": steps.problems}))


def test_every_replacement_is_a_step_and_a_setting_is_none(diamond):
    state.set_problem(diamond)
    state.set_seed(4)
    state.open_example(samples.load("islands"), parameters={"quench": True})
    assert state.history().last_change == f"Opened {samples.load('islands').title}."
    history.move(-1)
    assert (state.problem(), state.setup().settings) == (diamond, {"seed": 4})
    history.move(-1)
    assert (state.setup().sample, state.history().can_undo) == ("three-bridges", False)
    history.move(2)
    assert (state.setup().sample, state.parameters().quench) == ("islands", True)


def test_an_examples_settings_end_with_it_and_the_users_own_stay(diamond):
    state.set_method("potts", {"alpha": 2})
    state.update(time_limit=9.0)
    state.open_example(samples.load("islands"), "potts", {"cooling": 0.5}, decompose=True)
    state.open_example(samples.load("islands"), "potts", {"quench": True})
    assert changed_settings(state.setup()) == ["Quench"]
    history.commit(state.problem().with_requests([]), "Edited.")
    assert state.parameters().quench
    state.set_seed(7)
    state.set_problem(diamond)
    assert state.setup().settings == {"potts.alpha": 2, "time_limit": 9, "seed": 7}


def test_interventions_outlast_a_setting_and_come_back_with_undo(diamond):
    state.set_problem(diamond)
    changes = (Intervention(3, drop=0),)
    state.update(interventions=changes)
    state.set_seed(1)
    history.commit(diamond.with_requests(diamond.requests[:1]), "Edited.")
    assert state.setup().interventions == ()
    history.move(-1)
    assert state.setup().interventions == changes


def test_a_stored_history_comes_back_whole():
    arcs = [(1, "Łódź", 0.1, 2.5), ("Łódź", 3, 1e-9, float("inf"))]
    network = pr.Network.from_arcs(arcs, positions=[(0, 1.5), (float("nan"),) * 2, (2, 3)], geographic=True)
    mine = pr.Problem(
        network, [pr.Request(1, [3], 0.3), pr.Request(1, ["Łódź"])], "Mine", "Words", ["A note."]
    )
    setups = [
        Setup(mine, interventions=(Intervention(None, temperature=0.5, hold=3),)),
        Setup(Recipe().problem(), recipe=Recipe())
        .with_settings({"potts.quench": True})
        .as_example({"seed": 2}),
    ]
    kept = History()
    for setup in setups:
        kept.record(setup)
    again = History.from_record(stored(kept))
    assert again.setup == setups[1]
    again.move(-1)
    assert again.setup == setups[0]
    problem = again.setup.problem
    assert (problem.title, problem.description, problem.notes) == ("Mine", "Words", ("A note.",))


def test_a_record_of_version_1_opens(diamond):
    setup = History.from_record(RECORD_1).setup
    assert (setup.problem, setup.seed, setup.parameters.quench, setup.own_settings) == (
        diamond,
        3,
        True,
        {"seed": 3},
    )


def test_an_unknown_setting_does_not_cost_the_problem(diamond):
    step = {**RECORD_1["steps"][0], "settings": {"potts.gone": 1}}
    assert History.from_record({**RECORD_1, "steps": [step]}).setup == Setup(diamond)


@pytest.mark.parametrize(
    "damage", [{"version": 2}, {"steps": []}, {"steps": [7]}, {"problems": {}}, {"position": "x"}], ids=str
)
def test_a_damaged_record_is_refused_in_words(damage):
    with pytest.raises(pr.InputError, match=r"version 2|damaged"):
        History.from_record(RECORD_1 | damage)


def test_the_history_is_bounded_in_steps_and_in_size(diamond, monkeypatch):
    def record(numbers):
        for number in numbers:
            kept.record(Setup(pr.Problem(diamond.network, title=str(number))))

    kept = History()
    record(range(steps.MAX_STEPS + 10))
    kept.move(-1000)
    assert (kept.setup.problem.title, len(kept.problems)) == ("9", steps.MAX_STEPS + 1)
    kept.record(replace(kept.setup, seed=1))
    assert kept.can_redo
    monkeypatch.setattr(steps, "MAX_LENGTH", 1)
    record("abc")
    assert [step["change"] for step in kept.steps] == ["Loaded b.", "Loaded c."]
    assert len(kept.problems) == 2
