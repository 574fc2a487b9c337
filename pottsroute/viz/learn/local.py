"""Figures of nodes that act by themselves: they sleep, and they mend a cut."""

import numpy as np

from pottsroute.model import Result
from pottsroute.solve import solve
from pottsroute.viz.learn.charts import draw_footnote, draw_grid, draw_title
from pottsroute.viz.learn.drawing import draw_network
from pottsroute.viz.learn.examples import HALF_ASLEEP, LADDER, Costs
from pottsroute.viz.learn.flipbook import Flipbook, Page, distances, evenly, heat, sweeps_of
from pottsroute.viz.learn.paths import loads_of
from pottsroute.viz.learn.two_runs import outcome

# The tables show this many sweeps.
_WINDOW = 8
_MOST_PAGES = 70


def _recent(now: int) -> range:
    """The sweeps in the table, which fills up and then scrolls."""
    first = max(now + 1 - _WINDOW, 0)
    return range(first, first + _WINDOW)


def sleeping(costs: Costs = ()) -> Flipbook:
    result = HALF_ASLEEP.with_costs(costs).solve()
    problem, frames = result.problem, sweeps_of(result)
    awake = np.array([frame.awake for frame in frames], float)
    first = len(sweeps_of(result, coldest=3))
    last = min(first + _MOST_PAGES, len(frames)) - 1
    pages = []
    for now in range(first, last + 1):
        recent = _recent(now)
        cells = [["" if up else "z" for up in awake[sweep]] for sweep in recent]
        right = (
            draw_title("Who was awake in the last sweeps")
            + draw_grid(problem.network.names, [str(sweep + 1) for sweep in recent], cells, awake[recent])
            + draw_footnote("blue: awake; z: asleep")
        )
        left = draw_network(problem, frames[now].loads, asleep=np.flatnonzero(awake[now] == 0).tolist())
        caption = f"In the end {outcome(result)}." if now == last else "Faded nodes sleep through this sweep."
        pages.append(Page(heat(frames[now]), left, right, caption))
    return Flipbook("Cooling", pages, seconds=20)


def healed(costs: Costs = (), seed: int = 0) -> tuple[Result, Result]:
    """The result before the cut, and the one that goes on from it."""
    example = LADDER.with_costs(costs)
    (cut,), before = example.interventions, example.solve(seed)
    return before, solve(cut.apply(example.problem), seed=seed, record=True, start=before)


def healing(costs: Costs = ()) -> Flipbook:
    before, after = healed(costs)
    network = before.problem.network
    frames = [sweeps_of(before)[-1], *sweeps_of(after)]
    watched = [network.index(name) for name in "ABCD"]
    history = np.array([distances(network, frame)[watched] for frame in frames]).round(1)
    changed = np.diff(history, axis=0, prepend=history[:1]) != 0
    pages = []
    for now in evenly(range(len(frames)), min(len(frames), _MOST_PAGES)):
        frame, recent = frames[now], _recent(now)
        cells = [[f"{d:.1f}" for d in history[sweep]] if sweep <= now else [""] * 4 for sweep in recent]
        shades = np.array([changed[sweep] if sweep <= now else np.zeros(4) for sweep in recent], float)
        right = (
            draw_title("The estimates D of the distance to Z")
            + draw_grid("ABCD", [str(sweep) for sweep in recent], cells, shades)
            + draw_footnote("blue: changed in that sweep")
        )
        # The solver's own loads lag behind its neurons for a few sweeps.
        loads = np.vstack([loads_of(before.problem, frame, request)[1] for request in range(2)])
        informed = [] if frame.informed is None else np.flatnonzero(frame.informed).tolist()
        left = draw_network((after if now else before).problem, loads, ringed=informed)
        if not now:
            caption = f"Before the cut, the two routes cost {before.cost:.1f}. Move the slider to cut D – Z."
        elif now == len(frames) - 1:
            caption = f"Healed in {now} sweeps, at a cost of {after.cost:.1f}."
        else:
            caption = "The news of the cut has had time to reach the ringed nodes."
        pages.append(Page(str(now), left, right, caption))
    return Flipbook("Sweep", pages)
