from itertools import combinations

import pytest

import pottsroute as pr
from pottsroute.model import check
from pottsroute.solve import failures
from pottsroute.solve.failures import heal, single_failures
from pottsroute.solve.losses import proved_loss, shed


def linked(*links):
    return pr.Network.from_arcs(arc for a, b, *values in links for arc in ((a, b, *values), (b, a, *values)))


@pytest.fixture
def kite():
    """A wide way s-a-t, a narrow way s-b-t, and a tail t-u."""
    network = linked(
        ("s", "a", 1, 10), ("a", "t", 1, 10), ("s", "b", 2, 4), ("b", "t", 2, 4), ("t", "u", 1, 9)
    )
    return pr.Problem(
        network, [pr.Request("s", ["t"], 4), pr.Request("s", ["u"], 1.5), pr.Request("a", ["t"], 2)]
    )


def test_links_are_ranked_by_volume_lost_and_then_by_extra_cost(kite):
    ranked = single_failures(kite)
    assert [(f.link, f.status, f.unrouted, f.extra_cost) for f in ranked] == [
        (("a", "t"), "lost", 3.5, 8),
        (("s", "a"), "lost", 1.5, 8),
        (("t", "u"), "lost", 1.5, 0),
        (("s", "b"), "healed", 0, 0),
        (("t", "b"), "healed", 0, 0),
    ]
    assert [f.proved_lost for f in ranked] == pytest.approx([3.5, 1.5, 1.5, 0, 0])
    assert [(f.carried, f.moved, f.unrouted_requests) for f in ranked[:2]] == [
        (7.5, 1, (1, 2)),
        (5.5, 1, (1,)),
    ]


def blocking(more_arcs, more_requests=()):
    """The cheapest way for either of two requests blocks the other, and a dear way for both exists."""
    arcs = [(*ends, 1, 1) for ends in ("sa", "ab", "bc", "cd", "dt", "pc", "da", "bq")]
    arcs += [("b", "t", 9, 1), ("d", "q", 9, 1), *more_arcs]
    requests = [pr.Request("s", ["t"]), pr.Request("p", ["q"]), *more_requests]
    return pr.Problem(pr.Network.from_arcs(arcs), requests)


def test_a_loss_in_one_place_does_not_undo_good_routes_in_another():
    problem = blocking([("x", "y", 1, 2), ("x", "z", 1, 1), ("z", "y", 1, 1)], [pr.Request("x", ["y"])] * 2)
    failure = heal(pr.solve(problem, "milp"), [("x", "y")]).failure
    assert (failure.unrouted, failure.proved_lost, failure.moved) == (1, 1, 1)


def test_a_heuristics_failure_is_not_called_a_loss():
    problem = blocking([("s", "t", 1, 1), ("p", "q", 1, 1)])
    before, cuts = pr.solve(problem, "milp"), [("s", "t"), ("p", "q")]
    assert heal(before, cuts, "milp").failure.status == "healed"
    failure = heal(before, cuts, "sequential").failure
    assert (failure.status, failure.unrouted, failure.proved_lost) == ("not-found", 1, 0)


def most_that_fits(problem):
    subsets = (
        s for size in range(1, len(problem.requests) + 1) for s in combinations(problem.requests, size)
    )
    for subset in sorted(subsets, key=lambda requests: -sum(request.volume for request in requests)):
        if pr.solve(problem.with_requests(subset), "milp", decompose=False).legal:
            return sum(request.volume for request in subset)
    return 0


@pytest.mark.parametrize("receivers", [1, 2])
def test_the_true_loss_lies_between_the_proof_and_what_was_shed(receivers):
    proofs = 0
    for seed in range(12):
        problem = pr.random_problem(6, 7, 5, receivers, seed, capacity_range=(1, 3))
        volumes = (0.5, 1, 1, 1.5, 2) if seed % 2 else [1] * 5
        problem = problem.with_requests(
            pr.Request(r.sender, r.receivers, volume)
            for r, volume in zip(problem.requests, volumes, strict=True)
        )
        routing = shed(problem, pr.solve(problem, "independent", decompose=False).route_arcs)
        routes = routing.routes()
        verdict = check(problem, routes)
        assert not verdict.overloaded_arcs
        assert list(verdict.failed_requests) == [number for number, route in enumerate(routes) if not route]
        proof, truth = proved_loss(problem, routing), sum(volumes) - most_that_fits(problem)
        assert proof <= truth <= problem.volumes[list(verdict.failed_requests)].sum()
        proofs += proof > 0
    assert proofs >= 3


def test_every_solve_goes_on_from_the_whole_networks_routing(kite, monkeypatch):
    before, starts = pr.solve(kite, "negotiated"), []

    def solve(problem, method, **options):
        starts.append((method, options["start"]))
        return pr.solve(problem, method, **options)

    monkeypatch.setattr(failures, "solve", solve)
    single_failures(before)
    assert starts == [("negotiated", before)] * 3


def test_stopping_returns_only_the_links_that_were_finished(kite):
    seen = []

    def progress(now):
        seen.append(now.message)
        return seen.count("Link 3 of 5") == 2

    assert {f.link for f in single_failures(kite, progress=progress)} == {("s", "a"), ("s", "b")}
    assert single_failures(kite, progress=lambda _: True) == []


def test_a_network_that_is_overloaded_before_any_cut_is_refused(diamond):
    with pytest.raises(pr.InputError, match="judged against a legal routing"):
        single_failures(diamond, "independent")


def test_extra_cost_ranks_above_the_load_that_was_carried():
    network = linked(
        *[(*ends, 1, 9) for ends in ("ab", "ac", "cb", "xy")], ("x", "z", 5, 9), ("z", "y", 5, 9)
    )
    ranked = single_failures(pr.Problem(network, [pr.Request("a", ["b"], 3), pr.Request("x", ["y"])]))
    assert [(f.link, f.extra_cost) for f in ranked[:2]] == [(("x", "y"), 9), (("a", "b"), 3)]


def test_separate_shortages_add_up():
    network = linked(("a", "b", 1, 3), ("b", "c", 1, 2))
    problem = pr.Problem(network, [pr.Request("a", ["b"])] * 4 + [pr.Request("b", ["c"])] * 4)
    assert proved_loss(problem, shed(problem, [[]] * 8)) == 3


def test_a_request_that_is_shed_goes_where_there_is_room(diamond):
    crowded = pr.solve(diamond, "independent", decompose=False)
    assert not crowded.legal
    assert check(diamond, shed(diamond, crowded.route_arcs).routes()).legal


def test_a_small_shortage_loses_a_whole_request():
    network = linked(("s", "t", 1, 10), ("s", "a", 1, 5.5), ("a", "t", 1, 10))
    failure = single_failures(pr.Problem(network, [pr.Request("s", ["t"], 3)] * 2))[0]
    assert (failure.unrouted, failure.proved_lost) == (3, 3)


def test_beside_a_proved_loss_a_request_with_a_way_round_makes_room_for_one_without():
    crowded = [("a", "s", 1, 2), ("s", "t", 2, 2), ("a", "t", 9, 2), ("s", "x", 0, 1), ("x", "t", 1, 1)]
    short = [("p", "q", 1, 1), ("p", "y", 1, 1), ("y", "q", 1, 1)]
    requests = [pr.Request("a", ["t"], 2), pr.Request("s", ["t"]), *[pr.Request("p", ["q"])] * 2]
    before = pr.solve(pr.Problem(pr.Network.from_arcs(crowded + short), requests), "milp")
    failure = heal(before, [("s", "x"), ("p", "y")], "independent").failure
    assert (failure.unrouted, failure.proved_lost) == (1, 1)
