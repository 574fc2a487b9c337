from itertools import pairwise

import numpy as np
import pytest

import pottsroute as pr
from pottsroute import samples
from pottsroute.decomposition.chains import contract
from pottsroute.solve import methods


def stringy(seed, receivers):
    """A small problem with most links drawn out into chains, a few of them one-way, and some dead ends."""
    rng, small = np.random.default_rng(seed), pr.random_problem(8, 16, 3, receivers, seed)
    arcs = []
    for number, (a, b) in enumerate(small.network.links.tolist()):
        chain = [str(a), *(f"{number}.{step}" for step in range(rng.integers(1, 4))), str(b)]
        for path in (chain, chain[::-1], [chain[1], f"{number} stub"]):
            ends = pairwise(path)
            arcs += [(*pair, rng.random(), rng.integers(1, 4)) for pair in ends if rng.random() < 0.97]
    return pr.Problem(pr.Network.from_arcs(arcs), small.requests)


@pytest.mark.parametrize("receivers", [1, 3])
@pytest.mark.parametrize("seed", range(8))
def test_contracting_keeps_the_optimum(seed, receivers):
    problem = stringy(seed, receivers)
    assert contract(problem).problem.network.node_count <= 12
    whole, reduced = (pr.solve(problem, "milp", decompose=choice) for choice in (False, True))
    assert (reduced.status, reduced.cost) == (whole.status, pytest.approx(whole.cost))


@pytest.mark.parametrize("method", ["potts", "potts-plus", "negotiated"])
@pytest.mark.parametrize("receivers", [1, 3])
def test_frames_are_laid_back_over_the_chains(method, receivers):
    problem = stringy(1, receivers)
    result = pr.solve(problem, method, record=True)
    assert result.legal
    assert result.routes == pr.solve(problem, method).routes
    for frame in result.recording.frames:
        assert frame.loads.sum(axis=0) @ problem.network.costs == pytest.approx(frame.cost, rel=0.01)


def test_a_small_network_keeps_a_neuron_at_every_node():
    assert contract(pr.random_problem(14, 15, 1, 1)) is None


@pytest.mark.parametrize(("method", "solves"), [("potts", 1), ("negotiated", 3)])
def test_small_parts_are_annealed_together(method, solves, monkeypatch):
    real, parts = methods.METHODS[method], []
    counting = methods.replace(real, route=lambda part, *rest: parts.append(part) or real.route(part, *rest))
    monkeypatch.setattr(methods, "_TABLE", (counting,))
    problem = samples.load("islands")
    result = pr.solve(problem, method, record=True)
    assert result.legal
    assert min(len(parts), 3) == solves
    assert sum(part.network.arc_count for part in parts) <= (~result.recording.idle_arcs).sum()
