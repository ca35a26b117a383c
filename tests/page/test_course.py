"""The course and time travel, on the built site, with a real pointer."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from .steps import BLOCK_STORAGE, click

OWN_LESSON = (
    Path(__file__).resolve().parents[2] / "sim/tests/fixtures/lesson-1-node.toml"
)

# One lesson from each chapter, and the clicks that win it.
WINS = {
    "A heavy ISR": [("button", "One"), ("radio", "In the main loop")],
    "Race: the lost wake-up": [
        ("button", "At once"),
        ("button", "Interrupt before line 3"),
        ("radio", "Mask the check and the sleep"),
        ("button", "Try every timing"),
    ],
    "Notify inside notify": [("button", "30"), ("radio", "Queued, as the core does")],
    "Who owns the bus?": [
        ("button", "No, it would wait for ever"),
        ("radio", "The mediator alone"),
    ],
    "The event bus": [("button", "No"), ("radio", "Event bus")],
}


def goals(page):
    return page.get_by_role("status", name="Goals")


def open_lesson(page, title):
    click(page, "link", "Lessons")
    page.get_by_role("link", name=title).click()
    expect(page.get_by_role("heading", name=title)).to_be_visible()


def win(page, title):
    open_lesson(page, title)
    for role, name in WINS[title]:
        expect(goals(page)).not_to_contain_text("Won")
        click(page, role, name)
    expect(goals(page)).to_contain_text("Won")


def test_a_newcomer_is_offered_lesson_1_and_the_win_survives_a_reload(open_page):
    page = open_page()
    page.get_by_role("link", name="Start lesson 1").click()
    click(page, "button", "About 5 µs")
    click(page, "button", "Fire accelerometer interrupt")
    click(page, "button", "Fire magnetometer interrupt")
    click(page, "link", "Next lesson")
    page.reload()
    expect(page.get_by_role("heading", name="A heavy ISR")).to_be_visible()
    click(page, "link", "Lessons")
    expect(page.get_by_role("link", name="(won)")).to_have_text(
        [re.compile("Post and return")]
    )


@pytest.mark.parametrize("title", WINS)
def test_a_lesson_is_won_with_clicks_alone(open_page, title):
    page = open_page()
    win(page, title)
    expect(page.get_by_role("heading", name="Takeaway")).to_be_visible()


def test_the_course_works_where_storage_is_blocked(open_page):
    page = open_page(BLOCK_STORAGE)
    win(page, "A heavy ISR")
    click(page, "link", "Glossary")
    page.get_by_role("link", name="Back to the lesson").click()
    expect(goals(page)).to_contain_text("Won")
    click(page, "link", "Lessons")
    expect(page.get_by_text("You have won 1 of 22")).to_be_visible()


def test_a_wrong_fix_hands_back_a_failing_run(open_page):
    page = open_page()
    open_lesson(page, "Race: two ISRs")
    click(page, "radio", "Mask the stores")
    click(page, "button", "Try every timing")
    expect(page.get_by_role("status", name="Search")).to_contain_text(
        "all 7 arrival points"
    )
    page.get_by_role("button", name="which fails").click()
    expect(page.get_by_role("status", name="Outcome")).to_contain_text(
        "written over the other"
    )
    expect(goals(page)).not_to_contain_text("Won")


def test_a_teachers_file_opens_and_its_text_stays_text(open_page):
    page = open_page()
    click(page, "link", "Lessons")

    def open_file(old, new):
        text = OWN_LESSON.read_text(encoding="utf-8").replace(old, new)
        file = {
            "name": "mine.toml",
            "mimeType": "text/plain",
            "buffer": text.encode("utf-16"),
        }
        page.get_by_label("Open a lesson file").set_input_files(file)

    open_file("title =", "titel =")
    expect(page.get_by_role("alert")).to_contain_text(
        "mine.toml, line 4: unknown key `titel`"
    )
    open_file("Size the ring", "<img src=x> & co")
    expect(page.get_by_role("heading", name="<img src=x> & co")).to_be_visible()
    click(page, "radio", "8")
    expect(goals(page)).to_contain_text("Won")


def test_a_drop_pauses_the_run_and_says_why_when_clicked(open_page):
    page = open_page()
    page.get_by_label("Pause on").select_option(label="a drop")
    page.get_by_role("button", name="Burst").click()
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    page.get_by_title("Why was this").click()
    narration = page.get_by_role("region", name="Narration")
    expect(narration).to_contain_text(
        "dropped: the ring was full with 8 events, because the main"
    )


def test_the_past_can_be_followed_scrubbed_changed_and_restored(open_page):
    page = open_page()
    packets = page.get_by_role("status", name="Packets sent")
    narration = page.get_by_role("region", name="Narration")
    page.get_by_label("Speed").select_option(label="16×")
    page.keyboard.press("1")
    page.keyboard.press("2")
    expect(packets).to_contain_text("1")
    click(page, "button", "Pause")

    pin = page.get_by_title("The accelerometer interrupt at")
    page.get_by_role("slider", name="Scrub").press("End")
    while not pin.count():
        click(page, "button", "Pan to earlier")
    pin.click()
    expect(narration).to_contain_text(
        re.compile("ISR → slot .* → reads .* packet #0 → sent")
    )

    box = pin.bounding_box()
    page.mouse.move(box["x"] + 8, box["y"] + 7)
    page.mouse.down()
    page.mouse.move(box["x"] - 300, box["y"] + 7, steps=5)
    page.mouse.up()
    expect(packets).to_contain_text("0")
    click(page, "button", "Undo")
    expect(packets).to_contain_text("1")

    page.get_by_role("slider", name="Scrub").press("Home")
    expect(packets).to_contain_text("0")
    click(page, "button", "Fire timer interrupt")
    page.get_by_role("slider", name="Scrub").press("End")
    expect(packets).to_contain_text("0")
    click(page, "button", "Undo")
    page.get_by_role("slider", name="Scrub").press("End")
    expect(packets).to_contain_text("1")
