"""Moved to ``pottsroute.ui.sources``."""

from pottsroute.ui.sources import choose_network

__all__ = ["choose_network"]
