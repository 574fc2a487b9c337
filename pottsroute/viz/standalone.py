"""The player outside the app: as one HTML file that plays offline, and in a notebook."""

import html
import json
from pathlib import Path
from string import Template

from pottsroute.model import Result
from pottsroute.viz import player
from pottsroute.viz.bundle import bundle
from pottsroute.viz.player import Bookmark, Film
from pottsroute.viz.player.scene import drawable

__all__ = ["notebook_html", "standalone_html"]

# No server can be asked for a neuron's energies, so more of them travel along than in the app.
_FILE_ENERGY_CELLS = 1_000_000
_NOTEBOOK_ENERGY_CELLS = 150_000


def standalone_html(result: Result | Film, bookmark: Bookmark | None = None) -> str:
    """A complete page that plays the result and loads nothing.

    ``bookmark`` is where it opens: any of "view", "focus", "frame" and "neuron", the last three from 0.
    """
    return _page(result if isinstance(result, Film) else Film((result,)), _FILE_ENERGY_CELLS, bookmark)


def notebook_html(result: Result) -> str:
    """The outcome in words, then the page in a frame of its own, so that it cannot disturb the notebook.

    A notebook that is not trusted strips the frame, and keeps the words.
    """
    cost = f", cost {result.cost:.10g}" if result.legal else ""
    account = html.escape(f"from {_method_words(result)}. {result.message}")
    words = f"<p><b>{result.status}{cost}</b> {account}</p>"
    if not drawable(result.problem):
        return words
    page = html.escape(_page(Film((result,)), _NOTEBOOK_ENERGY_CELLS))
    return (
        f'{words}<iframe title="pottsroute player" srcdoc="{page}" sandbox="allow-scripts allow-downloads" '
        'allow="fullscreen" style="width: 100%; height: 640px; border: 0"></iframe>'
    )


def _method_words(result: Result) -> str:
    return f"{result.method} ({result.variant}), seed {result.seed}"


def _page(film: Film, energy_cells: int, bookmark: Bookmark | None = None) -> str:
    problem = film.results[0].problem
    options = {"height": "window", "bookmark": dict(bookmark or {})}
    data = {**player.film_data(film, energy_cells), "options": options}
    return Template(Path(__file__).with_name("standalone.html").read_text(encoding="utf-8")).substitute(
        title=html.escape(problem.title or "Routing"),
        method=html.escape(_method_words(film.result)),
        description=html.escape(problem.description),
        styles="\n".join(path.read_text(encoding="utf-8") for path in player.STYLES),
        script=bundle(player.SCRIPT),
        # Without "<", no name can close the script element.
        data=json.dumps(data, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c"),
    )
