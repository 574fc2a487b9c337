"""What the methods share, without neurons: adjacency, shortest paths, an editable routing, local search."""

from pottsroute.search.graph import Graph
from pottsroute.search.loads import Loads
from pottsroute.search.local import LocalSearch
from pottsroute.search.routing import Routing

__all__ = ["Graph", "Loads", "LocalSearch", "Routing"]
