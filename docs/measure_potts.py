"""The figures on potts: python docs/measure_potts.py healing|volumes|hurry|carrying|reduction [FILE]"""

import sys
import time
from collections import Counter

import numpy as np

import pottsroute as pr
from pottsroute import samples
from pottsroute.exact.relaxation import least_split_cost, least_split_utilisation
from pottsroute.formats.library import load_backbone
from pottsroute.model import Run

SEEDS = range(200, 220)


def timed(problem: pr.Problem, start: pr.Result | None = None) -> tuple[pr.Result, float]:
    started = time.process_time()
    return pr.solve(problem, start=start), time.process_time() - started


def with_capacities(problem: pr.Problem, capacities: np.ndarray) -> pr.Problem:
    old = problem.network
    return pr.Problem(pr.Network(old.labels, old.tails, old.heads, old.costs, capacities), problem.requests)


def healing() -> None:
    """Cut the busiest link. Means over the problems that can still be routed."""
    for size in ((20, 40, 15, 1), (50, 150, 40, 1), (20, 40, 4, 4)):
        rows = []
        for seed in SEEDS:
            before = pr.solve(pr.random_problem(*size, seed=seed))
            network = before.problem.network
            link = Counter(frozenset(arc) for route in before.routes for arc in route).most_common(1)[0][0]
            kept = [frozenset(network.arc_labels(arc)) != link for arc in range(network.arc_count)]
            cut = with_capacities(before.problem, network.capacities * kept)
            if before.legal and (best := pr.solve(cut, "milp")).legal:
                (fresh, whole), (healed, part) = timed(cut), timed(cut, start=before)
                pairs = zip(before.routes, healed.routes, strict=True)
                moved = sum(set(old) != set(new) for old, new in pairs if link not in map(frozenset, old))
                rows.append((healed.cost / best.cost - 1, fresh.cost / best.cost - 1, moved, part / whole))
        gap, afresh, moved, share = np.mean(rows, axis=0)
        print(
            f"{size} {len(rows)}: {gap:.1%} ({afresh:.1%} afresh), {moved:.2f} moved, {share:.2f} of the time"
        )


def volumes() -> None:
    """One capacity, a share above the least that split flows need. The gap is to the split flows' cost."""
    run = Run(np.random.default_rng(0))
    for name in ("germany50", "sun", "pioro40", "norway", "india35", "janos-us-ca", "cost266"):
        problem = load_backbone(f"sndlib/{name}", volumes=True)
        ample = np.full(problem.network.arc_count, problem.volumes.sum())
        least = ample * least_split_utilisation(with_capacities(problem, ample), run).value
        for spare in (0.1, 0.02):
            tight = with_capacities(problem, (1 + spare) * least)
            (result, seconds), bound = timed(tight), least_split_cost(tight, run).value
            gap = result.cost / bound - 1
            print(f"{name}, {len(tight.requests)} requests, {spare:.0%} spare: {gap:.1%}, {seconds:.1f} s")


def hurry() -> None:
    """A time limit that is a share of what the solve takes without one. The gap is to that solve."""
    for size in ((50, 150, 40, 1), (50, 200, 5, 10)):
        gaps = {share: [] for share in (0.5, 0.25, 0.1)}
        for seed in SEEDS[:10]:
            calm = pr.solve(problem := pr.random_problem(*size, seed=seed))
            for share, found in gaps.items() if calm.legal else ():
                found.append(pr.solve(problem, time_limit=share * calm.seconds).cost / calm.cost - 1)
        for share, found in gaps.items():
            legal = [gap for gap in found if np.isfinite(gap)]
            print(
                f"{size}, {share:.0%} of the time: {len(legal)} of {len(found)} legal, {np.mean(legal):.1%}"
            )


def carrying() -> None:
    """PMM with and without the load penalty in its distances. The gap is to the optimum."""
    optima = [pr.solve(pr.random_problem(10, 20, 10, 4, seed), "milp") for seed in range(1000, 1200)]
    solvable = [best for best in optima if best.legal]
    for carry in (True, False):
        options = {"carry_load_penalty": carry}
        gaps = np.array(
            [pr.solve(best.problem, parameters=options).cost / best.cost - 1 for best in solvable]
        )
        legal = gaps[np.isfinite(gaps)]
        print(f"{options}: {len(legal)} of {len(solvable)} legal, {legal.mean():.1%}")


def reduction(path: str | None = None) -> None:
    """Without and with ``decompose``. The gap is to negotiated. A file's network gets twelve receivers."""
    groups = {"islands": [samples.load("islands")] * 10}
    for size in ((20, 30, 5, 1), (200, 250, 20, 1), (200, 250, 1, 30)):
        groups[str(size)] = [pr.random_problem(*size, seed, capacity_range=(3, 6)) for seed in SEEDS[:10]]
    if path:
        network = pr.read(path).network
        ends = [np.random.default_rng(seed).choice(network.names, 13, replace=False) for seed in SEEDS[:10]]
        groups[path] = [pr.Problem(network, [pr.Request(nodes[0], nodes[1:])]) for nodes in ends]
    for name, problems in groups.items():
        solved = [rival for problem in problems if (rival := pr.solve(problem, "negotiated")).legal]
        for decompose in (False, True):
            started = time.process_time()
            gaps = [pr.solve(rival.problem, decompose=decompose).cost / rival.cost - 1 for rival in solved]
            seconds = (time.process_time() - started) / len(solved)
            print(
                f"{name}, {len(solved)} solvable, decompose={decompose}: {np.mean(gaps):.1%}, {seconds:.3f} s"
            )


if __name__ == "__main__":
    trials = {trial.__name__: trial for trial in (healing, volumes, hurry, carrying, reduction)}
    trials[sys.argv[1]](*sys.argv[2:])
