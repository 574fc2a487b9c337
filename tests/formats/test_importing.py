"""The choices that all formats share, the limits, and files that are no network at all."""

import gzip
import json
from contextlib import suppress
from math import inf
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pottsroute as pr
from pottsroute.formats import limits, read_bytes, survey, write_bytes

HEADER = "tail,head,cost,capacity\n"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("a,b,2,1\na,b,2,3\n", (2, 4)),
        ("a,b,5,9\na,b,2,1\n", (2, 1)),
        ("a,b,1,0\na,b,5,2\n", (5, 2)),
        ("a,b,5,2\na,b,1,0\n", (5, 2)),
        ("a,b,2,1\na,b,2,\n", (2, inf)),
    ],
)
def test_the_cheapest_open_parallel_edge_wins_and_equals_add_up(arcs, report, rows, expected):
    assert arcs(HEADER + rows) == {("a", "b"): expected}
    assert "Merged 1 parallel edge" in report(HEADER + rows)


@pytest.mark.parametrize(
    ("column", "cells", "options", "expected"),
    [
        ("capacity", ("2.9", "0", ""), {}, [2, 0, inf]),
        ("capacity", ("2", "0", ""), {"missing_capacity": 4}, [2, 0, 4]),
        ("capacity", ("2", "0", ""), {"capacity": 3}, [3, 3, 3]),
        ("capacity", ("2", "0", ""), {"capacity": "unlimited"}, [inf, inf, inf]),
        ("capacity", ("1e9", "1e10", "2.5e9"), {}, [1e9, 1e10, 2.5e9]),
        ("capacity", ("1e9", "1e10", "2.5e9"), {"capacity_unit": 5e8}, [2, 20, 5]),
        ("capacity", ("0.3", "0.1", "0.7"), {"capacity_unit": 0.1}, [3, 1, 7]),
        ("Capacity (bit/s)", ("1e9", "1e10", "2.5e9"), {}, [1, 10, 2]),
        ("bandwidth", ("0", "155", "622"), {}, [0, 1, 4]),
        ("capacity", ("100 Mbps", "1 Gbit/s", "2.5G"), {}, [1, 10, 25]),
    ],
)
def test_capacities_become_whole_signals(load, column, cells, options, expected):
    content = f"tail,head,{column}\n" + "".join(f"{n},x,{cell}\n" for n, cell in enumerate(cells))
    assert load(content, **options).network.capacities.tolist() == expected


def test_what_stands_in_for_a_cost(costs, report, refusal):
    nodes = [{"id": "a", "x": 0, "y": 0}, {"id": "b"}, {"id": "c", "x": 6, "y": 8}]
    edges = [{"source": "a", "target": "b", "cost": 9}, {"source": "b", "target": "c"}]
    content = json.dumps({"directed": True, "nodes": nodes, "edges": edges})
    assert "has no cost" in refusal(content)
    assert costs(content, missing_cost="hops") == {"ab": 9, "bc": 1}
    assert costs(content, missing_cost=0) == {"ab": 9, "bc": 0}
    assert costs(content, missing_cost="distance") == {"ab": 9, "bc": 5}
    assert costs(content, cost="distance") == {"ab": 5, "bc": 5}
    assert "is an estimate" in report(content, cost="distance")
    assert "no coordinates" in refusal("source,target\na,b\n", cost="distance")


def test_distance_goes_the_short_way_round_the_globe(costs):
    nodes = [{"id": "a", "lon": 179.5, "lat": 0}, {"id": "b", "lon": -179.5, "lat": 0}]
    assert costs(json.dumps({"nodes": nodes, "edges": [{"source": "a", "target": "b"}]}))["ab"] == 111.195


def test_names_are_never_merged(load):
    nodes = [
        {"id": 1, "name": "x"},
        {"id": 2, "name": "x"},
        {"id": 3, "name": "x (1)"},
        {"id": 4, "name": "X"},
    ]
    assert len(set(load(json.dumps({"nodes": nodes, "edges": []})).network.names)) == 4
    assert "letter case" in " ".join(load("source,target\nOslo,Lund\noslo,Kiel\n").notes)


def test_a_survey_offers_the_columns_of_a_file_that_is_refused():
    found = survey(b"source,target,id,weight,note,km\na,b,0,-1,fine,3\n")
    assert (found.columns, found.has_positions) == (("weight", "km"), False)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"costs": "km"}, "Did you mean 'cost'"),
        ({"capacity": -1}, "above 0"),
        ({"capacity_unit": 0}, "above 0"),
        ({"missing_cost": -1}, "0 or more"),
        ({"demands": -1}, "from 0 to 250,000"),
        ({"directed": "maybe"}, "true or false"),
        ({"encoding": "klingon"}, "is unknown"),
        ({"encoding": "rot13"}, "is unknown"),
        ({"format": "pdf"}, "must be one of"),
        ({"cost": 3}, "must be a name"),
    ],
)
def test_options_are_checked(refusal, options, words):
    assert words in refusal(HEADER + "a,b,1,1\n", **options)


LAUGHS = '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>'
NO_NETWORKS = {
    "empty": (b"", "is empty"),
    "blank": (b"\xef\xbb\xbf \n", "is empty"),
    "only separators": (b",,\n,,\n", "not a network"),
    "binary": (bytes(range(256)) * 4, "binary"),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x10", "binary"),
    "cut gzip": (gzip.compress(b"a,b", mtime=0)[:-9], "damaged or cut short"),
    "gzip bomb": (gzip.compress(bytes(10**6), mtime=0) * 101, "limit of 100 MB"),
    "old workbook": (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as .xlsx"),
    "entities": (LAUGHS, "entities"),
    "entities in utf-16": (LAUGHS.encode("utf-16"), "entities"),
    "deep json": ("[" * 100_000, "100 levels"),
    "deep xml": ("<graphml>" + "<graph>" * 100_000, "100 levels"),
    "deep gml": ("graph [" * 100_000, "100 levels"),
    "long": ("a,b\n" * 1_200_000, "at most 1,100,000 rows"),
    "wide": ("a," * 5000, "4,000 columns"),
}


@pytest.mark.parametrize(("content", "words"), NO_NETWORKS.values(), ids=NO_NETWORKS)
def test_what_is_no_network_or_beyond_the_limits_is_refused(refusal, content, words):
    assert words in refusal(content)


def test_brackets_inside_json_text_are_not_nesting(load):
    assert load(json.dumps([{"source": '\\"' + "[" * 200, "target": "b"}])).network.node_count == 2


def test_paths_that_cannot_be_read(tmp_path):
    (tmp_path / "links.csv").write_text("source,target\na,b\n")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    for path, words in (
        (tmp_path / "link.csv", "no file .* Did you mean 'links.csv'"),
        (tmp_path, "is a folder"),
        (tmp_path / "links.csv" / "inside", "cannot be read"),
        (tmp_path / "huge.csv", "limit of 100 MB"),
        (None, "Expected the path"),
    ):
        with pytest.raises(pr.InputError, match=words):
            pr.read(path)


@pytest.mark.parametrize("format", ["json", "csv", "graphml"])
@given(where=st.floats(0, 1), length=st.integers(0, 9), junk=st.text('"<>[]{},;\n-.e09a ', max_size=4))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(format, where, length, junk):
    data = write_bytes(pr.read(Path(__file__).parent / "fixtures" / "problem_v1.json"), format)
    start = int(where * len(data))
    with suppress(pr.InputError):
        assert read_bytes(data[:start] + junk.encode() + data[start + length :]).network.node_count > 0
