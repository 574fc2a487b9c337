"""A demand matrix for a network that came without one."""

import math

import numpy as np

from pottsroute.model import Network, Request
from pottsroute.model.errors import whole_number
from pottsroute.model.limits import MAX_REQUESTS

MOST_ENDS = math.isqrt(MAX_REQUESTS)


def gravity_requests(network: Network, ends: int = 100, seed: int = 0) -> list[Request]:
    """A unicast from each node to each other that it can reach, with volumes by the gravity model.

    Each node draws a weight from the exponential distribution, and a volume is the product of its two
    nodes' weights, scaled to a mean of 1 and rounded to three digits. In a network of more than ``ends``
    nodes, that many are chosen at random to send and receive.

    >>> from pottsroute.generate import ring_network
    >>> len(gravity_requests(ring_network(5, 0)))
    20
    """
    ends = min(whole_number(ends, "The number of nodes with traffic", 2, MOST_ENDS), network.node_count)
    rng = np.random.default_rng([whole_number(seed, "The seed"), 2])
    nodes = np.sort(rng.choice(network.node_count, ends, replace=False)).tolist()
    weights = dict(zip(nodes, rng.exponential(size=ends).tolist(), strict=True))
    products = {
        (sender, receiver): weights[sender] * weights[receiver]
        for sender in nodes
        for receiver in sorted(network.reachable(sender).intersection(nodes) - {sender})
    }
    mean = sum(products.values()) / max(len(products), 1)
    return [
        Request(network.labels[sender], [network.labels[receiver]], float(f"{product / mean:.3g}"))
        for (sender, receiver), product in products.items()
    ]
