"""The moves of the local search.

A move edits the routing at one place of one request, and says whether it got the trees whole again. It may
give up as soon as ``routing.value`` would reach the ceiling. The search takes back what did not pay.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from pottsroute.search.routing import Routing
from pottsroute.search.steiner import quick_tree, rewired, steiner_tree

if TYPE_CHECKING:
    from pottsroute.search.local import LocalSearch

# How many requests in a row may push another off a full arc.
_CHAIN = 3
# How many of an arc's users are asked whether they would leave it.
_MOST_ASKED = 8


class Move(NamedTuple):
    """``places`` lists the nodes to try for a request. With ``ties``, an equal cost is accepted too."""

    caption: str
    places: Callable[[Routing, int], list[int]]
    apply: Callable[[LocalSearch, int, int, float], bool]
    ties: bool = False


def _key_nodes(routing: Routing, request: int) -> list[int]:
    return [node for node in routing.entries[request] if routing.is_key(request, node)]


def _forks(routing: Routing, request: int) -> list[int]:
    return [node for node in _key_nodes(routing, request) if node in routing.fanouts[request]]


def _outside_nodes(routing: Routing, request: int) -> list[int]:
    if len(routing.receivers[request]) == 1:
        return []
    entries = routing.entries[request]
    feeding = {tail for node in entries for _, tail in routing.graph.entering[node]}
    return list(feeding - {routing.senders[request], *entries})


def _whole_tree(routing: Routing, request: int) -> list[int]:
    return [routing.senders[request]] if len(routing.receivers[request]) > 1 else []


def _exchange(search: LocalSearch, request: int, node: int, ceiling: float) -> bool:
    """Replace the path that leads to a key node."""
    routing = search.routing
    if node not in routing.entries[request]:
        return False
    routing.cut(request, node)
    return routing.reconnect(request, node, ceiling)


def _dissolve(search: LocalSearch, request: int, node: int, ceiling: float) -> bool:
    """Remove every path that meets at a node, and join the pieces again one by one."""
    routing = search.routing
    if node not in routing.entries[request]:
        return False
    orphans = [routing.key_below(request, child) for child in routing.children(request, node)]
    orphans += [node] if node in routing.receivers[request] else []
    for orphan in orphans:
        routing.cut(request, orphan)
    search.run.rng.shuffle(orphans)
    return all(routing.reconnect(request, orphan, ceiling) for orphan in orphans)


def _insert(search: LocalSearch, request: int, node: int, ceiling: float) -> bool:
    """Let a node outside the tree feed every tree node that it can feed more cheaply."""
    routing, entries = search.routing, search.routing.entries[request]
    offers = [(arc, head) for arc, head in routing.graph.leaving[node] if head in entries]
    if node in entries or len(offers) < 2:
        return False
    fed = 0
    for arc, head in offers:
        if head in entries and _dearer_than(routing, request, head, arc) and routing.fits(request, arc):
            routing.cut(request, head, arc)
            fed += 1
    return fed > 1 and routing.reconnect(request, node, ceiling)


def _dearer_than(routing: Routing, request: int, node: int, arc: int) -> bool:
    """Whether the arcs that serve only this node weigh more than the one arc."""
    entries, weights = routing.entries[request], routing.weights
    left = weights[arc]
    while left >= 0:
        left -= weights[entries[node]]
        node = routing.graph.tails[entries[node]]
        if node not in entries or routing.is_key(request, node):
            break
    return left < 0


def _rewire(search: LocalSearch, request: int, sender: int, ceiling: float) -> bool:
    """Take the cheapest tree on the same nodes."""
    routing = search.routing
    nodes = list(routing.entries[request])
    parents = rewired(routing.graph, routing.weights_for(request), sender, nodes, search.run.hurry)
    routing.place(request, routing.graph.pruned(parents, routing.receivers[request]))
    return len(parents) == len(nodes)


def _regrow(search: LocalSearch, request: int, sender: int, ceiling: float) -> bool:
    """Join the key nodes again by shortest paths, the nearest first. That exchanges many paths at once."""
    routing, graph = search.routing, search.routing.graph
    keys = _key_nodes(routing, request)
    tree = quick_tree(graph, routing.weights_for(request), sender, keys, search.run.hurry)
    routing.place(request, graph.pruned({graph.heads[arc]: arc for arc in tree}, routing.receivers[request]))
    return bool(tree)


def _rebuild(search: LocalSearch, request: int, sender: int, ceiling: float) -> bool:
    """Build a new tree, by dual ascent, in the room that the other requests leave."""
    routing = search.routing
    weights, receivers = routing.weights_for(request), list(routing.receivers[request])
    search.run.rng.shuffle(receivers)
    tree, _ = steiner_tree(routing.graph, weights, sender, receivers, search.run.hurry)
    routing.place(request, tree)
    return bool(tree)


def _displace(search: LocalSearch, request: int, node: int, ceiling: float) -> bool:
    """Exchange a path as if full arcs could be bought at their price, then move others off them."""
    routing = search.routing
    forbidding, routing.fines = routing.fines, search.bids
    done = _exchange(search, request, node, ceiling)
    routing.fines = search.prices
    for link in range(_CHAIN):
        if link == _CHAIN - 1:
            routing.fines = forbidding
        for arc in sorted(routing.overloaded):
            done = done and (arc not in routing.overloaded or evict(search, request, arc, ceiling))
    return done


def evict(search: LocalSearch, spared: int, arc: int, ceiling: float) -> bool:
    """Reroute the user of an overloaded arc that minds least."""
    routing, best = search.routing, None

    def reroute(request: int, ceiling: float) -> bool:
        orphan = routing.key_below(request, routing.graph.heads[arc])
        routing.cut(request, orphan)
        return routing.reconnect(request, orphan, ceiling, avoid=arc)

    users = sorted(routing.users[arc] - {spared})
    if len(users) > _MOST_ASKED:
        users = search.run.rng.choice(users, _MOST_ASKED, replace=False).tolist()
    for request in users:
        mark = routing.mark()
        if reroute(request, ceiling) and routing.value < ceiling:
            best, ceiling = request, routing.value
        routing.undo(mark)
    return best is not None and reroute(best, math.inf)


REWIRE = Move("{request} linked its nodes more cheaply", _whole_tree, _rewire)
REGROW = Move("{request} joined its forks and receivers by shorter paths", _whole_tree, _regrow)
REBUILD = Move("{request} got a new tree", _whole_tree, _rebuild)
EXCHANGE = Move("{request} took a cheaper path", _key_nodes, _exchange)
INSERT = Move("{request} gained a fork", _outside_nodes, _insert, ties=True)
DISSOLVE = Move("{request} dropped or moved a fork", _forks, _dissolve, ties=True)
DISPLACE = Move("{request} took a full arc, and others made room", _key_nodes, _displace)
