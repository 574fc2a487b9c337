import numpy as np
import pytest

from pottsroute.potts.graph import Patch


@pytest.mark.parametrize("degrees", [[1, 2, 2, 5], [0, 0, 1, 3], [0, 0], [4]])
@pytest.mark.parametrize("columns", [0, 2, 900])
def test_reductions_cover_each_nodes_own_choices(degrees, columns):
    patch = Patch(slice(0, len(degrees)), slice(0, sum(degrees)), np.array(degrees))
    values = np.random.default_rng(0).random((sum(degrees), columns))
    own = np.split(values, np.cumsum(degrees)[:-1])
    np.testing.assert_allclose(patch.sum(values), [part.sum(axis=0) for part in own])
    np.testing.assert_allclose(patch.min(values), [part.min(axis=0, initial=np.inf) for part in own])
