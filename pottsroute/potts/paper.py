"""The paper's method, as its Appendix A sets it out."""

import copy

import numpy as np

from pottsroute.model import Attempt, InputError, Kind, Problem, Recorder, Recording, Run
from pottsroute.model.arrays import Floats
from pottsroute.potts.anneal import Cooling, anneal
from pottsroute.potts.energies import Multicast, ShortestPath, Unicast
from pottsroute.potts.field import MeanField
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.potts.parameters import PottsParameters
from pottsroute.potts.readout import Reading, read_routes

LOWEST_TEMPERATURE = 1e-5
MAX_BYTES = 2 * 2**30
_MAX_FIRST_CHANGE = 0.1
_SATURATED = 1 - 1e-6
_STILL = 1e-9
# Ordinary choices have frozen below this temperature.
_FROZEN = 0.01
_STEP = 0.5
_TREE_GROUPS = 2
_COLD_GROUPS = 8
_DEAR = 4
# An escape within a few start temperatures would drain the hot phase and unsettle the propagator.
_ESCAPE_MARGIN = 20


def solve_potts(problem: Problem, parameters: PottsParameters, run: Run) -> Attempt:
    """PSU, PMU, PSM or PMM, by the kind of problem.

    A sweep costs requests × arcs × (nodes + receivers); the propagators take requests × nodes² of memory.
    """
    _check_memory(problem)
    graph = ChoiceGraph(problem, run.multicast or problem.kind.multicast)
    field = start_field(graph, parameters, run.rng)
    start = LOWEST_TEMPERATURE if parameters.quench else hot_enough(field, parameters.start_temperature, run)
    cooling = Cooling(start, LOWEST_TEMPERATURE, parameters.cooling, hold=graph.node_count + 500)
    recorder = Recorder(run.record_bytes) if run.record else None
    if isinstance(path := field.groups[0], ShortestPath):
        _anneal_to_bellman_ford(field, path, cooling, run, recorder)
    else:
        anneal(field, cooling, _StopCriterion(field, parameters.quench), run, recorder)
    return Attempt(
        [route for route, _ in _routes(field)],
        recording=Recording(recorder.frames, graph.transposed) if recorder else None,
    )


def settle(problem: Problem, temperature: float, sweeps: int) -> Recording:
    """Record the neurons held at one temperature. Near zero, one request gives Bellman-Ford."""
    graph = ChoiceGraph(problem, problem.kind.multicast)
    run, recorder = Run(np.random.default_rng(0)), Recorder()
    temperature = max(temperature, LOWEST_TEMPERATURE)
    field = start_field(graph, PottsParameters(start_temperature=temperature), run.rng)
    anneal(field, Cooling(temperature, temperature, 0.5, hold=sweeps - 1), lambda _: False, run, recorder)
    return Recording(recorder.frames, graph.transposed)


def start_field(graph: ChoiceGraph, parameters: PottsParameters, rng: np.random.Generator) -> MeanField:
    """Undecided neurons, with the energy and the update order that suit the requests."""
    ends = graph.ends
    most_sources = max(len(sources) for _, sources in ends)
    variant = Multicast if most_sources > 1 else Unicast if len(ends) > 1 else ShortestPath
    if parameters.schedule == "sequential":
        group_count, patches, step = len(ends), graph.single_nodes, 1.0
    else:
        # Requests that all move at once oscillate. Half steps calm unicast; trees must also take turns.
        # So must requests that a rising penalty drives over very dear arcs, since it is cold by then.
        groups_wanted = _COLD_GROUPS if graph.dearest > _DEAR else _TREE_GROUPS if variant is Multicast else 1
        group_count = min(len(ends), groups_wanted)
        patches, step = [graph.whole], 1.0 if variant is ShortestPath else _STEP
    congestion = _FixedPenalty(graph, parameters.alpha if len(ends) > 1 else 0.0)
    escape_cost = graph.escape_cost(congestion.weight(0.0) + parameters.gamma)
    escape_cost += _ESCAPE_MARGIN * parameters.start_temperature
    groups = [
        variant(graph, [ends[number] for number in numbers], escape_cost, parameters, rng)
        for numbers in np.array_split(range(len(ends)), group_count)
    ]
    return MeanField(graph, groups, patches, step, congestion, calming=step < 1)


def hot_enough(field: MeanField, temperature: float, run: Run) -> float:
    """Double the temperature until a first sweep changes the neurons by (Δv)² < 0.1."""
    before = field.neurons()
    while not run.over:
        trial = copy.deepcopy(field, {id(part): part for part in (field.graph, *field.patches)})
        trial.sweep(temperature)
        change = np.square((trial.neurons() - before) / field.step).sum() / field.neuron_count
        # A node with no way on jumps to its escape at any temperature, so the doubling needs an end.
        if change < _MAX_FIRST_CHANGE or temperature > field.groups[0].escape_cost:
            break
        temperature *= 2
    return temperature


class _FixedPenalty:
    """The paper's constant α, and no prices.

    Where a few arcs cost far more than 1, a detour over them can cost more than α. The weight then rises
    in proportion, but only once the ordinary choices have frozen.
    """

    def __init__(self, graph: ChoiceGraph, alpha: float) -> None:
        self.prices: Floats = np.zeros(graph.choice_count)
        self._alpha, self._dearest = alpha, graph.dearest

    def weight(self, temperature: float) -> float:
        if temperature <= LOWEST_TEMPERATURE:
            return self._alpha * self._dearest
        return self._alpha * min(max(_FROZEN / temperature, 1), self._dearest)

    def observe(self, load: Floats, temperature: float) -> None:
        pass


class _StopCriterion:
    """The neurons are saturated and still, or the lowest temperature is reached."""

    def __init__(self, field: MeanField, quench: bool) -> None:
        self._field, self._quench = field, quench
        self._before: Floats | None = None

    def __call__(self, temperature: float) -> bool:
        field, before = self._field, self._before
        coldest = temperature <= LOWEST_TEMPERATURE
        self._before = field.neurons() if coldest or field.saturation() > _SATURATED else None
        if self._before is None:
            return False
        still = before is not None and np.square(self._before - before).max() < _STILL
        if not still and (self._quench or not coldest):
            return False
        if field.congestion.weight(temperature) < field.congestion.weight(0.0):
            return bool((field.load < field.graph.capacities + 0.5).all()) and self._complete()
        # News travels one arc a sweep, so in a deep network a loop may need longer to come undone.
        return self._complete()

    def _complete(self) -> bool:
        return all(complete for _, complete in _routes(self._field))


def _anneal_to_bellman_ford(
    field: MeanField, path: ShortestPath, cooling: Cooling, run: Run, recorder: Recorder | None
) -> None:
    """PSU is exact only in the limit, so it ends at T = 0 with distances that have stopped changing."""
    before = path.distances.copy()

    def converged(temperature: float) -> bool:
        still = np.allclose(before, path.distances, rtol=1e-14, atol=0)
        before[:] = path.distances
        return still and (temperature <= LOWEST_TEMPERATURE or field.saturation() > 1 - 1e-14)

    anneal(field, cooling, converged, run, recorder)
    if field.saturation() <= 1 - 1e-14 and not run.over:
        anneal(field, Cooling(1e-14, 1e-14, cooling.rate, cooling.hold), converged, run)


def _routes(field: MeanField) -> list[Reading]:
    escapes = np.concatenate([group.escapes for group in field.groups], axis=1)
    return read_routes(field.graph, field.neurons(), escapes)


def _check_memory(problem: Problem) -> None:
    nodes, requests = problem.network.node_count, len(problem.requests)
    sources = max(len(request.receivers) for request in problem.requests)
    needed = (12 * requests + 32) * nodes**2 + requests * problem.network.arc_count * (80 + 20 * sources)
    if needed > MAX_BYTES and problem.kind != Kind.SINGLE_UNICAST:
        raise InputError(
            f"The paper's method keeps a {nodes:,} × {nodes:,} propagator for each of {requests:,} requests. "
            f"That needs about {needed / 2**30:.1f} GB, and the limit is {MAX_BYTES / 2**30:.0f} GB. "
            "Use potts-plus or negotiated, or fewer requests."
        )
