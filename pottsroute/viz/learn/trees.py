"""Figures of one multicast."""

from dataclasses import replace

import numpy as np

from pottsroute.model import Frame, Network
from pottsroute.model.arrays import Floats
from pottsroute.viz.learn.charts import Bar, draw_bars, draw_title
from pottsroute.viz.learn.drawing import draw_network
from pottsroute.viz.learn.examples import MULTICAST, Costs
from pottsroute.viz.learn.flipbook import (
    Flipbook,
    Page,
    energies_of,
    evenly,
    heat,
    neurons_of,
    sweeps_of,
    unit_of,
)
from pottsroute.viz.learn.paths import propagator_at

# Below the paper's 10, this example's neurons still swing at that temperature.
KAPPAS = (10, 15, 20, 30, 50, 100, 200)
JOINING_TEMPERATURE = 0.03


def multicast(costs: Costs = ()) -> Flipbook:
    example, pages = MULTICAST.with_costs(costs), []
    for frame in evenly(sweeps_of(example.solve(), 10, 0.005), 48):
        left = draw_title("The neurons: where do I get it from?")
        left += draw_network(example.problem, neurons_of(frame), backward=True)
        right = draw_title("The signal: the load on each arc") + draw_network(example.problem, frame.loads)
        pages.append(Page(heat(frame), left, right, f"Expected cost of the tree: {frame.cost:.2f}."))
    return Flipbook("Cooling", pages)


def joining_at(kappa: float, costs: Costs = ()) -> Frame:
    example = replace(MULTICAST.with_costs(costs), parameters={"kappa": kappa})
    return sweeps_of(example.solve(), coldest=JOINING_TEMPERATURE)[-1]


def offers(network: Network, frame: Frame, kappa: float) -> tuple[Floats, Floats]:
    """For the paths of S, A, B and C: H's distance to each, and the weight that A gives it.

    Frames hold only the weighted sum, so its terms are worked out by equations (15) and (16).
    """
    paths, neurons = propagator_at(network, frame, transposed=True), neurons_of(frame)[0]
    avoidance = np.clip(1 - paths[[network.index(name) for name in "SABC"]] / paths.diagonal(), 1e-6, 1)
    steps = np.zeros((network.node_count,) * 2)
    steps[network.heads, network.tails] = neurons
    first_arc = np.bincount(network.heads, neurons * network.costs, network.node_count)
    gaps = np.array([np.linalg.solve(np.eye(len(f)) - f[:, None] * steps, f * first_arc) for f in avoidance])
    ahead = gaps[:, network.index("H")]
    exponents = ahead / (avoidance[:, network.index("A")] * kappa * frame.temperature * unit_of(frame))
    # A's own path runs through A, so it is nothing to join.
    exponents[1] = np.inf
    weights = np.exp(exponents.min() - exponents)
    return ahead, weights / weights.sum()


def joining(costs: Costs = ()) -> Flipbook:
    problem = MULTICAST.with_costs(costs).problem
    network, pages = problem.network, []
    h, a = map(network.index, "HA")
    for kappa in KAPPAS:
        frame = joining_at(kappa, costs)
        names = ("the sender S", "A's own path", "B's path", "C's path")
        bars = [
            Bar(name, f"{gap:.2f} from H", weight, f"u = {weight:.2f}")
            for name, gap, weight in zip(names, *offers(network, frame, kappa), strict=True)
        ]
        cost, ahead = (values[network.arc_between(h, a)] for values in energies_of(frame))
        caption = f"At {heat(frame)}, A reckons that joining by way of H costs {cost:.1f} + {ahead:.2f}."
        left = draw_network(problem, neurons_of(frame), backward=True, ringed=[a])
        pages.append(Page(f"κ = {kappa}", left, draw_bars("What could A join, by way of H?", bars), caption))
    return Flipbook("Softness", pages)
