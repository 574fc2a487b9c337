import numpy as np
import pytest

import pottsroute as pr
from pottsroute.generate import gravity_requests, grid_network


def test_each_volume_is_a_product_of_its_two_nodes_weights():
    network = grid_network(3, 3)
    matrix = np.zeros((9, 9))
    for request in gravity_requests(network, seed=4):
        matrix[network.index(request.sender), network.index(request.receivers[0])] = request.volume
    assert np.count_nonzero(matrix) == 72
    assert matrix.sum() == pytest.approx(72, rel=0.01)
    assert matrix.max() > 10 * matrix[matrix > 0].min()
    assert matrix[0, 2:] / matrix[1, 2:] == pytest.approx(matrix[0, 2] / matrix[1, 2], rel=0.02)


def test_the_seed_decides_and_only_so_many_nodes_get_traffic():
    network = grid_network(5, 5)
    assert len(gravity_requests(network, 4)) == 12
    assert (
        gravity_requests(network, 4, 1) == gravity_requests(network, 4, 1) != gravity_requests(network, 4, 2)
    )


def test_there_is_no_request_that_no_route_could_serve():
    network = pr.Network.from_arcs([("a", "b", 1, 1), ("b", "c", 1, 0)])
    assert gravity_requests(network) == [pr.Request("a", ["b"])]
