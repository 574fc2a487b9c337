"""What the neurons hold possible before they decide, and routes drawn from it."""

import numpy as np

from pottsroute.model.arrays import Floats
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.search import Routing
from pottsroute.search.graph import greedy_tree

# The means weigh a sweep by its number to the power of one less than this.
_RECENCY = 4
# In a drawing, an arc's chance is its load, with this much more for any arc and for one of the best routing.
_ANY_ARC, _BEST_ARC = 0.02, 0.15
# At 0 the arcs would be taken in the order of their chances, and at 1 in proportion to them.
_RANDOMNESS = 0.42


class Undecided:
    """Running means of the loads and prices, which swing about the relaxation's optimum."""

    def __init__(self, graph: ChoiceGraph) -> None:
        self._graph, self._sweeps = graph, 0
        self._loads: Floats = np.zeros((graph.choice_count, len(graph.ends)), np.float32)
        self._prices: Floats = np.zeros(graph.choice_count)

    def observe(self, loads: Floats, prices: Floats) -> None:
        pace = _RECENCY / (self._sweeps + _RECENCY)
        self._loads += pace * (loads - self._loads)
        self._prices += pace * (prices - self._prices)
        self._sweeps += 1

    @property
    def prices(self) -> Floats:
        """For each of the network's arcs, in the user's units."""
        return self._graph.in_user_units(self._prices)

    def draw(self, routing: Routing, best: list[list[int]], rng: np.random.Generator) -> list[list[int]]:
        """A random tree for each request, which prefers the arcs that its neurons load."""
        graph, routes = routing.graph, []
        closed = np.array(routing.limits) < routing.smallest
        for request, load in enumerate(self._loads.T):
            chances = self._graph.on_arcs(load) + _ANY_ARC
            chances[best[request]] += _BEST_ARC
            ranked = (rng.exponential(size=len(chances)) ** _RANDOMNESS / chances).argsort()
            tree = greedy_tree(
                graph.tails, graph.heads, ranked[~closed[ranked]].tolist(), routing.senders[request]
            )
            routes.append(graph.pruned(tree, routing.receivers[request]))
        return routes
