"""The table of methods. The library, the command and the app all read it."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pottsroute.exact import solve_branch_and_bound, solve_milp
from pottsroute.heuristics import (
    NegotiatedParameters,
    SequentialParameters,
    solve_independent,
    solve_negotiated,
    solve_sequential,
)
from pottsroute.heuristics.narrowing import narrowed
from pottsroute.model import Attempt, InputError, Kind, Parameters, Problem, Run, check, setting
from pottsroute.model.errors import suggestion
from pottsroute.potts import PottsParameters, solve_potts
from pottsroute.potts.plus import PlusParameters, solve_plus

_QUICK = SequentialParameters(restarts=20)
_SPARE_SECONDS = 0.1


@dataclass(frozen=True)
class Method:
    """A way to route.

    Attributes:
        route: takes a problem with at least one request, whose receivers can all be reached. None for
            ``auto``, which runs other methods.
        variants: the abbreviation for each ``Kind``, in that order.
        neural: its recording has neurons.
        resumes: it goes on from the ``start`` of a solve.
        whole_matrices: it takes a demand matrix in one piece, and records it by destination.
    """

    name: str
    title: str
    summary: str
    route: Callable[[Problem, Any, Run], Attempt] | None
    variants: tuple[str, str, str, str]
    parameters: type[Parameters] = Parameters
    neural: bool = False
    resumes: bool = False
    whole_matrices: bool = False

    def variant(self, kind: Kind) -> str:
        return self.variants[list(Kind).index(kind)]

    def checked_parameters(self, given: Parameters | Mapping[str, Any] | None) -> Parameters:
        if given is None or isinstance(given, Mapping):
            return self.parameters.from_mapping(given or {})
        if type(given) is not self.parameters:
            raise InputError(
                f"The method {self.name} takes a dict or {self.parameters.__name__} as its parameters, "
                f"not {type(given).__name__}."
            )
        return given


@dataclass(frozen=True)
class MilpParameters(Parameters):
    narrow: bool = setting(
        False,
        "Narrow the network first",
        "Single multicast only: find a good tree by negotiated congestion, and drop the arcs that no cheaper "
        "tree can use. The proof still holds, and comes far sooner on a large network. Off is HiGHS alone.",
    )


def _branch_and_bound(problem: Problem, parameters: Parameters, run: Run) -> Attempt:
    """Branch-and-bound with its first bound from a heuristic, as the paper suggests."""
    start = solve_sequential(problem, _QUICK, replace(run.share(0, 0.02), record=False))
    return solve_branch_and_bound(problem, run.share(0.02, 1), start.routes)


def _milp(problem: Problem, parameters: MilpParameters, run: Run) -> Attempt:
    """HiGHS. If it is cut short, a heuristic may still have a routing to offer."""
    spare, source = None, "the sequential heuristic"
    if parameters.narrow and problem.kind is Kind.SINGLE_MULTICAST:
        first = replace(run.share(0, 0.3, time_share=0.5), record=False)
        spare, source = solve_negotiated(problem, NegotiatedParameters(), first), "negotiated congestion"
        if (known := check(problem, spare.routes)).legal:
            problem = narrowed(problem, known.cost, run.share(0.3, 0.3))
        run = run.share(0.3, 1)
    attempt = solve_milp(problem, run)
    if attempt.optimal or attempt.infeasible:
        return attempt
    spare = spare or solve_sequential(problem, _QUICK, Run(run.rng, time.perf_counter() + _SPARE_SECONDS))
    attempt = replace(attempt, lower_bound=max(attempt.lower_bound or 0.0, spare.lower_bound or 0.0))
    own, other = check(problem, attempt.routes), check(problem, spare.routes)
    if not other.legal or (own.legal and own.cost <= other.cost):
        return attempt
    note = f"The routing comes from {source}, since HiGHS had none as good by then."
    return replace(attempt, routes=spare.routes, notes=(*attempt.notes, note))


_TABLE = (
    Method(
        "potts",
        "Potts annealing",
        "The paper's method: every node weighs its neighbours, and the choices sharpen as it cools.",
        solve_potts,
        ("PSU", "PMU", "PSM", "PMM"),
        PottsParameters,
        neural=True,
        resumes=True,
    ),
    Method(
        "potts-plus",
        "Potts plus",
        "Potts annealing with a price on every contested arc, then a local polish of the routes.",
        solve_plus,
        ("Potts+",) * 4,
        PlusParameters,
        neural=True,
        resumes=True,
        whole_matrices=True,
    ),
    Method(
        "independent",
        "Independent shortest paths",
        "Every receiver gets its shortest path, whatever the capacities. It often overloads an arc.",
        solve_independent,
        ("IBF", "IBF", "SPT", "SPT"),
        whole_matrices=True,
    ),
    Method(
        "sequential",
        "Sequential heuristic",
        "First come, first served: arcs close as they fill, and the best of many shuffled orders is kept.",
        solve_sequential,
        ("SBF", "SBF", "DSTH", "SDSTH"),
        SequentialParameters,
        whole_matrices=True,
    ),
    Method(
        "negotiated",
        "Negotiated congestion",
        "A strong modern heuristic: requests reroute under rising prices until no arc is overloaded.",
        solve_negotiated,
        ("NC",) * 4,
        NegotiatedParameters,
        resumes=True,
        whole_matrices=True,
    ),
    Method(
        "branch-and-bound",
        "Branch-and-bound",
        "The paper's exact search. It proves the optimum of a small problem; give a large one a time limit.",
        _branch_and_bound,
        ("BB",) * 4,
    ),
    Method(
        "milp",
        "Integer program",
        "An integer program on HiGHS. It proves the optimum, or that no legal routing exists.",
        _milp,
        ("MILP",) * 4,
        MilpParameters,
    ),
    Method(
        "auto",
        "Pick for me",
        "A proof where one is cheap, otherwise the best heuristic. The result names the method used.",
        None,
        ("auto",) * 4,
    ),
)

METHODS: Mapping[str, Method] = {method.name: method for method in _TABLE}


def find_method(name: str) -> Method:
    """The method with this name or abbreviation, in any letter case."""
    known = {alias.casefold(): method for method in _TABLE for alias in (method.name, *method.variants)}
    method = known.get(str(name).strip().casefold().replace("_", "-"))
    if method is None:
        offer = suggestion(str(name), known)
        raise InputError(f"There is no method {name!r}.{offer} The methods are {', '.join(METHODS)}.")
    return method
