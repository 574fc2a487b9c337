"""Depth-first search without recursion, so that no network is too deep for it."""

from __future__ import annotations

from collections.abc import Callable, Iterator

# A node of the search: a generator that yields its children, and undoes its changes when it is resumed.
Branch = Iterator["Branch"]


def descend(root: Branch, give_up: Callable[[], bool]) -> bool:
    """Visit every branch. False if ``give_up`` ended the search early."""
    stack = [root]
    while stack:
        if give_up():
            return False
        child = next(stack[-1], None)
        if child is None:
            stack.pop()
        else:
            stack.append(child)
    return True
