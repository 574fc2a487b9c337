import csv
import json

import networkx as nx
import pytest

import pottsroute as pr
from pottsroute.cli import main


@pytest.fixture
def problem():
    """A triangle with a tail of two links, whose end has a name that a spreadsheet would run."""
    graph = nx.Graph([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d"), ("d", "=e")])
    requests = [pr.Request("a", ["=e"], 2.5), pr.Request("b", ["c"], 4)]
    return pr.Problem(pr.Network.from_networkx(graph), requests)


@pytest.fixture
def file(problem, tmp_path):
    pr.write(problem, tmp_path / "kite.json")
    return str(tmp_path / "kite.json")


def test_the_json_ranks_the_split_nodes_and_lists_the_members(file, capsys):
    assert main(["decompose", file, "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert [list(row.values()) for row in report["split_nodes"]] == [
        ["c", 2, 1, 2.5, [1, 2]],
        ["d", 1, 1, 2.5, [2, 3]],
    ]
    assert [(row["ends"], row["nodes_cut_off"]) for row in report["bridges"]] == [
        (["c", "d"], 2),
        (["d", "=e"], 1),
    ]
    assert [(row["members"], row["split_nodes"], row["traffic"]) for row in report["subnetworks"]] == [
        (["a", "b", "c"], ["c"], 6.5),
        (["c", "d"], ["c", "d"], 2.5),
        (["d", "=e"], ["d"], 2.5),
    ]
    (suggestion,) = report["suggestions"]
    assert suggestion["links"] == [{"ends": ["a", "=e"], "cost": 1, "capacity": None}]
    assert suggestion["removes"] == ["c", "d"]


def test_the_text_says_the_same(file, capsys):
    assert main(["decompose", file]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "2 split nodes, 3 subnetworks (2 bridges), Q = 0.4"
    assert {"  c: 2 nodes, 1 request, traffic 2.5", "  a – =e: removes c, d"} <= set(lines)


def test_a_network_needs_neither_requests_nor_split_nodes(tmp_path, capsys):
    (tmp_path / "ring.csv").write_text("from,to\na,b\nb,c\nc,a\n")
    assert main(["decompose", str(tmp_path / "ring.csv")]) == 0
    assert capsys.readouterr().out.startswith("0 split nodes, 1 subnetwork (0 bridges), Q = 1\n")


def test_the_files_hold_each_part(problem, file, tmp_path):
    table, ranking, graphml = (tmp_path / name for name in ("parts.csv", "ranking.csv", "parts.graphml"))
    assert main(["decompose", file, f"--csv={table}", f"--ranking={ranking}", f"--graphml={graphml}"]) == 0

    def read(path, *columns):
        rows = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines())
        return [[row[column] for column in columns] for row in rows]

    assert read(table, "members", "split_nodes") == [["a; b; c", "c"], ["c; d", "c; d"], ["d; =e", "d"]]
    assert read(ranking, "name", "nodes_cut_off") == [["c", "2"], ["d", "1"], ["c – d", "2"], ["d – =e", "1"]]
    graph = nx.read_graphml(graphml)
    assert dict(graph.nodes(data="subnetworks")) == {"a": "1", "b": "1", "c": "1 2", "d": "2 3", "=e": "3"}
    assert [node for node, split in graph.nodes(data="split_node") if split] == ["c", "d"]
    assert [graph.edges[ends]["subnetwork"] for ends in ("ba", "dc", ("d", "=e"))] == [1, 2, 3]
    assert pr.read(graphml) == problem


def test_a_file_that_cannot_be_written_is_named(file, tmp_path, capsys):
    assert main(["decompose", file, "--csv", str(tmp_path / "absent" / "parts.csv")]) == 2
    assert "parts.csv cannot be written" in capsys.readouterr().err
