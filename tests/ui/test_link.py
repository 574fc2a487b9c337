import base64
import zlib
from dataclasses import replace
from urllib.parse import parse_qsl

import pytest
from hypothesis import given
from hypothesis import strategies as some

import pottsroute as pr
from pottsroute import samples
from pottsroute.solve import METHODS
from pottsroute.ui import link
from pottsroute.ui.setup import Recipe, Setup

RECIPE = Recipe(300, 600, 4, 2, 7, (0.1, 2.5), (2, 3))
ODD = pr.Network.from_arcs([("a&b=c", 7, 0.1, float("inf")), (7, "Łódź", 1e-9, 2)])


def opened(query):
    return link.decode(dict(parse_qsl(query, keep_blank_values=True)))


def packed(content):
    return base64.urlsafe_b64encode(zlib.compress(content)).decode()


@pytest.mark.parametrize(
    "setup",
    [
        Setup(),
        Setup().with_requests([]),
        Setup(samples.load("islands"), decompose=True).with_requests([pr.Request("A", ["P", "M"])]),
        Setup(RECIPE.problem(), recipe=RECIPE, seed=12, time_limit=2.5),
        Setup(RECIPE.problem(), recipe=RECIPE).with_requests([pr.Request("3", ["299"])]),
        Setup(pr.Problem(ODD, [pr.Request("a&b=c", ["Łódź"])], "Mine"), recipe=RECIPE),
        Setup(pr.random_problem(30, 60)),
        Setup(tuned={"potts": pr.PottsParameters(cooling=0.9, schedule="sequential", quench=True)}),
        *(Setup(method=name) for name in METHODS),
    ],
)
def test_a_link_reproduces_the_run(setup):
    again = opened(link.encode(setup))
    assert again.problem == setup.problem
    assert again.problem.title == setup.problem.title
    assert again.options == setup.options


def test_a_link_of_version_1_keeps_its_meaning():
    setup = opened("v=1&sample=islands&requests=0-3-4,2-1&method=PMM&p.alpha=2&seed=3&time=5&decompose=true")
    assert [str(request) for request in setup.problem.requests] == ["A → D, E", "C → B"]
    assert setup.problem.description == ""
    assert list(setup.options.values()) == ["potts", pr.PottsParameters(alpha=2), 3, 5, True]
    assert opened("v=1&random=10,20,3,1,5").problem == pr.random_problem(10, 20, 3, 1, 5)


@pytest.mark.parametrize("size", [(400, 800), (2000, 8000)])
def test_a_large_problem_has_no_link(size):
    assert link.encode(Setup(pr.random_problem(*size))) is None


@pytest.mark.parametrize(
    ("query", "complaint"),
    [
        ("sample=islands", "no version"),
        ("v=3", "version 3.*Update pottsroute"),
        ("v=x", "version must be a whole number"),
        ("v=1&sample=../app", "no sample"),
        ("v=1&sample=islands&random=5,5,1,1,0", "both sample and random"),
        ("v=1&random=5,5", "five numbers"),
        ("v=1&random=5,nan,1,1,0", "five numbers"),
        ("v=1&random=5,99,1,1,0", "number of links"),
        ("v=1&random=90000,90000,1,1,0", "at most 2,000 nodes"),
        ("v=1&requests=0-99", "from 0 to 17"),
        ("v=1&requests=0", "node numbers"),
        ("v=1&requests=1-1", "sender as a receiver"),
        ("v=1&method=magic", "no method"),
        ("v=1&p.colling=0.9", "Did you mean 'cooling'"),
        ("v=1&p.cooling=1", "cooling must be a number"),
        ("v=1&seed=-1", "seed must be"),
        ("v=1&time=inf", "time must be"),
        ("v=1&decompose=2", "true or false"),
        ("v=1&problem=é", "damaged"),
        (f"v=1&problem={packed(b'[1, 2, 3]')[:10]}", "damaged"),
        (f"v=1&problem={packed(b'[' * 100_000)}", "damaged"),
        (f"v=1&problem={packed(b'{}')}", "not a pottsroute problem"),
        (f"v=1&problem={packed(b' ' * 5_000_000)}", "unpacks to more than"),
        (f"v=1&problem={'A' * 8000}", "longer than"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_link_names_its_fault(query, complaint):
    with pytest.raises(pr.InputError, match=complaint):
        opened(query)


@given(some.dictionaries(some.sampled_from([*link.KEYS[1:], "p.alpha"]), some.text("0123-,.e²x", max_size=9)))
def test_any_link_is_refused_or_can_be_written_again(query):
    try:
        setup = link.decode({"v": "1", **query})
    except pr.InputError:
        return
    assert replace(opened(link.encode(setup)), recipe=setup.recipe) == setup
