import json
from math import inf
from pathlib import Path

import pytest

import pottsroute as pr
from pottsroute.formats import problem_from_dict, problem_to_dict

FROZEN = Path(__file__).parent / "fixtures" / "problem_v1.json"


def frozen(**changes):
    return json.loads(FROZEN.read_text(encoding="utf-8")) | changes


def test_a_version_1_file_still_opens():
    problem = pr.read(FROZEN)
    assert problem.network.labels == ("Malmö", 7, "007", "alone")
    assert problem.network.arcs() == [
        ("Malmö", 7, 2.5, 3),
        (7, "Malmö", 2.5, 3),
        (7, "007", 0, inf),
        ("007", "Malmö", 4, 0),
    ]
    assert problem.requests == (pr.Request("Malmö", [7, "007"]), pr.Request(7, ["Malmö"]))
    assert problem.network.geographic
    assert problem.network.positions[1].tolist() == [10.75, 59.9]
    assert (problem.title, problem.notes) == ("Frozen at version 1", ())
    assert problem_from_dict(json.loads(json.dumps(problem_to_dict(problem), allow_nan=False))) == problem


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"version": 3}, "version 3 of the format.*Update pottsroute"),
        ({"version": None}, "version must be"),
        ({"format": "pottsroute-result"}, "saved result"),
        ({"arcs": {}}, '"arcs" must be a list'),
        ({"arcs": [{"from": 7, "to": "Malmo", "cost": 1}]}, "Entry 1 of \"arcs\".*Did you mean 'Malmö'"),
        ({"arcs": [{"from": 7, "to": "007", "cost": 1, "capacty": 2}]}, "Did you mean 'capacity'"),
        ({"arcs": [{"from": 7, "to": "007", "cost": "dear"}]}, "'dear', which is not a finite number"),
        ({"arcs": [{"from": 7, "to": "007", "cost": -1}]}, "7 → 007 has the cost -1"),
        ({"arcs": [{"from": 7, "to": "007"}]}, "has no 'cost'"),
        ({"nodes": ["a", "a"]}, "repeats the name 'a'"),
        ({"nodes": [{"name": "\ud800"}]}, "surrogate"),
        ({"requests": [{"sender": 7, "receivers": ["alon"]}]}, "Request 1.*Did you mean 'alone'"),
    ],
)
def test_a_fault_is_named(changes, words):
    with pytest.raises(pr.InputError, match=words):
        problem_from_dict(frozen(**changes))


def test_foreign_keys_are_reported_and_numbers_may_be_spelt_otherwise():
    link = {"from": "Malmö", "to": 7.0, "cost": "2.5", "capacity": 3.0}
    problem = problem_from_dict(frozen(version=1.0, remarks="mine", links=[link]))
    assert problem == pr.read(FROZEN)
    assert "'remarks'" in problem.notes[0]


def test_options_apply_to_the_projects_own_files_too():
    problem = pr.read(FROZEN, cost="hops", capacity=2)
    assert {arc[2:] for arc in problem.network.arcs()} == {(1, 2)}
    assert len(problem.requests) == 2
