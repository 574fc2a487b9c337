"""The player's frame rates in picture.md: python docs/measure_frames.py

Cogentco is measured only if POTTSROUTE_PUBLIC_DATA names a folder that holds REPETITA's files.
"""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

import pottsroute as pr
from pottsroute.formats import load_backbone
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


def frames(browser: Browser) -> None:
    for name, result in films():
        page = browser.new_page(viewport={"width": 1366, "height": 768})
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


if __name__ == "__main__":
    with sync_playwright() as playwright:
        frames(playwright.chromium.launch(executable_path=shutil.which("chromium")))
