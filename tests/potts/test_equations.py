"""The vectorised update against the paper's equations, written out loop by loop."""

import copy
import math

import numpy as np
import pytest

import pottsroute as pr
from pottsroute.potts.additions import TRAP_SHARE, TRAP_THRESHOLD
from pottsroute.potts.graph import ChoiceGraph
from pottsroute.potts.neurons import Conditions
from pottsroute.potts.plan import Plan


def warmed_field(problem, sweeps=12, **parameters):
    """A field part of the way down, so that no term is trivial."""
    graph = ChoiceGraph(problem, problem.kind.multicast)
    field = Plan(graph, pr.PottsParameters(**parameters), np.random.default_rng(0)).fresh_field()
    for temperature in np.geomspace(5, 0.3, sweeps):
        field.sweep(temperature)
    return field, graph.ends


class Transcription:
    """One request's Potts system, in dicts and loops."""

    def __init__(self, graph, group, column, ends, parameters):
        self.nodes = range(graph.node_count)
        self.arcs = list(zip(graph.owners.tolist(), graph.neighbours.tolist(), strict=True))
        self.root, sources = ends
        self.multicast, self.parameters = group.distances.ndim == 3, parameters
        self.sources = [self.root, *sources] if self.multicast else sources
        self.d = dict(
            zip(self.arcs, graph.costs + parameters.additions * group.tie_break[:, column], strict=True)
        )
        self.v = dict(zip(self.arcs, group.neurons[:, column].tolist(), strict=True))
        self.escape, self.escape_cost = group.escapes[:, column].tolist(), group.escape_cost
        self.P = group.propagator.paths[column].tolist()
        distances = group.distances[:, column]
        self.D = (distances[:, : len(self.sources)] if self.multicast else distances).tolist()
        self.trap = group.traps[:, column].tolist() if self.multicast else [0.0] * graph.node_count

    def on_path(self, a, i):
        return min(self.P[a][i] / self.P[i][i], 1)

    def load(self, i, j):
        return 1 - math.prod(1 - self.on_path(a, i) * self.v[i, j] for a in self.sources)

    def sweep(self, order, at_once, excess, T, step, volume):
        self.w = volume
        F = {(a, i): max(1 - self.on_path(a, i), 1e-6) for a in self.sources for i in self.nodes}
        seen = copy.deepcopy(self) if at_once else self
        for i in order:
            if i != self.root:
                self.update(i, seen, F, excess, T, step)

    def update(self, i, seen, F, excess, T, step):
        def W(x):
            return x if x > 0 else 0

        p, w = self.parameters, self.w
        neighbours = [j for owner, j in self.arcs if owner == i]
        E, load, loop = {}, {}, {}
        for j in neighbours:
            load[j] = p.alpha * (W(excess[i, j] + w) - W(excess[i, j])) / w
            Y = min(seen.P[j][i] / seen.P[i][i], 1 - 1e-4)
            loop[j] = p.gamma * Y / (1 - Y)
            ahead = seen.D[j]
            if self.multicast:
                exponents = [ahead[k] / (F[a, i] * p.kappa * T) for k, a in enumerate(self.sources)]
                weights = [math.exp(min(exponents) - x) for x in exponents]
                ahead = sum(w * ahead[k] for k, w in enumerate(weights)) / sum(weights)
            E[j] = self.d[i, j] + ahead + load[j] + loop[j] + seen.trap[j]
        lowest = min(E.values())
        Z = sum(math.exp((lowest - e) / T) for e in [*E.values(), self.escape_cost])
        aim = {j: math.exp((lowest - E[j]) / T) / Z for j in neighbours}
        for j in neighbours:
            self.v[i, j] += step * (aim[j] - self.v[i, j])
        self.escape[i] += step * (math.exp((lowest - self.escape_cost) / T) / Z - self.escape[i])

        def mean(value):
            return sum(self.v[i, j] * value(j) for j in neighbours)

        escaping = self.escape[i] * self.escape_cost
        if self.multicast:
            self.D[i] = [
                F[a, i]
                * (
                    mean(lambda j, k=k: self.d[i, j] + p.carry_load_penalty * load[j] + seen.D[j][k])
                    + escaping
                )
                for k, a in enumerate(self.sources)
            ]
            self.trap[i] = mean(lambda j: seen.trap[j] + TRAP_SHARE * W(loop[j] - TRAP_THRESHOLD))
        else:
            self.D[i] = sum(aim[j] * E[j] for j in neighbours) + (1 - sum(aim.values())) * self.escape_cost
        self.P[i] = [
            (i == m) + mean(lambda j, m=m: seen.P[j][m]) + self.escape[i] * (m == self.root)
            for m in self.nodes
        ]


def mixed_problem(volumes=(1, 1, 1)):
    network = pr.random_problem(8, 14, seed=3, capacity_range=(1, 2)).network
    return pr.Problem(network, map(pr.Request, (0, 1, 2), ([3, 5, 6], [7], [4, 5]), volumes))


@pytest.mark.parametrize("schedule", ["batched", "sequential"])
@pytest.mark.parametrize(
    ("problem", "changes"),
    [
        pytest.param(pr.random_problem(8, 14, 5, 1, 1, capacity_range=(1, 2)), {}, id="PMU"),
        pytest.param(pr.random_problem(60, 70, 3, 1, 1, capacity_range=(1, 2)), {}, id="PMU sparse"),
        pytest.param(pr.random_problem(8, 14, 1, 4, 2), {}, id="PSM"),
        pytest.param(mixed_problem(), {}, id="PMM"),
        pytest.param(mixed_problem(), {"alpha": 2, "gamma": 0.3, "kappa": 3}, id="PMM, other constants"),
        pytest.param(mixed_problem(), pr.PottsParameters.as_printed().changed(), id="PMM as printed"),
        pytest.param(mixed_problem((0.4, 1.7, 1)), {"additions": False}, id="PMM with volumes"),
    ],
)
def test_a_sweep_follows_the_papers_equations(problem, changes, schedule):
    changes = changes | {"schedule": schedule}
    (field, ends), parameters = warmed_field(problem, **changes), pr.PottsParameters(**changes)
    graph, remaining, field.calming = field.graph, iter(ends), None
    groups = [
        [
            Transcription(graph, group, column, next(remaining), parameters)
            for column in range(len(group.roots))
        ]
        for group in field.groups
    ]
    everyone = [request for group in groups for request in group]
    capacities = dict(zip(everyone[0].arcs, problem.network.capacities[graph.arcs].tolist(), strict=True))
    volumes = dict(zip(everyone, problem.volumes, strict=True))
    for group in groups:
        excesses = [
            {
                arc: sum(volumes[other] * other.load(*arc) for other in everyone if other is not request)
                - capacity
                for arc, capacity in capacities.items()
            }
            for request in group
        ]
        for request, excess in zip(group, excesses, strict=True):
            request.sweep(
                graph.numbers.tolist(), schedule == "batched", excess, 0.3, field.step, volumes[request]
            )

    field.sweep(0.3)

    for group, requests in zip(field.groups, groups, strict=True):
        for column, request in enumerate(requests):
            close = {"rtol": 2e-3, "atol": 2e-4}
            np.testing.assert_allclose(group.neurons[:, column], list(request.v.values()), **close)
            np.testing.assert_allclose(group.propagator.paths[column], request.P, **close)
            np.testing.assert_allclose(
                group.loads[:, column], [request.load(*a) for a in request.arcs], **close
            )
            distances = group.distances[:, column]
            unpadded = distances[:, : len(request.sources)] if request.multicast else distances
            np.testing.assert_allclose(unpadded, request.D, **close)


@pytest.mark.parametrize("size", [(10, 20), (120, 140)], ids=["dense", "sparse"])
def test_the_relaxed_propagator_approaches_the_inverse(size):
    field, _ = warmed_field(pr.random_problem(*size, requests=2), sweeps=60)
    graph, group = field.graph, field.groups[0]
    steps = np.zeros((graph.node_count,) * 2)
    steps[graph.owners, graph.neighbours] = group.neurons[:, 0]
    steps[:, group.roots[0]] += group.escapes[:, 0]
    inverse = np.linalg.inv(np.eye(graph.node_count) - steps)
    group.propagator.paths[:] = np.eye(graph.node_count)
    errors = []
    for _ in range(600):
        group.propagator.relax(graph.whole, group.neurons, group.escapes)
        errors.append(np.abs(group.propagator.paths[0] - inverse).max())
    assert errors[0] > 0.5
    assert errors[-1] < 1e-3


@pytest.mark.parametrize("receivers", [1, 4])
def test_a_node_listens_only_to_itself_and_its_neighbours(receivers):
    problem = pr.random_problem(16, 22, 3, receivers, seed=4)
    field, _ = warmed_field(problem, schedule="sequential")
    graph = field.graph
    for patch in graph.single_nodes:
        node = patch.nodes.start
        far = np.ones(graph.node_count, bool)
        far[[node, *graph.neighbours[patch.choices]]] = False
        elsewhere = graph.owners != node
        costs = graph.costs[:, None].astype(np.float32)
        penalty = np.full_like(costs, 0.5)
        honest, blinded = (copy.deepcopy(field.groups[0], {id(graph): graph}) for _ in range(2))
        honest.update(patch, Conditions(0.3, costs, penalty, 1.0))

        blinded.propagator.paths[:, far] = np.nan
        for name in ("distances", "escapes", "presences", "traps"):
            if hasattr(blinded, name):
                getattr(blinded, name)[far] = np.nan
        for values in (blinded.neurons, blinded.loads, costs, penalty):
            values[elsewhere] = np.nan
        blinded.update(patch, Conditions(0.3, costs, penalty, 1.0))

        assert np.isfinite(blinded.neurons[patch.choices]).all()
        assert (blinded.neurons[patch.choices] == honest.neurons[patch.choices]).all()
        assert (blinded.distances[node] == honest.distances[node]).all()
        assert (blinded.propagator.paths[0, node] == honest.propagator.paths[0, node]).all()


def test_under_the_random_schedule_nothing_travels_further_than_to_a_neighbour():
    """While a source's neighbours sleep, what it holds cannot reach the other nodes."""
    problem = pr.random_problem(16, 22, 1, 4, seed=4)
    (honest, _), (blinded, _) = (warmed_field(problem, schedule="random") for _ in range(2))
    graph, group = blinded.graph, blinded.groups[0]
    source = group.sources[0, 1]
    group.propagator.paths[:, source] = group.propagator.arrivals[source] = group.distances[source] = np.nan
    near = {source, *graph.neighbours[graph.owners == source]}
    far = [patch for patch in graph.single_nodes if patch.nodes.start not in near]
    for field in (honest, blinded):
        for _ in range(2):
            field.update(far, 0.3, [field.step], lambda: None)
    assert len(far) > 8
    assert (group.neurons == honest.groups[0].neurons).all()


def test_the_relayed_entry_approaches_the_sources_row():
    field, _ = warmed_field(pr.random_problem(10, 20, 2, 3), schedule="random")
    propagator = field.groups[0].propagator
    propagator.arrivals[:] = 0
    for _ in range(100):
        field.update(field.patches, 0.3, [0.0, 0.0], lambda: None)
    np.testing.assert_allclose(
        propagator.arrivals[:, 0].T, propagator.paths[0, field.groups[0].sources[0]], atol=1e-3
    )


def test_a_large_propagator_starts_as_the_inverse():
    field, _ = warmed_field(pr.random_problem(300, 500, 2), sweeps=0)
    graph, group = field.graph, field.groups[0]
    steps = np.eye(300)
    steps[graph.owners, graph.neighbours] -= group.neurons[:, 0]
    steps[:, group.roots[0]] -= group.escapes[:, 0]
    np.testing.assert_allclose(steps @ group.propagator.paths[0], np.eye(300), atol=1e-4)


def test_a_start_that_is_too_cold_is_doubled_until_the_neurons_stay_undecided():
    def first_frame(**parameters):
        result = pr.solve(pr.random_problem(), decompose=False, record=True, parameters=parameters)
        return result.recording.frames[0]

    undecided, doubled = first_frame(), first_frame(start_temperature=0.01)
    doublings = math.log2(doubled.temperature / 0.01)
    assert undecided.temperature == 150
    assert doublings == round(doublings) > 3
    assert doubled.saturation < undecided.saturation + 0.05
    assert first_frame(start_temperature=doubled.temperature / 2).temperature == doubled.temperature
