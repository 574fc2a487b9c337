import math

import numpy as np
import pytest

import pottsroute as pr
from pottsroute.formats import load_backbone
from pottsroute.solve import utilisation


@pytest.fixture(params=["with HiGHS", "without"])
def any_way(request, monkeypatch):
    """Large problems get no help from HiGHS."""
    if request.param == "without":
        monkeypatch.setattr(utilisation, "_SMALL_INTEGER_PROGRAM", 0)
        monkeypatch.setattr(utilisation, "_SMALL_RELAXATION", 0)


@pytest.mark.usefixtures("any_way")
@pytest.mark.parametrize(
    ("volumes", "least", "status"),
    [
        ([1], 0.5, "legal"),
        ([1, 1, 1], 1, "legal"),
        ([3, 2, 2], 2.5, "infeasible"),
        ([9, 0.5], 4.5, "infeasible"),
    ],
)
def test_the_load_is_spread_whatever_it_costs(diamond, volumes, least, status):
    result = pr.least_utilisation(diamond.with_requests(pr.Request("s", "t", volume) for volume in volumes))
    assert (result.utilisation, result.status, result.failed_requests) == (least, status, [])


def test_the_message_says_how_much_is_missing(diamond):
    result = pr.least_utilisation(diamond.with_requests([pr.Request("s", "t", 2.5)]))
    assert "carries 125.0% of its capacity. It is short of 0.5: with 25% more capacity" in result.message
    assert result.message.endswith("No routing does better.")


@pytest.mark.usefixtures("any_way")
def test_a_multicast_loads_a_shared_arc_once():
    arcs = [("s", "hub", 9, 4), ("hub", "a", 9, 4), ("hub", "b", 9, 4), ("s", "a", 1, 1), ("s", "b", 1, 1)]
    result = pr.least_utilisation(pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("s", ["a", "b"], 2)]))
    assert (result.utilisation, result.cost) == (0.5, 54)


@pytest.mark.usefixtures("any_way")
def test_unlimited_arcs_are_never_busy():
    arcs = [("s", "t", 1, 5), ("s", "a", 9, math.inf), ("a", "t", 9, math.inf)]
    result = pr.least_utilisation(pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("s", "t")]))
    assert (result.utilisation, result.cost) == (0, 18)


def test_a_receiver_out_of_reach_is_named():
    problem = pr.Problem(pr.Network.from_arcs([("a", "b", 1, 1), ("b", "a", 1, 0)]), [pr.Request("b", "a")])
    result = pr.least_utilisation(problem)
    assert (result.status, result.failed_requests) == ("infeasible", [0])
    assert "cannot be reached" in result.message


@pytest.mark.usefixtures("any_way")
def test_a_real_matrix_comes_within_half_a_percent_of_split_flows():
    result = pr.least_utilisation(load_backbone("germany50", volumes=True, capacity=100))
    assert 1.295 <= result.utilisation <= 1.295 * 1.005
    assert result.status == "infeasible"


def test_a_stop_gives_the_best_so_far():
    result = pr.least_utilisation(
        load_backbone("germany50", volumes=True, capacity=100), progress=lambda _: True
    )
    assert np.isfinite(result.utilisation)
    assert not result.failed_requests
    assert "stopped" in result.notes[0]


@pytest.mark.parametrize("arguments", [{"seed": -1}, {"time_limit": "soon"}, {"problem": "germany50"}])
def test_bad_arguments_are_refused(diamond, arguments):
    with pytest.raises(pr.InputError):
        pr.least_utilisation(**{"problem": diamond} | arguments)
