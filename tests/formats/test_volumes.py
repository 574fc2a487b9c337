import json
from math import inf

import pytest

import pottsroute as pr
from pottsroute import formats

GRAPH = """NODES 3
label x y
Oslo 10.7 59.9
Lund 13.2 55.7
Kiel 0.0 0.0

EDGES 4
label src dest weight bw delay
e0 0 2 10 500 7
e1 0 2 10 250 7
e2 2 1 10 1000 3
e3 1 0 10 1000 4
"""
DEMANDS = "DEMANDS 3\nlabel src dest bw\nd0 0 1 30\nd1 1 2 0\nd2 2 0 45.5\n"
# The way through the zone 2 would be the quickest from 1 to 4.
ROADS = """<NUMBER OF ZONES> 2
<NUMBER OF NODES> 4
<FIRST THRU NODE> 3
<END OF METADATA>
~ init term capacity length time ;
1 3 90.5 9 1 ;
3 2 90 9 1 ;
2 4 90 9 1 ;
3 4 90 9 5;
"""
TRIPS = "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n 1 : 0.0; 2 : 7.5;\n 4 : 2;\nOrigin 2\n4:1;"
PLAN = """<network name="toy"><node id="5" name="a"/><node id="7" name="b"/><node id="9" name="c"/>
<layer id="0"><link originNodeId="5" destinationNodeId="7" capacity="2.5" lengthInKm="50"/>
<link originNodeId="7" destinationNodeId="9" capacity="4" lengthInKm="60" isUp="false"/>
<demand ingressNodeId="5" egressNodeId="7" offeredTraffic="1.5"/>
<multicastDemand ingressNodeId="5" egressNodeIds="7 9" offeredTraffic="3"/></layer></network>"""
SNDLIB = """NODES (\n a ( 0 0 )\n b ( 1 0 )\n)\nLINKS (\n L ( a b ) 9.5 0 2 0 ( )\n)
DEMANDS (\n D1 ( a b ) 1 5 UNLIMITED\n D2 ( b a ) 1 8 UNLIMITED\n)"""
LINE = "from,to,capacity\na,b,2.5\nb,c,9\n"


@pytest.fixture
def both(tmp_path):
    def read(network, requests, **options):
        (tmp_path / "network").write_text(network)
        (tmp_path / "requests").write_text(requests)
        return pr.read(tmp_path / "network", requests=tmp_path / "requests", **options)

    return read


def demands(problem):
    return [(request.sender, *request.receivers, request.volume) for request in problem.requests]


def test_repetita(both):
    problem = both(GRAPH, DEMANDS, volumes=True, cost="delay")
    assert problem.network.arcs() == [
        ("Oslo", "Kiel", 7, 750),
        ("Lund", "Oslo", 4, 1000),
        ("Kiel", "Lund", 3, 1000),
    ]
    assert demands(problem) == [("Oslo", "Lund", 30), ("Kiel", "Oslo", 45.5)]
    assert demands(both(GRAPH, DEMANDS, volumes=True, demands=1)) == [("Kiel", "Oslo", 45.5)]


def test_without_volumes_repetita_is_read_as_it_always_was(both):
    problem = both(GRAPH, DEMANDS)
    assert problem.network.arcs() == [("0", "2", 10, 3), ("2", "1", 10, 4), ("1", "0", 10, 4)]
    assert demands(problem) == [("0", "1", 1), ("2", "0", 1)]
    assert "volumes=True" in problem.notes[0]


def test_traffic_does_not_pass_through_a_zone(both):
    problem = both(ROADS, TRIPS, volumes=True)
    assert demands(problem) == [("1", "2 (in)", 7.5), ("1", "4", 2), ("2", "4", 1)]
    assert pr.solve(problem, "independent").cost == 7.5 * 2 + 2 * 6 + 1
    assert formats.parse_request("1:2", problem.network).receivers == ("2 (in)",)


def test_net2plan(load, both):
    problem = load(PLAN, volumes=True)
    assert problem.network.arcs() == [("a", "b", 50, 2.5)]
    assert demands(problem) == [("a", "b", 1.5), ("a", "b", "c", 3)]
    matrix = PLAN.replace('name="', 'name="Node ').replace("<link", "<other").replace("1.5", "6")
    assert demands(both(PLAN, matrix, volumes=True))[0] == ("a", "b", 6)


def test_sndlib(load):
    problem = load(SNDLIB, volumes=True)
    assert problem.network.arcs() == [("a", "b", 2, 9.5), ("b", "a", 2, 9.5)]
    assert demands(problem) == [("a", "b", 5), ("b", "a", 8)]
    assert "Each direction of a link gets the full capacity" in " ".join(problem.notes)
    assert load(SNDLIB).network.capacities.tolist() == [inf, inf]


@pytest.mark.parametrize(
    "table",
    [
        "sender,receivers,volume\na,c,2.5\nb,a,0\nc,b,40\n",
        "id;O;D;Trips\n1;a;c;2,5\n2;c;b;40\n",
        "Abfahrt,Ankunft,Menge (Mbps),traffic\na,c,9,2.5\nc,b,9,40\n",
        "a,c,2.5\nc,b,40\n",
        ",a,b,c\na,0,0,2.5\nb,0,7,0\nc,,40,0\n",
        "from/to,c,b,a\na,2.5,-,-\nb,-,-,-\nc,-,40,-\n",
        "O/D,c,b\na,2.5,0\nc,,40\n",
        "i,j,q\na,c,2.5\nc,b,40\n",
        "0 0 2.5\n0 0 0\n0 40 0\n",
    ],
)
def test_tables_of_demands(both, table):
    problem = both(LINE, table, volumes=True)
    assert demands(problem) == [("a", "c", 2.5), ("c", "b", 40)]
    assert problem.network.capacities.tolist() == [2.5, 2.5, 9, 9]
    assert demands(both(LINE, table)) == [("a", "c", 1), ("c", "b", 1)]


@pytest.mark.parametrize(
    "cell", ["\"['b', 'c']\"", "['b' 'c']", "\"(np.str_('b'), np.str_('c'))\"", "[b, c]"]
)
def test_receivers_as_python_prints_them(both, cell):
    assert demands(both(LINE, f"source,targets\na,{cell}\n")) == [("a", "b", "c", 1)]


@pytest.mark.parametrize(
    ("network", "requests", "words"),
    [
        (LINE, "from,to,volume\na,b,1\nb,c,lots\n", "Line 3: The volume 'lots'"),
        (LINE, "from,to,volume\na,b,-1\n", "Line 2: The volume '-1'"),
        (LINE, 'from,to,volume\na,b,"1,500"\n', "decimals or thousands"),
        (LINE, "request,from,to,volume\nx,a,b,1\nx,a,c,2\n", "Line 3: .* different volumes"),
        (LINE, "0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1 0\n", "4 rows and no names"),
        (GRAPH, DEMANDS.replace("d0 0 1", "d0 0 7"), "another network"),
        (GRAPH, GRAPH, "holds no demands"),
        (DEMANDS, DEMANDS, "demands but no links"),
        (GRAPH.replace("e3 1 0", "e3 1 5"), DEMANDS, "Line 12 names the node '5'"),
        (ROADS, TRIPS.replace("7.5", "many"), "Line 4 has the demand 'many'"),
    ],
)
def test_a_fault_is_named_with_its_place(both, network, requests, words):
    with pytest.raises(pr.InputError, match=words):
        both(network, requests, volumes=True)


@pytest.mark.parametrize(("capacity", "volume", "version"), [(2, 1, 1), (2.5, 1, 2), (2, 0.25, 2)])
def test_version_2_is_written_only_when_needed(capacity, volume, version):
    network = pr.Network.from_arcs([("a", "b", 3, capacity), ("b", "a", 3, 4)])
    problem = pr.Problem(network, [pr.Request("a", "b", volume)])
    assert formats.problem_to_dict(problem)["version"] == version
    for format in ("json", "graphml"):
        assert formats.read_bytes(formats.write_bytes(problem, format)) == problem
        assert formats.read_bytes(formats.write_bytes(problem, format), cost="cost") == problem
    links = formats.read_bytes(formats.write_bytes(problem, "csv"), volumes=True)
    assert formats.read_requests(formats.requests_to_csv(problem.requests), links, volumes=True) == problem
    result = pr.solve(problem, "independent")
    saved = json.loads(formats.result_to_json(result))
    assert (saved["version"], saved["cost"], saved["utilisation"]) == (version, 3 * volume, volume / capacity)
    assert (saved["loads"][0]["load"], saved["loads"][0]["capacity"]) == (volume, capacity)
    assert formats.result_to_csv(result).endswith(b",0.25\r\n") == (volume != 1)


def test_a_whole_matrix_of_the_library():
    problem = formats.load_backbone("germany50", volumes=True, capacity=145.5)
    assert (len(problem.requests), problem.volumes.sum(), problem.network.capacities[0]) == (662, 2365, 145.5)


def test_the_public_matrices(public_data):
    for network, requests, count, total in (
        ("repetita/Geant2012.graph", "repetita/Geant2012.demands", 1556, None),
        ("tntp/Anaheim_net.tntp", "tntp/Anaheim_trips.tntp", 1406, 104694.4),
        ("tntp/SiouxFalls_net.tntp", "tntp/SiouxFalls_trips.tntp", 528, 360600),
    ):
        problem = pr.read(public_data / network, requests=public_data / requests, volumes=True)
        assert len(problem.requests) == count
        assert total is None or problem.volumes.sum() == pytest.approx(total)
