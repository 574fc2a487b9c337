import csv

import pytest

import pottsroute as pr

STP = """33D32945 STP File, STP Format Version 1.0
SECTION Comment
Name "tiny"
END
SECTION Graph
Nodes 4
Edges 2
E 1 2 5
E 2 3 7 99
END
SECTION Terminals
Terminals 3
T 3
T 1
T 2
END
EOF
"""
SNDLIB = """?SNDlib native format; type: network; version: 1.0
NODES (
  a ( 0.0 0.0 )
  b ( 1.0 0.0 )
  c ( 1.0 1.0 )
)
LINKS (
  L1 ( a b ) 0.00 0.00 0.00 0.00 ( 40.00 3.00 160.00 9.00 )
  L2 ( b c ) 0.00 0.00 0.00 0.00 ( 80.00 4.00 )
)
DEMANDS (
  D1 ( a b ) 1 5.00 UNLIMITED
  D2 ( c a ) 1 800000.00 UNLIMITED
  D3 ( b c ) 1 0.00 UNLIMITED
)
ADMISSIBLE_PATHS (
)
"""


@pytest.mark.parametrize("content", [STP, STP.lower(), STP[STP.index("SECTION Graph") :]])
def test_terminals_become_a_multicast(load, costs, content):
    problem = load(content)
    assert problem.network.names == ("1", "2", "3", "4")
    assert costs(content) == {"12": 5, "21": 5, "23": 7, "32": 7}
    assert problem.requests == (pr.Request("3", ["1", "2"]),)
    assert "Numbers after the cost were ignored" in " ".join(problem.notes)


def test_a_directed_steiner_problem_is_sent_from_its_root(load, costs):
    content = STP.replace("\nE ", "\nA ").replace("T 3", "Root 1\nT 3")
    assert costs(content) == {"12": 5, "23": 7, "32": 99}
    assert load(content).requests == (pr.Request("1", ["3", "2"]),)


def test_dimacs(costs):
    assert costs("c roads\np sp 3 2\na 1 2 4\na 2 3 6\n", "roads.gr") == {"12": 4, "23": 6}


def test_sndlib_is_usable_as_it_comes_and_offers_its_modules(load, arcs):
    problem = load(SNDLIB)
    assert problem.requests == (pr.Request("c", ["a"]), pr.Request("a", ["b"]))
    assert pr.solve(problem, "independent").cost == pytest.approx(3 * 111.195)
    assert "volumes=True" in " ".join(problem.notes)
    assert load(SNDLIB, demands=1).requests == problem.requests[:1]
    chosen = arcs(SNDLIB, cost="module_cost", capacity="module_capacity")
    assert (chosen["a", "b"], chosen["c", "b"]) == ((3, 1), (4, 2))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (STP.replace("E 1 2 5", "E 1 9 5"), "Line 8 names the node '9', but the nodes are 1 to 4"),
        (STP.replace("E 1 2 5", "E 1 2 -5"), "Line 8 (1 → 2) has the cost '-5'"),
        (STP.replace("T 1", "T 0"), "Line 14 names the node '0'"),
        (STP[: STP.index("E 2 3")], "cut short"),
        (STP.replace("Nodes 4", "Nodes 99999999999"), "at most 100,000 nodes"),
        (STP.replace("Edges 2", "Edges 99999999999"), "at most 1,000,000 arcs"),
        (SNDLIB.replace("( c a )", "( d a )"), "Line 13 names the node 'd'"),
        (SNDLIB.replace("( b c ) 0.00", "( b c )"), "Line 9 is not a valid entry of LINKS"),
        (SNDLIB[:-3], "cut short"),
        (SNDLIB.replace("type: network", "type: model"), "SNDlib model file"),
    ],
)
def test_a_fault_is_named_with_its_place(refusal, content, words):
    assert words in refusal(content)


def test_every_public_file_has_the_expected_size(public_data):
    refused = []
    with (public_data / "expected.csv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    for row in rows:
        path, options = public_data / row["file"], {"demands": "all"} if row["demands"] else {}
        try:
            problem = pr.read(path, **options)
        except pr.InputError as error:
            refused.append(str(error))
            problem = pr.read(path, cost="hops")
        network = problem.network
        assert (network.node_count, network.link_count) == (int(row["nodes"]), int(row["links"])), path
        assert (f"in {row['components']} separate parts" in " ".join(problem.notes)) == (
            row["components"] != "1"
        )
        if row["terminals"]:
            assert [len(request.receivers) + 1 for request in problem.requests] == [int(row["terminals"])]
        else:
            assert len(problem.requests) == int(row["demands"] or 0), path
    assert all("which is negative" in message for message in refused)


def test_one_public_network_is_the_same_in_either_format(public_data):
    for path in (public_data / "sndlib").glob("*.txt"):
        assert pr.read(path) == pr.read(path.with_suffix(".xml")), path
    for path in (public_data / "topology_zoo").glob("[A-J]*.gml"):
        assert set(pr.read(path).network.arcs()) == set(pr.read(path.with_suffix(".graphml")).network.arcs())
