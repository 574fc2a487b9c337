import math

import numpy as np
import pytest

import pottsroute as pr
from pottsroute.model import Run, check
from pottsroute.search.paths import Matrix, Paths, grain
from pottsroute.search.repacking import Repacking


def two_ways(volumes, capacity):
    """The direct arc costs 1 and the way round 3, so a unit of the direct arc's capacity is worth 2."""
    arcs = [("s", "t", 1, capacity), ("s", "a", 1, math.inf), ("a", "t", 2, math.inf)]
    problem = pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("s", "t", volume) for volume in volumes])
    return problem, (0,), (1, 2)


def repacked(problem, routes, inertia=0.0):
    paths, prices = Paths.of(Matrix(problem), routes), np.array([2.0, 0, 0])
    bound = 3 * problem.volumes.sum() - 2 * problem.network.capacities[0]
    repacking = Repacking(paths, prices, bound, Run(np.random.default_rng(0)))
    repacking.inertia = inertia
    return list(map(tuple, repacking.improved().routes()))


def test_a_large_request_displaces_several_small_ones():
    problem, direct, around = two_ways([10, 3, 3, 3], capacity=10)
    assert repacked(problem, [around, direct, direct, direct]) == [direct, around, around, around]


def test_small_gains_are_left_alone_under_inertia():
    problem, direct, around = two_ways([10, 3, 3, 3], capacity=10)
    routes = [around, direct, direct, direct]
    assert repacked(problem, routes, inertia=1.0) == routes


def test_an_overloaded_arc_ends_exactly_full():
    problem, direct, _ = two_ways([23, 19, 17, 13, 11, 7.5, 5], capacity=41.5)
    assert check(problem, repacked(problem, [direct] * 7)).loads[0] == 41.5


def test_only_whole_paths_are_taken_over_in_any_order():
    problem, direct, around = two_ways([1, 2, 4, 8], capacity=9)
    paths = Paths.of(Matrix(problem), [around[::-1], around[:1], [], direct])
    assert list(map(tuple, paths.routes())) == [around, (), (), direct]
    assert paths.loads.tolist() == [8, 1, 1]


def test_each_path_fits_only_after_those_before_it():
    problem, *_ = two_ways([4, 3, 4, 9], capacity=8)
    paths, direct = Paths(Matrix(problem)), np.zeros((4, 1), int)
    assert paths.fitting(np.arange(4), direct).tolist() == [True, True, False, False]
    assert paths.fitting(np.arange(4), direct, foreseen=True).tolist() == [True, True, False, True]


@pytest.mark.parametrize(
    ("volumes", "step"), [([0.1, 0.1], 0.1), ([4, 6, 10], 2), ([1, 1.5], 0), ([1e30, 3], 0)]
)
def test_the_grain_of_volumes(volumes, step):
    assert grain(np.array(volumes, float)) == step


def test_thousands_of_small_requests_are_shifted_in_a_few_rounds():
    problem, direct, _ = two_ways(np.random.default_rng(0).uniform(1, 2, 3000), capacity=1000)
    captions, paths = [], Paths.of(Matrix(problem), [direct] * 3000)
    run = Run(np.random.default_rng(0))
    repacking = Repacking(paths, np.array([2.0, 0, 0]), 3 * problem.volumes.sum() - 2000, run)
    repacking.watch = lambda paths, caption: captions.append(caption)
    assert 999 < repacking.improved().loads[0] <= 1000
    assert len(captions) <= 3
