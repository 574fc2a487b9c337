"""Roughly how many bytes a solve needs, and a result takes. The server's queue and cache go by these."""

from pottsroute.model import Problem, Result
from pottsroute.model.recording import MAX_BYTES, rows_by_destination
from pottsroute.potts.paper import bytes_needed

__all__ = ["of_result", "to_solve"]

# Of a typical recording, for each row and arc: a hundred frames of loads, neurons and energies.
_RECORDED_BYTES = 100 * 16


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
    recorded = min(_RECORDED_BYTES * (nodes if by_destination else requests) * arcs, MAX_BYTES)
    return working + record * recorded + 1000 * (arcs + paths)


def of_result(result: Result) -> int:
    """The frames, and the Python objects for each arc of the network and the routes."""
    frames = result.recording.frames if result.recording else ()
    objects = 300 * (result.problem.network.arc_count + len(result.route_arcs)) + 100 * sum(
        map(len, result.route_arcs)
    )
    return sum(frame.nbytes for frame in frames) + objects
