"""The paper's random problems (its section "Random Problems")."""

import numpy as np
from numpy.typing import ArrayLike

from pottsroute.model import InputError, Network, Problem, Request
from pottsroute.model.errors import whole_number
from pottsroute.model.limits import MAX_ARCS, MAX_COST, MAX_NODES, MAX_REQUESTS

COST_RANGE = (0.0, 1.0)
CAPACITY_RANGE = (1, 6)


def random_problem(
    nodes: int = 20,
    links: int = 30,
    requests: int = 5,
    receivers: int = 1,
    seed: int = 0,
    cost_range: tuple[float, float] = COST_RANGE,
    capacity_range: tuple[int, int] = CAPACITY_RANGE,
) -> Problem:
    """A connected random network with random requests. It may have no legal routing.

    >>> random_problem(nodes=10, links=20, requests=3, receivers=2).kind.value
    'multiple multicast'
    """
    network = random_network(nodes, links, seed, cost_range, capacity_range)
    title = f"Random network: {nodes} nodes, {links} links, seed {seed}"
    return Problem(network, random_requests(network, requests, receivers, seed), title)


def random_network(
    nodes: int,
    links: int,
    seed: int = 0,
    cost_range: tuple[float, float] = COST_RANGE,
    capacity_range: tuple[int, int] = CAPACITY_RANGE,
) -> Network:
    """A random spanning tree plus links between random unlinked pairs.

    Each new node of the tree attaches to a uniformly chosen earlier one. That reproduces the paper's
    Table 1, which a uniformly random tree does not.
    """
    nodes = whole_number(nodes, "The number of nodes", 2, MAX_NODES)
    most = min(nodes * (nodes - 1) // 2, MAX_ARCS // 2)
    links = whole_number(links, f"With {nodes:,} nodes, the number of links", nodes - 1, most)
    rng = np.random.default_rng([whole_number(seed, "The seed"), 0])
    later = np.arange(1, nodes)
    pairs = dict.fromkeys(zip(rng.integers(later).tolist(), later.tolist(), strict=True))
    while len(pairs) < links:
        for first, second in np.sort(rng.integers(nodes, size=(links, 2))).tolist():
            if first != second and len(pairs) < links:
                pairs[first, second] = None
    return with_random_arcs(nodes, list(pairs), rng, cost_range, capacity_range)


def with_random_arcs(
    nodes: int,
    links: ArrayLike,
    rng: np.random.Generator,
    cost_range: tuple[float, float],
    capacity_range: tuple[int, int],
    positions: ArrayLike | None = None,
) -> Network:
    """The network on these node pairs, each arc drawing its own cost and capacity."""
    try:
        (cheapest, dearest), (narrowest, widest) = map(float, cost_range), capacity_range
    except (TypeError, ValueError):
        raise InputError("The cost range and the capacity range are each two numbers, (low, high).") from None
    if not 0 <= cheapest <= dearest <= MAX_COST:
        raise InputError(f"The cost range must run upward from 0 or more, not {cheapest:g} to {dearest:g}.")
    narrowest = whole_number(narrowest, "The lowest capacity", 1, 10**15)
    widest = whole_number(widest, "The highest capacity", narrowest, 10**15)
    first, second = np.asarray(links).reshape(-1, 2).T
    tails, heads = np.concatenate([first, second]), np.concatenate([second, first])
    costs = rng.uniform(cheapest, dearest, len(tails))
    capacities = rng.integers(narrowest, widest + 1, len(tails))
    return Network(map(str, range(nodes)), tails, heads, costs, capacities, positions)


def random_requests(network: Network, requests: int, receivers: int = 1, seed: int = 0) -> list[Request]:
    """Independent requests, each among distinct, uniformly chosen nodes."""
    requests = whole_number(requests, "The number of requests", 0, MAX_REQUESTS)
    nodes = network.node_count
    receivers = whole_number(receivers, f"With {nodes:,} nodes, the number of receivers", 1, nodes - 1)
    if requests * receivers > MAX_ARCS:
        raise InputError(
            f"Requests times receivers may be at most {MAX_ARCS:,}, not {requests * receivers:,}."
        )
    rng = np.random.default_rng([whole_number(seed, "The seed"), 1])
    drawn = (rng.choice(nodes, receivers + 1, replace=False) for _ in range(requests))
    return [Request(network.labels[ends[0]], [network.labels[end] for end in ends[1:]]) for ends in drawn]
