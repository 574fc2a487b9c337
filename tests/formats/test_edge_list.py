import unicodedata
from math import inf

import pytest

CLEAN = "source,target,cost,capacity\nMalmö,New York,1234.5,3\nNew York,007,2,1200\n007,NA,0.25,\n"
LINKS = {("Malmö", "New York"): (1234.5, 3), ("New York", "007"): (2, 1200), ("007", "NA"): (0.25, inf)}
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
HEADER, BODY = CLEAN.split("\n", 1)

SAME = {
    "clean": CLEAN,
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "split accents": unicodedata.normalize("NFD", CLEAN),
    "windows lines": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac lines": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "decimal commas": EUROPEAN,
    "thousands with points": EUROPEAN.replace("1234", "1.234").replace("1200", "1.200"),
    "thousands with spaces": EUROPEAN.replace("1234", "1\u202f234"),
    "thousands with commas": CLEAN.replace("1234.5", '"1,234.5"').replace("1200", '"1,200"'),
    "excel's hint": "sep=;\n" + EUROPEAN,
    "stray spaces": CLEAN.replace(",", " , ").replace("New York", "New\xa0York", 1),
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "empty columns": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "title": "Links from east to west, 2024\n\n" + CLEAN,
    "title with other separator": "Links, all of them\n" + EUROPEAN,
    "remarks": f"# exported\n{CLEAN}# the end\n",
    "repeated header": CLEAN.replace("007,NA", f"{HEADER}\n007,NA"),
    "upper case": f"{HEADER.upper()}\n{BODY}",
    "other words": f"From Node,To Node,Length (km),LinkCapacity\n{BODY}",
    "qualified words": f"source_airport,destination_airport,weight,cap\n{BODY}",
    "unfamiliar words": f"Abfahrt,Ziel,Kosten,capacity\n{BODY}",
    "numbered ends under a title": f"Plan, draft\nnode1,node2,cost,capacity\n{BODY}",
    "no header": BODY,
    "unlimited in words": CLEAN.replace("0.25,", "0.25,inf"),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_files_as_people_save_them_give_the_same_network(arcs, content):
    assert arcs(content) == LINKS | {(head, tail): values for (tail, head), values in LINKS.items()}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            "source,target,cost\na,b,1\n\nb,c,-2\n",
            "Line 4 (b → c) has the cost '-2' under 'cost', which is negative",
        ),
        (
            "source,target,cost\na,b,cheap\n",
            "Line 2 (a → b) has the cost 'cheap' under 'cost', which is not a",
        ),
        ("a,b,1\nb,c,2\nc,d,x\n", "Line 3 (c → d) has the cost 'x'"),
        ("source,target,cost\na,b,nan\n", "has no cost"),
        ("source,target,cost\na,b,1_0\n", "not a number"),
        ("source,target,cost\na,b,inf\n", "above the limit"),
        ("source,target,weight\na,b,1\nb,c,\n", "Line 3 (b → c) has no cost"),
        ("source,target,capacity\na,b,-1\n", "capacity '-1' under 'capacity', which is negative"),
        ("source,target,cost\na,b,1,5\n", "Line 2 has 4 cells but the header has 3"),
        ("source,target,cost\na,b,1\nTotal,,1\n", "Line 3 has no target"),
        ('source,target\na,"b\nb,c\n', "Line 2 opens a quote"),
        ('source,target,cost\na,b,"1,234"\n', "decimals or thousands"),
        ("source;target;cost\na;b;1,5\nb;c;2,5\nc;d;3.5\n", "Line 4 (c → d) has the cost '3.5'"),
        ("source,target,capacity\na,b,1 Gbps\nb,c,5\n", "with a unit, but line 3 does not"),
        ("source,target,cost\n", "no rows"),
        ("target,cost,capacity\na,1,2\n", "needs two for each edge's ends"),
        ("Id,Label\n1,Oslo\n2,Lund\n", "table of nodes"),
        ("sender,receivers\na,b\n", "table of requests"),
        ("Dear reader, this is a letter.\nIt has no network in it.\n", "not a network"),
        ("hello world", "not a network"),
        ("source,target\nМосква,Тверь\n".encode("cp1251"), "cp1251: 'Москва,Тверь'"),
        ("source,target\nŁódź,Kraków\n".encode("cp1250"), "cp1250: 'Łódź,Kraków'"),
        ("source,target\nÅre,Malmö\nUmeå,Luleå".encode() + b"\xff", "stray byte on line 3"),
    ],
)
def test_a_fault_is_named_with_its_place(refusal, content, words):
    assert words in refusal(content)


def test_an_encoding_can_be_given_and_a_guess_is_reported(load, report):
    assert load("source,target\n東京,大阪\n".encode("cp932"), encoding="cp932").network.names == (
        "東京",
        "大阪",
    )
    assert "cp1252" in report(CLEAN.encode("cp1252"))
    assert "affects no node's name" in report("# Сеть\nsource,target\na,b\n".encode("cp1251"))


def test_the_decimal_mark_can_be_given(costs):
    content = 'source,target,cost\na,b,"1,234"\n'
    assert costs(content, decimal=",")["ab"] == 1.234
    assert costs(content, decimal=".")["ab"] == 1234


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Source,Target,Type,Id,Weight\na,b,Directed,0,2\nb,c,Undirected,1,3\n", {"ab": 2, "bc": 3, "cb": 3}),
        ('"interaction","name","score"\n"pp","a (pp) b","0.7"\n', {"ab": 1, "ba": 1}),
        ("tail,head,cost\na,b,2\n", {"ab": 2}),
        ("from,to,cost\na,b,1\nb,a,5\nb,c,2\n", {"ab": 1, "ba": 5, "bc": 2, "cb": 2}),
        ("a b {'weight': 3, 'colour': 'red'}\n", {"ab": 3, "ba": 3}),
        ("# A graph\n# FromNodeId\tToNodeId\n1\t2\n", {"12": 1, "21": 1}),
        ("# a remark of several words\n1   2  0.5\n", {"12": 0.5, "21": 0.5}),
        ("id,u,v,cost\n0,a,b,4\n", {"ab": 4, "ba": 4}),
        (",source,target\n0,a,b\n", {"ab": 1, "ba": 1}),
        ("A,B\nB,C\n", {"AB": 1, "BA": 1, "BC": 1, "CB": 1}),
        ("1,2,3\n2,3,1\n", {"12": 3, "21": 3, "23": 1, "32": 1}),
    ],
)
def test_each_programs_table(costs, content, expected):
    assert costs(content) == expected


def test_nodes_named_like_headings_do_not_make_a_header(load):
    assert load("source,a,3\na,sink,2\nsource,sink,9\n").network.link_count == 3


def test_columns_and_direction_can_be_chosen(arcs, refusal):
    content = "line,here,there,km,minutes,seats\nred,a,b,5,7,2\nblue,b,c,6,8,3\n"
    chosen = {"source": "here", "target": "there", "cost": "Minutes", "capacity": "seats", "directed": True}
    assert arcs(content, **chosen) == {("a", "b"): (7, 2), ("b", "c"): (8, 3)}
    assert "Did you mean 'minutes'" in refusal(content, **chosen | {"cost": "minuts"})
    assert "two different columns" in refusal(content, source="here", target="here")
