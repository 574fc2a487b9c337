"""The biconnected components of a network, by Hopcroft and Tarjan's depth-first search.

Every default solve runs this. networkx has the same search, but importing it takes longer than a small solve.
"""

from pottsroute.model import Network


def find_blocks(network: Network) -> list[list[int]]:
    """Each block's node numbers, in time linear in the links. Arc directions are ignored.

    A block's first node is the one nearest the root of the search, and a block comes before every
    block that hangs from it. A node without links is in no block.
    """
    neighbours: list[list[int]] = [[] for _ in range(network.node_count)]
    for first, second in network.links.tolist():
        neighbours[first].append(second)
        neighbours[second].append(first)
    depth = [-1] * network.node_count
    # The least depth that one link reaches from a node or its descendants.
    reach = [0] * network.node_count
    blocks = []
    for root in range(network.node_count):
        if depth[root] >= 0:
            continue
        depth[root] = 0
        unplaced: list[int] = []
        # An explicit stack, since a long chain is deeper than Python's recursion limit.
        path = [(root, iter(neighbours[root]), 0)]
        while path:
            node, untried, start = path[-1]
            for other in untried:
                if depth[other] < 0:
                    depth[other] = reach[other] = len(path)
                    path.append((other, iter(neighbours[other]), len(unplaced)))
                    unplaced.append(other)
                    break
                reach[node] = min(reach[node], depth[other])
            else:
                path.pop()
                if path:
                    parent = path[-1][0]
                    reach[parent] = min(reach[parent], reach[node])
                    if reach[node] >= depth[parent]:
                        blocks.append([parent, *unplaced[start:]])
                        del unplaced[start:]
    return blocks[::-1]
