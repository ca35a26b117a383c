"""The built site, with a real pointer, keyboard and layout."""

import re

import pytest
from playwright.sync_api import expect

from .steps import ROOT, pick


def test_the_compass_follows_a_drag(open_page):
    page = open_page()
    box = page.locator(".draggable").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 120, y - 40, steps=10)
    page.mouse.up()
    expect(page.locator(".compass dd")).to_have_text(["120°", "20°", "0°"])
    expect(page.get_by_role("slider", name="Heading")).to_have_value("120")


def test_every_control_is_reached_and_worked_by_keyboard(open_page):
    page = open_page()
    controls = page.locator("button, select, input, a").evaluate_all(
        """all => all.filter(control => control.tabIndex >= 0
            && (control.type !== 'radio' || control.checked)).length"""
    )
    # The focus starts in the middle, and the browser's own controls take a few presses.
    for _ in range(controls + 4):
        page.keyboard.press("Tab")
        page.evaluate("document.activeElement.dataset.reached = ''")
    expect(page.locator(":is(button, select, input, a)[data-reached]")).to_have_count(
        controls
    )

    page.get_by_role("radio", name="Mediator").press("ArrowLeft")
    expect(page.get_by_role("group", name="The observer wiring")).to_be_visible()
    page.get_by_role("slider", name="Heading").press("End")
    expect(page.get_by_role("img", name="Compass, heading 359°")).to_be_visible()
    page.get_by_role("tab", name="Timeline").press("ArrowLeft")
    expect(page.get_by_role("tab", name="Code")).to_be_focused()
    page.get_by_role("button", name="Pause").press("Space")
    expect(page.get_by_role("button", name="Play")).to_be_focused()


def test_it_fits_a_laptop_and_never_scrolls_sideways(open_page):
    page = open_page()
    overflow = """() => { const root = document.documentElement;
        return [root.scrollWidth - innerWidth, root.scrollHeight - innerHeight]; }"""
    assert page.evaluate(overflow) == [0, 0]
    for width in (1024, 768, 360):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(overflow)[0] <= 0


def test_the_theme_follows_the_system_until_it_is_chosen(open_page):
    page = open_page()
    light, dark = "rgb(238, 236, 231)", "rgb(14, 17, 20)"
    expect(page.locator("body")).to_have_css("background-color", light)
    page.emulate_media(color_scheme="dark")
    expect(page.locator("body")).to_have_css("background-color", dark)
    page.get_by_role("button", name="Switch between light and dark").click()
    page.reload()
    expect(page.locator("body")).to_have_css("background-color", light)


def test_every_panel_keeps_up_with_a_storm_in_real_time(open_page):
    page = open_page()
    page.get_by_role("button", name="Compare").click()
    page.get_by_label("Accelerometer rate").select_option(label="5 kHz")
    page.get_by_label("Speed").select_option(label="Real time")
    expect(page.locator("main.too-fast")).to_be_visible()
    for part in (".clock", ".diagram >> nth=0", ".diagram >> nth=1", ".metrics"):
        shown = page.locator(part).text_content()
        expect(page.locator(part)).not_to_have_text(shown)
    page.get_by_role("tab", name="Timeline").click()
    expect(page.get_by_text("Modelled times, last 1,000 spans")).to_be_visible()
    page.get_by_role("button", name="Pause").click()
    expect(page.locator("main.too-fast")).to_have_count(0)


def test_the_timeline_hides_idle_lanes_and_can_be_drawn_to_true_scale(open_page):
    page = open_page()
    expect(page.locator(".lane-name")).to_have_text(["Timer ISR", "Main loop", "Sleep"])
    page.keyboard.press("1")
    expect(page.get_by_text("Next: Fire the magnetometer")).to_be_visible()
    page.get_by_role("button", name="Pause").click()
    page.get_by_role("button", name="True scale").click()
    expect(page.get_by_text("idle time shortened")).to_be_visible()

    def pixels_a_microsecond(kind):
        span = page.get_by_title(re.compile(f"^{kind} .* µs for"))
        microseconds = float(span.get_attribute("title").split()[1])
        return span.bounding_box()["width"] / microseconds

    read = pixels_a_microsecond("read")
    assert pixels_a_microsecond("request") == pytest.approx(read, rel=0.03)


def test_a_preempted_isr_has_a_gap_where_the_urgent_one_ran(open_page):
    page = open_page()
    pick(page, "a.toml", (ROOT / "scenarios/bus-conflict.toml").read_bytes())
    page.get_by_label("Speed").select_option(label="16×")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    gap = page.locator(".lane > .preempted").first.bounding_box()
    urgent = page.locator(".span.from-mag").first.bounding_box()
    assert (gap["x"], gap["width"]) == (urgent["x"], urgent["width"])
    assert gap["y"] < urgent["y"]


def test_in_real_time_no_shapes_queue_up_at_the_isrs(open_page):
    page = open_page()
    page.get_by_label("Speed").select_option(label="Real time")
    page.get_by_label("Accelerometer rate").select_option(label="50 Hz")
    expect(page.locator(".trails .from-accel").first).to_be_attached()
    assert page.locator(".movements .from-accel").count() == 0
