"""Install the wheel, then the git URL, into a new environment, and use each outside the checkout."""

import json
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[1]


def run(*command: object, folder: Path) -> str:
    return subprocess.run(
        list(map(str, command)), cwd=folder, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def check_solve(command: Path, folder: Path) -> None:
    (folder / "links.csv").write_text("from,to,cost\na,b,1\nb,c,1\na,c,3\n")
    answer = json.loads(run(command, "solve", "links.csv", "--request", "a:c", "--json", folder=folder))
    assert (answer["cost"], answer["routes"]) == (2, [[["a", "b"], ["b", "c"]]]), answer


def check_app(command: Path, folder: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    server = subprocess.Popen([command, "--port", str(port), "--no-browser"], cwd=folder)
    try:
        wait_for(port)
        with sync_playwright() as playwright:
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            page.emulate_media(color_scheme="dark")
            page.goto(f"http://127.0.0.1:{port}/")
            expect(page.locator(".player canvas").first).to_be_visible(timeout=90_000)
            # The project's dark background, which Streamlit's own theme does not have.
            expect(page.get_by_test_id("stApp")).to_have_css("background-color", "rgb(17, 22, 29)")
            page.goto(f"http://127.0.0.1:{port}/Learn")
            expect(page.get_by_text("Bellman-Ford").first).to_be_visible(timeout=90_000)
    finally:
        server.kill()
        server.wait()


def wait_for(port: int) -> None:
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise TimeoutError("The installed app did not start.")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(sys.executable, "-m", "build", "--outdir", folder, ROOT, folder=folder)
        venv.create(folder / "env", with_pip=True)
        pip, command = folder / "env/bin/pip", folder / "env/bin/pottsroute"
        run(pip, "install", "--no-compile", *folder.glob("*.whl"), folder=folder)
        check_solve(command, folder)
        check_app(command, folder)
        run(pip, "install", "--no-deps", "--force-reinstall", f"git+{ROOT.as_uri()}", folder=folder)
        check_solve(command, folder)
    print("The wheel and the git URL install and work.")


if __name__ == "__main__":
    main()
