"""The split-flow relaxation: every request may spread over many routes. No routing can beat it."""

import math
from dataclasses import dataclass

import numpy as np

from pottsroute.exact.highs import INFEASIBLE, OPTIMAL, Model, run_highs
from pottsroute.exact.program import Program, build_program
from pottsroute.model import Problem, Run
from pottsroute.model.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Relaxation:
    """An optimum with split flows.

    Attributes:
        value: the least cost or utilisation; infinite if even split flows do not fit.
        rows: each request's row in ``flows``. Unicasts to one receiver share a row.
        flows: the volume on each arc, shape (rows, arcs).
        prices: how far ``value`` would fall with one more unit of each arc's capacity (for utilisation, of
            its capacity times ``value``).
    """

    value: float
    rows: Ints
    flows: Floats
    prices: Floats


def least_split_cost(problem: Problem, run: Run) -> Relaxation | None:
    """None if the run was over first."""
    program = build_program(problem, split=True)
    costs = program.costs
    scale = float(np.median(costs[costs > 0])) if costs.any() else 1.0
    return _relax(program, program.model(costs / scale, whole=False), scale, run)


def least_split_utilisation(problem: Problem, run: Run) -> Relaxation | None:
    """The lowest that the highest load / capacity can be. None if the run was over first."""
    program = build_program(problem, split=True, stretch=True)
    model = program.stretching(whole=False)
    # Very many flows are equally good, and the simplex method wanders among them.
    model["options"] = {"solver": "ipm", "run_crossover": "off"}
    return _relax(program, model, 1.0, run)


def _relax(program: Program, model: Model, scale: float, run: Run) -> Relaxation | None:
    answer, arcs = run_highs(model, run), program.problem.network.arc_count
    flows, prices = np.zeros((len(program.units), arcs)), np.zeros(arcs)
    if answer["status"] == INFEASIBLE:
        return Relaxation(math.inf, program.blocks, flows, prices)
    if answer["status"] != OPTIMAL:
        return None
    flows[:, program.arcs] = program.flows(answer["x"]).clip(0) * program.units[:, None]
    duals = answer["duals"][len(program.low) - len(program.scarce) :]
    prices[program.scarce] = (-duals * program.row_scales * scale).clip(0)
    return Relaxation(answer["bound"] * scale, program.blocks, flows, prices)
