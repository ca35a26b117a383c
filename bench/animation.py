"""Records the README's animation from the built site: `python -m bench.animation`."""

import io
import os
import shutil

from PIL import Image
from playwright.sync_api import sync_playwright

from .browser import QUIET, serve
from .page import SITE

TARGET = SITE.parents[1] / "docs/animation.gif"
FRAME_MS = 125
# Each button that is pressed, and how many seconds follow it.
SCRIPT = [
    ("Fire accelerometer interrupt", 2.75),
    ("Fire magnetometer interrupt", 3.5),
    ("Next: Flip to Observer", 4.5),
    ("Try the deferred observer", 3.5),
]


def record(url: str) -> list[Image.Image]:
    frames = []
    with sync_playwright() as playwright:
        path = os.environ.get("RINGSIDE_CHROMIUM") or shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        page = browser.new_page(viewport={"width": 1200, "height": 750})
        # The page's clock moves only between frames, so a slow machine records the same film.
        page.clock.install(time=0)
        page.goto(url)
        page.get_by_role("button", name="Burst").wait_for()
        page.clock.pause_at(3_600)
        for name, seconds in SCRIPT:
            page.get_by_role("button", name=name).dispatch_event("click")
            for _ in range(int(seconds * 1000 / FRAME_MS)):
                page.clock.run_for(FRAME_MS)
                picture = page.screenshot(animations="disabled")
                frames.append(Image.open(io.BytesIO(picture)).convert("RGB"))
    return frames


def main() -> None:
    with serve(SITE) as url:
        frames = record(url)
    # With one palette for all frames, the file holds only what changes between them.
    samples = frames[::8]
    width, height = frames[0].size
    sheet = Image.new("RGB", (width, height * len(samples)))
    for index, sample in enumerate(samples):
        sheet.paste(sample, (0, index * height))
    palette = sheet.quantize(255, method=Image.Quantize.MAXCOVERAGE)
    first, *rest = (
        frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames
    )
    first.save(TARGET, save_all=True, append_images=rest, duration=FRAME_MS, loop=0)


if __name__ == "__main__":
    main()
