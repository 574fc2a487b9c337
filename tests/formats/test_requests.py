import pytest

import pottsroute as pr
from pottsroute.formats import parse_request, read_requests

NAMES = ["Oslo", "Lund", "Kiel", "New York", "Washington, DC", "fe80::1", "a", "a:b", "b:c", "c", 0]
PROBLEM = pr.Problem(pr.Network.from_arcs([], NAMES))
MULTICAST = pr.Request("Oslo", ["Lund", "Kiel"])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Oslo:Lund,Kiel", MULTICAST),
        (" Oslo : Lund, Kiel, ", MULTICAST),
        ("fe80::1:Washington, DC,0", pr.Request("fe80::1", ["Washington, DC", 0])),
        ("Washington, DC:fe80::1", pr.Request("Washington, DC", ["fe80::1"])),
        ('"a:b":c', pr.Request("a:b", ["c"])),
    ],
)
def test_a_request_as_text(text, expected):
    assert parse_request(text, PROBLEM.network) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Oslo", "no colon"),
        ("Olso:Lund", "Did you mean 'Oslo'"),
        ("Oslo:Lund,kiel,Washington, DC", "no node 'kiel'. Did you mean 'Kiel'"),
        ("Oslo:", "no receiver"),
        ("Oslo:Oslo", "lists its sender"),
        ("a:b:c", "can mean"),
    ],
)
def test_a_faulty_request_as_text(text, words):
    with pytest.raises(pr.InputError, match=words):
        parse_request(text, PROBLEM.network)


@pytest.mark.parametrize(
    "content",
    [
        'sender,receivers\nOslo,"Lund, Kiel"\n',
        "sender,receivers\nOslo,Lund,Kiel\n",
        "sender,receivers\nOslo,Lund;Kiel\n",
        "sender,receivers\nOslo,Lund Kiel\n",
        "My requests\n\nFROM;Receiver 1;Receiver 2;Receiver 3\nOslo;Lund;Kiel;\n",
        "request,source,target\nx,Oslo,Lund\nx,Oslo,Kiel\n",
        "Oslo,Lund,Kiel\n",
    ],
)
def test_a_table_of_requests(content):
    assert read_requests(content.encode("utf-16"), PROBLEM).requests == (MULTICAST,)


def test_a_count_repeats_a_request_and_a_volume_is_reported():
    problem = read_requests(b"source,target,count,volume\nNew York,0,2,9000\n", PROBLEM)
    assert problem.requests == (pr.Request("New York", [0]),) * 2
    assert "volumes=True" in problem.notes[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("sender,receiver\nOslo,Lund\nOslo,Lunt\n", "calls.csv: Line 3: .* Did you mean 'Lund'"),
        ("sender,receiver\nOslo,\n", "Line 2: .* no receiver"),
        ("sender,receiver\n,Lund\n", "Line 2: The sender is missing"),
        ("sender,receiver,count\nOslo,Lund,1e12\n", "at most 250,000 requests"),
        ("sender\nOslo\n", "another named receivers"),
        ("sender,receiver\n", "no requests"),
    ],
)
def test_a_faulty_table_of_requests(content, words):
    with pytest.raises(pr.InputError, match=words):
        read_requests(content.encode(), PROBLEM, "calls.csv")


def test_read_takes_the_requests_from_a_second_file(tmp_path):
    (tmp_path / "links.csv").write_text("from,to\nOslo,Lund\nLund,Kiel\n")
    (tmp_path / "calls.csv").write_text("sender,receivers\nOslo,Lund|Kiel\n")
    assert pr.read(tmp_path / "links.csv", requests=tmp_path / "calls.csv").requests == (MULTICAST,)
