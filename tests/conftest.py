import os
from pathlib import Path

import numpy as np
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
def awkward_problem():
    """Small, tight problems by seed: with ties, free arcs or very dear ones, half of them with volumes."""

    def make(seed):
        rng = np.random.default_rng(seed)
        problem = pr.random_problem(
            9, 17, int(rng.integers(1, 6)), int(rng.integers(1, 5)), seed, (0, 1), (1, 3)
        )
        old, values = problem.network, [None, (0, 1, 2), (1, 3, 1e5)][seed % 3]
        costs = rng.choice(values, old.arc_count) if values else old.costs
        capacities = old.capacities * (rng.uniform(0.5, 1.5, old.arc_count) if seed % 2 else 1)
        volumes = rng.choice([0.1, 0.4, 0.7, 1.6] if seed % 2 else [1], len(problem.requests))
        requests = [
            pr.Request(r.sender, r.receivers, v) for r, v in zip(problem.requests, volumes, strict=True)
        ]
        return pr.Problem(pr.Network(old.labels, old.tails, old.heads, costs, capacities), requests)

    return make


@pytest.fixture(scope="session")
def public_data():
    default = Path(__file__).resolve().parents[2] / "shared" / "public_data"
    folder = Path(os.environ.get("POTTSROUTE_PUBLIC_DATA", default))
    if not folder.is_dir():
        pytest.skip("the public benchmark files are absent; set POTTSROUTE_PUBLIC_DATA to their folder")
    return folder
