"""Moved to ``pottsroute.ui.requests``."""

from pottsroute.ui.requests import add_request, choose_requests, draw_requests, typed_requests

__all__ = ["add_request", "choose_requests", "draw_requests", "typed_requests"]
