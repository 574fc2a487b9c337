"""Record images/app.png and images/demo.gif from the real app: python docs/record_demo.py"""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from live_app import live_app
from PIL import Image
from playwright.sync_api import Page

IMAGES = Path(__file__).with_name("images")
GIF_SIZE = (1024, 576)
MAX_GIF_BYTES = 3_000_000

# A picture, and how many milliseconds it stays.
Shot = tuple[Image.Image, int]


def shoot(page: Page) -> Image.Image:
    page.evaluate("new Promise(requestAnimationFrame)")
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def session(page: Page, expression: str) -> Any:
    """Evaluated with the player's session as ``s``."""
    return page.locator(".player").evaluate(f"({{ shell: {{ session: s }} }}) => {expression}")


def play(page: Page, frames: Sequence[int], hold: int) -> list[Shot]:
    """An event stays long enough for its caption to be read, and the last frame for ``hold``."""
    shots = []
    for frame in frames:
        event = session(page, f"(s.seek({frame}), s.film.frames[{frame}].event)")
        shots.append((shoot(page), hold if frame == frames[-1] else 1100 if event else 110))
    return shots


def anneal_and_heal(page: Page) -> list[Shot]:
    """The first sample anneals, with a look into one neuron. Then its bridge is cut, and it heals."""
    last, (first_event, *events) = session(page, "[s.film.last, s.movie.events.map(({ frame }) => frame)]")
    shots = play(page, range(first_event + 1), 1800)
    session(page, "s.set({ inspected: s.movie.network.names.indexOf('O') })")
    shots.append((shoot(page), 2400))
    session(page, "s.set({ inspected: null })")
    shots += play(page, sorted({*range(last, first_event, -2), *events}), 1800)
    session(page, "s.click({ node: null, arc: s.movie.contested[0] })")
    shots.append((shoot(page), 1500))
    page.get_by_role("button", name="Cut the link").click()
    while session(page, "s.film.last") == last:
        page.wait_for_timeout(200)
    settle(page)
    return shots + play(page, range(last + 1, session(page, "s.film.last") + 1), 2600)


def settle(page: Page) -> None:
    page.mouse.move(1100, 5)
    page.locator('[data-test-script-state="notRunning"]').wait_for()
    page.wait_for_timeout(2000)


def save_gif(shots: list[Shot], path: Path) -> None:
    """One palette for all frames, so that the file holds only what changes between them."""
    pictures = [picture.resize(GIF_SIZE, Image.Resampling.LANCZOS) for picture, _ in shots]
    chosen = pictures[:: len(pictures) // 8]
    strip = Image.new("RGB", (GIF_SIZE[0], GIF_SIZE[1] * len(chosen)))
    for place, picture in enumerate(chosen):
        strip.paste(picture, (0, place * GIF_SIZE[1]))
    palette = strip.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=500)
    first, *rest = (picture.quantize(palette=palette, dither=Image.Dither.NONE) for picture in pictures)
    first.save(path, save_all=True, append_images=rest, duration=[time for _, time in shots], loop=0)
    if path.stat().st_size > MAX_GIF_BYTES:
        raise SystemExit(f"{path.name} takes {path.stat().st_size:,} bytes. Record fewer frames.")


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with live_app() as app:
        page = app.open()
        page.get_by_role("slider", name="Frame").wait_for()
        settle(page)
        shots = anneal_and_heal(page)
        page = app.open()
        page.get_by_role("button", name="A real backbone").click()
        page.get_by_role("combobox", name="Find a request").wait_for()
        page.get_by_role("button", name="Neurons").wait_for()
        settle(page)
        shoot(page).save(IMAGES / "app.png", optimize=True)
    save_gif(shots, IMAGES / "demo.gif")


if __name__ == "__main__":
    main()
