"""The built page in headless Chromium: its download, its frames, a jump in time, and its memory."""

import functools
import gzip
import os
import statistics
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import Browser, Page, expect, sync_playwright

SITE = Path(__file__).resolve().parent.parent / "out/site"
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
FRAMES = 600
JUMPS = 100

KEEP_MEMORY = """addEventListener('TrunkApplicationStarted',
    event => window.memory = event.detail.wasm.memory)"""
TIME_FRAMES = """async count => {
    const times = [];
    while (times.length <= count) times.push(await new Promise(requestAnimationFrame));
    return times.slice(1).map((time, index) => time - times[index]);
}"""
# From the slider's event, at the start of a frame, to the end of the frame that shows its moment.
TIME_JUMP = """async share => {
    const slider = document.querySelector('.scrub');
    const frame = () => new Promise(requestAnimationFrame);
    const painted = () => new Promise(done => setTimeout(done));
    await frame(); await frame();
    const [start, beat] = [performance.now(), Math.round(slider.max * share)];
    slider.value = beat;
    slider.dispatchEvent(new InputEvent('input', {bubbles: true}));
    await painted();
    while (slider.valueAsNumber != beat || document.querySelector('progress')) {
        await frame(); await painted();
    }
    return performance.now() - start;
}"""


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


def percentile(values: list[float], percent: int) -> float:
    return sorted(values)[-(-len(values) * percent // 100) - 1]


def open_page(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(KEEP_MEMORY)
    page.goto(url)
    return page


def open_scenario(page: Page, hz: int, seconds: int) -> None:
    """Both sensors at `hz`. It returns when the whole run has been worked out."""
    text = f"format = 1\nduration_us = {seconds}_000_000\nsensors = {{accel_hz = {hz}, mag_hz = {hz}}}"
    page.get_by_label("Open a file").set_input_files(
        {"name": "run.toml", "mimeType": "text/plain", "buffer": text.encode()}
    )
    expect(page.get_by_text("This is run.toml").first).to_be_attached()
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.locator("progress")).to_have_count(0, timeout=0)


def download() -> None:
    files = [path for path in SITE.iterdir() if path.suffix != ".hex"]
    size = sum(len(gzip.compress(path.read_bytes(), 6)) for path in files)
    print(f"download, gzipped, without the HEX: {size / 1000:.0f} KB (target 400)")


def frames(browser: Browser, url: str) -> float:
    """Returns an empty page's frame time."""
    empty = open_page(browser, "about:blank")
    empty_ms: float = statistics.median(empty.evaluate(TIME_FRAMES, FRAMES // 5))
    empty.close()
    print(f"an empty page's frame: {empty_ms:.1f} ms")

    page = open_page(browser, url)
    page.get_by_role("button", name="Compare", exact=True).click()
    for sensor in ("Accelerometer", "Magnetometer"):
        page.get_by_label(f"{sensor} rate").select_option(label="5 kHz")
    for speed in ("1×", "Real time"):
        page.get_by_label("Speed").select_option(label=speed)
        for tab in ("Metrics", "Timeline"):
            page.get_by_role("tab", name=tab).click()
            page.evaluate(TIME_FRAMES, FRAMES // 10)
            times = page.evaluate(TIME_FRAMES, FRAMES)
            within = 100 * sum(time <= 1.2 * empty_ms for time in times) / FRAMES
            print(
                f"10,000 events a second, two wirings, {speed}, {tab}: {within:.1f}% of frames"
                f" within 1.2× (target 95), p95 {percentile(times, 95):.1f} ms"
            )
    page.close()
    return empty_ms


def jumps(browser: Browser, url: str, frame_ms: float) -> None:
    page = open_page(browser, url)
    open_scenario(page, hz=5_000, seconds=100)
    # Steps of the golden ratio cover the run evenly, and no two jumps are near each other.
    times = [
        page.evaluate(TIME_JUMP, nth * 0.618034 % 1) for nth in range(1, JUMPS + 1)
    ]
    median, worst = statistics.median(times), max(times)
    print(
        f"a jump in a million-event run: median {median:.0f} ms, p95 {percentile(times, 95):.0f} ms,"
        f" worst {worst:.0f} ms (target {2 * frame_ms:.0f})"
    )
    page.close()


def memory(browser: Browser, url: str) -> None:
    for hours in (1, 4):
        page = open_page(browser, url)
        open_scenario(page, hz=50, seconds=3_600 * hours)
        megabytes = page.evaluate("memory.buffer.byteLength") / 2**20
        print(f"wasm memory after {hours} h of virtual time: {megabytes:.0f} MB")
        page.close()


def main() -> None:
    handler = functools.partial(QuietHandler, directory=str(SITE))
    with (
        ThreadingHTTPServer(("127.0.0.1", 0), handler) as server,
        sync_playwright() as playwright,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/"
        browser = playwright.chromium.launch(
            executable_path=os.environ["RINGSIDE_CHROMIUM"], args=QUIET
        )
        download()
        jumps(browser, url, frames(browser, url))
        memory(browser, url)
        server.shutdown()


if __name__ == "__main__":
    main()
