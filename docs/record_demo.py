"""Record images/app.png and images/demo.gif from the real app: python docs/record_demo.py"""

import io
from pathlib import Path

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


def play(page: Page, frames: range, hold: int) -> list[Shot]:
    shots = []
    for frame in frames:
        page.get_by_role("slider", name="Frame").fill(str(frame))
        page.evaluate("document.activeElement.shadowRoot?.activeElement?.blur()")
        shots.append((shoot(page), hold if frame == frames[-1] else 110))
    return shots


def inspect(page: Page, name: str | None) -> None:
    page.locator(".player").evaluate(
        """({ shell: { session } }, name) =>
            session.set({ inspected: name && session.movie.network.names.indexOf(name) })""",
        name,
    )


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
        page.get_by_text("Arc loads").wait_for()
        page.wait_for_timeout(2000)
        last = int(page.get_by_role("slider", name="Frame").input_value())
        middle = last // 3
        shots = play(page, range(middle + 1), 400)
        inspect(page, "O")
        shoot(page).save(IMAGES / "app.png", optimize=True)
        shots += [(shoot(page), 1800), *play(page, range(middle, 2 * middle), 1200)]
        inspect(page, None)
        shots += play(page, range(last, 2 * middle - 1, -2)[::-1], 1400)
        page.get_by_role("button", name="Loads").click()
        page.mouse.move(1100, 5)
        shots += play(page, range(last, -1, -2)[::-1], 2200)
    save_gif(shots, IMAGES / "demo.gif")


if __name__ == "__main__":
    main()
