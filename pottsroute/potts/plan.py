"""How a problem's neurons are arranged: the variant, the groups of requests, and the order of the nodes."""

from collections.abc import Sequence

import numpy as np

from pottsroute.potts.additions import Calming, Memory, RisingPenalty
from pottsroute.potts.field import MeanField, RandomWaking
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.potts.interruption import Check, never
from pottsroute.potts.parameters import PottsParameters
from pottsroute.potts.variants import Multicast, Setup, ShortestPath, Unicast, Variant

_STEP = 0.5
_TREE_GROUPS = 2
_COLD_GROUPS = 8
_DEAR = 4
_VOLUME_RISE = 100
_CROWD_GROUPS = 4
# An escape within a few start temperatures would drain the hot phase and unsettle the propagator.
_ESCAPE_MARGIN = 20


class Plan:
    """Builds the fields of one problem. They may also be built on an earlier state of its network."""

    def __init__(self, graph: ChoiceGraph, parameters: PottsParameters, rng: np.random.Generator) -> None:
        self.graph, self.parameters, self._rng = graph, parameters, rng
        count, most_sources = len(graph.ends), max(len(sources) for _, sources in graph.ends)
        self.variant = Multicast if most_sources > 1 else Unicast if count > 1 else ShortestPath
        # Requests that all move at once oscillate. Half steps calm unicast; trees must also take turns.
        # So must requests that a rising penalty drives over very dear arcs, since it is cold by then.
        groups = _COLD_GROUPS if graph.dearest > _DEAR else _TREE_GROUPS if self.variant is Multicast else 1
        self._mixed = not graph.equal_volumes and parameters.additions
        groups = max(groups, min(count // 50, _CROWD_GROUPS)) if self._mixed else groups
        in_turn = parameters.schedule == "sequential"
        self.members = np.array_split(range(count), count if in_turn else min(count, groups))
        self.step = 1.0 if in_turn or self.variant is ShortestPath else _STEP
        self.asleep = parameters.asleep if parameters.schedule == "random" else 0.0
        self._alpha = parameters.alpha if count > 1 else 0.0
        self._rise = graph.dearest * (_VOLUME_RISE if self._mixed else 1) if parameters.additions else 1.0
        self._escape_cost = graph.escape_cost(self._alpha * self._rise + parameters.gamma)
        self._escape_cost += _ESCAPE_MARGIN * parameters.start_temperature

    def groups(self, graph: ChoiceGraph) -> list[Variant]:
        """Undecided neurons."""
        setup = Setup(graph, self.parameters, self._escape_cost, self._rng)
        return [self.variant(setup, [graph.ends[number] for number in numbers]) for numbers in self.members]

    def field(self, groups: Sequence[Variant]) -> MeanField:
        graph, schedule = groups[0].graph, self.parameters.schedule
        congestion = RisingPenalty(graph, self._alpha, self._rise)
        calming = Calming(graph, self.step, self.parameters.cooling, local=schedule == "random")
        return MeanField(
            graph,
            groups,
            [graph.whole] if schedule == "batched" else graph.single_nodes,
            self.step,
            congestion,
            calming if self.step < 1 else None,
            RandomWaking(self.asleep, self._rng) if schedule == "random" else None,
            Memory(graph, congestion) if self._mixed and graph.choice_count else None,
        )

    def fresh_field(self, check: Check = never) -> MeanField:
        groups = self.groups(self.graph)
        for group in groups:
            group.initialise(check)
        return self.field(groups)
