"""The figures in picture.md and classroom.md.

python docs/measure_app.py frames     the player's frame rate (Cogentco needs POTTSROUTE_PUBLIC_DATA)
python docs/measure_app.py classroom  ten sessions at once (needs Linux, for the server's memory)
"""

import os
import re
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from live_app import LiveApp, live_app
from playwright.sync_api import Page, expect

import pottsroute as pr
from pottsroute.formats import load_backbone
from pottsroute.ui.text import number
from pottsroute.viz.standalone import standalone_html

COUNT_FRAMES = """({ shell: { session } }, view) => new Promise((resolve) => {
    session.set({ view, position: 0, playing: true, speed: 4 });
    const start = performance.now();
    let frames = 0;
    const count = (now) => {
        frames += 1;
        if (session.state.playing) requestAnimationFrame(count);
        else resolve((1000 * frames) / (now - start));
    };
    requestAnimationFrame(count);
})"""
VIEWS = ("neurons", "loads", "messages")
SESSIONS = 10
LARGE_SOLVES = {
    "NumPy": "random=400,1600,100,1,0&p.cooling=0.995",
    "pure Python": "random=100,400,100,1,0&method=branch-and-bound",
}


def frames(app: LiveApp) -> None:
    for name, result in films():
        page = app.browser.new_page(viewport={"width": 1366, "height": 768})
        html = standalone_html(result)
        page.set_content(html)
        page.get_by_role("button", name="Neurons").wait_for()
        rates = {view: round(page.locator(".player").evaluate(COUNT_FRAMES, view)) for view in VIEWS}
        print(name, result.problem.network, rates, f"{len(html) / 1e6:.1f} MB, load {os.getloadavg()[0]:.1f}")
        page.close()


def films() -> Iterator[tuple[str, pr.Result]]:
    for size in ((20, 30, 5), (100, 400, 10), (100, 400, 100), (750, 900, 5)):
        yield f"random, {size[2]} requests", pr.solve(pr.random_problem(*size), record=True, decompose=False)
    matrices = [load_backbone("germany50", volumes=True, capacity=160)]
    if data := os.environ.get("POTTSROUTE_PUBLIC_DATA"):
        files = Path(data, "repetita", "Cogentco")
        options = {"requests": files.with_suffix(".demands"), "volumes": True, "cost": "delay"}
        matrices.append(pr.read(files.with_suffix(".graph"), **options))
    for problem in matrices:
        name = f"{problem.title}, {len(problem.requests):,} requests"
        yield name, pr.solve(problem, "potts-plus", record=True, decompose=False)


def classroom(app: LiveApp) -> None:
    pages = [app.open(f"v=1&random={15 + place},30,4,1,{place}") for place in range(SESSIONS - 1)]
    for page in pages:
        page.get_by_text("Arc loads").wait_for()
    print(f"{len(pages)} sessions open: {memory(app)}")
    change_seeds(pages, 1, "no large solve")
    for seed, (name, query) in enumerate(LARGE_SOLVES.items(), 2):
        large = app.open(f"v=1&{query}")
        stop = large.locator(".st-key-stop_anneal button")
        stop.wait_for()
        change_seeds(pages, seed, f"beside a large solve in {name}")
        started = time.perf_counter()
        stop.click()
        large.get_by_role("button", name="Solve again").wait_for()
        print(f"  it was still running, and stopped in {time.perf_counter() - started:.1f} s: {memory(app)}")
        large.close()
    page = app.open("v=1&random=100,400,30,1,0")
    for seed in range(1, 25):
        set_seed(page, seed)
        if seed % 6 == 0:
            print(f"after {seed} recordings at (100, 400, 30, 1): {memory(app)}")


def change_seeds(pages: list[Page], seed: int, title: str) -> None:
    """Each session solves again, and must show its own problem at the cost that the library gives."""
    seconds = []
    for place, page in enumerate(pages):
        seconds.append(set_seed(page, seed))
        problem = pr.random_problem(15 + place, 30, 4, 1, place)
        result = pr.solve(problem, seed=seed, decompose=False)
        expect(page.get_by_role("heading", level=1)).to_have_text(re.compile(f"{15 + place} nodes"))
        expect(page.locator(".st-key-stage")).to_contain_text(
            f"cost {number(result.cost)}" if result.legal else "no legal routing"
        )
    print(
        f"{title}: median {statistics.median(seconds):.1f} s, slowest {max(seconds):.1f} s, "
        f"load {os.getloadavg()[0]:.1f}"
    )


def set_seed(page: Page, seed: int) -> float:
    """The seconds until the page has its new result."""
    field = page.get_by_role("spinbutton", name="Seed", exact=True)
    field.fill(str(seed))
    started = time.perf_counter()
    field.press("Enter")
    page.wait_for_url(re.compile(rf"seed={seed}\b"))
    page.locator('[data-test-script-state="notRunning"]').wait_for()
    return time.perf_counter() - started


def memory(app: LiveApp) -> str:
    status = Path(f"/proc/{app.process_id}/status").read_text()
    now, peak = (int(re.findall(rf"{name}:\s*(\d+)", status)[0]) // 1024 for name in ("VmRSS", "VmHWM"))
    return f"{now} MB, at most {peak} MB"


if __name__ == "__main__":
    trial = {"frames": frames, "classroom": classroom}.get(sys.argv[-1])
    if trial is None:
        raise SystemExit(__doc__)
    with live_app() as running:
        trial(running)
