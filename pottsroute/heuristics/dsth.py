"""The Directed Spanning Tree Heuristic of the paper's Appendix C."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from pottsroute.model import Network
from pottsroute.model.words import counted
from pottsroute.search.graph import Graph, Weights, greedy_tree, weight_of

# Showing the paths between all terminals takes a search from each, which the heuristic itself avoids.
_MOST_ARCS_SEARCHED_TO_SHOW = 400_000


@dataclass(frozen=True)
class Stages:
    """What DSTH built on its way to ``route``.

    Attributes:
        paths: step 3's arcs between terminals, in order, each as its shortest path from the far end back.
        subnetwork: step 4's arcs.
        spanning: step 5's tree.
        route: step 6's tree.
    """

    paths: list[list[int]]
    subnetwork: list[int]
    spanning: list[int]
    route: list[int]


def dsth(
    graph: Graph, weights: Weights, sender: int, receivers: Sequence[int], hurry: Callable[[], bool] = bool
) -> Stages | None:
    """The six steps; None if a receiver is cut off. With one receiver this is its shortest path.

    Steps 1 to 3 are one search, which finds only those distances between terminals that step 3 picks.
    Step 5 is rooted at the sender, where the paper prints "endnode".
    """
    joining = graph.nearest_first(weights, sender, receivers, branch_anywhere=False)
    paths: list[list[int]] = []
    for path in joining:
        if len(paths) % 16 == 0 and hurry():
            return None
        paths.append(path)
    if len(paths) < len(receivers):
        return None
    if len(paths) == 1:
        return Stages(paths, paths[0], paths[0], paths[0][::-1])
    subnetwork = sorted({arc for path in paths for arc in path}, key=lambda arc: (weights[arc], arc))
    parents = greedy_tree(graph.tails, graph.heads, subnetwork, sender)
    return Stages(paths, subnetwork, list(parents.values()), graph.pruned(parents, receivers))


def narrate(
    network: Network, graph: Graph, weights: Weights, sender: int, receivers: Sequence[int], stages: Stages
) -> Iterator[tuple[list[int], str]]:
    """The arcs to show at each stage, with a caption."""
    terminals = [sender, *receivers]
    if len(terminals) * network.arc_count <= _MOST_ARCS_SEARCHED_TO_SHOW:
        yield (
            _paths_between(graph, weights, terminals),
            f"DSTH steps 1 and 2: find the shortest paths between all {len(terminals)} terminals (the sender "
            "and the receivers), and treat each as one arc of a complete graph.",
        )
    joined: list[int] = []
    for path in stages.paths:
        joined = joined + path
        start, end = network.names[graph.tails[path[-1]]], network.names[graph.heads[path[0]]]
        length = weight_of(weights, path)
        yield (
            joined,
            f"DSTH step 3: {end} is now the nearest terminal, at {length:.4g} from {start}. Join it.",
        )
    size = counted(len(stages.subnetwork), "arc")
    yield stages.subnetwork, f"DSTH step 4: the chosen paths make a subnetwork of {size}."
    dropped = len(stages.subnetwork) - len(stages.spanning)
    outcome = f"That drops {counted(dropped, 'arc')}." if dropped else "It was a tree already."
    yield stages.spanning, f"DSTH step 5: grow a tree in it from the sender, cheapest arc first. {outcome}"
    dropped = len(stages.spanning) - len(stages.route)
    outcome = f"That drops {counted(dropped, 'arc')}." if dropped else "There are none."
    yield stages.route, f"DSTH step 6: cut the branches that lead to no receiver. {outcome}"


def _paths_between(graph: Graph, weights: Weights, terminals: list[int]) -> list[int]:
    sweeps = (graph.shortest_paths(weights, start, terminals) for start in terminals)
    return sorted({arc for sweep in sweeps for arc in graph.pruned(sweep.parents, terminals)})
