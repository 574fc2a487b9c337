"""What the heuristics share about a run: its step frames, and the grace for a first routing."""

import time
from collections.abc import Callable, Sequence

from pottsroute.model import Frame, Network, Recorder, Recording, Route, Run
from pottsroute.model.words import some

# Any routing is worth more than a deadline met to the millisecond.
_GRACE_SECONDS = 0.25


class Steps:
    """Keeps "step" frames if the run is recorded, and costs nothing otherwise."""

    def __init__(self, network: Network, run: Run) -> None:
        self._network = network
        self._recorder = Recorder(run.record_bytes) if run.record else None

    def show(self, routes: Sequence[Route], caption: Callable[[], str], keep: bool = False) -> None:
        if self._recorder is not None:
            self._recorder.offer(lambda: Frame.of_routes(self._network, routes, "step", caption()), keep)

    @property
    def recording(self) -> Recording | None:
        return None if self._recorder is None else Recording(self._recorder.frames)


def overdue(run: Run) -> bool:
    """Whether even the first routing must be abandoned."""
    return run.stopped or time.perf_counter() > run.deadline + _GRACE_SECONDS


def arc_list(network: Network, arcs: Sequence[int], most: int = 3) -> str:
    return some(map(network.arc_name, arcs), most)
