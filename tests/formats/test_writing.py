import csv
import io
import json
from itertools import pairwise
from math import inf, nan

import networkx as nx
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import pottsroute as pr
from pottsroute import formats
from pottsroute.model.importing.words import clean_name

AWKWARD = ["=1+1", "'=x", "-2", "@a", "<b>x</b>", "**y**", "a,b", 'say "hi"', "a;b", "#1", "NA", "007", "7"]
AWKWARD += ["source", "target", "Node", "a:b", "東京", "graph [", "x (pp) y", "'", "1.0"]
names = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=5).map(clean_name).filter(bool)


@st.composite
def problems(draw):
    labels = draw(st.lists(names, min_size=2, max_size=6, unique=True))
    pairs = st.permutations(labels).map(lambda order: tuple(order[:2]))
    values = st.tuples(st.floats(0, 1e100) | st.just(1.234), st.sampled_from([0, 1, 7, 10**10, inf]))
    arcs = [(*pair, *draw(values)) for pair in draw(st.lists(pairs, unique=True, max_size=8))]
    points = st.tuples(st.floats(-180, 180), st.floats(-90, 90))
    places = draw(st.none() | st.tuples(points, *[points | st.just((nan, nan))] * (len(labels) - 1)))
    requests = [
        pr.Request(order[0], order[1:3]) for order in draw(st.lists(st.permutations(labels), max_size=3))
    ]
    network = pr.Network.from_arcs(arcs, labels, places, draw(st.booleans()))
    return pr.Problem(network, requests, "A <title>", "Two\nlines & more")


CHAIN = pr.Problem(
    pr.Network.from_arcs((a, b, 1, 1) for a, b in pairwise(AWKWARD)),
    [pr.Request(name, [other for other in AWKWARD if other != name]) for name in AWKWARD],
    "Awkward names",
)


@pytest.mark.parametrize("format", ["json", "graphml"])
@given(problem=problems())
@example(problem=CHAIN)
def test_json_and_graphml_hold_the_whole_problem(format, problem):
    again = formats.read_bytes(formats.write_bytes(problem, format))
    assert again == problem
    assert (again.title, again.description) == (problem.title, problem.description)


@given(problem=problems())
@example(problem=CHAIN)
def test_an_edge_list_and_a_table_of_requests_hold_it_too(problem):
    again = formats.read_bytes(formats.write_bytes(problem, "csv"))
    assert nx.utils.graphs_equal(again.network.to_networkx(), problem.network.to_networkx())
    if problem.requests:
        assert (
            formats.read_requests(formats.requests_to_csv(problem.requests), again).requests
            == problem.requests
        )


def test_an_edge_list_keeps_the_order_of_nodes_and_warns_of_the_requests(tmp_path):
    problem = pr.random_problem()
    with pytest.warns(UserWarning, match="not its 5 requests"):
        pr.write(problem, tmp_path / "links.CSV")
    assert pr.read(tmp_path / "links.CSV").network == problem.network


def test_networkx_reads_the_graphml(tmp_path, diamond):
    pr.write(diamond, tmp_path / "diamond.graphml")
    assert pr.Network.from_networkx(nx.read_graphml(tmp_path / "diamond.graphml")) == diamond.network


def test_what_cannot_be_written_is_refused(tmp_path, diamond):
    alike = pr.Problem(pr.Network.from_arcs([("a", "a ", 1, 1)]))
    for problem, name, words in (
        (diamond, "a.gml", "not as '.gml'"),
        (diamond, "no/folder.json", "cannot be written"),
        (diamond.network, "a.json", "Expected a Problem"),
        (alike, "a.csv", "differ only in their spaces"),
    ):
        with pytest.raises(pr.InputError, match=words):
            pr.write(problem, tmp_path / name)
    assert list(tmp_path.iterdir()) == []


def cells(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def test_no_cell_of_any_export_starts_a_formula():
    result = pr.solve(CHAIN.with_requests(CHAIN.requests[:1]), "sequential")
    requests = formats.requests_to_csv(CHAIN.requests)
    for data in (formats.write_bytes(CHAIN, "csv"), requests, formats.result_to_csv(result)):
        flat = [cell for row in cells(data) for cell in row]
        assert "'=1+1" in flat
        assert not any(cell.startswith(("=", "+", "-", "@")) for cell in flat)
    assert cells(formats.table_to_csv(["=h"], [[-1.5, " =x", "\tx", None]])) == [
        ["'=h"],
        ["-1.5", "' =x", "'\tx", ""],
    ]


def test_a_result_as_json_and_csv(diamond):
    result = pr.solve(diamond, "milp")
    data = json.loads(formats.result_to_json(result))
    assert (data["version"], data["legal"], data["cost"], data["lower_bound"]) == (1, True, 6, 6)
    assert sorted(data["routes"]) == [[["s", "a"], ["a", "t"]], [["s", "b"], ["b", "t"]]]
    header, *rows = cells(formats.result_to_csv(result))
    assert sum(float(row[header.index("cost")]) for row in rows) == 6


def test_a_failed_result_is_still_strict_json():
    result = pr.solve(pr.Problem(pr.Network.from_arcs([(1, 2, 1, inf)]), [pr.Request(2, [1])]))
    data = json.loads(json.dumps(formats.result_to_dict(result), allow_nan=False))
    assert (data["cost"], data["status"], data["failed_requests"]) == (None, "infeasible", [0])
    assert cells(formats.result_to_csv(result))[1] == ["1", "2", "", "", "", "", "", "infeasible"]
