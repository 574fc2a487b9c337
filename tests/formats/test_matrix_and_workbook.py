import io
import zipfile

import openpyxl
import pytest

import pottsroute as pr
from pottsroute.formats import survey

ONE_WAY = {"ab": 1, "ba": 2, "bc": 3, "ca": 4}
BOTH_WAYS = {"ab": 1, "ba": 1, "bc": 3, "cb": 3}


def numbered(costs):
    return {pair.translate(str.maketrans("abc", "123")): cost for pair, cost in costs.items()}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (",a,b,c\na,0,1,\nb,2,0,3\nc,4,,0\n", ONE_WAY),
        ("Costs\nfrom/to;A;B;C\na;-;1,0;inf\nb;2;-;3\nc;4;inf;-\n", ONE_WAY),
        ("a b c\na 0 1 0\nb 2 0 3\nc 4 0 0\n", ONE_WAY),
        ("a,b,c\n0,1,0\n2,0,3\n4,0,0\n", ONE_WAY),
        (",c,a,b\nb,3,2,\na,,,1\nc,,4,\n", ONE_WAY),
        ("a,b,c,\n0,1,,a\n2,0,3,b\n4,,0,c\n", ONE_WAY),
        ("0 1 0\n2 0 3\n4 0 0\n", numbered(ONE_WAY)),
        ("0,1,inf\n1,0,3\ninf,3,0\n", numbered(BOTH_WAYS)),
        (",1,2,3\n1,,1,\n2,1,,3\n3,,3,\n", numbered(BOTH_WAYS)),
        (",a,b,c\na,,1,\nb,,,3\nc,,,\n", BOTH_WAYS),
        (",a,b,c\na,0\nb,1,0\nc,0,3,0\n", BOTH_WAYS),
        (",a,b,c\na,0,1,0\nb,0,0,3\nc,0,0,0\n", {"ab": 1, "bc": 3}),
        (",a,b,c\na,,0,\nb,2,,3\nc,4,,\n", ONE_WAY | {"ab": 0}),
    ],
)
def test_a_cost_matrix(costs, content, expected):
    assert costs(content) == expected


def test_a_matrix_reports_its_zeros_and_names_its_faults(report, refusal):
    assert "A 0 in the matrix was read as no link" in report("0 1 0\n2 0 3\n4 0 0\n")
    assert "Line 3 (b → a) has the cost '-2'" in refusal(",a,b\na,0,1\nb,-2,0\n")
    assert "Did you mean 'Lund'" in refusal(",Oslo,Lund,Kiel\nOslo,0,1,2\nLunt,1,0,2\nKiel,1,2,0\n")
    assert "not a square matrix" in refusal("a,b,1\nb,c,2\n", format="matrix")


def test_a_node_named_like_a_missing_value_still_names_its_row(arcs):
    assert set(arcs("NA,b,c,\n1,,2,c\n,0,3,b\n0,4,,NA\n")) == {("c", "NA"), ("b", "c"), ("NA", "b")}


def test_the_format_settles_a_table_that_could_be_either(costs):
    content = "0,1,2\n1,0,3\n2,3,0\n"
    assert costs(content)["13"] == 2
    assert costs(content, format="csv") == {"01": 2, "10": 3, "23": 0, "32": 0}


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        sheet.sheet_state = "hidden" if name == "Old" else "visible"
        if sheet["A2"].value == 7:
            sheet["A2"].number_format = "000"
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def test_a_workbook_gives_its_likeliest_sheet_and_its_requests(load):
    data = workbook(
        About=[["Read me"]],
        Links=[["From", "To", "Cost"], [7, 12.0, 1.5], [], [12, "NA", "2"]],
        Costs=[[None, "a", "b"], ["a", 0, 4], ["b", 5, 0]],
        Requests=[["sender", "receiver"], ["007", "NA"]],
    )
    problem = load(data, "misnamed.csv", directed=True)
    assert [arc[:3] for arc in problem.network.arcs()] == [("007", "12", 1.5), ("12", "NA", 2)]
    assert problem.requests == (pr.Request("007", ["NA"]),)
    assert "Not read: 'About', 'Costs'" in " ".join(problem.notes)
    assert survey(data).sheets == ("About", "Links", "Costs")


def test_a_sheet_can_be_chosen(costs, refusal):
    data = workbook(Links=[["from", "to"], ["x", "y"]], Costs=[[None, "a", "b"], ["a", 0, 4], ["b", 5, 0]])
    assert costs(data, sheet="costs") == {"ab": 4, "ba": 5}
    assert "no sheet 'Cost'" in refusal(data, sheet="Cost")


def test_a_visible_sheet_goes_before_a_hidden_one(costs, report):
    data = workbook(Old=[["from", "to"], ["x", "y"]], New=[["here", "there", "km"], ["a", "b", 4]])
    assert costs(data) == {"ab": 4, "ba": 4}
    assert "Not read: 'Old' (hidden)" in report(data)
    assert costs(data, sheet="Old") == {"xy": 1, "yx": 1}


@pytest.mark.parametrize("heading", ["capacity", "bandwidth", "delay", "to"])
def test_a_formula_that_was_never_calculated_is_refused(refusal, heading):
    rows = [["from", heading, "to"], ["a", "=2*3", "b"]]
    assert "formula with no saved value: =2*3" in refusal(workbook(Links=rows))


def archive(name, content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr(name, content)
    return buffer.getvalue()


def test_faulty_workbooks_are_refused(refusal, monkeypatch):
    data = workbook(Links=[["from", "to", "cost"], ["a", "b", 1], ["b", "c", -1]])
    assert "Row 3 (b → c)" in refusal(data)
    assert "damaged" in refusal(data[:500])
    assert "empty" in refusal(workbook())
    assert "not an .xlsx workbook" in refusal(archive("links.csv", "a,b"))
    assert "entities" in refusal(archive("xl/workbook.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a/>'))
    monkeypatch.setattr("pottsroute.formats.tables.workbook.MAX_UNPACKED_BYTES", 1000)
    assert "unpacks to more than" in refusal(data)
