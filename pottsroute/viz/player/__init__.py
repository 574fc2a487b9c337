"""The canvas player: its script and styles, and the data that it plays."""

from pathlib import Path

from pottsroute.viz.player.film import Bookmark, Film, film_data
from pottsroute.viz.player.scene import neuron_sheet, scene

__all__ = ["SCRIPT", "STYLES", "Bookmark", "Film", "film_data", "neuron_sheet", "scene"]

SCRIPT = Path(__file__).with_name("player.js")
STYLES = tuple(
    SCRIPT.with_name(f"{name}.css")
    for name in ("controls", "player", "picture", "timeline", "inspector", "interventions", "small")
)
