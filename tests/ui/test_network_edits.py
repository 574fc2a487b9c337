from math import inf, nan

import pytest

import pottsroute as pr
from pottsroute.solve.failures import heal, link_arcs
from pottsroute.ui.moves import moves
from pottsroute.ui.network import edits
from pottsroute.ui.network.edits import ArcRow, NodeRow


@pytest.fixture
def line():
    """Integer labels, which edits name by their text and must keep."""
    network = pr.Network.from_arcs([(1, 2, 3, 1), (2, 1, 4, 1), (2, 3, 5, inf)])
    return pr.Problem(network, [pr.Request(1, [2, 3]), pr.Request(2, [3], 2.5)], "Line")


def test_a_link_is_changed_added_and_removed(line):
    changed = edits.set_link(line, "2", "1", (9, 2), None)
    assert changed.network.arcs() == [(2, 1, 9, 2), (2, 3, 5, inf)]
    assert (changed.requests, changed.title) == (line.requests, "Line")
    assert edits.set_link(line, "1", "3", (1, 1), (2, 2)).network.link_count == 3
    assert edits.remove_links(line, [("2", "1")]).network.arcs() == [(2, 3, 5, inf)]


def test_requests_follow_a_node_that_is_renamed_or_removed(line):
    assert edits.rename_node(line, "3", " end ").requests == (
        pr.Request(1, [2, "end"]),
        pr.Request(2, ["end"], 2.5),
    )
    assert edits.remove_node(line, "3").requests == (pr.Request(1, [2]),)
    assert edits.remove_node(line, "1").network.arcs() == [(2, 3, 5, inf)]


def test_new_names_are_free_and_a_taken_one_is_refused(line, diamond):
    assert edits.unused_names(line.network, 2) == ["4", "5"]
    assert edits.unused_names(edits.rename_node(diamond, "a", "A").network, 2) == ["B", "C"]
    for change in (lambda: edits.add_node(line, "2", (0, 0)), lambda: edits.rename_node(line, "1", "2")):
        with pytest.raises(pr.InputError, match="named '2' already"):
            change()


def test_linking_again_completes_a_one_way_link_and_leaves_a_whole_one(line):
    assert edits.add_link(line, "2", "1") == line
    assert edits.add_link(line, "3", "2").network.arcs()[-1] == (3, 2, 5, inf)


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


def test_only_the_route_that_had_to_leave_has_moved(diamond):
    cut, before = [("s", "a")], pr.solve(diamond, "milp")
    (move,) = moves(before, heal(before, cut).routes, link_arcs(diamond.network, cut))
    assert (move.before, move.after) == ([("s", "a"), ("a", "t")], [("s", "b"), ("b", "t")])
    assert (move.extra_cost, move.used_cut) == (2, True)


def test_equal_requests_that_swap_routes_have_not_moved(diamond):
    result = pr.solve(diamond, "milp")
    assert moves(result, result.route_arcs[::-1], ()) == []
