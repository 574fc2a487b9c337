from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import pottsroute as pr
from pottsroute.ui.setup import Setup

PAGE = Path(__file__).resolve().parents[3] / "pages" / "3_Compare.py"


@pytest.fixture(autouse=True)
def _no_pictures(monkeypatch):
    """The browser tests cover the player."""
    monkeypatch.setattr("pottsroute.ui.player.show", lambda *_, **__: None)


def compared(problem):
    app = AppTest.from_file(str(PAGE), default_timeout=60)
    app.session_state["pottsroute_setup"] = Setup(problem)
    app.run()
    assert not app.exception
    return app


def answer_for(result):
    def script(result):
        from pottsroute.ui.compare.optimum import optimum_button

        optimum_button(result)

    app = AppTest.from_function(script, args=(result,), default_timeout=60).run()
    app.button(key="ask_optimum").click().run()
    assert not app.exception
    return app


def test_every_method_has_a_line(diamond):
    app = compared(diamond)
    table = app.dataframe[0].value.set_index("Method")
    assert "The optimum is 6" in app.info[0].value
    assert table.loc["Independent shortest paths (IBF)", "Legal"] == "no: 2 arcs overloaded"
    assert table["Cost"].dropna().tolist() == [6] * 6


def test_volumes_count_in_the_cost_and_show_the_busiest_arc(diamond):
    app = compared(diamond.with_requests([pr.Request("s", ["t"], 1.5), pr.Request("s", ["t"], 0.25)]))
    table = app.dataframe[0].value.set_index("Method")
    assert table.columns[0] == "Cost"
    assert table.loc["Integer program (MILP)", ["Cost", "Busiest arc (%)"]].tolist() == [6.5, 75]
    assert table.loc["Independent shortest paths (IBF)", "Busiest arc (%)"] == 175


def test_of_a_whole_matrix_the_largest_differences_are_listed(diamond):
    def script(left, right):
        from pottsroute.ui.compare.side_by_side import show_pair

        show_pair(left, right, ("Left", "Right"), "pair")

    requests = [pr.Request("s", ["t"], 1 + number / 1000) for number in range(600)]
    arcs = [
        (tail, head, cost, 0 if "a" in (tail, head) else 10_000)
        for tail, head, cost, _ in diamond.network.arcs()
    ]
    longer = pr.solve(pr.Problem(pr.Network.from_arcs(arcs, diamond.network.labels), requests), "independent")
    shortest = pr.solve(diamond.with_requests(requests), "independent")
    app = AppTest.from_function(script, args=(shortest, longer), default_timeout=60).run()
    volumes = app.dataframe[0].value["Volume"]
    assert (len(volumes), volumes[0]) == (200, pytest.approx(1.599))


def test_without_a_proof_the_gap_is_to_the_bound(diamond):
    app = compared(diamond)
    for name in ("potts-plus", "negotiated", "branch-and-bound", "milp"):
        app.checkbox(key=f"compare_{name}").uncheck()
    assert app.run().dataframe[0].value["Gap to the best bound (%)"].dropna().tolist() == [50, 50]


def test_an_impossible_problem_is_called_so(diamond):
    assert "No legal routing exists" in compared(diamond.with_requests(diamond.requests * 2)).info[0].value


def test_free_routes_divide_by_nothing():
    problem = pr.random_problem(6, 9, 2, cost_range=(0, 0))
    assert "The optimum is 0" in compared(problem).info[0].value


def test_a_problem_without_requests_gets_advice(diamond):
    assert "Add a request" in compared(diamond.with_requests([])).info[0].value


def test_a_large_problem_waits_for_a_click():
    app = compared(pr.random_problem(100, 400, 100))
    assert (len(app.dataframe), app.main.button[-1].label[-18:]) == (0, ", at most 5 s each")


def test_one_click_measures_the_distance_to_the_optimum():
    arcs = [("s", "h", 3, 1), ("h", "x", 1, 1), ("h", "y", 1, 1), ("s", "x", 3, 1), ("s", "y", 3, 1)]
    app = answer_for(pr.solve(pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("s", ["x", "y"])]), "dsth"))
    assert app.info[0].value == r"**20\% above the optimum**, which is proved to cost 5."
    assert app.toggle[0].set_value(True).run().dataframe[0].value["The optimum: cost"].tolist() == [5]


@pytest.mark.parametrize(
    ("method", "copies", "answer"),
    [("sbf", 1, "This is the optimum"), ("ibf", 1, "A legal routing exists"), ("sbf", 2, "not to blame")],
)
def test_the_other_answers(diamond, method, copies, answer):
    result = pr.solve(diamond.with_requests(diamond.requests * copies), method)
    assert answer in answer_for(result).info[0].value
