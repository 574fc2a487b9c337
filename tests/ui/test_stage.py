"""The annealing page's chain of solves, and its warning about a better rival."""

from streamlit.testing.v1 import AppTest

import pottsroute as pr
from pottsroute import samples
from pottsroute.ui.anneal import chain

CUT = "end~arc_5_8_2_0~arc_8_5_2_0"


def opened(**query):
    app = AppTest.from_file(str(samples.app_folder() / "app.py"), default_timeout=60)
    app.query_params.update(v="1", **query)
    assert not app.run().exception
    return app


def press(app, label):
    assert not next(button for button in app.button if button.label == label).click().run().exception
    return app.session_state["pottsroute_setup"]


def cost(app):
    return float(next(metric for metric in app.metric if metric.label == "Total cost").value)


def words(app):
    return " ".join(text.value for text in app.markdown)


def test_the_verdict_follows_the_interventions_and_they_can_become_the_problem():
    app = opened(sample="three-bridges", do=CUT)
    assert cost(app) > 47
    setup = press(app, "Start afresh from here")
    assert setup.interventions == ()
    assert ("F", "I", 2, 0) in setup.problem.network.arcs()

    app = opened(sample="three-bridges", do=CUT)
    assert press(app, "Undo all").interventions == ()
    assert cost(app) == 47


def test_a_film_that_outgrows_its_memory_ends_with_a_message(monkeypatch):
    monkeypatch.setattr(chain, "_MOST_FILM_BYTES", 1000)
    app = opened(sample="three-bridges", do=CUT)
    assert "too large to keep more changes" in app.error[0].value
    assert cost(app) == 47


def test_a_clearly_better_rival_is_named_and_potts_plus_offered():
    assert "negotiated" not in words(opened(sample="three-bridges"))
    problem = pr.random_problem(40, 80, 1, 15, 4)
    potts, rival = (pr.solve(problem, method, decompose=False).cost for method in ("potts", "negotiated"))
    app = opened(random="40,80,1,15,4")
    assert f"ended {potts / rival - 1:.0%} above" in words(app)
    assert press(app, "Try potts-plus").method == "potts-plus"
    assert "above the quick method" not in words(app)
