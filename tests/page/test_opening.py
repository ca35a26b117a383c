"""What a new visitor sees, on a laptop, a projector and a phone."""

import io
import re

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from .layout import PHONES, PROJECTORS, expect_readable, expect_uncovered, screen
from .steps import click, download, expect_packets, make_packet, pick
from .writing import expect_running, marked


def test_the_prompts_lead_to_a_packet_and_to_what_the_toggle_changes(open_page):
    page = open_page(everything=False)
    assert page.locator("button, select, input, a").count() <= 15
    for prompt in ("Fire the accelerometer", "Fire the magnetometer"):
        click(page, "button", f"Next: {prompt}")
    expect_packets(page, 1)
    click(page, "button", "Next: Flip to Observer")

    result = page.get_by_role("region", name="What the switch changed")
    expect(result).to_contain_text("Same packet")
    expect(result).to_contain_text("the pattern, and where the work runs")
    figures = result.locator("b").inner_text()
    before, after = map(float, re.findall(r"([\d.]+) µs", figures))
    short, long = (bar.bounding_box()["width"] for bar in result.locator("i").all())
    assert before < 10 and after > 200
    assert long / short == pytest.approx(after / before, rel=0.03)

    click(page, "button", "Try the deferred observer")
    deferred = f"{after:g} µs → {before:g} µs"
    expect(result).to_contain_text(deferred)

    # The explanation stays open when the whole page takes over, and after a reload.
    click(page, "button", "More controls")
    expect(page.get_by_role("tab", name="Timeline")).to_be_visible()
    expect(result).to_contain_text(deferred)
    page.reload()
    expect(result).to_contain_text(deferred)


@pytest.mark.parametrize("button", ["More controls", "Menu"])
def test_only_someone_who_has_left_is_told_where_they_left_off(open_page, button):
    page = open_page(everything=False)
    sentence = page.get_by_role("region", name="Narration").get_by_role("paragraph")
    click(page, "button", "Pause")
    page.keyboard.type("1ss")
    # Pause may have come in the middle of a tick of the timer.
    for _ in range(40):
        if "accelerometer" not in sentence.inner_text():
            page.keyboard.press("s")
    expect(sentence).to_contain_text("accelerometer")
    said = sentence.inner_text()
    page.get_by_role("button", name=button).click()
    expect(page.locator("dialog, [role=tablist]").first).to_be_visible()
    assert page.locator(".narration p").inner_text() == said
    page.reload()
    expect(sentence).to_have_text("This is where you left off.")


def test_a_click_on_hardware_fires_it(open_page):
    page = open_page(everything=False)
    for name in ("Accel", "Mag"):
        page.locator(".box.device", has_text=name).click()
    expect_packets(page, 1)


def test_the_other_controls_stay_open_once_they_have_been_opened(open_page):
    page = open_page(everything=False)
    timeline = page.get_by_role("tab", name="Timeline")
    expect(timeline).to_have_count(0)
    click(page, "button", "More controls")
    # The rest of the page must have loaded before it can remember the choice.
    expect(timeline).to_be_visible()
    page.reload()
    expect(timeline).to_be_visible()
    click(page, "button", "Compare")
    click(page, "button", "Less")
    expect(timeline).to_have_count(0)
    page.reload()
    expect(page.get_by_role("heading", name="The compass")).to_be_visible()


def check_the_editor(page, least_px):
    """A press shows in the code and in the ring at once, and every tab fits."""
    click(page, "link", "Write your own")
    expect_running(page)
    click(page, "button", "Fire accelerometer interrupt")
    expect_readable(page, least_px)
    for part in (".ring .track", ".narration p", ".led-grid", ".code-editor"):
        expect_uncovered(page.locator(part))
    expect(marked(page, "asleep")).to_be_in_viewport()
    buttons = page.locator(".editor > .panel-head")
    assert buttons.bounding_box()["height"] < 60, "the editor's buttons are one row"
    for tab in ("Settings", "Prove"):
        click(page, "tab", tab)
        expect_readable(page)


@pytest.mark.parametrize("size", PHONES, ids=str)
def test_on_a_phone_a_press_shows_its_effect_and_pause_is_in_reach(open_page, size):
    page = open_page(everything=False, **screen(*size))
    ring = page.locator(".ring .track")
    pause = page.get_by_role("button", name="Pause")
    click(page, "button", "Burst")
    expect_readable(page)
    for part in (".ring .track", ".compass .face", ".narration p", ".ways-on a"):
        expect_uncovered(page.locator(part))
    click(page, "radio", "Observer")
    expect_uncovered(page.locator(".flip-figures, .diagram-layers"))
    expect_readable(page)
    click(page, "radio", "Mediator")
    click(page, "button", "Hide this explanation")

    click(page, "button", "More controls")
    for name in ("Burst", "Knock"):
        page.get_by_role("tab", name="Break it").scroll_into_view_if_needed()
        expect_uncovered(pause)
        click(page, "button", name)
        expect_uncovered(ring)
    expect_uncovered(page.locator(".compass .face"))

    click(page, "button", "Compare")
    click(page, "button", "Burst")
    click(page, "button", "Pause")
    expect_readable(page)
    for part in (".pickers", ".diagram-layers", ".track-caption p", ".narration p"):
        expect_uncovered(page.locator(part))
    check_the_editor(page, least_px=9.5)


@pytest.mark.parametrize("size", PROJECTORS, ids=str)
def test_on_a_projector_nothing_is_below_the_fold(open_page, size):
    page = open_page(everything=False, **screen(*size))
    expect_readable(page, least_px=12)
    click(page, "button", "More controls")
    for part in (".compass svg", ".timeline", ".time-travel .caption"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    for tab in ("Code", "Tune it", "Timeline"):
        click(page, "tab", tab)
        expect_readable(page, least_px=11)

    click(page, "button", "Compare")
    left, right = (one.bounding_box() for one in page.locator(".diagram-layers").all())
    assert left["y"] == right["y"] and left["x"] + left["width"] < right["x"]
    expect_uncovered(page.locator(".main-charts .caption"))
    click(page, "tab", "Break it")
    expect(page.get_by_text("Interrupt storm")).to_be_in_viewport(ratio=1)
    page.get_by_label("All wirings").select_option(label="Deferred observer")
    expect_readable(page, least_px=10)
    assert page.locator(".bar").bounding_box()["height"] < 60, "the bar is one row"
    check_the_editor(page, least_px=10)


LATE_PRESS = """sensors.drive = 'manual'
fire = [{ at_us = 360_000_000_000, irq = 'button-a' }]
"""
PROGRAM = """[program]
source = 'use ringside_program::*; #[interrupt] fn button_a() {} fn main() {}'
"""


@pytest.mark.parametrize(
    "scenario",
    [f"format = 1\n{LATE_PRESS}", f"format = 2\n{LATE_PRESS}{PROGRAM}"],
    ids=["free play", "the editor"],
)
def test_the_bar_fits_however_long_the_node_has_run(open_page, scenario):
    """The other tests of the layout see whatever time the clock has reached by then."""
    page = open_page()
    pick(page, "late.toml", scenario)
    expect(page.get_by_role("timer")).to_contain_text("100:00:00")
    for width, height in PHONES + PROJECTORS:
        page.set_viewport_size({"width": width, "height": height})
        expect_readable(page)
        if (width, height) in PROJECTORS:
            assert page.locator(".bar").bounding_box()["height"] < 60, "one row"


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_zxing_reads_the_link_from_a_picture_of_the_screen(open_page, theme):
    page = open_page(color_scheme=theme)
    make_packet(page, 1)
    click(page, "button", "Share")
    link = page.get_by_role("textbox", name="Link").input_value()
    picture = Image.open(io.BytesIO(page.screenshot()))
    assert [code.text for code in zxingcpp.read_barcodes(picture)] == [link]


def test_the_whole_page_is_loaded_on_first_use_and_takes_over_the_run(open_page):
    page = open_page(everything=False)
    for sensor in ("accelerometer", "magnetometer"):
        click(page, "button", f"Fire {sensor} interrupt")
    expect_packets(page, 1)
    loaded = "performance.getEntriesByType('resource').map(file => file.name.split('/').pop())"
    assert sorted(page.evaluate(loaded)) == [
        "ringside-opening.js",
        "ringside-opening_bg.wasm",
    ]

    click(page, "button", "Share")
    click(page, "button", "Close")
    expect(page.get_by_role("button", name="Share")).to_be_focused()
    expect_packets(page, 1)


def test_a_file_dropped_on_the_opening_screen_is_opened(open_page):
    page = open_page(everything=False)
    page.evaluate(
        """() => { const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File(['format = 1'], 'mine.toml'));
            dispatchEvent(new DragEvent('drop', {dataTransfer})); }"""
    )
    expect(page.get_by_role("tab", name="Timeline")).to_be_visible()
    assert download(page, "Save the scenario").suggested_filename == "mine.toml"


@pytest.mark.parametrize("missing", ["ringside-web.js", "ringside-web_bg.wasm"])
@pytest.mark.parametrize("from_the_opening", [True, False])
def test_a_failed_load_says_so_and_can_be_tried_again(
    browser, site, missing, from_the_opening
):
    # Not `open_page`, which fails on the errors that the browser logs here.
    with browser.new_context() as context:
        page = context.new_page()
        page.route(f"**/{missing}", lambda route: route.abort(), times=1)
        if from_the_opening:
            page.goto(site)
            page.get_by_role("link", name="Start lesson 1").click()
        else:
            page.goto(f"{site}#lesson=post-and-return")
        expect(page.get_by_role("alert")).to_contain_text("could not be loaded")
        click(page, "button", "Try again")
        expect(page.locator(".lesson-page")).to_be_visible()
