"""What the heuristics share about a run: its step frames, and the grace for a first routing."""

from collections.abc import Callable, Sequence

from pottsroute.model import Frame, Network, Problem, Recorder, Recording, Route, Run
from pottsroute.model.recording import rows_by_destination
from pottsroute.model.words import some

_MOST_TURNS = 20


class Steps:
    """Keeps "step" frames if the run is recorded, and costs nothing otherwise."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self._problem, self._rows = problem, rows_by_destination(problem) if run.record else None
        self._recorder = Recorder(run.record_bytes) if run.record else None

    def show(self, routes: Callable[[], Sequence[Route]], caption: Callable[[], str]) -> None:
        if self._recorder is not None:
            network, volumes = self._problem.network, self._problem.volumes
            self._recorder.offer(
                lambda: Frame.of_routes(network, routes(), "step", caption(), volumes, self._rows)
            )

    def is_due(self, position: int) -> bool:
        """Whether to show the request that is served at this position: of a large matrix, only a few."""
        count = len(self._problem.requests)
        return self._recorder is not None and (self._rows is None or position % (count // _MOST_TURNS) == 0)

    @property
    def recording(self) -> Recording | None:
        return None if self._recorder is None else Recording(self._recorder.frames, rows=self._rows)


def overdue(run: Run) -> bool:
    """Whether even the first routing must be abandoned."""
    return run.hurry() and run.with_grace().over


def arc_list(network: Network, arcs: Sequence[int], most: int = 3) -> str:
    return some(map(network.arc_name, arcs), most)
