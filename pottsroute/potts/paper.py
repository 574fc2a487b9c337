"""The paper's method, as its Appendix A sets it out."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from pottsroute.model import Attempt, InputError, Kind, Problem, Recorder, Recording, Run, Start, check
from pottsroute.potts.additions import LOWEST_TEMPERATURE
from pottsroute.potts.anneal import Cooling, anneal
from pottsroute.potts.equations import mean_square_change
from pottsroute.potts.field import MeanField
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.potts.interruption import Interrupted, checker
from pottsroute.potts.parameters import PottsParameters
from pottsroute.potts.plan import Plan
from pottsroute.potts.readout import routes_of
from pottsroute.potts.resume import resumed_field
from pottsroute.potts.stopping import StopCriterion
from pottsroute.potts.variants import ShortestPath

MAX_BYTES = 2 * 2**30
_MAX_FIRST_CHANGE = 0.1
# Sweeps at the lowest temperature, beside one for each node: to finish a run, and to heal a change.
_SWEEPS_TO_FINISH = 500
_SWEEPS_TO_HEAL = 60
_REHEATED = 1.0
# The temperatures between which the neurons decide.
_VITAL = (1.0, 0.02)
# For reading the routes once the run is over.
_LAST_SECONDS = 0.1


def solve_potts(problem: Problem, parameters: PottsParameters, run: Run) -> Attempt:
    """PSU, PMU, PSM or PMM, by the kind of problem.

    A sweep costs requests × arcs × (nodes + receivers); the propagators take requests × nodes² of memory.
    """
    _check_memory(problem, run.start is not None)
    plan = Plan(ChoiceGraph(problem, run.multicast or problem.kind.multicast, run), parameters, run.rng)
    annealing = _Annealing(problem, plan, run)
    with suppress(Interrupted):
        field = annealing.resumed(run.start) if run.start else annealing.afresh()
        frames = Recording(annealing.recorder.frames, plan.graph.transposed) if annealing.recorder else None
        return Attempt(annealing.routes(field), recording=frames)
    return Attempt([[] for _ in problem.requests])


def settle(problem: Problem, temperature: float, sweeps: int) -> Recording:
    """Record the neurons held at one temperature. Near zero, one request gives Bellman-Ford."""
    graph = ChoiceGraph(problem, problem.kind.multicast)
    run, recorder = Run(np.random.default_rng(0)), Recorder()
    temperature = max(temperature, LOWEST_TEMPERATURE)
    field = Plan(graph, PottsParameters(start_temperature=temperature), run.rng).fresh_field()
    anneal(field, Cooling(temperature, temperature, 0.5, hold=sweeps - 1), lambda _: False, run, recorder)
    return Recording(recorder.frames, graph.transposed)


class _TooCold(Exception):
    """The first sweep changed the neurons too much."""


class _Annealing:
    def __init__(self, problem: Problem, plan: Plan, run: Run) -> None:
        self.problem, self.plan, self.parameters, self.run = problem, plan, plan.parameters, run
        self.recorder = Recorder(run.record_bytes) if run.record else None

    def afresh(self) -> MeanField:
        """Start again at twice the temperature, until a first sweep changes the neurons by (Δv)² < 0.1."""
        quench, generator = self.parameters.quench, self.run.rng.bit_generator
        temperature = LOWEST_TEMPERATURE if quench else self.parameters.start_temperature
        same_noise = generator.state
        while True:
            field = self.plan.fresh_field(checker(self.run))
            cooling = self._cooling(temperature, _SWEEPS_TO_FINISH)
            with suppress(_TooCold):
                self._cool(field, cooling, patient=quench, trial=not quench)
                return field
            temperature, generator.state = 2 * temperature, same_noise
            del field

    def resumed(self, start: Start) -> MeanField:
        """Go on from the earlier state. Unless a temperature was asked for, reheat if that is not enough."""
        temperature = max(start.temperature or 0, LOWEST_TEMPERATURE)
        field = resumed_field(self.plan, self.problem, start, temperature, checker(self.run))
        cooling = replace(self._cooling(temperature, _SWEEPS_TO_HEAL), dwell=start.hold)
        still = self._cool(field, cooling, patient=True)
        if self.run.over:
            return field
        verdict = check(self.problem, self.routes(field))
        stuck = verdict.failed_requests or (self.plan.variant is ShortestPath and not still)
        if stuck or (start.temperature is None and not verdict.legal):
            self._cool(field, self._cooling(_REHEATED, _SWEEPS_TO_FINISH), patient=False)
        return field

    def routes(self, field: MeanField) -> list[list[int]]:
        seconds = (0 if self.run.stopped else self.run.seconds_left) + _LAST_SECONDS
        return [route for route, _ in routes_of(field, seconds if self.parameters.additions else 0)]

    def _cooling(self, temperature: float, sweeps: int) -> Cooling:
        hold = round((self.plan.graph.node_count + sweeps) / (1 - self.plan.asleep))
        return Cooling(temperature, LOWEST_TEMPERATURE, self.parameters.cooling, hold, vital=_VITAL)

    def _cool(self, field: MeanField, cooling: Cooling, patient: bool, trial: bool = False) -> bool:
        """Anneal, and say whether the stop criterion was met."""
        criterion = StopCriterion(field, patient, self.parameters.additions)
        # A node with no way on jumps to its escape at any temperature, so the doubling needs an end.
        before = [field.neurons()] if trial and cooling.start <= field.groups[0].escape_cost else []

        def finished(temperature: float) -> bool:
            if before:
                change = (field.neurons() - before.pop()) / self.plan.step
                if mean_square_change(change, field.neuron_count) >= _MAX_FIRST_CHANGE:
                    raise _TooCold
            return criterion(temperature)

        anneal(field, cooling, finished, self.run, self.recorder)
        if criterion.exact and not criterion.sharp() and not self.run.over:
            # PSU is exact only in the limit.
            anneal(field, Cooling(1e-14, 1e-14, cooling.rate, cooling.hold), criterion, self.run)
        return criterion.met


def bytes_needed(problem: Problem, resumed: bool = False) -> int:
    """The working memory of a solve without decomposition. A resumed one also rebuilds the earlier state."""
    nodes, requests = problem.network.node_count, len(problem.requests)
    sources = max(len(request.receivers) for request in problem.requests)
    for_each_pair = 0 if problem.kind == Kind.SINGLE_UNICAST else (12 + 4 * resumed) * requests + 32
    return for_each_pair * nodes**2 + requests * problem.network.arc_count * (80 + 20 * sources)


def _check_memory(problem: Problem, resumed: bool) -> None:
    nodes, requests = problem.network.node_count, len(problem.requests)
    if (needed := bytes_needed(problem, resumed)) > MAX_BYTES:
        raise InputError(
            f"The paper's method keeps a {nodes:,} × {nodes:,} propagator for each of {requests:,} requests. "
            f"That needs about {needed / 2**30:.1f} GB, and the limit is {MAX_BYTES / 2**30:.0f} GB. "
            "Use potts-plus or negotiated, or fewer requests."
        )
