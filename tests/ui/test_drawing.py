from math import inf, nan

import numpy as np
import pytest

import pottsroute as pr
from pottsroute import samples
from pottsroute.formats import load_backbone, read_bytes, write_bytes
from pottsroute.ui import link
from pottsroute.ui.network.drawing import edited, moved
from pottsroute.ui.setup import Setup
from pottsroute.viz.editor import Sheet, blank_network
from pottsroute.viz.layout import positions
from pottsroute.viz.player import scene


def drawn(sheet, problem):
    network = sheet.scene(problem)["network"]
    return dict(zip(network["names"], zip(network["x"], network["y"], strict=True), strict=True))


def after(problem, sheet, *edits):
    for edit in edits:
        problem, _ = edited(problem, edit, sheet)
    return problem


def with_positions(places, geographic=False):
    arcs = [(a, b, 1, 1) for a, b in ("ab", "bc", "cd")]
    return pr.Problem(pr.Network.from_arcs(arcs, "abcd", places, geographic))


PROBLEMS = {
    "sample": lambda: samples.load("three-bridges"),
    "no positions": pr.random_problem,
    "a crowded map": lambda: load_backbone("topozoo/Uninett2010"),
    "one missing": lambda: with_positions([(10, 50), (12, 51), (nan, nan), (11, 55)], True),
    "most missing": lambda: with_positions([(10, 50), (nan, nan), (nan, nan), (nan, nan)], True),
    "all in one place": lambda: with_positions([(3, 3)] * 4),
    "in a row": lambda: with_positions([(0, 7e5), (1e5, 7e5), (2e5, 7e5), (3e5, 7e5)]),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_node_lands_where_it_is_put_and_no_other_moves(name):
    problem = PROBLEMS[name]()
    sheet, (first, second, *_) = Sheet(problem.network), problem.network.names
    expected = drawn(sheet, problem) | {"new": (1.2, 0.4), first: (0.3, -0.1)}
    del expected[second]
    changed = after(
        problem,
        sheet,
        {"kind": "add", "name": "new", "at": [1.2, 0.4]},
        {"kind": "move", "name": first, "at": [0.3, -0.1]},
        {"kind": "link", "nodes": ["new", first]},
        {"kind": "remove", "nodes": [second]},
    )
    found = drawn(sheet, changed)
    assert list(found) == list(expected)
    assert np.allclose(list(found.values()), list(expected.values()), atol=2e-4)


def test_a_drawing_keeps_its_shape_on_other_pages_in_files_and_in_links():
    blank = pr.Problem(blank_network())
    sheet, places = Sheet(blank.network), {"A": [0, 0], "B": [1, 0.1], "C": [0.4, 0.5], "D": [0.5, 0.5]}
    assert drawn(sheet, blank) == {}
    problem = after(
        blank,
        sheet,
        *({"kind": "add", "name": name, "at": at} for name, at in places.items()),
        {"kind": "link", "nodes": ["A", "B"]},
        {"kind": "values", "nodes": ["B", "A"], "forward": [2.5, None], "back": [3, 0.5]},
        {"kind": "request", "nodes": ["B", "C"]},
        {"kind": "request", "nodes": ["B", "A"]},
        {"kind": "drop", "request": 0},
    )
    assert problem.network.arcs() == [("A", "B", 3, 0.5), ("B", "A", 2.5, inf)]
    assert problem.requests == (pr.Request("B", ["A"]),)
    query = dict(item.split("=") for item in link.encode(Setup(problem)).split("&"))
    files = (read_bytes(write_bytes(problem, kind), f"drawn.{kind}") for kind in ("json", "graphml"))
    for reopened in (problem, link.decode(query).problem, *files):
        assert np.allclose(positions(reopened.network), list(places.values()))
    emptied = after(problem, sheet, *({"kind": "remove", "nodes": [name]} for name in places))
    assert emptied == blank


def test_an_unedited_problem_is_drawn_as_the_player_draws_it():
    problem = samples.load("large-and-small")
    own, usual = Sheet(problem.network).scene(problem), scene(problem)
    assert own | {"id": 0, "network": 0} == usual | {"id": 0, "network": 0}
    assert all(own["network"][name] == value for name, value in usual["network"].items() if name != "id")


def test_a_node_that_is_dragged_onto_a_city_gets_its_coordinates():
    problem = load_backbone("sndlib/polska")
    network = moved(problem, 0, *positions(problem.network)[5]).network
    assert network.geographic
    assert np.allclose(network.positions[0], network.positions[5], atol=0.05)
