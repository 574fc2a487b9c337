import numpy as np
import pytest

import pottsroute as pr
from pottsroute.heuristics.narrowing import narrowed
from pottsroute.model import Run


@pytest.mark.parametrize("seed", range(8))
def test_narrowing_closes_most_arcs_but_none_of_the_optimum(seed):
    problem = pr.random_problem(40, 160, 1, 8, seed=seed)
    optimum = pr.solve(problem, "milp")
    capacities = narrowed(problem, optimum.cost, Run(np.random.default_rng(0))).network.capacities
    assert capacities[optimum.route_arcs[0]].all()
    assert (capacities > 0).mean() < 0.5
    result = pr.solve(problem, "milp", parameters={"narrow": True})
    assert (result.status, result.cost) == ("optimal", pytest.approx(optimum.cost))
