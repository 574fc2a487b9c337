"""Volumes and fractional capacities in the paper's method."""

import numpy as np
import pytest

import pottsroute as pr


def two_ways(capacity, *volumes):
    """A way that costs 2 and has the capacity, and a wide one that costs 4."""
    arcs = [("s", "a", 1, capacity), ("a", "t", 1, capacity), ("s", "b", 2, 1e6), ("b", "t", 2, 1e6)]
    return pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("s", ["t"], volume) for volume in volumes])


@pytest.mark.parametrize(
    ("capacity", "volumes", "optimum"),
    [
        pytest.param(1.999, (1, 1), 6, id="room for almost two"),
        pytest.param(0.3, (0.1, 0.1, 0.1), 0.6, id="equal volumes that just fit"),
        pytest.param(0.3, (0.1, 0.2), 0.6, id="unequal volumes that just fit"),
        pytest.param(2.499, (2.5,), 10, id="a lone request that is too large"),
        pytest.param(2.4999, (2.5, 1), 12, id="one of two is just too large"),
        pytest.param(3, (2, 2.5e-30), 4, id="a vanishing volume"),
    ],
)
def test_capacities_are_met_to_the_last_digit(capacity, volumes, optimum):
    assert pr.solve(two_ways(capacity, *volumes)).cost == pytest.approx(optimum)


def test_a_slight_overload_ends_even_where_the_detour_is_long():
    assert pr.solve(two_ways(3.4999, 2.5, 1)).legal


def test_an_arc_that_is_too_narrow_for_a_request_is_full_to_it_from_the_start():
    problem = two_ways(2.4999, 2.5, 1e-3)
    first = pr.solve(problem, decompose=False, record=True).recording.frames[0]
    assert first.energies.load[:, 0].tolist() == [5, 0]


@pytest.mark.parametrize("volumes", [np.ones(8), np.linspace(0.3, 1.7, 8)], ids=["equal", "unequal"])
def test_the_unit_of_volume_changes_no_route(volumes):
    problem = pr.random_problem(10, 22, 8, seed=1, capacity_range=(2, 3))

    def solved(unit):
        network = pr.Network.from_arcs((*arc, unit * room) for *arc, room in problem.network.arcs())
        pairs = zip(problem.requests, volumes * unit, strict=True)
        return pr.solve(
            pr.Problem(network, [pr.Request(r.sender, r.receivers, v) for r, v in pairs]), record=True
        )

    small, large = solved(1), solved(2**20)
    last = large.recording.frames[-2]
    assert small.routes == large.routes
    assert (last.cost, last.overload / 2**20) == pytest.approx((large.cost, 0), rel=1e-3, abs=1e-3)


def test_in_a_crowd_those_give_way_who_lose_least():
    """120 requests want a trunk that holds half of them. Their own ways round cost from 0.1 to 0.8 more."""
    rng = np.random.default_rng(0)
    arcs = [("hub", "t", 0.1, 60), *((sender, "hub", 0.1, 1e3) for sender in range(8))]
    arcs += [(sender, "t", 0.3 + 0.1 * sender, 1e3) for sender in range(8)]
    requests = [pr.Request(int(rng.integers(8)), ["t"], rng.uniform(0.5, 1.5)) for _ in range(120)]
    problem = pr.Problem(pr.Network.from_arcs(arcs), requests)
    assert pr.solve(problem).cost <= 1.04 * pr.solve(problem, "milp").cost
