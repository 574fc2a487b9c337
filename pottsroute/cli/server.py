"""The app as the ``pottsroute`` command serves it. Streamlit imports this file and runs ``app``."""

import gc
import importlib
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pottsroute.cli.assets import ServeFromMemory, preloads
from pottsroute.samples import app_folder
from pottsroute.ui.work import TURNS

# Relative to the page, so that it holds behind a proxy too.
_HEAD = b'<head><script>window.__streamlit = {BACKEND_BASE_URL: new URL(".", location.href).href}</script>'
_END_OF_HEAD = f"{preloads()}</head>".encode()
_WHOLE_AND_PLAIN = (b"accept-encoding", b"if-none-match", b"if-modified-since", b"range")


class _AnnounceServer:
    """Tell each page where its server is.

    Opened at a page's own path, Streamlit first looks for the server under that path. That costs two failed
    requests, which the browser reports as errors.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_page = scope["type"] == "http" and "/" not in scope["path"][1:] and "." not in scope["path"]
        if not is_page or "text/html" not in Headers(scope=scope).get("accept", ""):
            await self._app(scope, receive, send)
            return

        async def rewrite(message: Message) -> None:
            if message["type"] == "http.response.start":
                del MutableHeaders(scope=message)["content-length"]
            elif "body" in message:
                message["body"] = (
                    message["body"].replace(b"<head>", _HEAD, 1).replace(b"</head>", _END_OF_HEAD, 1)
                )
            await send(message)

        headers = [header for header in scope["headers"] if header[0] not in _WHOLE_AND_PLAIN]
        await self._app({**scope, "headers": headers}, receive, rewrite)


@asynccontextmanager
async def _open_browser(_: object) -> AsyncIterator[None]:
    if not st.get_option("server.headless"):
        address = st.get_option("server.address")
        host = "localhost" if address in ("0.0.0.0", "::") else f"[{address}]" if ":" in address else address
        url = f"http://{host}:{st.get_option('server.port')}"
        # Some browsers do not return until they are closed.
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    yield


# The thread that sends gives up the interpreter several times for each message. At Python's 5 ms for
# getting it back from a solve, a class sees nothing until the last solve is done.
sys.setswitchinterval(0.001)
TURNS.hire()
# A full collection would walk through all the libraries' objects, and stall every visitor for 0.2 s.
for _module in ("stage", "outcome"):
    importlib.import_module(f"pottsroute.ui.anneal.{_module}")
gc.freeze()
app = st.App(
    app_folder() / "app.py",
    middleware=[Middleware(ServeFromMemory), Middleware(_AnnounceServer)],
    lifespan=_open_browser,
)
