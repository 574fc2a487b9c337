"""Where a network comes from: a sample, the library, a generator or a file."""

from pottsroute.ui.anneal.network import choose_network

__all__ = ["choose_network"]
