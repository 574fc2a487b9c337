"""Give requests paths by drawing them from the neurons."""

import numpy as np

from pottsroute.model import Problem, Run
from pottsroute.model.arrays import Floats, Ints
from pottsroute.potts.equations import boltzmann
from pottsroute.potts.plus.traffic.field import COLD, DEAREST, ESCAPE, Destinations
from pottsroute.search.paths import END, Matrix, Paths, padded, walk

# This many requests at a time get systems of their own.
_OWN_SYSTEMS = 128
# The weight of their load penalty, against the highest price.
_PENALTY = 10.0
_PASSES = 8
# A neuron that gives one choice more than this share always takes it.
_DECIDED = 0.999
# Added to every request's firmness, so that volume still decides between those that lose nothing.
_LEAST_FIRMNESS = 0.02


def decide(field: Destinations, requests: Ints, distances: Floats) -> None:
    """Draw a path for each request from its destination's neurons, and fix it."""
    shares = field.recent_flows + 1e-6 * field.neurons
    field.paths.place(requests, _draw(field, shares, distances, field.matrix.rows[requests], requests))


def drawn_from_flows(problem: Problem, flows: Floats, prices: Floats, run: Run) -> Paths:
    """The same drawing without neurons. ``flows``, shape (destinations, arcs), are shortest at the prices."""
    field = Destinations(Matrix(problem), run)
    field.set_prices(prices)
    distances, requests = field.priced_distances(field.prices), np.arange(len(problem.requests))
    field.paths.place(
        requests, _draw(field, flows[:, field.graph.arcs].T, distances, field.matrix.rows, requests)
    )
    return field.paths


def make_room(field: Destinations, paths: Paths, order: Ints) -> Paths:
    """The paths, after those who come last in ``order`` on an overloaded arc have given way.

    One that finds no room anywhere moves to the front, and others give way in the next pass.
    """
    best, paths = paths, paths.copy()
    for _ in range(_PASSES):
        if not paths.overloads.any() or field.run.hurry():
            break
        moved = _give_way(field, paths, order)
        stuck = moved[padded(paths.overloads)[paths.arcs[moved]].any(axis=1)]
        order = np.concatenate([stuck, order[~np.isin(order, stuck)]])
        if paths.rank < best.rank:
            best = paths.copy()
    return best


def _give_way(field: Destinations, paths: Paths, order: Ints) -> Ints:
    """Those without room get Potts systems of their own, with the paper's load penalty. Returns them.

    A destination's neurons cannot know that what is left on an arc is too little for one of its requests.
    """
    matrix, graph = field.matrix, field.graph
    order = order[padded(paths.overloads)[paths.arcs[order]].any(axis=1)]
    drawn, before = paths.arcs[order], paths.copy()
    paths.lift(order)
    fit = paths.fitting(order, drawn)
    paths.place(order[fit], drawn[fit])
    waiting = gave_way = order[~fit]
    penalty = min(_PENALTY * (1 + field.recent_prices.max()), DEAREST)
    while len(waiting):
        few = waiting[:_OWN_SYSTEMS]
        lacking = (paths.loads - matrix.limits)[graph.arcs, None] / matrix.volumes[few] + 1
        tolls = field.recent_prices[:, None] + penalty * (lacking.clip(0, 1) + 0.1 * (lacking > 0))
        distances = field.priced_distances(tolls, field.roots[matrix.rows[few]])
        if field.run.hurry():
            paths.place(waiting, before.arcs[waiting])
            break
        energies = field.costs[:, None] + tolls + distances.take(graph.neighbours, axis=0)
        neurons, _ = boltzmann(graph.whole, energies, ESCAPE, COLD, np.ones(1))
        own = _draw(field, neurons, distances, np.arange(len(few)), few)
        fit = paths.fitting(few, own, foreseen=True)
        paths.place(few[fit], own[fit])
        waiting = np.concatenate([few[~fit], waiting[_OWN_SYSTEMS:]])
    return gave_way


def firmness(field: Destinations, distances: Floats) -> Floats:
    """What each request would lose, for a unit of volume, by the cheapest step off its shortest way."""
    graph, distances = field.graph, np.minimum(distances, ESCAPE)
    here = graph.whole.spread(distances)
    losses = (field.costs + field.recent_prices)[:, None] + distances.take(graph.neighbours, axis=0) - here
    best = losses <= graph.whole.spread(graph.whole.min(losses))
    firm = graph.whole.min(np.where(best, 1, losses)).clip(0, 1) * (graph.whole.sum(1.0 * best) < 2)
    firm[distances == 0], on_the_way = 1, best & (here > 0)
    while not field.run.hurry():
        ahead = graph.whole.min(np.where(on_the_way, firm.take(graph.neighbours, axis=0), 1))
        if (ahead >= firm).all():
            break
        firm = np.minimum(firm, ahead)
    return firm[field.senders, field.matrix.rows] + _LEAST_FIRMNESS


def _draw(field: Destinations, shares: Floats, distances: Floats, systems: Ints, requests: Ints) -> Ints:
    """Walk from each sender, taking each choice in its share. Only steps that lead nearer count: no loops."""
    graph, matrix, rng = field.graph, field.matrix, field.run.rng
    nearer = distances.take(graph.neighbours, axis=0) < graph.whole.spread(distances)
    shares = (shares + np.float64(1e-30)) * nearer
    shares /= graph.whole.spread(graph.whole.sum(shares)) + 1e-300
    # Laid end to end, all shares form one scale, on which a single search finds every walker's choice.
    scale, starts = np.append(0, shares.T.cumsum()), graph.whole.starts
    # Most neurons have decided. For those, a table in the network's numbering says where to go.
    decided = np.full((shares.shape[1], graph.node_count), END, np.int32)
    choices, columns = np.nonzero(shares > (0.5 if field.run.over else _DECIDED))
    decided[columns, matrix.network.tails[graph.arcs[choices]]] = graph.arcs[choices]
    volumes, rows = matrix.volumes[requests], systems * graph.node_count

    def choose(walkers: Ints, nodes: Ints) -> Ints:
        arcs = decided.take(rows[walkers] + nodes)
        if len(torn := np.flatnonzero(arcs == END)):
            offsets, nodes = systems[walkers[torn]] * graph.choice_count, graph.numbers[nodes[torn]]
            low, high = scale[offsets + starts[nodes]], scale[offsets + starts[nodes + 1]]
            spots = _evenly_spread(offsets + starts[nodes], volumes[walkers[torn]], rng)
            arcs[torn] = graph.arcs[
                np.searchsorted(scale, low + spots * (high - low), side="right") - 1 - offsets
            ]
        return arcs

    return walk(matrix.senders[requests], matrix.receivers[requests], matrix.network.heads, choose)


def _evenly_spread(groups: Ints, volumes: Floats, rng: np.random.Generator) -> Floats:
    """Random numbers below 1, spaced by volume within each group, so that it splits as its neuron does."""
    groups = np.unique(groups, return_inverse=True)[1]
    totals, order = np.bincount(groups, volumes), groups.argsort(kind="stable")
    parts = (volumes / totals[groups])[order]
    spots = np.empty(len(groups))
    spots[order] = parts.cumsum() - parts / 2
    return (spots + rng.random(len(totals))[groups]) % 1 * 0.999999
