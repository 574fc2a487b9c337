"""The examples of the Learn page, and their figures as pages of SVG to flip through."""

from pathlib import Path

from pottsroute.viz.learn.flipbook import Flipbook

SCRIPT = Path(__file__).with_name("flipbook.js")
STYLES = (Path(__file__).with_name("flipbook.css"),)

__all__ = ["SCRIPT", "STYLES", "Flipbook"]
