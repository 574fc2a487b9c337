"""Read the routes of potts-plus off its flows."""

from copy import copy

import numpy as np

from pottsroute.model import Run
from pottsroute.potts.plus.sharing import SharedPaths
from pottsroute.potts.readout import read_routes

# In arcs × requests: so much is read at a time, and at all once the run is over.
_BATCH = 500_000
_LAST_SECONDS = 0.1
# With more arcs, the search for a way out of the loops would outlast a Stop.
_MOST_AFTER_A_STOP = 100_000
_LAST_RESORT = np.float32(1e-25)


def read_off(paths: SharedPaths, run: Run) -> list[list[int]]:
    """Every node follows its largest flow. The requests that there was no time to read get no route."""
    graph, routes = paths.graph, []
    count, costs = len(graph.ends), graph.network.costs[graph.arcs, None]
    for first in range(0, count, size := max(_BATCH // graph.choice_count, 1)):
        if first and run.hurry():
            break
        batch, wanted = copy(graph), paths.preferences(first, first + size)
        batch.ends = graph.ends[first : first + size]
        readings = read_routes(batch, wanted, 0.0, 0.0, seconds=0)
        too_late = run.stopped and graph.choice_count > _MOST_AFTER_A_STOP
        if not too_late and not all(reading.complete for reading in readings):
            # Where the neurons have ruled out every way out of a loop, their first distances show one.
            to_root = np.column_stack(graph.to_root[first : first + size])
            wanted += _LAST_RESORT * (costs + to_root[graph.neighbours] <= to_root[graph.owners])
            seconds = _LAST_SECONDS + (0 if run.stopped else run.seconds_left)
            readings = read_routes(batch, wanted, 0.0, 0.0, seconds)
        routes += [reading.route for reading in readings]
    return routes + [[] for _ in range(count - len(routes))]
