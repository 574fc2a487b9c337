"""What each chapter says happens in its example does happen, for any seed."""

import math
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import pottsroute as pr
from pottsroute.solve.interventions import Intervention
from pottsroute.ui.learn import CHAPTERS
from pottsroute.viz.learn import examples, local, one_request, paths, trees, two_runs
from pottsroute.viz.learn.flipbook import distances, energies_of, sweeps_of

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
    without, free = (pr.solve(pr.Problem(n, alone), "milp").cost for n in (rest, problem.network))
    return round(without - free, 6)


def holders(result):
    return [examples.NARROW in route for route in result.routes]


drawn = pytest.mark.parametrize(
    "chapter", [c for c in CHAPTERS if c.figure], ids=lambda chapter: chapter.slug
)


def drawings(book):
    for page in book.pages:
        ElementTree.fromstring(f"<svg>{page.left}{page.right}</svg>")
        assert not re.search(r"\b(nan|inf)\b", "".join(page))
    return [page.left + page.right for page in book.pages]


@drawn
def test_every_figure_moves_has_the_terms_of_its_equation_and_follows_a_change_of_cost(chapter):
    pages = drawings(chapter.figure())
    assert len(set(pages)) > len(pages) / 2
    assert chapter.equation.count(r"\underline") == len(chapter.terms) > 0
    assert set(" ".join(chapter.terms.values()).split()) <= set(
        re.findall(r'data-term="(\w+)"', "".join(pages))
    )
    costs = next(iter(chapter.examples.values())).costs
    changed = drawings(chapter.figure(((min(costs, key=costs.get), 1.9),)))
    assert ">1.9<" in changed[0]

    def arrows(svg):
        return re.findall("<polygon[^>]*>", svg)

    assert list(map(arrows, changed)) != list(map(arrows, pages))


def test_chapters_are_referred_to_by_their_numbers():
    assert [CHAPTERS[number - 1].slug for number in (1, 6)] == ["bellman-ford", "capacity"]
    assert says("annealing", "chapter 6")
    assert says("no-one-in-charge", "chapter 6")


def test_figures_keep_the_units_of_the_picture_when_a_cost_changes_the_solvers():
    assert one_request.settled(1).energies.arc_cost == pytest.approx(SIX.costs)
    dearer = (("BH", 2.0), ("GH", 0.5))
    assert one_request.estimates(dearer)[0][-1, 0] == 1.2
    frame = one_request.settled(0.1, dearer)
    energies, neurons = np.add(*energies_of(frame)), frame.neurons[0].astype(float)
    odds = neurons[arc("CZ")] / neurons[arc("CG")]
    assert 0.1 * math.log(odds) == pytest.approx(energies[arc("CG")] - energies[arc("CZ")], abs=0.005)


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
    hot, cold = (paths.propagator_at(SIX, frame) for frame in (frames[0], frames[-1]))
    assert frames[0].neurons[0, [arc("AB"), arc("AC")]] == pytest.approx([0.5, 0.5], abs=0.02)
    from_a, from_b, from_c = hot[:3, SIX.index("G")]
    assert from_a == pytest.approx((from_b + from_c) / 2, abs=0.02)
    assert says("propagator", f"G {from_b:.1f} times", f"so {from_c:.1f} times", f"about {from_a:.1f}")
    assert (hot.diagonal()[:-1] > 1.3).all()
    assert hot[-1, -1] == pytest.approx(1)
    assert np.minimum(abs(cold), abs(cold - 1)).max() < 0.02
    assert says("propagator", ", ".join(np.array(SIX.names)[cold[0] > 0.5]))


def test_the_load_is_the_solvers_and_is_zero_off_the_route():
    (problem, hot, visits), *_, (_, cold, _) = paths.moments()
    c = SIX.index("C")
    presence, loads = paths.loads_of(problem, hot)
    assert loads[0] == pytest.approx(hot.loads[0], abs=0.02)
    assert says(
        "load", f"{visits[0, c]:.2f} visits from A and {visits[c, c]:.2f}", f"F_C = {presence[c]:.2f}"
    )
    assert (cold.neurons[0, arc("CG")], cold.loads[0, arc("CG")]) == pytest.approx((1, 0), abs=0.01)


@seeds
@pytest.mark.parametrize("schedule", [pr.PottsParameters().schedule, "sequential"])
def test_annealing_finds_the_optimum_where_quenching_sticks(seed, schedule):
    problem = examples.ANNEALED.problem
    annealed, quenched = (
        replace(example, parameters={**example.parameters, "schedule": schedule}).solve(seed)
        for example in (examples.ANNEALED, examples.QUENCHED)
    )
    assert (holders(annealed), holders(quenched)) == ([True, False], [False, True])
    assert annealed.cost == pytest.approx(pr.solve(problem, "milp").cost)
    assert (sweeps_of(annealed, coldest=5)[-1].loads[:, two_runs.narrow_arc(problem.network)] > 0.1).all()
    assert says(
        "capacity",
        f"its detour adds {detour(problem, 1):.1f}, and that of A → E adds {detour(problem, 0):.1f}",
        f"optimum, {annealed.cost:.1f}",
        f"ends at {quenched.cost:.1f}",
        f"alpha = {pr.PottsParameters().alpha:g}$",
    )


def test_only_the_chapter_on_sleeping_changes_the_schedule():
    changing = [c.slug for c in CHAPTERS if any("schedule" in e.parameters for e in c.examples.values())]
    assert (changing, pr.PottsParameters().schedule) == (["no-one-in-charge"], "batched")


def test_a_quench_can_be_lucky():
    lucky = examples.QUENCHED.with_costs((("BX", 0.1), ("YF", 0.6)))
    assert not pr.solve(lucky.problem, "independent").legal
    assert lucky.solve().cost == pytest.approx(pr.solve(lucky.problem, "milp").cost)


def test_the_loop_penalty_bars_the_neighbours_that_point_back():
    *_, (_, cold, visits) = paths.moments()
    g, gamma = SIX.index("G"), pr.PottsParameters().gamma
    assert visits[[SIX.index(name) for name in "BCH"], g] / visits[g, g] == pytest.approx([1, 1, 0], abs=0.01)
    back, round_about, onward = cold.energies.loop[0, [arc("GB"), arc("GC"), arc("GH")]]
    assert min(back, round_about) > 10 > 0.001 > onward
    assert says("loops", f"gamma = {gamma:g}$", f"only {gamma * 0.5 / (1 - 0.5):g},", "B and C.")


@seeds
def test_only_the_trapped_nodes_keep_the_escape(seed):
    result = examples.DEAD_END.solve(seed)
    network, last = result.problem.network, sweeps_of(result)[-1]
    assert result.routes[0] == [("A", "B"), ("B", "Z")]
    assert last.escapes[0] == pytest.approx([float(name in "DE") for name in network.names], abs=0.001)
    into_the_trap = network.arc_between(*map(network.index, "BD"))
    assert network.costs.argmin() == into_the_trap
    for figure in last.energies.escape[0], last.energies.distance[0, into_the_trap]:
        assert says("escape", f"about {round(figure, -3):,.0f}")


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


def test_kappa_softens_the_choice_of_a_path_to_join():
    network, kappa = examples.MULTICAST.problem.network, pr.PottsParameters().kappa
    way = network.arc_between(*map(network.index, "HA"))
    for softness in kappa, 100:
        frame = trees.joining_at(softness)
        gaps, weights = trees.offers(network, frame, softness)
        assert gaps @ weights == pytest.approx(energies_of(frame)[1][way], abs=0.005)
        # The neurons have decided, and the sender still has a weight.
        assert frame.saturation > 0.99
        assert weights[0] > 0.03
    huge = replace(examples.MULTICAST, parameters={"kappa": 1000}).solve()
    average = gaps[[0, 2, 3]].mean()
    assert energies_of(sweeps_of(huge, coldest=0.03)[-1])[1][way] == pytest.approx(average, abs=0.04)
    assert ("H", "A") in huge.routes[0]
    assert says(
        "joining",
        f"kappa = {kappa:g}$",
        f"is {gaps[0]:.1f} from",
        f"is {average:.2f}",
        f"{0.2 + average:.2f}",
    )


@seeds
def test_a_tree_loads_an_arc_once_and_the_right_tree_gives_way(seed):
    result = examples.TWO_TREES.solve(seed)
    problem = result.problem
    assert (result.variant, pr.PottsParameters().carry_load_penalty) == ("PMM", True)
    assert {("X", "Y"), ("Y", "A"), ("Y", "B")} < set(result.routes[0])
    assert sweeps_of(result)[-1].loads[:, two_runs.narrow_arc(problem.network)] == pytest.approx(
        [1, 0], abs=0.01
    )
    assert result.cost == pytest.approx(pr.solve(problem, "milp").cost)
    assert says(
        "multiple-multicast",
        f"adds {detour(problem, 1)} for T, and would add {detour(problem, 0)} for S",
        f"total, {result.cost:.1f}",
    )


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


@seeds
def test_half_of_the_nodes_can_sleep(seed):
    result = examples.HALF_ASLEEP.solve(seed)
    assert np.mean([frame.awake for frame in sweeps_of(result)]) == pytest.approx(0.5, abs=0.05)
    assert result.cost == pytest.approx(pr.solve(result.problem, "milp").cost)
    assert says(
        "no-one-in-charge", f"ends at {result.cost:.1f}", f"only {1 - pr.PottsParameters().cooling:.0%}"
    )


def test_sleep_slows_the_news():
    before, after = local.healed()

    def sweeps_until_all_know(asleep, seed):
        parameters = {"schedule": "random", "asleep": asleep}
        result = pr.solve(after.problem, seed=seed, record=True, start=before, parameters=parameters)
        return sum(not frame.informed.all() for frame in sweeps_of(result))

    awake, drowsy = (sum(sweeps_until_all_know(asleep, seed) for seed in range(5)) for asleep in (0, 0.5))
    assert drowsy > 1.5 * awake


@seeds
def test_the_news_of_a_cut_travels_one_arc_a_sweep_and_heals_the_route(seed):
    before, after = local.healed(seed=seed)
    network, frames = after.problem.network, sweeps_of(after)
    way = {ends: network.arc_between(*map(network.index, ends)) for ends in ("DI", "BG", "BC")}
    assert frames[0].neurons[0, way["DI"]] > 0.9
    rise = np.array([distances(network, frame) for frame in frames]) - distances(
        network, sweeps_of(before)[-1]
    )
    assert ((rise[:, :4] > 0.1).argmax(axis=0) + 1).tolist() == [3, 2, 1, 1]
    assert len(frames) < len(sweeps_of(pr.solve(after.problem, decompose=False, record=True))) / 10
    assert after.routes[1] == before.routes[1]
    assert all(frame.loads[1] == pytest.approx(frames[-1].loads[1], abs=0.01) for frame in frames)
    assert after.cost == pytest.approx(pr.solve(after.problem, "milp").cost)
    assert ("B", "G") in after.routes[0]
    costs = examples.LADDER.costs
    over_g, over_d = (
        np.add(*energies_of(frames[-1]))[way["BG"]],
        sum(costs[n] for n in ("BC", "CD", "DI", "IJ", "JZ")),
    )
    assert says(
        "healing",
        f"G now costs {over_g:.1f}",
        f"D costs {over_d:.1f}",
        f"result, {after.cost:.1f}",
        "sweep 3",
    )


def test_healing_many_requests_tends_to_end_a_little_dearer():
    ratios = []
    for seed in range(10):
        before = pr.solve(pr.random_problem(15, 40, 25, seed=seed))
        network = before.problem.network
        busiest = np.bincount(np.concatenate(before.route_arcs)).argmax()
        cut = Intervention(arcs=((*network.arc_labels(busiest), 1, 0),)).apply(before.problem)
        healed, fresh = pr.solve(cut, start=before), pr.solve(cut)
        if healed.legal and fresh.legal:
            ratios.append(healed.cost / fresh.cost)
    assert 1 < np.mean(ratios) < 1.03
