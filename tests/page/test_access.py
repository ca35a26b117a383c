"""WCAG 2.2 AA as axe-core sees it, and what it cannot see: phones, keys and motion."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from .layout import expect_readable
from .steps import PHONE, ROOT, click, expect_packets, firing_a_pair, pick
from .test_recordings import recording

# Every rule of AA and of best practice. Naming the tag turns on 2.2's, which are off by default.
RULES = {
    "runOnly": [
        "wcag2a",
        "wcag2aa",
        "wcag21a",
        "wcag21aa",
        "wcag22aa",
        "best-practice",
    ],
    "rules": {"label-content-name-mismatch": {"enabled": True}},
    # Every rule still runs. Describing each element that passes would take most of the time.
    "resultTypes": ["violations"],
}
SIDEWAYS = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


def tour(page, site):
    """Yields the name of each view when it is on show."""
    yield "the opening"
    for name in ("Fire accelerometer interrupt", "Fire magnetometer interrupt"):
        click(page, "button", name)
    click(page, "button", "Next: Flip to Observer")
    yield "the result of a flip"
    click(page, "radio", "Mediator")
    click(page, "button", "More controls")
    yield "every control"
    page.get_by_label("Speed").select_option(label="16×")
    page.get_by_label("Pause on").select_option(label="a drop")
    page.get_by_role("button", name="Burst").click()
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    click(page, "button", "Follow")
    # Scrolled down, the narration lies over whichever control happens to be under it.
    page.evaluate("scrollTo(0, 0)")
    yield "a drop, followed"
    for settings, drawer in (("Break it", "Metrics"), ("Tune it", "Code")):
        click(page, "tab", settings)
        click(page, "tab", drawer)
        yield f"{settings} and {drawer}"
    click(page, "button", "Compare")
    page.get_by_role("button", name="Source").first.click()
    yield "a comparison, with source"
    for dialog in ("Share", "Menu"):
        page.get_by_role("button", name=dialog).click()
        yield dialog
        page.keyboard.press("Escape")

    pick(page, "a_long_name_" * 9 + "turn.csv", recording("ms,ax,ay,az,mx,my,mz"))
    expect(page.get_by_text("turn.csv: 31 rows.")).to_be_visible()
    yield "a recording"
    page.get_by_label("Device of the recording").select_option("Android phone")
    page.get_by_role("button", name="Check: ").click()
    expect(page.get_by_role("img", name="Plot of the heading")).to_be_visible()
    yield "a recording's plots, with a warning"
    page.keyboard.press("Escape")
    pick(page, "odd.csv", recording("ms,a,b,c,d,e,f", down=-2000))
    expect(page.get_by_role("dialog")).to_be_visible()
    yield "a recording's settings"
    page.keyboard.press("Escape")
    pick(page, "bad.toml", "x")
    expect(page.get_by_role("alert")).to_be_visible()
    yield "an error"
    pick(page, "board.bin", (ROOT / "link/tests/fixtures/emulated-1.bin").read_bytes())
    expect(page.get_by_text("Board and browser")).to_be_visible()
    yield "a board"

    for fragment in ("lessons", "glossary", "guide"):
        page.goto(f"{site}#{fragment}")
        yield fragment
    lessons = {
        "head-and-tail": [
            ("button", "On the tail"),
            ("radio", "Use 9 slots"),
            ("textbox", "Your answer"),
        ],
        "event-bus": [("button", "Nothing"), ("button", "Hint")],
        "lost-wake-up": [
            ("button", "A few steps late"),
            ("button", "Take the next step"),
            ("button", "Hint"),
        ],
        "write-a-ring": [("button", "The fifth"), ("tab", "In C")],
    }
    for lesson, clicks in lessons.items():
        page.goto(f"{site}#lesson={lesson}")
        for role, name in clicks:
            click(page, role, name)
        yield lesson


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("screen", [{}, PHONE], ids=["laptop", "phone"])
def test_no_view_has_a_violation_or_scrolls_sideways(open_page, site, theme, screen):
    # Without motion, no colour is caught in the middle of a fade.
    page = open_page(
        everything=False, color_scheme=theme, reduced_motion="reduce", **screen
    )
    found = []
    for view in tour(page, site):
        expect(page.get_by_role("progressbar")).to_have_count(0)
        for violation in Axe().run(page, options=RULES).response["violations"]:
            found += [
                (view, violation["id"], node["html"][:120])
                for node in violation["nodes"]
            ]
        if page.evaluate(SIDEWAYS) > 0:
            found.append((view, "scrolls sideways"))
    assert not found, "\n".join(map(str, found))


def test_a_long_name_never_makes_a_comparison_scroll_sideways(open_page):
    """The sentence with the name is soon replaced, so the page measures itself as it changes."""
    page = open_page(**PHONE)
    click(page, "button", "Compare")
    page.evaluate(
        f"""() => {{ window.overflows = [];
            new MutationObserver(() => {{
                if (document.querySelector('.track-caption').textContent.includes('a_long_name_'))
                    overflows.push({SIDEWAYS});
            }}).observe(document.body, {{ subtree: true, childList: true, characterData: true }}); }}"""
    )
    pick(page, "a_long_name_" * 9 + "turn.csv", recording("ms,ax,ay,az,mx,my,mz"))
    page.wait_for_function("overflows.length > 0")
    assert set(page.evaluate("overflows")) == {0}


def test_on_a_phone_the_ring_is_in_view_with_the_buttons_and_can_be_read(open_page):
    page = open_page(everything=False, **PHONE)
    expect(page.locator(".ring .band")).to_be_in_viewport(ratio=1)
    expect_readable(page)
    for sensor in ("accelerometer", "magnetometer"):
        button = page.get_by_role("button", name=f"Fire {sensor} interrupt")
        expect(button).to_be_in_viewport(ratio=1)
        button.tap()
    expect_packets(page, 1)


def test_the_keyboard_follows_and_moves_an_interrupt(open_page):
    page = open_page()
    with firing_a_pair(page):
        page.keyboard.type("12")
    expect_packets(page, 1)
    page.get_by_role("button", name="Follow", exact=True).press("Enter")
    before = page.get_by_role("button", name="Follow the interrupt before")
    expect(before).to_be_focused()
    narration = page.get_by_role("region", name="Narration")
    while "reads the accelerometer" not in (story := narration.inner_text()):
        before.press("Enter")
        expect(narration).not_to_have_text(story, use_inner_text=True)
    page.get_by_role("button", name="Earlier", exact=True).press("Enter")
    expect(page.get_by_role("button", name="Undo")).to_be_enabled()
    page.get_by_role("button", name="Stop following").press("Enter")
    expect(narration).to_be_focused()


def test_a_dialog_gives_the_focus_back_and_the_keys_can_be_turned_off(open_page):
    page = open_page()
    menu = page.get_by_role("button", name="Menu")
    menu.press("Enter")
    page.get_by_label("Single-key shortcuts").press("Space")
    page.keyboard.press("Escape")
    expect(menu).to_be_focused()
    page.keyboard.press("w")
    click(page, "button", "Pause")
    expect(page.get_by_role("radio", name="Mediator")).to_be_checked()


def test_the_pictures_and_the_narration_have_words(open_page):
    page = open_page()
    expect(page.get_by_role("img", name="Its LEDs are off")).to_be_visible()
    click(page, "button", "Pause")
    page.keyboard.press("2")
    queued = page.get_by_role("img", name=re.compile("Next out: .*magnetometer"))
    # Pause may have come in the middle of a tick of the timer.
    for _ in range(40):
        if "magnetometer ISR posts" not in page.locator(".narration p").text_content():
            click(page, "button", "Step")
    expect(queued).to_be_visible()
    sentence = page.locator(".narration p").text_content()
    expect(page.locator("#announcement")).to_have_text(sentence)


def test_reduced_motion_stills_the_page(open_page):
    for preference, moves in (("no-preference", True), ("reduce", False)):
        page = open_page(reduced_motion=preference)
        expect(page.locator(".suggested")).to_be_visible()
        assert page.evaluate("document.getAnimations().length > 0") == moves
        expect(page.locator(".movements")).to_have_css(
            "display", "block" if moves else "none"
        )
