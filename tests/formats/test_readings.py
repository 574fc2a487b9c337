"""Ordinary files that invite a wrong reading. In "a-b:2 b>c:3", a link costs 2 and an arc 3."""

import bz2
import csv
import gzip
import json
import re

import pytest

import pottsroute as pr


def expected(text):
    found = {}
    for tail, way, head, cost in re.findall(r"(\S+?)([->])(\S+?)(?::([\d.]+))?(?: |$)", text):
        tail, head = tail.replace("_", " "), head.replace("_", " ")
        found[tail, head] = float(cost or 1)
        if way == "-":
            found[head, tail] = float(cost or 1)
    return found


ABC, NUMBERED = "a-b:20 b-c:30", "1-2:20 2-3:30"
READ = [
    # Ids and indices
    ("Circuit,Near,Far,km\nC7,a,b,20\nC3,b,c,30\n", ABC),
    ("id,here,there,km\n1,1,2,20\n2,2,3,30\n", NUMBERED),
    ("No.,here,there,km\n9,a,b,20\n4,a,c,30\n", "a-b:20 a-c:30"),
    ("Unnamed: 0,depot,shop,km\n0,a,x,20\n1,b,y,30\n", "a-x:20 b-y:30"),
    (",depot,shop,km\n0,1,2,20\n1,2,3,30\n", NUMBERED),
    ("#,city1,city2,km\n1,a,b,20\n2,b,c,30\n", ABC),
    ("line,here,there,km\nred,a,b,20\nred,b,c,30\n", ABC),
    ("km,here,there\n20,a,b\n30,b,c\n", ABC),
    ("site A,port A,site B,port B,km\na,e0,b,e1,20\nb,e0,c,e1,30\n", ABC),
    ("id,parent,km\n2,1,20\n3,2,30\n", NUMBERED),
    ("u,v,start,end,cost\na,b,1,9,20\nb,c,2,9,30\n", ABC),
    ("seq,p,q,cost\n1,1,2,5\n2,1,3,6\n3,2,3,2\n4,3,4,1\n", "1-2:5 1-3:6 2-3:2 3-4"),
    ("1 1 2 5\n2 1 3 6\n3 2 3 1\n4 3 4 2\n5 2 4 2\n", "1-2:5 1-3:6 2-3 3-4:2 2-4:2"),
    (",0,1,2\n0,1,2,5\n1,2,3,6\n2,3,4,7\n3,4,1,7\n", "1-2:5 2-3:6 3-4:7 4-1:7"),
    (",0,1,2\n0,a,b,20\n1,b,c,30\n2,c,d,1\n", ABC + " c-d"),
    ("0,1,2\na,b,20\nb,c,30\n", ABC),
    ("L1,a,b,20\nL2,b,c,30\n", ABC),
    ("0,a,b,20\n1,a,c,30\n", "a-b:20 a-c:30"),
    ("e1 1 2 20\ne2 2 3 30\n", NUMBERED),
    ("1 2 3\n2 3 1\n3 4 2\n4 5 1\n5 1 4\n", "1-2:3 2-3 3-4:2 4-5 5-1:4"),
    ("a\tpp\tb\nb\tpp\tc\n", "a-b b-c"),
    # Captions, units and headers
    ("Ends,,Fibre\nhere,there,km\na,b,20\nb,c,30\n", ABC),
    ("Backbone links,2024 plan,draft\nhere,there,km\na,b,20\nb,c,30\n", ABC),
    ("From,,To,,\nSite,Port,Site,Port,km\na,e0,b,e1,20\nb,e0,c,e1,30\n", ABC),
    (",,Cost,Capacity\nhere,there,EUR,channels\na,b,20,5\nb,c,30,5\n", ABC),
    ("from,to,length,owner\n,,km,\na,b,20,x\nb,c,30,x\n", ABC),
    ("Start,End,Fibre\nfrom,to,km\na,b,20\nb,c,30\n", ABC),
    ("a,b,20\n# b,x,9\nb,c,30\n", ABC),
    ('"from","to","weight"\n"1",1,2,20\n"2",2,3,30\n', NUMBERED),
    ('"V1" "V2" "V3"\n"1" "a" "b" 20\n"2" "b" "c" 30\n', ABC),
    ("from\tto\tweight\n7\ta\tb\t20\n3\tb\tc\t30\n", ABC),
    ('"","from","to","weight","capacity"\n"1","a","b",20,NA\n"2","b","c",30,4\n', ABC),
    ("Source,Target,Weight,,\na,b,20,x,1\nb,c,30,,\n", ABC),
    # Names
    ("source,target,cost\n1.0,2,20\n2.0,3,30\n", NUMBERED),
    ("source;target;cost\n1;2,0;20\n2;3,0;30\n", NUMBERED),
    ("from,to\n1,1e+05\n100000,2\n", "1-100000 100000-2"),
    ("from,to\n1.0,1.1\n1.1,1\n", "1.0-1.1 1.1-1"),
    ('{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": "1.0", "target": 2.0}]}', "1-2"),
    ("a,X b,Y 20\nb,Y c,Z 30\n", "a,X-b,Y:20 b,Y-c,Z:30"),
    ("source target weight\na,X b,Y 20\na,X c,Z 30\n", "a,X-b,Y:20 a,X-c,Z:30"),
    ("from,to,km\na, UK,b,20\nb,c, FR,30\n", "a,_UK-b:20 b-c,_FR:30"),
    ("a, UK,b, UK,20\nb, UK,c, FR,30\n", "a,_UK-b,_UK:20 b,_UK-c,_FR:30"),
    ("a, b, 20\nb, c, 30\n", ABC),
    ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "(0,_0)-(0,_1) (0,_1)-(1,_1)"),
    ("graph [ node [ id 01 ] node [ id 2 ] edge [ source 1 target 02 ] ]", "1-2"),
    # Counts, matrices and adjacency lists
    ("3 2\n1 2 20\n2 3 30\n", NUMBERED),
    ("nodes 3\nedges 2\n1 2 20\n2 3 30\n", NUMBERED),
    (",a,b,c,People\na,0,20,0,500\nb,20,0,30,700\nc,0,30,0,100\n", ABC),
    ("3,2\na,b,20\nb,c,30\n", ABC),
    ("4 4 3\n1 2 20\n2 3 30\n3 4 1\n", NUMBERED + " 3-4"),
    ("4 3\n1 2\n2 3\n3 4\n", "1-2 2-3 3-4"),
    ("3\n2\n1 2 20\n2 3 30\n", NUMBERED),
    ("3\n1 0 0\n2 5 5\n3 9 1\n2\n1 2 20\n2 3 30\n", NUMBERED),
    ("3 2\n0.5 0.1\n0.2 0.7\n0.9 0.9\n1 2 20\n2 3 30\n", NUMBERED),
    ("1 2\n2 3\n3 4\n", "1-2 2-3 3-4"),
    ("3 3\n0 20 0\n20 0 30\n0 30 0\n", NUMBERED),
    ("999 20 0\n20 999 30\n0 30 999\n", NUMBERED),
    ("1,1,0\n0,1,1\n0,0,1\n", "1>2 2>3"),
    ("a,b,c\n1,1,0\n1,1,1\n0,1,1\n", "a-b b-c"),
    ('"","X1","X2","X3"\n"1",0,20,0\n"2",20,0,30\n"3",0,30,0\n', NUMBERED),
    ('"V1" "V2" "V3"\n"a" 0 20 0\n"b" 20 0 30\n"c" 0 30 0\n', ABC),
    ("     [,1] [,2] [,3]\n[1,] 0 20 0\n[2,] 20 0 30\n[3,] 0 30 0\n", "[1,]-[2,]:20 [2,]-[3,]:30"),
    (",0,1,2\n1,0,20,0\n2,20,0,30\n3,0,30,0\n", NUMBERED),
    (",a,b,c,Total\na,0,20,0,20\nb,20,0,30,50\nc,0,30,0,30\nTotal,20,50,30,100\n", ABC),
    (",a,b,c\na,0,20,0,,in km\nb,20,0,30\nc,0,30,0\nSource: a survey\n", ABC),
    ("id,Region,a,b,c\na,north,0,20,0\nb,south,20,0,30\nc,south,0,30,0\n", ABC),
    ("0,20,0,checked\n20,0,30\n0,30,0\n", NUMBERED),
    ("#make.py\n# GMT Sun Dec 20 04:00:00 2026\n# \n0 1 2\n1 2\n2\n", "0-1 0-2 1-2"),
    ("a\xa0b c\nb c\nc\n", "a-b a-c b-c"),
    ("2 1 1\n3 1 8\n4 1 7\n5 1 5\n7 1 3\n6 2 2\n", "2-1 3-1:8 4-1:7 5-1:5 7-1:3 6-2:2"),
    ("a: b c\nb: c\n", "a-b a-c b-c"),
    ("a: b, c\nb: c\n", "a-b a-c b-c"),
    ("1 2 3 4\n2 1\n3 1\n4 1\n", "1-2 1-3 1-4"),
    # Direction
    ("from,to,oneway\na,b,yes\nb,c,\nc,d,-1\nd,e,no\n", "a>b b-c d>c d-e"),
    ("from,to,One Way\na,b,1\nb,c,0\n", "a>b b-c"),
    ("from,to,oneway\na,b,FT\nb,c,TF\nc,d,B\n", "a>b c>b c-d"),
    ("from,to,oneway\na,b,T\nb,c,F\n", "a>b b-c"),
    ("from,to,is_bidirectional\na,b,TRUE\nb,c,FALSE\n", "a-b b>c"),
    ("from,to,direction\na,b,one-way\nb,c,both\n", "a>b b-c"),
    ("a_node,b_node,direction,distance\na,b,0,2\nb,c,-1,3\n", "a-b:2 c>b:3"),
    ("Source,Target,Type\na,b,Gerichtet\nb,c,Ungerichtet\n", "a>b b-c"),
    ("Source,Target,Tipo\na,b,Dirigida\nb,c,No dirigida\n", "a>b b-c"),
    ("Source,Target,Type\na,b,有向的\nb,c,无向的\n", "a>b b-c"),
    ("Source,Target,Type\na,b,Ориентированное\nb,c,Неориентированное\n", "a>b b-c"),
    (
        '[{"source": "a", "target": "b", "oneway": true}, {"source": "b", "target": "c", "oneway": false}]',
        "a>b b-c",
    ),
    ("source,target,cost,reverse_cost\na,b,-1,2\nb,c,3,4\n", "b>a:2 b>c:3 c>b:4"),
    ("source,target,length,rev_cost\na,b,1,2\n", "a>b b>a:2"),
    ("from,to,time_ab,time_ba\na,b,1,2\nb,c,3,\n", "a>b b>a:2 b>c:3"),
    ("% asym posweighted\n% 2 3 3\n1 2 20\n2 3 30\n", "1>2:20 2>3:30"),
    ("# Roads, directed, in km\na,b,20\nb,c,30\n", "a>b:20 b>c:30"),
    ("A directed network\nfrom,to\na,b\n", "a>b"),
    ("# directed: false\nfrom,to\na,b\n", "a-b"),
    ("# Undirected graph\n1 2\n2 1\n2 3\n3 2\n3 4\n", "1-2 2-3 3-4"),
    ("from,to\na,b\nb,a\nb,c\nc,b\nc,d\n", "a-b b-c c>d"),
    # Costs
    ("from,to,latency\na,b,20 ms\nb,c,0.03s\n", ABC),
    ('from,to,price\na,b,$20\nb,c,"$1,030.50"\n', "a-b:20 b-c:1030.5"),
    ("from;to;Kosten\na;b;20,00 €\nb;c;30,00 €\n", ABC),
    ("a,b,20km\nb,c,30km\n", ABC),
    ("from,to,weight\na,b,np.float64(20.0)\nb,c,np.int64(30)\n", ABC),
    ("a;b;{'weight': np.float32(20), 'capacity': inf}\nb;c;{'weight': 30}\n", ABC),
    ('a b {"weight": 20, "tag": "x"}\nb c {"weight": 30, "tag": "y"}\n', ABC),
    ("from,to,toll\na,b,20\nb,c,30\n", ABC),
    ("from,to,reliability\na,b,99\nb,c,98\n", "a-b b-c"),
    ("from,to,q\na,b,0.01\nb,c,0.2\n", "a-b b-c"),
    ("from,to,year\na,b,1999\nb,c,2004\n", "a-b b-c"),
    ("from,to,weight_limit,repair_time,km\na,b,7,1,20\nb,c,7,1,30\n", ABC),
    ("1 2 1082040961\n2 3 1082155839\n", "1-2 2-3"),
    (
        'Creator "yFiles" graph [ directed 1 node [ id 0 label "a" ] node [ id 1 label "b" ] '
        'edge [ source 0 target 1 graphics [ fill "#000000" ] LabelGraphics [ text "7 km" ] ] ]',
        "a-b:7",
    ),
    # Other formats
    ("/* x */ graph { edge [weight=20]; a -- b; subgraph s { b:p -- c [weight=30] } }", ABC),
    (
        'digraph "n" { a -> {b c} [label="2"]; c -> d [dir=both, label=3]; d [label="D"] }',
        "a>b:2 a>c:2 c-D:3",
    ),
    ("strict graph { a -- b -- c; b -- a }", "a-b b-c"),
    ('*Network n\n*Vertices 3\n1 "a x"\n2 "b"\n*Arcs\n1 2 5\n% y\n*Edges\n2 3 6 c Blue\n', "a_x>b:5 b-3:6"),
    ("*vertices 3\n*edgeslist\n1 2 3\n", "1-2 1-3"),
    ("*Vertices 2\n*Matrix\n0 2.5\n0 0\n", "1>2:2.5"),
    ("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", "1-2 2-3"),
    ("%MatrixMarket matrix array real general\n2 2\n0\n4\n5\n0\n", "2>1:4 1>2:5"),
    (gzip.compress(b"a,b,20\nb,c,30\n", mtime=0), ABC),
    (bz2.compress(b"graph { a -- b }"), "a-b"),
    ('{"graph": {"directed": true, "nodes": {"a": {}}, "edges": [{"source": "a", "target": "b"}]}}', "a>b"),
    ("NODES (\n a ( )\n b ()\n)\nLINKS (\n L ( a b ) 0 0 2 0 ( )\n)\n", "a-b:2"),
    (
        '<graphml><graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b">'
        '<graph><node id="c"/><edge source="b" target="c"/></graph></edge></graph></graphml>',
        "a>b b>c",
    ),
]


def label(value):
    return ascii(value)[:40]


@pytest.mark.parametrize(("content", "network"), READ, ids=label)
def test_the_network_is_the_one_that_the_file_describes(arcs, content, network):
    assert {ends: cost for ends, (cost, _) in arcs(content).items()} == expected(network)


DOUBTFUL = [
    (
        "0 7 8 20\n1 8 9 30\n2 9 7 40\n",
        "source",
        {"source": "column 2", "target": "column 3"},
        "7-8:20 8-9:30 9-7:40",
    ),
    ("ref,here,there\nk,a,x\nm,b,y\n", "source", {"source": "here", "target": "there"}, "a-x b-y"),
    ("parent,child\nann,bob\nbob,cy\n", "header", {"header": True}, "ann-bob bob-cy"),
    ("6 4\n0 1\n1 2\n2 3\n3 0\n", "header", {"header": True}, "0-1 1-2 2-3 3-0"),
    ("1,2,0\n1,2,3\n4,0,7\n", "format", {"format": "matrix"}, "1>2:2 2>1 2>3:3 3>1:4"),
    ("1 2 3\n2 3\n3 1\n", "adjacency", {"format": "adjacency"}, "1-2 1-3 2-3"),
]


@pytest.mark.parametrize(("content", "word", "options", "network"), DOUBTFUL, ids=label)
def test_two_plausible_readings_are_refused_with_the_option_that_decides(
    arcs, refusal, content, word, options, network
):
    assert re.search(f"may.* or .*{word}", refusal(content))
    assert {ends: cost for ends, (cost, _) in arcs(content, **options).items()} == expected(network)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (",s1,s2,s3\nd1,4,5,6\nd2,7,8,9\n", "no square matrix"),
        ("0.5 0.25\n0.75 0.1\n0.3 0.9\n", "one set of names"),
        ("name,lat,lon\nOslo,59.9,10.7\nLund,55.7,13.2\n", "table of nodes"),
        ("3 5\n1 2 20\n2 3 30\n", "seems to count 3 nodes and 5 edges"),
        ("from,to,cost\na,b,1,5\nb,c,2,5\n", "has 4 cells"),
        ("from,to,cost,\na,b,1,\nb,c,2,5,\n", "has 4 cells"),
        ("from,to,price\na,b,$4\nb,c,$5\nc,d,€6\n", "Line 4 (c → d) has the cost '€6'"),
        ("from,to,oneway\na,b,perhaps\n", "Line 2 (a → b) has 'perhaps' under 'oneway'"),
        ("source,cost,oneway\na,1,yes\nb,2,no\n", "needs two for each edge's ends"),
        ("Link ID,Far,km\nL1,a,2\nL2,b,3\n", "needs two for each edge's ends"),
        ("0 1 1 0 0\n1 0 0 1 0\n1 0 1 0 1\n", "no square matrix"),
        ("a 2\nb {}\nc {}\nb 1\nc {}\nc 0\n", "multiline adjacency"),
        ("0 1 2 3\n1 3\n2 3 4\n", "adjacency lists"),
        ("4 3\n2\n1 3\n2 4\n3\n", "METIS"),
        ("Topology: ( 2 Nodes, 1 Edges )\nModel (1 - RTWaxman): 2 1000\n", "BRITE"),
        ('{"type": "FeatureCollection", "features": []}', "GeoJSON"),
        ('{"a": ["b", "c"], "b": ["c"]}', "adjacency"),
        ("1 Oslo\n2 Lund\n#\n1 2\n", "Trivial Graph Format"),
        ("nodedef>name VARCHAR,label VARCHAR\na,A\nedgedef>node1,node2\na,b\n", "GDF"),
        ("DL n=3\nformat = edgelist1\ndata:\n1 2\n", "UCINET"),
        ("c flow\np max 2 1\nn 1 s\na 1 2 5\n", "DIMACS's flow"),
        ('<?xml version="1.0"?><osm/>', "OpenStreetMap"),
        ("digraph {\n a -> ;\n}", "as Graphviz DOT"),
        ("digraph {" + "{" * 30 + "a -> b" + "}" * 31, "too deeply nested"),
        ("*Vertices 2\n*Arcs\n1 2 1,5\n", "Line 3 is '1 2 1,5'"),
        ("*Vertices 2\n*Arcs\n1 3\n", "Line 3 names the node '3'"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 5\n", "2 by 3"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 5\n", "not a valid Matrix Market"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 9999999999\n", "too large"),
    ],
    ids=label,
)
def test_a_refusal_names_the_true_cause(refusal, content, words):
    assert words in refusal(content)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("from,to,duration\na,b,01:30:00\n", "'duration' is not used"),
        ("from,to,cost,bandwidth\na,b,1,high\n", "'bandwidth' is not used"),
        ("from,to,p_fail\na,b,0.1\n", "'p_fail'"),
        ("from,to,toll\na,b,3\n", "'toll' was taken for the cost"),
        ("Source,Target,Type\na,b,Suunnattu\n", "'Suunnattu', which was not taken as a direction"),
        ("from,to\nSt. Louis,b\nb,St Louis\n", "'St. Louis' and 'St Louis'"),
        ("from,to\nＡ1,b\nb,A1\n", "'Ａ1' and 'A1'"),
        ("from,to\nOslo.,b\nb,Oslo\n", "'Oslo.' and 'Oslo'"),
        ("from,to\na,b\nb,a\nb,c\n", "the other 1 (line 4) as two-way"),
    ],
    ids=label,
)
def test_what_may_change_the_answer_stands_first(load, content, words):
    first, *_, last = load(content).notes
    assert first.startswith("Check: ")
    assert words in first
    assert not last.startswith("Check: ")


def test_a_plain_file_gets_no_caution(report):
    assert "Check" not in report("source,target,cost,capacity\n10.0.1.11,10.0.11.1,2,3\n")


def test_a_street_listed_in_both_directions_keeps_its_capacity(arcs):
    assert arcs("u,v,oneway,capacity\na,b,False,2\nb,a,False,3\n") == {("a", "b"): (1, 2), ("b", "a"): (1, 3)}


def test_nodes_that_a_first_line_counts_are_kept(load):
    assert load("4 2\n0 1 5\n1 2 5\n").network.names == ("0", "1", "2", "3")


def test_the_collected_misread_files(public_data):
    folder = public_data.parent / "misread_files"
    if not folder.is_dir():
        pytest.skip("The misread files are not beside the public data.")
    for case in csv.DictReader((folder / "cases.csv").read_text(encoding="utf-8").splitlines()):
        options = {name: folder / file for name, file in json.loads(case["options"]).items()}
        problem = pr.read(folder / case["file"], **options)
        network = problem.network
        found = network.node_count, network.arc_count, network.costs.sum(), len(problem.requests)
        assert found == tuple(float(case[key]) for key in ("nodes", "arcs", "cost_sum", "requests")), case
