"""The editor in headless Chromium: the compiler's download, and how soon the page answers."""

import gzip
import json
import os
import re
import statistics
from dataclasses import dataclass

from playwright.sync_api import Browser, Page, Playwright, expect, sync_playwright

from .browser import QUIET, serve
from .page import SITE
from .table import print_table

LINES = 200
TRIES = 30
FRESH_BROWSERS = 5
RING = SITE.parent.parent / "program/starters/ring.rs"
NAMES = r"\b(SIZE|SLOTS|HEAD|TAIL|PUSHED|POPPED|push|pop|main|at_rest|button_a)\b"

# It wraps the compiler's module as the page loads it, and notes how long each compilation takes.
TIME_COMPILATIONS = """
window.compilations = [];
const instantiate = WebAssembly.instantiate;
WebAssembly.instantiate = async (...given) => {
    const loaded = await instantiate(...given);
    const exports = loaded.instance?.exports;
    if (!exports?.compile) return loaded;
    const compile = () => {
        const start = performance.mark('compiling').startTime;
        const length = exports.compile();
        compilations.push(performance.mark('compiled').startTime - start);
        return length;
    };
    return {instance: {exports: {...exports, compile}}};
};
"""

# The page handles an event in a microtask, so a message posted after it arrives when it is done.
TIME_EDIT_AND_RUN = """async source => {
    const handled = () => new Promise(done => {
        const channel = new MessageChannel();
        channel.port1.onmessage = done;
        channel.port2.postMessage(0);
    });
    const timed = async action => {
        await new Promise(requestAnimationFrame);
        await handled();
        const start = performance.now();
        action();
        await handled();
        return performance.now() - start;
    };
    const area = document.querySelector('.code-editor textarea');
    const typing = await timed(() => {
        area.value = source;
        area.dispatchEvent(new InputEvent('input', {bubbles: true}));
    });
    const running = await timed(() => document.querySelector('.editor .run').click());
    return [typing, running];
}"""


def long_program() -> str:
    """Renamed copies of the ring starter, with at least 200 lines that are not blank or comments."""
    ring = RING.read_text()
    program = ring
    while len(re.findall(r"^ *[^/\s]", program, re.MULTILINE)) < LINES:
        copy = re.sub(NAMES, rf"\1_{len(program)}", ring)
        program += copy.replace("#[interrupt]", "")
    return program


def launch(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(
        executable_path=os.environ["RINGSIDE_CHROMIUM"], args=QUIET
    )


def open_editor(browser: Browser, url: str, draft: str | None) -> Page:
    """It opens on the draft, if there is one, and otherwise on a starter."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(TIME_COMPILATIONS)
    if draft:
        # This is the format of `web/src/state/drafts.rs`.
        stored = json.dumps(f"1\nbench 0 {len(draft.encode())}\n{draft}")
        page.add_init_script(f"localStorage.setItem('ringside-programs', {stored})")
    page.goto(f"{url}#write")
    wait_until_it_runs(page)
    return page


def wait_until_it_runs(page: Page) -> None:
    compiler = page.get_by_role("status", name="Compiler")
    expect(compiler).to_contain_text("this is what the node runs", timeout=60_000)


@dataclass
class Duration:
    cpu_ms: float
    wall_ms: float


def first_compilation(playwright: Playwright, url: str) -> Duration:
    """The long program is the first that a new browser compiles, as when a link opens it."""
    browser = launch(playwright)
    browser.start_tracing(categories=["blink.user_timing"])
    page = open_editor(browser, url, long_program())
    expect(page.get_by_role("textbox", name="Program")).to_have_value(long_program())
    events = json.loads(browser.stop_tracing())["traceEvents"]
    browser.close()
    start = next(event for event in events if event["name"] == "compiling")
    end = next(event for event in events if event["name"] == "compiled")
    # A trace gives the thread's CPU time as `tts`, and the wall clock as `ts`, in microseconds.
    return Duration((end["tts"] - start["tts"]) / 1e3, (end["ts"] - start["ts"]) / 1e3)


def main() -> None:
    with serve(SITE) as url, sync_playwright() as playwright:
        firsts = [first_compilation(playwright, url) for _ in range(FRESH_BROWSERS)]
        page = open_editor(launch(playwright), url, None)
        typing = []
        running = []
        for number in range(TRIES + 1):
            source = f"{long_program()}// {number}"
            typing_ms, running_ms = page.evaluate(TIME_EDIT_AND_RUN, source)
            wait_until_it_runs(page)
            typing.append(typing_ms)
            running.append(running_ms)
        # The very first was of the starter.
        compiling = page.evaluate("compilations.slice(1)")

    def row(name: str, times: list[float]) -> list[str]:
        figures = (times[0], statistics.median(times[1:]), min(times[1:]))
        return [name, *(f"{ms:.1f}" for ms in figures)]

    print_table(
        f"A program of {LINES} lines of code, by the wall clock",
        [
            ["", "first ms", f"median of {TRIES}", "best"],
            row("show an edit; the first replaces the whole text", typing),
            row("compile", compiling),
            row("Run: compile, restart the node and update the page", running),
        ],
    )
    cpu_ms = [first.cpu_ms for first in firsts]
    wall_ms = [first.wall_ms for first in firsts]
    print_table(
        f"Compiling it as the page opens, in each of {FRESH_BROWSERS} new browsers",
        [
            ["", "median ms", "worst"],
            ["CPU time", statistics.median(cpu_ms), max(cpu_ms)],
            ["wall clock", statistics.median(wall_ms), max(wall_ms)],
        ],
    )
    size = len(gzip.compress((SITE / "ringside-compiler.wasm").read_bytes(), 6))
    print(f"The compiler, which loads on first use, is {size / 1000:.1f} KB gzipped.")


if __name__ == "__main__":
    main()
