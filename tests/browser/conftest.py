"""One server and one Chromium for the whole test run.

``visit("Network")`` opens that page in a fresh session and returns the Playwright page. ``settle(page)``
waits until Streamlit has finished running. Any error in the browser's console fails the test.
``phone("Network", "landscape")`` is ``visit`` on a touch screen.
"""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SCREENS = {"portrait": (390, 844), "landscape": (844, 390), "tablet": (820, 1180)}


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


def _unavailable(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def browser():
    try:
        from playwright.sync_api import expect, sync_playwright
    except ImportError:
        _unavailable("the browser tests need Playwright: pip install playwright")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        names = ("chromium", "chromium-browser", "google-chrome", playwright.chromium.executable_path)
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            _unavailable("the browser tests need Chromium on PATH, or: playwright install chromium")
        chromium = playwright.chromium.launch(executable_path=path)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    """The app's address. It depends on ``browser`` so that it never starts for tests that will skip."""
    with _App("pottsroute --no-browser --port", tmp_path_factory.mktemp("server")) as app:
        yield app.address


@pytest.fixture
def plain_app(browser, tmp_path):
    """A server of the test's own under ``streamlit run``, with an ``address`` and a ``restart()``."""
    with _App("streamlit run app.py --server.headless=true --server.port", tmp_path) as app:
        yield app


class _App:
    def __init__(self, command, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.command, self.folder, self.address = command, folder, f"http://127.0.0.1:{self.port}"

    def __enter__(self):
        log = self.folder / "log.txt"
        with log.open("w") as output:
            self.process = subprocess.Popen(
                [sys.executable, "-m", *self.command.split(), str(self.port)],
                cwd=ROOT,
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "XDG_CACHE_HOME": str(self.folder)},
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        deadline = time.monotonic() + 90
        while not _listening(self.port):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.__exit__()
                pytest.fail(f"The app did not start:\n{log.read_text()}")
            time.sleep(0.1)
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.__exit__()
        self.__enter__()


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _settle(page):
    # A click takes a moment to start a run; without the pause the previous run's end would count.
    page.wait_for_timeout(250)
    page.locator('[data-testid="stApp"][data-test-script-state="notRunning"]').wait_for()
    assert page.get_by_test_id("stException").all_inner_texts() == []


@pytest.fixture
def settle():
    return _settle


@pytest.fixture
def new_page(browser):
    """Makes blank pages, each in its own session. Keywords go to Playwright's ``new_context``."""
    contexts, errors = [], []

    def note(message):
        if message.type == "error":
            errors.append(f"{message.text} ({message.location.get('url')})")

    def make(**options):
        contexts.append(browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options}))
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)
        page.on("console", note)
        page.on("pageerror", lambda error: errors.append(str(error)))
        return page

    yield make
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def visit(server, new_page):
    def open_page(path="", **options):
        page = new_page(**options)
        page.goto(f"{server}/{path}")
        page.locator(".st-key-menu").wait_for()
        _settle(page)
        return page

    return open_page


@pytest.fixture
def lagging(server, new_page):
    """``page, delay = lagging(path)``. What the server says under ``with delay():`` arrives afterwards."""

    def open_page(path, **options):
        page, line = new_page(**options), {}

        def connect(socket):
            line["deliver"] = line["socket"] = socket.send
            socket.connect_to_server().on_message(lambda message: line["deliver"](message))

        @contextmanager
        def delay():
            held = []
            line["deliver"] = held.append
            yield held
            while held:
                line["socket"](held.pop(0))
            line["deliver"] = line["socket"]

        page.route_web_socket("**/stream", connect)
        page.goto(f"{server}/{path}")
        page.locator(".st-key-menu").wait_for()
        _settle(page)
        return page, delay

    return open_page


@pytest.fixture
def phone(visit):
    """Use ``locator.tap()`` and ``page.touchscreen.tap(x, y)`` on its pages."""

    def open_page(path="", screen="portrait", **options):
        width, height = SCREENS[screen]
        return visit(
            path, viewport={"width": width, "height": height}, has_touch=True, is_mobile=True, **options
        )

    return open_page


@pytest.fixture
def node_place():
    """``node_place(page, name)`` is where on the screen the page's first player draws that node."""
    script = """async (player, name) => {
        await new Promise(requestAnimationFrame);
        const { movie, camera, canvas } = player.shell.session;
        const [node, box] = [movie.network.names.indexOf(name), canvas.getBoundingClientRect()];
        return [box.x + camera.x[node], box.y + camera.y[node]];
    }"""
    return lambda page, name: page.locator(".player:has(canvas)").first.evaluate(script, name)
