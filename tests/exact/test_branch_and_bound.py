import math

import pottsroute as pr
from pottsroute.exact import branch_and_bound
from pottsroute.exact.descent import descend
from pottsroute.exact.trees import TreeSearch
from pottsroute.search import Graph


def test_every_tree_is_listed_once():
    complete = pr.Network.from_arcs([(a, b, a + b, 1) for a in range(5) for b in range(5) if a != b])
    trees = []
    search = TreeSearch(
        Graph(complete),
        complete.costs.tolist(),
        0,
        [1, 2, 3, 4],
        math.inf,
        lambda _, arcs: trees.append(arcs),
    )
    assert descend(search.root(), lambda: False)
    # Cayley's formula.
    assert len(trees) == len(set(map(frozenset, trees))) == 5**3


def test_full_memory_gives_the_best_so_far_without_a_claim(monkeypatch):
    monkeypatch.setattr(branch_and_bound, "MAX_LIST_BYTES", 5000)
    problem = pr.random_problem(5, 10, 5, 4, seed=0, capacity_range=(1, 3))
    result = pr.solve(problem, "bb")
    assert result.status == "legal"
    assert result.lower_bound <= pr.solve(problem, "milp").cost <= result.cost
    assert "memory" in result.notes[0]


def test_a_crowded_node_is_named(diamond):
    result = pr.solve(diamond.with_requests(diamond.requests * 2), "bb")
    assert "4 signals must leave s, but its arcs hold only 3" in result.message
