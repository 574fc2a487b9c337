import numpy as np
import pytest

import pottsroute as pr
from pottsroute.potts.graph import ChoiceGraph, Patch


@pytest.mark.parametrize("degrees", [[1, 2, 2, 5], [0, 0, 1, 3], [0, 0], [4]])
@pytest.mark.parametrize("columns", [0, 2, 900])
def test_reductions_cover_each_nodes_own_choices(degrees, columns):
    patch = Patch(slice(0, len(degrees)), slice(0, sum(degrees)), np.array(degrees))
    values = np.random.default_rng(0).random((sum(degrees), columns))
    own = np.split(values, np.cumsum(degrees)[:-1])
    np.testing.assert_allclose(patch.sum(values), [part.sum(axis=0) for part in own])
    np.testing.assert_allclose(patch.min(values), [part.min(axis=0, initial=np.inf) for part in own])


@pytest.mark.parametrize("precision", [np.float16, np.float32])
@pytest.mark.parametrize("columns", [3, 2000])
def test_choices_are_laid_on_the_networks_arcs(columns, precision):
    problem = pr.random_problem(20, 60, 2)
    closed = np.arange(problem.network.arc_count) % 7 == 0
    graph = ChoiceGraph(problem.with_arcs(problem.network.costs, ~closed * 1.0), False)
    values = np.random.default_rng(0).random((graph.choice_count, columns), np.float32) ** 8
    laid = graph.on_arcs(values, -1, precision)
    assert (laid[:, graph.arcs] == values.T.astype(precision)).all()
    assert (laid[:, closed] == -1).all()
