import pytest

import pottsroute as pr
from pottsroute.ui.setup import Recipe, Setup
from pottsroute.ui.snippet import FILE_NAME, needs_file, snippet

RECIPE = Recipe(10, 20, 3, 2, 4, (0.5, 2.0), (1, 2))
ODD = pr.Network.from_arcs([("it's\n", 7, 0.1, float("inf")), (7, (1, 2), 1 / 3, 2)])


@pytest.mark.parametrize(
    ("setup", "from_file"),
    [
        (Setup(tuned={"potts": pr.PottsParameters(cooling=0.7, alpha=0.01)}, seed=3), False),
        (Setup(method="sequential", decompose=True).with_requests([pr.Request("A", ["N", "K"])]), False),
        (Setup(RECIPE.problem(), recipe=RECIPE, time_limit=60.0), False),
        (Setup(pr.Problem(ODD, [pr.Request("it's\n", [(1, 2)])])), False),
        (Setup(pr.random_problem(30, 70, 2)), True),
    ],
)
def test_the_snippet_reproduces_the_run(setup, from_file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert needs_file(setup) == from_file
    if from_file:
        pr.write(setup.problem, FILE_NAME)
    names = {}
    exec(snippet(setup), names)
    expected, result = pr.solve(setup.problem, **setup.options), names["result"]
    assert (result.route_arcs, result.cost) == (expected.route_arcs, expected.cost)
    assert (result.method, result.seed) == (setup.method, setup.seed)
