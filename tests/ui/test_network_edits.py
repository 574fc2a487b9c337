from dataclasses import replace
from math import inf, nan

import numpy as np
import pytest

import pottsroute as pr
from pottsroute.ui.network import edits, history
from pottsroute.ui.network.edits import ArcRow, NodeRow
from pottsroute.ui.network.moves import moves
from pottsroute.viz.layout import positions


@pytest.fixture
def line():
    """Integer labels, which edits name by their text and must keep."""
    network = pr.Network.from_arcs([(1, 2, 3, 1), (2, 1, 4, 1), (2, 3, 5, inf)])
    return pr.Problem(network, [pr.Request(1, [2, 3]), pr.Request(2, [3])], "Line")


def test_a_link_is_changed_added_and_removed(line):
    changed = edits.set_link(line, "2", "1", (9, 2), None)
    assert changed.network.arcs() == [(2, 1, 9, 2), (2, 3, 5, inf)]
    assert (changed.requests, changed.title) == (line.requests, "Line")
    assert edits.set_link(line, "1", "3", (1, 1), (2, 2)).network.link_count == 3
    assert edits.remove_links(line, [("2", "1")]).network.arcs() == [(2, 3, 5, inf)]
    assert edits.close_links(line, [("2", "1")]).network.capacities.tolist() == [0, 0, inf]


def test_the_picture_stays_put_when_a_link_goes():
    problem = pr.random_problem()
    first, second = map(str, problem.network.arc_labels(0))
    after = edits.set_link(problem, first, second, None, None)
    assert np.allclose(positions(after.network), positions(problem.network), atol=0.01)


def test_requests_follow_a_node_that_is_renamed_or_removed(line):
    assert edits.rename_node(line, "3", " end ").requests == (
        pr.Request(1, [2, "end"]),
        pr.Request(2, ["end"]),
    )
    assert edits.remove_node(line, "3").requests == (pr.Request(1, [2]),)
    assert edits.remove_node(line, "1").network.arcs() == [(2, 3, 5, inf)]


def test_a_new_node_gets_a_free_name_and_place(line):
    name = edits.unused_name(line.network)
    network = edits.add_node(line, name, "3").network
    assert (network.labels, network.link_count) == ((1, 2, 3, "4"), 3)
    assert np.linalg.norm(network.positions[:3] - network.positions[3], axis=1).min() > 0.1
    for change in (lambda: edits.add_node(line, "2"), lambda: edits.rename_node(line, "1", "2")):
        with pytest.raises(pr.InputError, match="named '2' already"):
            change()


NODES = [NodeRow("1", "1"), NodeRow("2", "2"), NodeRow("3", "3")]
ARCS = [ArcRow("1", "2", 3, 1), ArcRow("2", "1", 4, 1), ArcRow("2", "3", 5, nan)]


def test_untouched_tables_and_empty_rows_change_nothing(line):
    assert edits.from_tables(line, [*NODES, NodeRow(None, "")], [*ARCS, ArcRow("", "", nan, nan)]) == line


def test_tables_swap_names_remove_a_node_and_add_one(line):
    nodes = [NodeRow("1", "2"), NodeRow("2", "1"), NodeRow(None, "new", 1, 2)]
    edited = edits.from_tables(line, nodes, [*ARCS, ArcRow("new ", "1", 7, 2)])
    assert edited.network.arcs() == [("2", "1", 3, 1), ("1", "2", 4, 1), ("new", "2", 7, 2)]
    assert edited.requests == (pr.Request("2", ["1"]),)


@pytest.mark.parametrize(
    ("node", "arc", "words"),
    [
        (NodeRow(None, "Lund"), ArcRow("1", "Lunt", 1, 1), "Row 4 of the arcs .* Did you mean 'Lund'"),
        (NodeRow(None, ""), ArcRow("1", "3", nan, 1), "Row 4 of the arcs has no cost"),
        (NodeRow(None, ""), ArcRow("1", "2", 1, 1), "Row 4 of the arcs repeats"),
        (NodeRow(None, ""), ArcRow("1", "", 1, 1), "both ends"),
        (NodeRow(None, ""), ArcRow("1", "1", 1, 1), "joins a node to itself"),
        (NodeRow(None, "3"), ArcRow("1", "3", 1, 1), "Row 4 of the nodes repeats"),
        (NodeRow(None, "x", 1), ArcRow("1", "3", 1, 1), "both coordinates"),
    ],
)
def test_a_faulty_row_is_named(line, node, arc, words):
    with pytest.raises(pr.InputError, match=words):
        edits.from_tables(line, [*NODES, node], [*ARCS, arc])


def test_history_undoes_redoes_and_is_bounded(line):
    steps = history.History()
    for cost in range(history.MAX_STEPS + 10):
        steps.record(edits.set_link(line, "2", "3", (cost, 1), None), f"cost {cost}")
    assert (steps.move(-1).network.costs[-1], steps.can_redo) == (history.MAX_STEPS + 8, True)
    assert (steps.move(-1000).network.costs[-1], steps.can_undo) == (9, False)
    steps.record(line, "anew")
    assert (len(steps.steps), steps.can_redo, steps.last_change) == (2, False, "anew")


def test_only_the_route_that_had_to_leave_has_moved(diamond):
    cut = [("s", "a")]
    before, after = pr.solve(diamond, "milp"), pr.solve(edits.close_links(diamond, cut), "milp")
    (move,) = moves(before, after, edits.link_arcs(diamond.network, cut))
    assert (move.before, move.after) == ([("s", "a"), ("a", "t")], [("s", "b"), ("b", "t")])
    assert (move.cost_after - move.cost_before, move.used_cut) == (after.cost - before.cost, True)


def test_equal_requests_that_swap_routes_have_not_moved(diamond):
    result = pr.solve(diamond, "milp")
    assert moves(result, replace(result, route_arcs=result.route_arcs[::-1]), ()) == []
