"""The real app on a free loopback port with a Chromium beside it, for the scripts in this folder."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]


class LiveApp(NamedTuple):
    address: str
    process_id: int
    browser: Browser

    def open(self, query: str = "", still: bool = True) -> Page:
        """A new session in a 1366 × 768 window. A still player waits at its last frame."""
        page = self.browser.new_page(
            viewport={"width": 1366, "height": 768}, reduced_motion="reduce" if still else "no-preference"
        )
        page.set_default_timeout(300_000)
        page.goto(f"{self.address}/?{query}")
        return page


class Server(NamedTuple):
    address: str
    process_id: int


@contextmanager
def live_app() -> Iterator[LiveApp]:
    with running_server() as server, chromium() as browser:
        yield LiveApp(*server, browser)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@contextmanager
def running_server(checkout: Path = ROOT) -> Iterator[Server]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "pottsroute", "--no-browser", f"--port={port}"]
    environment = {**os.environ, "PYTHONPATH": str(checkout.resolve())}
    server = subprocess.Popen(command, env=environment, cwd=checkout, stdout=subprocess.DEVNULL)
    try:
        while not _listening(port):
            if server.poll() is not None:
                raise SystemExit("The app did not start.")
            time.sleep(0.2)
        yield Server(f"http://127.0.0.1:{port}", server.pid)
    finally:
        server.kill()
        server.wait()


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
