"""What each chapter says happens in its example does happen, for any seed."""

import math
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import pottsroute as pr
from pottsroute.ui.learn import CHAPTERS
from pottsroute.viz.learn import examples, one_request, two_runs
from pottsroute.viz.learn.flipbook import sweeps_of

SIX = examples.ONE_REQUEST.problem.network
seeds = pytest.mark.parametrize("seed", range(3))


def says(slug, *phrases):
    (chapter,) = (chapter for chapter in CHAPTERS if chapter.slug == slug)
    words = " ".join([chapter.before, chapter.equation, chapter.after, chapter.answer])
    return all(phrase in words for phrase in phrases)


def arc(ends):
    return SIX.arc_between(*map(SIX.index, ends))


def detour(problem, request):
    """What it adds to the request's cost to go without the narrow arc."""
    rest = pr.Network.from_arcs([row for row in problem.network.arcs() if row[:2] != examples.NARROW])
    alone = [problem.requests[request]]
    without, free = (pr.solve(pr.Problem(n, alone), "independent").cost for n in (rest, problem.network))
    return round(without - free, 6)


def holders(result):
    return [examples.NARROW in route for route in result.routes]


@pytest.mark.parametrize("chapter", [c for c in CHAPTERS if c.figure], ids=lambda chapter: chapter.slug)
def test_every_figure_is_well_formed_and_moves(chapter):
    book = chapter.figure()
    for page in book.pages:
        ElementTree.fromstring(f"<svg>{page.svg}</svg>")
        assert "nan" not in page.svg + page.caption
    assert len({page.svg for page in book.pages}) > len(book.pages) / 2


def test_the_solvers_energies_are_in_the_units_of_the_picture():
    assert one_request.settled(1).energies.arc_cost == pytest.approx(SIX.costs)


def test_bellman_ford_improves_on_its_first_route():
    history, _ = one_request.estimates()
    assert history[:, SIX.index("A")].tolist() == [math.inf, math.inf, 1.6, 1.3, 1.0, 1.0]
    assert history[-1].tolist() == history[-2].tolist()
    assert says("bellman-ford", "A–C–Z (1.6)", "A–B–H–Z (1.3)", "sweep 4 of A–B–G–H–Z (1.0)")


def test_temperature_softens_the_choice():
    choices = [arc("CA"), arc("CG"), arc("CZ")]
    cold, warm, hot = (one_request.settled(t).neurons[0, choices].astype(float) for t in (0.01, 0.1, 10))
    assert cold == pytest.approx([0, 1, 0], abs=0.001)
    assert warm[1] / warm[2] == pytest.approx(2.7, abs=0.1)
    assert math.log(warm[1] / warm[0]) == pytest.approx(7, abs=0.5)
    assert hot == pytest.approx([1 / 3] * 3, abs=0.1)
    assert says("temperature", "2.7", "seven")


@seeds
def test_the_closest_call_is_decided_last(seed):
    result = examples.ONE_REQUEST.solve(seed)
    frames = sweeps_of(result)
    assert result.routes == [[("A", "B"), ("B", "G"), ("G", "H"), ("H", "Z")]]
    assert frames[1].temperature / frames[0].temperature == pytest.approx(0.95)
    assert sweeps_of(result, coldest=10)[-1].saturation < frames[0].saturation + 0.02
    decided = {
        name: next(f.temperature for f in frames if one_request.sharpness(SIX, f)[SIX.index(name)] > 0.9)
        for name in "ABCGH"
    }
    assert min(decided, key=decided.get) == "C"
    assert decided["C"] == pytest.approx(0.03, abs=0.006)
    assert says("annealing", "0.95", "0.03")


@seeds
def test_the_propagator_counts_loops_when_hot_and_spells_the_route_when_cold(seed):
    frames = sweeps_of(examples.TWO_REQUESTS.solve(seed), 30, 0.01)
    hot, cold = map(one_request.propagator_at, (frames[0], frames[-1]))
    assert (hot.diagonal()[:-1] > 1.3).all()
    assert hot[-1, -1] == pytest.approx(1)
    assert np.minimum(abs(cold), abs(cold - 1)).max() < 0.02
    assert says("propagator", ", ".join(np.array(SIX.names)[cold[0] > 0.5]))


@seeds
def test_annealing_finds_the_optimum_where_quenching_sticks(seed):
    problem = examples.ANNEALED.problem
    annealed, quenched = examples.ANNEALED.solve(seed), examples.QUENCHED.solve(seed)
    assert (holders(annealed), holders(quenched)) == ([True, False], [False, True])
    assert annealed.cost == pytest.approx(pr.solve(problem, "milp").cost)
    assert (sweeps_of(annealed, coldest=5)[-1].loads[:, two_runs.narrow_arc(problem.network)] > 0.1).all()
    defaults = pr.PottsParameters()
    assert says(
        "capacity",
        f"its detour adds {detour(problem, 1):.1f}, and that of A → E adds {detour(problem, 0):.1f}",
        f"optimum, {annealed.cost:.1f}",
        f"ends at {quenched.cost:.1f}",
        f"alpha = {defaults.alpha:g}$",
        f"gamma = {defaults.gamma:g}$",
    )


def test_only_the_quench_depends_on_the_order_of_the_updates():
    problem = examples.ANNEALED.problem
    reordered = pr.Problem(problem.network, problem.requests[::-1])
    assert replace(examples.ANNEALED, problem=reordered).solve().cost == pytest.approx(1.4)
    networks = [pr.Network.from_arcs(problem.network.arcs(), order) for order in ("ABXY", "AXBY", "EFYX")]
    problems = [reordered, *(pr.Problem(network, problem.requests) for network in networks)]
    assert len({round(replace(examples.QUENCHED, problem=p).solve().cost, 6) for p in problems}) > 1


def test_annealing_usually_ends_better_than_quenching_on_random_problems():
    problems = [pr.random_problem(15, 35, 25, seed=seed) for seed in range(16)]
    costs = [(pr.solve(p).cost, pr.solve(p, parameters={"quench": True}).cost) for p in problems]
    assert sum(annealed < quenched for annealed, quenched in costs) > len(costs) / 2


@seeds
def test_the_multicast_shares_the_trunk_and_its_neurons_point_to_the_sender(seed):
    result = examples.MULTICAST.solve(seed)
    network = result.problem.network
    assert sorted(result.routes[0]) == [("H", "A"), ("H", "B"), ("H", "C"), ("S", "H")]
    assert result.recording.transposed
    chosen = np.flatnonzero(sweeps_of(result)[-1].neurons[0] > 0.9)
    assert sorted(network.names[head] for head in network.heads[chosen]) == ["A", "B", "C", "H"]
    shortest_paths = pr.solve(result.problem, "independent")
    assert says("multicast", f"tree costs {result.cost:.1f}", f"together cost {shortest_paths.cost:.1f}")


def test_cutting_at_the_split_nodes_loses_nothing():
    problem = examples.ISLANDS.problem
    network, parts = problem.network, pr.decompose(problem.network)
    assert (str(problem.requests[0]), parts.split_nodes) == ("A → L", ["D", "G", "H", "K"])
    assert pr.solve(problem, "milp").cost == pytest.approx(pr.solve(problem, "milp", decompose=False).cost)
    idle = examples.ISLANDS.solve().recording.idle_arcs
    assert {network.names[tail] for tail in network.tails[idle]} == {"G", "P", "Q"}
    assert says("split-nodes", f"it is {parts.reduction:.2f}", "passes D, G, H and K", "G, P, Q")


@seeds
def test_prices_find_the_optimum_that_the_penalty_misses(seed):
    problem = examples.HEAD_START.problem
    narrow = two_runs.narrow_arc(problem.network)
    plain, priced = examples.HEAD_START.solve(seed), examples.PRICED.solve(seed)
    assert (holders(plain), holders(priced)) == ([True, False], [False, True])
    ahead, behind = sweeps_of(plain, coldest=10)[-1].loads[:, narrow]
    assert ahead > 2 * behind
    assert priced.cost == pytest.approx(pr.solve(problem, "milp").cost)
    assert {frame.phase for frame in priced.recording.frames} == {"anneal", "final"}
    low, high = detour(problem, 0), detour(problem, 1)
    assert low <= two_runs.price(sweeps_of(priced)[-1], narrow) <= high
    assert says("prices", f"between {low} and {high}", f"optimum, {priced.cost:.1f}", f"at {plain.cost:.1f}")
