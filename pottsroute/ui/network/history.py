from pottsroute.ui.history import commit, last_change, move
from pottsroute.ui.state import history as current

__all__ = ["buttons", "commit", "current", "last_change", "move"]


def buttons() -> None:
    """Undo and Redo are in the menu."""
