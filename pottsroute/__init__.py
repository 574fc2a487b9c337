"""Static routing with Potts mean-field annealing."""

from pottsroute.decomposition import decompose
from pottsroute.formats import read, write
from pottsroute.generate import random_problem
from pottsroute.model import InputError, Network, Problem, Progress, Request, Result
from pottsroute.potts import PottsParameters
from pottsroute.solve import solve

__all__ = [
    "InputError",
    "Network",
    "PottsParameters",
    "Problem",
    "Progress",
    "Request",
    "Result",
    "decompose",
    "random_problem",
    "read",
    "solve",
    "write",
]


def _notebook_view(result: Result) -> str:
    # Imported on first use, so that importing the package loads nothing that draws.
    from pottsroute.viz.standalone import notebook_html

    return notebook_html(result)


Result._notebook_view = _notebook_view
