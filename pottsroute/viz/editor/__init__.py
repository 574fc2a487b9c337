"""Drawing on the player's picture: the script and styles, and the sheet that keeps the picture still."""

from pathlib import Path

from pottsroute.viz import player
from pottsroute.viz.editor.sheet import Sheet, blank_network, is_blank

__all__ = ["SCRIPT", "STYLES", "Sheet", "blank_network", "is_blank"]

SCRIPT = Path(__file__).with_name("entry.js")
STYLES = (*player.STYLES, SCRIPT.with_name("editor.css"))
