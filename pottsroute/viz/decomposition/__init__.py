"""The paper's three-panel figure of a decomposition, as a canvas component."""

from pathlib import Path

from pottsroute.decomposition.exposure import Row
from pottsroute.viz.decomposition.scene import exposure_of, rows, scene, ways

SCRIPT = Path(__file__).with_name("explorer.js")
STYLES = (Path(__file__).with_name("explorer.css"),)

__all__ = ["SCRIPT", "STYLES", "Row", "exposure_of", "rows", "scene", "ways"]
