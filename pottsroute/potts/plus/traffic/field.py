"""One Potts system for each destination, steered by prices.

While only prices steer them, a node's neurons depend on neither the sender nor the volume. So the unicasts
to one node share a system: their volumes enter at their senders, and each node passes on what it gets in the
shares that its neuron gives. A sweep costs arcs × destinations, whatever the number of requests.
"""

import numpy as np

from pottsroute.model import Energies, Frame, Problem, Request, Run
from pottsroute.model.arrays import Floats, Ints
from pottsroute.potts.equations import boltzmann, expected_energy
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.potts.interruption import Check, never
from pottsroute.search.paths import Matrix, Paths

# The most that an arc's cost, or its price, can be to the neurons. The escape is dearer than any path.
DEAREST = 1e6
ESCAPE = 1e12
# The temperature at which requests are given paths.
COLD = 0.001
# Added to every arc where distances must fall strictly along a path.
_HOP = 1e-6
# The share of the way that a neuron moves toward its new value.
_STEP = 0.75
# How far a price moves, in units of T, for a relative overload of 1 and a gain of 1.
_PRICE_STEP = 0.7
# What a sweep does to an arc's gain if its price keeps its direction, or turns. And the least gain.
_SPEED_UP, _SLOW_DOWN, _LEAST_GAIN = 1.03, 0.75, 0.4
# When it is cold, flows and prices swing a little. They are then averaged over about so many sweeps.
_MEMORY = 10


class Destinations:
    """The neurons, the flows that they give the requests without a path, and the prices.

    Arrays are (choices, destinations) or (nodes, destinations), in the graph's numbering and units.

    Attributes:
        paths: the requests that have been given a path. Their load is fixed.
        distances: the paper's D, the expected cost and price of the way ahead.
        recent_flows, recent_prices: those of the last sweeps.
    """

    recent_flows: Floats
    recent_prices: Floats
    _remembered: int

    def __init__(self, matrix: Matrix, run: Run) -> None:
        problem, self.matrix, self.run = matrix.problem, matrix, run
        # One request for each destination is enough to number the choices and fit the scale.
        last = dict(zip(matrix.rows.tolist(), problem.requests, strict=True)).values()
        capacities = problem.network.capacities
        least = float(capacities[capacities > 0].min(initial=1))
        stand_ins = [Request(request.sender, request.receivers, least) for request in last]
        graph = self.graph = ChoiceGraph(Problem(problem.network, stand_ins), False, run)
        self.roots, self.senders = graph.numbers[matrix.destinations], graph.numbers[matrix.senders]
        self.costs = np.minimum(graph.costs, DEAREST)
        self.volume_unit = float(matrix.volumes.mean())
        # A flow well below a small request is no load.
        self._speck = 0.1 * float(np.quantile(matrix.volumes, 0.1)) / self.volume_unit + 1e-12
        self.prices: Floats = np.zeros(graph.choice_count)
        self._has_neuron = (np.arange(graph.node_count)[:, None] != self.roots).astype(np.float32)
        self.paths = Paths(matrix)

    def begin(self, temperature: float, distances: Floats, neurons: Floats | None = None) -> None:
        """Start from these distances, with neurons that follow from them unless they are given."""
        self.distances = np.minimum(distances, ESCAPE).astype(np.float32)
        self.neurons, self.escapes = self._aim(temperature)
        if neurons is not None:
            # What pointed along an arc that is gone goes where the distances point.
            lost = self._has_neuron - self.escapes - self.graph.whole.sum(neurons)
            self.neurons = neurons + self.neurons * self.graph.whole.spread(lost.clip(0))
        self.paths = Paths(self.matrix)
        self._gains, self._pressure = np.ones(len(self.prices)), np.zeros(len(self.prices))
        self.release()

    def release(self) -> None:
        """Send the volume of every request that has no path through the neurons, until all has arrived."""
        matrix, free, shape = self.matrix, ~self.paths.placed, self._has_neuron.shape
        cells = self.senders[free] * shape[1] + matrix.rows[free]
        volumes = np.bincount(cells, matrix.volumes[free] / self.volume_unit, shape[0] * shape[1])
        self._entering = volumes.reshape(shape).astype(np.float32)
        self._room = (matrix.capacities - self.paths.loads)[self.graph.arcs].clip(0) / self.volume_unit
        self._fixed_rows: Floats | None = None
        self._passing, arrived = self._entering, 0.999 * volumes.sum()
        for _ in range(self.graph.node_count):
            self._pass_on()
            if self._passing[self.roots, np.arange(shape[1])].sum() >= arrived or self.run.hurry():
                break
        self._forget()

    def sweep(self, temperature: float, check: Check = never) -> None:
        aim = self._aim(temperature)
        self.distances = expected_energy(self.graph.whole, self._energies, ESCAPE, aim)
        self.neurons += _STEP * (aim[0] - self.neurons)
        self.escapes += _STEP * (aim[1] - self.escapes)
        # Tiny numbers are slow.
        self.neurons *= self.neurons > 1e-9
        self._pass_on()
        self._pass_on()
        self._move_prices(temperature)
        if temperature > 2 * COLD:
            self._forget()
        else:
            self._remembered = min(self._remembered + 1, _MEMORY)
            self.recent_flows = self.recent_flows + (self._flows - self.recent_flows) / self._remembered
            self.recent_prices += (self.prices - self.recent_prices) / self._remembered

    @property
    def recent_utilisations(self) -> Floats:
        """Of the room that the fixed requests leave on each arc."""
        return self.recent_flows.sum(axis=1, dtype=float) / (self._room + 1e-30)

    def priced_distances(self, prices: Floats, roots: Ints | None = None) -> Floats:
        """Exact, and strictly falling along a shortest way. ``prices`` may have a column for each root."""
        weights = prices.reshape(len(prices), -1) + (self.costs + _HOP)[:, None]
        return self.graph.shortest_distances(weights, self.roots if roots is None else roots, self.run)

    def set_prices(self, prices: Floats) -> None:
        """From the user's units."""
        self.prices = (prices[self.graph.arcs] / self.graph.scale).clip(0, DEAREST)

    def frame(self, temperature: float) -> Frame:
        graph, matrix = self.graph, self.matrix
        if self._fixed_rows is None:
            self._fixed_rows = self.paths.row_loads()
        volumes = np.bincount(matrix.rows, matrix.volumes)[:, None]
        flows = graph.on_arcs(self._flows, precision=float) * self.volume_unit + self._fixed_rows
        loads = (flows / volumes).clip(max=1)
        decided = np.square(self.neurons).sum(dtype=float) + np.square(self.escapes).sum(dtype=float)
        total = volumes[:, 0] @ loads
        ahead = self._energies - (self.costs + self._prices_met).astype(np.float32)[:, None]
        ahead[(graph.whole.spread(self._has_neuron) == 0) | (ahead > ESCAPE / 2)] = np.inf
        nothing = np.broadcast_to(np.float16(0), loads.shape)
        everywhere = np.ones(matrix.network.arc_count, np.float32)
        return Frame(
            "anneal",
            loads=loads.astype(np.float32),
            cost=float(total @ matrix.network.costs),
            overload=float((total - matrix.network.capacities).clip(0).sum()),
            temperature=temperature,
            saturation=float(decided / self._has_neuron.sum()),
            neurons=graph.on_arcs(self.neurons, precision=np.float16),
            escapes=self.escapes[graph.numbers].T.astype(np.float16),
            prices=self.graph.in_user_units(self._prices_met),
            energies=Energies(
                arc_cost=graph.on_arcs(self.costs, np.inf),
                price=graph.on_arcs(self._prices_met),
                distance=graph.on_arcs(ahead, np.inf),
                load=nothing,
                loop=nothing,
                escape=everywhere * ESCAPE,
                temperature=everywhere * temperature,
                step=everywhere * _STEP,
                unit=np.full(len(everywhere), graph.scale),
            ),
        )

    def _aim(self, temperature: float) -> tuple[Floats, Floats]:
        """E_ij = d_ij + p_ij + D_j. Each hop costs T on top, which keeps flows from circling on free arcs."""
        self._prices_met = self.prices
        self._energies = self.distances.take(self.graph.neighbours, axis=0)
        self._energies += (self.costs + self.prices + temperature).astype(np.float32)[:, None]
        return boltzmann(self.graph.whole, self._energies, ESCAPE, temperature, self._has_neuron)

    def _pass_on(self) -> None:
        self._flows = self.graph.whole.spread(self._passing)
        self._flows *= self.neurons
        self._passing = self._entering + self.graph.inflow(self._flows)

    def _move_prices(self, temperature: float) -> None:
        """A price moves with its arc's relative overload, in steps that grow while it keeps its direction."""
        load = np.einsum("ad->a", self._flows)
        pressure = (load - self._room) / (np.maximum(load, self._room) + self._speck)
        # Most of an arc's load has no choice, so a small imbalance already calls for a fair step.
        pressure = np.copysign(np.sqrt(np.abs(pressure)), pressure)
        pressure *= (pressure > 0) | (self.prices > 0)
        trend, self._pressure = pressure * self._pressure, pressure
        gains = self._gains * np.where(trend > 0, _SPEED_UP, _SLOW_DOWN)
        self._gains = np.where(
            trend, np.minimum(np.maximum(gains, _LEAST_GAIN), 1e6), np.minimum(self._gains, 1)
        )
        longest = 2 * temperature + 0.03 * self.prices
        step = np.minimum(np.maximum(_PRICE_STEP * temperature * self._gains * pressure, -longest), longest)
        self.prices = np.minimum(np.maximum(self.prices + step, 0), DEAREST)

    def _forget(self) -> None:
        self.recent_flows, self.recent_prices, self._remembered = self._flows, self.prices.copy(), 0
