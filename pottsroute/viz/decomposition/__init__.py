"""The paper's three-panel figure of a decomposition, as a canvas component."""

from pathlib import Path

from pottsroute.viz.decomposition.scene import Row, rows, scene

SCRIPT = Path(__file__).with_name("explorer.js")
STYLES = (Path(__file__).with_name("explorer.css"),)

__all__ = ["SCRIPT", "STYLES", "Row", "rows", "scene"]
