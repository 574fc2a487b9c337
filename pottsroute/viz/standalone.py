"""The player outside the app: as one HTML file that plays offline, and in a notebook."""

import html
import json
from pathlib import Path
from string import Template

from pottsroute.model import Result
from pottsroute.viz import player
from pottsroute.viz.bundle import bundle

__all__ = ["notebook_html", "standalone_html"]

# No server can be asked for a neuron's energies, so more of them travel along than in the app.
_FILE_ENERGY_CELLS = 1_000_000
_NOTEBOOK_ENERGY_CELLS = 150_000


def standalone_html(result: Result) -> str:
    """A complete page that plays the result and loads nothing."""
    return _page(result, _FILE_ENERGY_CELLS)


def notebook_html(result: Result) -> str:
    """The same page in a frame of its own, so that neither it nor the notebook disturbs the other."""
    page = html.escape(_page(result, _NOTEBOOK_ENERGY_CELLS))
    return (
        f'<iframe title="pottsroute player" srcdoc="{page}" sandbox="allow-scripts allow-downloads" '
        'allow="fullscreen" style="width: 100%; height: 640px; border: 0"></iframe>'
    )


def _page(result: Result, energy_cells: int) -> str:
    problem = result.problem
    data = {"scene": player.scene(result, energy_cells), "options": {"height": "window"}}
    return Template(Path(__file__).with_name("standalone.html").read_text(encoding="utf-8")).substitute(
        title=html.escape(problem.title or "Routing"),
        method=html.escape(f"{result.method} ({result.variant}), seed {result.seed}"),
        description=html.escape(problem.description),
        styles="\n".join(path.read_text(encoding="utf-8") for path in player.STYLES),
        script=bundle(player.SCRIPT),
        # Without "<", no name can close the script element.
        data=json.dumps(data, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c"),
    )
