from pottsroute.ui.widgets import bound

__all__ = ["bound"]
