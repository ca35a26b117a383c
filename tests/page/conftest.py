"""Serves the built site under a sub-path, and opens it in Chromium."""

import os
import re
import shutil
from functools import partial
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from bench.browser import QUIET, serve

OUT = Path(__file__).resolve().parents[2] / "out"
LAPTOP = {"width": 1366, "height": 768}
# Only a guard against hanging: no test passes or fails by speed.
PATIENCE_MS = 90_000


@pytest.fixture(scope="session")
def site():
    if not (OUT / "site" / "index.html").is_file():
        pytest.fail("out/site is missing: run `cargo xtask dist` first", pytrace=False)
    with serve(OUT) as url:
        yield f"{url}site/"


@pytest.fixture(scope="session")
def browser():
    path = os.environ.get("RINGSIDE_CHROMIUM") or shutil.which("chromium")
    if not path:
        pytest.fail("no browser: set RINGSIDE_CHROMIUM", pytrace=False)
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        launch = partial(playwright.chromium.launch, executable_path=path)
        with launch(args=QUIET) as first:
            no_pop_ups = flag_without_address_bar_pop_ups(first)
        yield launch(args=[*QUIET, no_pop_ups])


def flag_without_address_bar_pop_ups(browser):
    """Each new window would load them, which takes longer than loading our page.

    Chromium obeys only the last `--disable-features`, so this repeats Playwright's own list.
    """
    command = browser.new_browser_cdp_session().send("SystemInfo.getInfo")[
        "commandLine"
    ]
    playwrights = re.search(r"--disable-features=[\w,]+", command)[0]
    return f"{playwrights},WebUIOmniboxPopup,WebUIOmniboxAimPopup"


@pytest.fixture
def open_page(browser, site):
    """Opens the page in a browser of its own, with any of Playwright's context options.

    It opens "More controls", unless `everything` is false.
    The test fails if the page logs an error or asks for anything from elsewhere.
    """
    contexts, problems = [], []

    def on_console(message):
        if message.type == "error":
            problems.append(message.text)

    def open_with(script="", url=site, everything=True, **options):
        def on_request(request):
            if not request.url.startswith((site, url.split("#")[0], "data:", "blob:")):
                problems.append(request.url)

        context = browser.new_context(**{"viewport": LAPTOP, **options})
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", on_console)
        page.on("request", on_request)
        page.add_init_script(script)
        page.goto(url)
        view = page.frames[-1]
        expect(view.get_by_role("heading", name="Ringside", exact=True)).to_be_visible()
        more = view.get_by_role("button", name="More controls")
        if everything and more.count():
            more.dispatch_event("click")
            expect(more).to_have_count(0)
        return page

    yield open_with
    for context in contexts:
        context.close()
    assert problems == []
