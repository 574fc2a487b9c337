import csv
import io

import pytest
from scipy import stats

import pottsroute as pr
from pottsroute.experiments import TABLES, Reproduction, Size, Sweep, report, summarise
from pottsroute.experiments.comparison import compare, extra_arcs
from pottsroute.experiments.estimates import mean, share
from pottsroute.experiments.task import Outcome, measure
from pottsroute.experiments.trial import Trial

SIZE = Size(20, 30, 5, 5)
PLAN = Reproduction({SIZE: 5}, also=())
MISSED = Trial("not-found")
# Proved twice, impossible, unproved, and undecided.
INSTANCES = [
    {"potts": Trial("legal", 11), "sequential": Trial("legal", 10), "milp": Trial("optimal", 10, 10)},
    {"potts": MISSED, "sequential": Trial("legal", 12), "milp": Trial("optimal", 10, 10)},
    {"potts": MISSED, "sequential": MISSED, "milp": Trial("infeasible")},
    {"potts": Trial("legal", 15), "sequential": MISSED, "milp": Trial("not-found", None, 10)},
    {"potts": MISSED, "sequential": MISSED, "milp": Trial("refused")},
]
OUTCOMES = dict(zip(PLAN.tasks(), map(Outcome, INSTANCES), strict=True))


def records(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.mark.parametrize("hits", [0, 7, 20])
def test_shares_have_wilsons_interval(hits):
    expected = stats.binomtest(hits, 20).proportion_ci(method="wilson")
    assert share(n < hits for n in range(20)) == pytest.approx((hits / 20, *expected, 20))


def test_means_have_students_interval():
    expected = stats.ttest_1samp([1, 2, 6], 0).confidence_interval()
    assert mean([1, None, 2, 6]) == pytest.approx((3, *expected, 3))
    assert (mean([4]), mean([None])) == ((4, None, None, 1), None)


def test_each_figure_counts_the_right_instances():
    (row,) = summarise(PLAN, OUTCOMES)
    expected = {
        "solvable": (0.6, 5),
        "undecided": (0.2, 5),
        "proved": (2 / 3, 3),
        "legal:potts": (0.4, 5),
        "gap:potts": (0.1, 1),
        "gap:sequential": (0.1, 2),
        "gap-to-bound:potts": (0.3, 2),
        "excess:sequential": (0.1, 1),
    }
    for name, figure in expected.items():
        assert (row.ours[name].value, row.ours[name].instances) == pytest.approx(figure), name


def test_the_papers_figures_stand_beside_ours():
    rows = summarise(PLAN, OUTCOMES)
    header, line = report.section_table(report.sections(rows)[0], rows)
    cells = dict(zip(header, line, strict=True))
    assert (cells["PMM"], cells["PMM, paper"]) == ("40.0 [11.8, 76.9]", "67.1")
    exported = {(line["measure"], line["method"]): line for line in records(report.summary_csv(PLAN, rows))}
    assert (exported["legal", "potts"]["ours"], exported["legal", "potts"]["paper"]) == ("0.4", "0.671")
    assert len(records(report.instances_csv(PLAN, OUTCOMES))) == 15


def test_every_row_of_the_paper_is_in_its_table():
    assert [len(table.rows) for table in TABLES.values()] == [9, 9, 9, 7]
    assert all(size.table == number for number, table in TABLES.items() for size in table.rows)


def test_table_1_is_reproduced():
    plan = Reproduction({Size(15, 20): 150, Size(20, 30): 150})
    for row in summarise(plan, {task: measure(task) for task in plan.tasks()}):
        assert row.ours["reduction"].value == pytest.approx(row.paper["reduction"], abs=0.04)


def test_a_sweep_really_varies_its_parameter():
    plan = Sweep("alpha", (5, 0), Size(8, 14, 10, 1), instances=4)
    unpenalised, usual = summarise(plan, {task: measure(task) for task in plan.tasks()})
    assert unpenalised.ours["legal-of-solvable:potts"].value < usual.ours["legal-of-solvable:potts"].value


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (("alfa", (1,), SIZE, 1), "Did you mean 'alpha'"),
        (("k", (1.5,), SIZE, 1), "k must be a number from"),
        (("k", (), SIZE, 1), "number of values"),
        (("k", (0.5,), SIZE, 0), "number of instances"),
        (("k", (0.5,), Size(5, 99, 1, 1), 1), "number of links"),
        (("kappa", (1,), Size(5, 10, 5, 1), 1), "only in a multicast"),
    ],
)
def test_a_pointless_sweep_is_refused(arguments, complaint):
    with pytest.raises(pr.InputError, match=complaint):
        Sweep(*arguments)


def test_a_comparison_finds_the_optimum_and_the_differences(diamond):
    comparison = compare(diamond, dict.fromkeys(["milp", "independent", "sequential", "potts"]))
    assert (comparison.reference.proved, comparison.best.method, comparison.best.cost) == (True, "milp", 6)
    extra = extra_arcs(comparison.best, comparison.results["independent"])
    assert sorted(map(diamond.network.arc_name, extra)) == ["b → t", "s → b"]


def test_one_refusal_does_not_end_a_comparison(diamond, monkeypatch):
    monkeypatch.setattr("pottsroute.exact.program.MAX_VARIABLES", 1)
    comparison = compare(diamond, dict.fromkeys(["milp", "negotiated"]))
    assert (list(comparison.results), list(comparison.refusals)) == (["negotiated"], ["milp"])
