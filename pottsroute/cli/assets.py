"""Streamlit's own scripts and fonts, served so that thirty first visits are quick."""

import gzip
from functools import cache
from pathlib import Path

import streamlit
from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

__all__ = ["ServeFromMemory", "preloads"]

_FOLDER = Path(streamlit.__file__).with_name("static")
_TYPES = {".js": "text/javascript", ".css": "text/css", ".woff2": "font/woff2"}
# What the player and the menu need. Streamlit would ask for them only once the page's elements have come.
_EARLY = ("BidiComponent", "serialization", "recordbatch", "_arrayReduce", "PageLink", "Html", "purify")


class ServeFromMemory:
    """Streamlit reads each of a hundred files anew for every visitor, and sends 3 MB uncompressed."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        file = _files().get(scope["path"]) if scope.get("method") == "GET" else None
        if file is None or "gzip" not in Headers(scope=scope).get("accept-encoding", ""):
            await self._app(scope, receive, send)
            return
        headers = {
            # A file's name holds a digest of its content.
            "cache-control": "public, immutable, max-age=31536000",
            "content-encoding": "gzip",
            "vary": "accept-encoding",
        }
        await Response(_compressed(file), 200, headers, _TYPES[file.suffix])(scope, receive, send)


def preloads() -> str:
    """HTML for a page's head."""
    return "".join(
        f'<link rel="modulepreload" crossorigin fetchpriority="low" href=".{path}">'
        for path, file in _files().items()
        if file.suffix == ".js" and file.name.partition(".")[0] in _EARLY
    )


@cache
def _files() -> dict[str, Path]:
    files = (file for file in _FOLDER.glob("static/*/*") if file.suffix in _TYPES)
    return {f"/{file.relative_to(_FOLDER).as_posix()}": file for file in files}


@cache
def _compressed(file: Path) -> bytes:
    return gzip.compress(file.read_bytes(), 5)
