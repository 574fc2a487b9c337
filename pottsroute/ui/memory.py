"""Roughly how many bytes a solve needs, and a result takes. The server's queue and cache go by these."""

from pottsroute.model import Problem, Result
from pottsroute.model.recording import MAX_BYTES, rows_by_destination
from pottsroute.potts.paper import bytes_needed
from pottsroute.solve import METHODS

__all__ = ["of_result", "to_solve"]

# Of a typical recording, for each row and arc: its frames of loads, neurons and energies, or of loads alone.
_NEURAL_BYTES, _PLAIN_BYTES = 300 * 16, 100 * 2


def to_solve(problem: Problem, method: str, record: bool = False) -> int:
    network, requests = problem.network, len(problem.requests)
    nodes, arcs = network.node_count, network.arc_count
    by_destination = rows_by_destination(problem) is not None
    paths = (
        sum(len(request.receivers) for request in problem.requests) if problem.kind.multicast else requests
    )
    if method == "potts":
        working = bytes_needed(problem) if requests else 0
    elif method in ("milp", "auto"):
        working = 1000 * paths * arcs
    else:
        working = 80 * (nodes if by_destination else paths) * arcs
    cell_bytes = _NEURAL_BYTES if METHODS[method].neural or method == "auto" else _PLAIN_BYTES
    recorded = min(cell_bytes * (nodes if by_destination else requests) * arcs, MAX_BYTES)
    return working + record * recorded + 1000 * (arcs + paths)


def of_result(result: Result) -> int:
    """The frames, and the Python objects for each arc of the network and the routes."""
    frames = result.recording.frames if result.recording else ()
    objects = 300 * (result.problem.network.arc_count + len(result.route_arcs)) + 100 * sum(
        map(len, result.route_arcs)
    )
    return sum(frame.nbytes for frame in frames) + objects
