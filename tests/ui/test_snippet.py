import pytest

import pottsroute as pr
from pottsroute.solve.interventions import from_text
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
        (Setup().with_requests([pr.Request("A", "K", 0.5), pr.Request("B", "M", 1.5)]), False),
        (Setup(method="independent").with_requests([pr.Request("A", "K", 0.001)] * 500), True),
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


def test_the_snippet_replays_interventions_frame_for_frame():
    problem = Setup().problem
    changes = from_text("0~heat_0.3_5,20~arc_5_8_2_0~arc_8_5_3_inf,9~drop_0,end~add_0.5_4_10", problem)
    names = {}
    exec(snippet(Setup(seed=2, interventions=changes)), names)
    expected = pr.solve(problem, seed=2, record=True, decompose=False)
    for change in changes:
        expected = pr.solve(
            change.apply(expected.problem), seed=2, record=True, start=change.resume(expected)
        )
    assert names["problem"] == expected.problem != problem
    assert [frame.cost for frame in names["result"].recording.frames] == [
        frame.cost for frame in expected.recording.frames
    ]
