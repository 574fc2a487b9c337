"""Going on from an earlier state.

A start holds only neurons or routes. So what the nodes believed is first rebuilt on the network as it was.
Then the network changes under them, and they learn of it from their neighbours, sweep by sweep.
"""

import numpy as np

from pottsroute.model import Problem, Start
from pottsroute.model.arrays import Bools, Floats, Ints, flattened
from pottsroute.potts.additions import FROZEN, tempers
from pottsroute.potts.field import MeanField
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.potts.interruption import Check
from pottsroute.potts.plan import Plan
from pottsroute.potts.variants import Variant, WithPropagator

# Recorded neurons are rounded. One whose components add up to less than this has lost a choice.
_WHOLE = 0.99
_SWEEPS_TO_REBUILD = 30
_REBUILT = 2e-3


def resumed_field(plan: Plan, problem: Problem, start: Start, temperature: float, check: Check) -> MeanField:
    graph = plan.graph
    was = ChoiceGraph(Problem(start.network, problem.requests), graph.transposed, scale=graph.scale)
    nodes, choices = was.numbers[graph.nodes], _same_choices(was, graph)
    known = _carried(_given_neurons(graph, start), _same_choices(graph, was))
    earlier = _rebuilt(plan, was, known, start.rows >= 0, temperature, check)

    groups, lost = plan.groups(graph), []
    for group, old in zip(groups, earlier, strict=True):
        lost.append(_fill(group, _carried(old.neurons, choices)))
        if isinstance(group, WithPropagator):
            # A tie is no reason to move.
            group.tie_break *= 1 - group.neurons
        group.adopt(old, nodes, check)
    field = plan.field(groups)
    # A node whose link is cut knows it at once, and chooses again from what it last heard.
    if any(share.any() for share in lost):
        field.update(field.patches, temperature, lost, check)
    if temperature < FROZEN and plan.parameters.additions:
        field.tempers = [tempers(members) for members in plan.members]
    field.informed = _first_to_know(was, graph, nodes, choices, start)
    return field


def _given_neurons(graph: ChoiceGraph, start: Start) -> Floats:
    """Shape (choices, requests). A route tells only of the nodes on it."""
    if start.neurons is not None:
        return (start.neurons[start.rows] * (start.rows >= 0)[:, None]).T[graph.arcs]
    used = np.zeros((graph.network.arc_count, len(graph.ends)))
    requests, arcs = flattened(start.routes)
    used[arcs, requests] = 1
    return used[graph.arcs]


def _rebuilt(
    plan: Plan, graph: ChoiceGraph, known: Floats, old: Bools, temperature: float, check: Check
) -> list[Variant]:
    """Sweep with the known neurons held, until the others and the distances agree with them."""
    groups, steps = plan.groups(graph), []
    for group, members in zip(groups, plan.members, strict=True):
        steps.append(((_fill(group, known[:, members]) > 0) & old[members]).astype(np.float32))
        group.initialise(check)
    field = plan.field(groups)
    for _ in range(_SWEEPS_TO_REBUILD):
        before = [group.distances.copy() for group in groups]
        field.update(field.patches, temperature, steps, check)
        if all(
            np.allclose(g.distances, old, _REBUILT, _REBUILT) for g, old in zip(groups, before, strict=True)
        ):
            break
    return groups


def _fill(group: Variant, given: Floats) -> Floats:
    """Set the neurons. What is missing of one stays undecided; that share is returned, (nodes, requests)."""
    whole = group.graph.whole
    given = given * whole.spread(group.has_neuron)
    total = whole.sum(given)
    whole_enough = total >= _WHOLE
    missing = (np.where(whole_enough, 0, 1 - total) * group.has_neuron).astype(group.neurons.dtype)
    given /= whole.spread(np.where(whole_enough, total, 1))
    group.neurons = (given + whole.spread(missing) * group.neurons).astype(group.neurons.dtype)
    # Without some way out, a loop in the given neurons would make 1 - v singular.
    group.escapes = np.maximum(1 - whole.sum(group.neurons), 1e-6) * group.has_neuron
    group.neurons *= 1 - 1e-6
    return missing


def _same_choices(there: ChoiceGraph, here: ChoiceGraph) -> Ints:
    """For each choice here, its number there, or -1."""

    def names(graph: ChoiceGraph) -> list[int]:
        return (graph.nodes[graph.owners] * graph.node_count + graph.nodes[graph.neighbours]).tolist()

    numbers = {name: number for number, name in enumerate(names(there))}
    return np.array([numbers.get(name, -1) for name in names(here)], np.intp)


def _carried(values: Floats, choices: Ints) -> Floats:
    return np.concatenate([values, np.zeros((1, *values.shape[1:]), values.dtype)])[choices]


def _first_to_know(was: ChoiceGraph, graph: ChoiceGraph, nodes: Ints, choices: Ints, start: Start) -> Bools:
    """The nodes that own a changed arc, and those at which a new request starts or ends."""
    informed = was.whole.degrees[nodes] != graph.whole.degrees
    changed = choices < 0
    for old, new in (
        (was.network.costs, graph.network.costs),
        (was.network.capacities, graph.network.capacities),
    ):
        changed |= _carried(old[was.arcs], choices) != new[graph.arcs]
    informed[graph.owners[changed]] = True
    for request in np.flatnonzero(start.rows < 0):
        root, sources = graph.ends[request]
        informed[[root, *sources]] = True
    return informed
