"""Carry an earlier result over to a changed problem. Nodes, arcs and requests are matched by name."""

from collections import defaultdict, deque
from collections.abc import Hashable

import numpy as np

from pottsroute.model import Network, Problem, Request, Resume, Start
from pottsroute.model.arrays import Floats, Ints


def carried_over(resume: Resume, problem: Problem) -> Start:
    result, network = resume.result, problem.network
    earlier = result.problem.network
    arcs = _arcs_now(earlier, network)
    requests = _earlier_requests(result.problem, problem)

    def moved(values: Floats) -> Floats:
        now = np.zeros((*values.shape[:-1], network.arc_count))
        now[..., arcs[arcs >= 0]] = values[..., arcs >= 0]
        return now

    routes, neurons, loads, temperature, rows = result.route_arcs, None, None, resume.temperature, requests
    prices = None
    if result.prices:
        prices = np.array([result.prices.get(earlier.arc_labels(a), 0.0) for a in range(earlier.arc_count)])
    if (recording := result.recording) and resume.frame is not None:
        frame = recording.frames[resume.frame]
        if frame.neurons is not None:
            temperature = frame.temperature if temperature is None else temperature
            prices, routes = frame.prices, [[] for _ in routes]
            # A first multicast, or the loss of the last, turns every neuron round.
            if recording.transposed == problem.kind.multicast:
                neurons, loads = moved(frame.neurons), moved(frame.loads)
            if recording.rows is not None:
                rows = np.where(requests < 0, -1, recording.rows[requests])
        elif recording.rows is None:
            routes = [np.flatnonzero(row).tolist() for row in frame.loads]
    now = arcs.tolist()
    return Start(
        _on_nodes_of(network, earlier),
        [[] if old < 0 else [now[arc] for arc in routes[old] if now[arc] >= 0] for old in requests.tolist()],
        rows,
        neurons,
        loads,
        None if prices is None else moved(prices),
        temperature,
        resume.hold,
    )


def _on_nodes_of(network: Network, earlier: Network) -> Network:
    numbers = {name: number for number, name in enumerate(network.names)}
    now = np.array([numbers.get(name, -1) for name in earlier.names])
    tails, heads = now[earlier.tails], now[earlier.heads]
    kept = (tails >= 0) & (heads >= 0)
    return Network(network.labels, tails[kept], heads[kept], earlier.costs[kept], earlier.capacities[kept])


def _arcs_now(earlier: Network, network: Network) -> Ints:
    """The present number of each earlier arc, or -1 if it is gone or closed."""

    def named(of: Network) -> list[tuple[str, str]]:
        return [(of.names[t], of.names[h]) for t, h in zip(of.tails.tolist(), of.heads.tolist(), strict=True)]

    numbers = {ends: arc for arc, ends in enumerate(named(network)) if network.capacities[arc] > 0}
    return np.array([numbers.get(ends, -1) for ends in named(earlier)], np.intp)


def _earlier_requests(earlier: Problem, problem: Problem) -> Ints:
    """The earlier position of each request, or -1. A request is still the same if only its volume changed."""
    if earlier.requests == problem.requests:
        return np.arange(len(problem.requests))

    def name(request: Request, with_volume: bool) -> Hashable:
        return str(request.sender), frozenset(map(str, request.receivers)), with_volume and request.volume

    found = np.full(len(problem.requests), -1)
    for with_volume in (True, False):
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for old in np.setdiff1d(np.arange(len(earlier.requests)), found).tolist():
            waiting[name(earlier.requests[old], with_volume)].append(old)
        for new in np.flatnonzero(found < 0).tolist():
            if namesakes := waiting.get(name(problem.requests[new], with_volume)):
                found[new] = namesakes.popleft()
    return found
