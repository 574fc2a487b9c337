"""Brute force, branch-and-bound and the integer program agree, and no heuristic claims too much."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest

import pottsroute as pr
from pottsroute.exact import solve_branch_and_bound
from pottsroute.model import Run, check

COSTS = {
    "uniform": lambda rng: rng.random(),
    "ties and zeros": lambda rng: rng.integers(3),
    "tiny": lambda rng: rng.random() * 1e-12,
    "far apart": lambda rng: rng.random() * 10.0 ** rng.choice([-9, 0, 9, 60]),
    "nearly equal": lambda rng: 1e7 + rng.integers(4),
}


def small_problem(rng, draw_cost):
    pairs = [pair for pair in itertools.permutations(range(5), 2) if rng.random() < 0.6]
    arcs = [(*pair, draw_cost(rng), rng.choice([0, 1, 1, 1, 1, 2, 2, math.inf])) for pair in pairs]
    ends = [rng.permutation(5)[: rng.integers(2, 5)].tolist() for _ in range(rng.integers(1, 4))]
    return pr.Problem(pr.Network.from_arcs(arcs, range(5)), [pr.Request(e[0], e[1:]) for e in ends])


def brute_force(problem):
    network = problem.network
    entering = [[None, *np.flatnonzero(network.heads == node)] for node in range(network.node_count)]
    lists = []
    for request, (sender, _) in zip(problem.requests, problem.terminals, strict=True):
        alone = problem.with_requests([request])
        choices = itertools.product(*(arcs for node, arcs in enumerate(entering) if node != sender))
        routes = ([arc for arc in choice if arc is not None] for choice in choices)
        lists.append([route for route in routes if check(alone, [route]).legal])
    best = math.inf
    for routes in itertools.product(*lists):
        loads = Counter(itertools.chain(*routes))
        if all(load <= network.capacities[arc] for arc, load in loads.items()):
            best = min(best, sum(network.costs[arc] * load for arc, load in loads.items()))
    return best


@pytest.mark.parametrize("costs", COSTS)
def test_exact_methods_agree_with_brute_force(costs):
    rng = np.random.default_rng(list(COSTS).index(costs))
    statuses = Counter()
    for _ in range(40):
        problem = small_problem(rng, COSTS[costs])
        optimum = brute_force(problem)
        for method in ("branch-and-bound", "milp"):
            result = pr.solve(problem, method, decompose=False)
            assert result.status == ("optimal" if math.isfinite(optimum) else "infeasible")
            assert result.cost == pytest.approx(optimum, rel=1e-9, abs=0)
        statuses[result.status] += 1
        for method in ("independent", "sequential", "negotiated"):
            result = pr.solve(problem, method, decompose=False)
            assert (result.lower_bound or 0) <= optimum * (1 + 1e-9)
    assert min(statuses["optimal"], statuses["infeasible"]) >= 5


@pytest.mark.parametrize("size", [(10, 20, 10, 1), (12, 16, 8, 1), (12, 24, 1, 6), (7, 10, 4, 3)])
def test_branch_and_bound_needs_no_first_bound(size):
    for seed in range(12):
        problem = pr.random_problem(*size, seed=seed, capacity_range=(1, 4))
        attempt = solve_branch_and_bound(problem, Run(np.random.default_rng(0)))
        expected = pr.solve(problem, "milp")
        assert bool(attempt.infeasible) == (expected.status == "infeasible")
        if expected.legal:
            assert attempt.optimal
            assert check(problem, attempt.routes).cost == pytest.approx(expected.cost)
