import math
from types import SimpleNamespace

import networkx as nx
import pytest

import pottsroute as pr
from pottsroute import samples
from pottsroute.ui.decomposition.detours import subnetwork_problem
from pottsroute.ui.decomposition.measure import Timing, measure, verdict
from pottsroute.ui.decomposition.overview import filled_formula
from pottsroute.viz.decomposition import rows


def test_the_formula_is_filled_in():
    parts = pr.decompose(pr.Network.from_networkx(nx.lollipop_graph(4, 2)))
    formula = filled_formula(parts)
    assert r"\frac{3 \cdot 6 + 2\,(1 \cdot 1)}{5 \cdot 8}" in formula
    assert r"\frac{20}{40} = \mathbf{0.5}" in formula


def test_the_subnetworks_as_problems_cost_what_they_do_in_the_whole():
    islands = samples.load("islands")
    whole = islands.with_requests(pr.Request(r.sender, r.receivers, 0.5) for r in islands.requests)
    table = rows(whole, pr.solve(whole, "milp"))
    for number, row in enumerate(row for row in table if row.links > 1):
        part = subnetwork_problem(whole, number)
        assert (part.network.node_count, len(part.requests)) == (row.nodes, row.sub_requests)
        assert not part.requests or pr.solve(part, "milp").cost == pytest.approx(row.cost)


def test_both_ways_are_measured_equally_often():
    whole, split = measure(samples.load("islands"), {"method": "milp"}, lambda progress: False)
    assert whole.runs == split.runs
    assert whole.result.cost == pytest.approx(split.result.cost)


def test_stopping_ends_the_measurement():
    whole, split = measure(samples.load("islands"), {"method": "potts"}, lambda progress: True)
    assert whole.runs == split.runs == 1


@pytest.mark.parametrize(
    ("seconds", "cost", "words"),
    [
        (0.5, 3, "2.0 times as fast"),
        (2, 3, "2.0 times as slow"),
        (1.05, 3, "same time"),
        (1, math.inf, "differ"),
    ],
)
def test_the_verdict_says_what_was_measured(seconds, cost, words):
    whole, split = Timing(SimpleNamespace(cost=3), 1, 1), Timing(SimpleNamespace(cost=cost), seconds, 1)
    assert words in verdict(whole, split)
