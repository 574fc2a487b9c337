import os
from pathlib import Path

import pytest
from hypothesis import settings

import pottsroute as pr

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture
def diamond():
    """Two requests from s to t. The cheap way, through a, holds one signal; the optimum is 2 + 4."""
    links = [("s", "a", 1, 1), ("a", "t", 1, 1), ("s", "b", 2, 2), ("b", "t", 2, 2)]
    arcs = links + [(head, tail, cost, capacity) for tail, head, cost, capacity in links]
    return pr.Problem(pr.Network.from_arcs(arcs), [pr.Request("s", ["t"])] * 2)


@pytest.fixture(scope="session")
def public_data():
    default = Path(__file__).resolve().parents[2] / "shared" / "public_data"
    folder = Path(os.environ.get("POTTSROUTE_PUBLIC_DATA", default))
    if not folder.is_dir():
        pytest.skip("the public benchmark files are absent; set POTTSROUTE_PUBLIC_DATA to their folder")
    return folder
