import base64
import os
import zlib
from dataclasses import replace
from urllib.parse import parse_qsl

import pytest
from hypothesis import given
from hypothesis import strategies as some

import pottsroute as pr
from pottsroute import samples
from pottsroute.formats import load_backbone
from pottsroute.solve import METHODS
from pottsroute.solve.interventions import Intervention
from pottsroute.ui import link, short_links
from pottsroute.ui.setup import Recipe, Setup

RECIPE = Recipe(300, 600, 4, 2, 7, (0.1, 2.5), (2, 3))
ODD = pr.Network.from_arcs([("a&b=c", 7, 0.1, float("inf")), (7, "Łódź", 1e-9, 2)])
GERMANY = load_backbone("sndlib/germany50", volumes=True)
TIGHT = load_backbone("sndlib/germany50", volumes=True, capacity=140.5)
LINK_2 = (
    "v=2&backbone=sndlib/germany50&packed=eNrtlN0KgzAMRt8l10WU_bj5KsOLEqOWaePS6ibiu69uOIS9gjcnJ"
    "1-hyVUm4KeFbAIt6CLUnUbjR8huyTGOTmrnzp07_5jPCpxuKVwKKFla7UHBQOIM22De-IZCLcihmM5_04q4Et3VBkN"
    "jOTxGdvljbV4_G4N9LlIp3K7ueTVkt8wTevTkvIsc2YJkmwghmWWfbThw04dxuQKsCe-QJef4mqaXwzGZ33RIF_w&m"
    "ethod=potts&seed=0"
)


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
        Setup(pr.random_problem(120, 150)),
        Setup().with_requests(
            [pr.Request("A", ["B"], 1e-7), pr.Request("A", ["C"], 3), pr.Request("B", ["C"], 1e20)]
        ),
        Setup(pr.Problem(ODD, [pr.Request(7, ["Łódź"], 0.5)])),
        Setup(interventions=(Intervention(12, drop=1), Intervention(temperature=0.25, hold=4))),
        Setup(GERMANY),
        Setup(TIGHT),
        Setup(pr.Problem(TIGHT.network, [pr.Request("Kiel", ["Ulm"])], "germany50, mine")),
        *(Setup(method=name) for name in METHODS),
    ],
)
def test_a_link_reproduces_the_run(setup):
    again = opened(link.encode(setup))
    assert again.problem == setup.problem
    assert again.problem.title == setup.problem.title
    assert (again.options, again.interventions) == (setup.options, setup.interventions)


def test_a_link_takes_version_2_only_when_it_needs_it():
    plain = [
        Setup(),
        Setup().with_requests([]),
        Setup(RECIPE.problem(), recipe=RECIPE),
        Setup(pr.Problem(ODD)),
    ]
    new = [Setup().with_requests([pr.Request("A", ["B"], 2)]), Setup(interventions=(Intervention(drop=0),))]
    assert [link.encode(setup)[:4] for setup in plain + new] == ["v=1&"] * 4 + ["v=2&"] * 2


def test_a_moved_node_travels_beside_the_samples_name():
    sample = samples.load("islands")
    network, places = sample.network, sample.network.positions.copy()
    places[2] = (-1.5, 2.25)
    moved = pr.Network(
        network.labels, network.tails, network.heads, network.costs, network.capacities, places
    )
    query = link.encode(Setup(pr.Problem(moved, sample.requests)))
    assert query.startswith("v=2&sample=islands&places=2_-1.5_2.25&")
    assert (opened(query).problem.network, opened(query).problem.description) == (moved, sample.description)


def test_a_backbone_is_named_and_only_what_differs_is_carried():
    assert link.encode(Setup(GERMANY)) == "v=2&backbone=sndlib/germany50&method=potts&seed=0"
    assert len(link.encode(Setup(TIGHT))) < 400
    with pytest.raises(pr.InputError, match="another edition"):
        opened(link.encode(Setup(TIGHT)).replace("germany50", "polska"))


def test_a_link_of_version_2_keeps_its_meaning():
    assert opened(LINK_2).problem == TIGHT
    assert opened("v=2&sample=islands&requests=0-3x2.5").problem.requests == (pr.Request("A", ["D"], 2.5),)


def test_a_short_link_carries_a_problem_of_any_size_and_takes_other_settings():
    setup = Setup(pr.random_problem(2000, 8000), seed=5)
    query = link.shorten(setup)
    assert (len(query), opened(query).problem, opened(query).seed) == (22, setup.problem, 5)
    assert opened(f"{query}&seed=6").seed == 6


def test_the_server_keeps_only_so_many_short_links(monkeypatch, tmp_path):
    monkeypatch.setattr(short_links, "_MAX_LINKS", 2)
    first = link.shorten(Setup())
    (file,) = (tmp_path / "pottsroute" / "links").iterdir()
    os.utime(file, (0, 0))
    assert [opened(link.shorten(Setup(seed=seed))).seed for seed in (1, 2)] == [1, 2]
    with pytest.raises(pr.InputError, match="does not have that short link"):
        opened(first)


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
        ("v=2&requests=0-1x0", "volume 0"),
        ("v=2&requests=0-1xa", "volume 'a'"),
        ("v=2&places=1_2", "x and y"),
        ("v=2&places=99_2_2", "from 0 to 17"),
        ("v=2&backbone=nowhere", "no network"),
        ("v=2&short=../x", "12 letters"),
        ("v=2&do=3~melt", "Intervention 1"),
        (f"v=2&packed={packed(b'[1]')}", "damaged"),
        ("v=2&packed=" + packed(b'{"own": {"arcs.to": [1], "arcs.from": []}}'), "damaged"),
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
