"""What several tests do to the page."""

import json
import os
import re
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect

ROOT = Path(__file__).resolve().parents[2]
PHONE = {
    "viewport": {"width": 360, "height": 640},
    "has_touch": True,
    "is_mobile": True,
}
BLOCK_STORAGE = """for (const name of ['localStorage', 'sessionStorage'])
    Object.defineProperty(window, name, {
        get() { throw new DOMException('denied', 'SecurityError'); } })"""


def click(page, role, name):
    page.get_by_role(role, name=name, exact=True).click()


def type_over(box, text):
    """Replaces a box's text by real key presses. Playwright's `fill` presses no key."""
    box.click()
    box.press("ControlOrMeta+a")
    box.page.keyboard.type(text)


def expect_packets(page, count):
    status = page.get_by_role("status", name="Packets sent")
    expect(status).to_have_text(re.compile(rf"\b{count}$"))


@contextmanager
def firing_a_pair(page):
    """At full speed the first sample is stale in 2 s, which a busy machine can take over a click."""
    page.get_by_label("Speed").select_option(label="¼×")
    yield
    page.get_by_label("Speed").select_option(label="16×")


def make_packet(page, count):
    with firing_a_pair(page):
        click(page, "button", "Fire accelerometer interrupt")
        click(page, "button", "Fire magnetometer interrupt")
    expect_packets(page, count)


def go_in_history(page, direction):
    """`direction` is "back" or "forward".

    The page saves to its entry in the first frame that is 400 ms after its last save. This lets
    that frame pass first, so that the move cannot race the save or the previous navigation.
    """
    page.evaluate(
        """async () => { await new Promise(done => setTimeout(done, 400));
            for (const _ of [1, 2]) await new Promise(requestAnimationFrame); }"""
    )
    {"back": page.go_back, "forward": page.go_forward}[direction]()


def from_menu(page, name):
    page.get_by_role("button", name="Menu").click()
    click(page, "button", name)


def download(page, name):
    with page.expect_download() as started:
        from_menu(page, name)
    return started.value


def share(page):
    click(page, "button", "Share")
    link = page.get_by_role("textbox", name="Link").input_value()
    click(page, "button", "Close")
    return link


def pick(page, name, contents):
    buffer = contents.encode() if isinstance(contents, str) else contents
    file = {"name": name, "mimeType": "text/plain", "buffer": buffer}
    page.get_by_label("Open a file").set_input_files(file)


def drop(page, name, text):
    files = page.evaluate_handle(
        """([name, text]) => { const files = new DataTransfer();
            files.items.add(new File([text], name)); return files; }""",
        [name, text],
    )
    page.dispatch_event("main", "dragover", {"dataTransfer": files})
    expect(page.get_by_text("Drop a recording")).to_be_visible()
    page.dispatch_event("main", "drop", {"dataTransfer": files})


def ringside(*arguments):
    """Runs the command line, and returns what it prints with --json."""
    program = Path(os.environ.get("RINGSIDE_CLI", ROOT / "target/debug/ringside"))
    if not program.is_file():
        pytest.fail(f"{program} is missing: run `cargo build`", pytrace=False)
    done = subprocess.run(
        [program, *arguments, "--json"], capture_output=True, check=True
    )
    return json.loads(done.stdout)
