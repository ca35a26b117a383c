"""Every text box takes real key presses, and no shortcut fires while one is in use."""

import re

import pytest
from playwright.sync_api import expect

from .steps import ROOT, click, drop, from_menu, pick, type_over
from .test_course import LESSONS, choose_the_solution, open_lesson, predict
from .writing import editor, expect_running

EVERY_SHORTCUT = "1234567890 abkpsw ABKPSW"
# The page cancels each key that it takes as a shortcut, apart from Escape.
NOTE_TAKEN_KEYS = """window.takenKeys = '';
    const cancel = Event.prototype.preventDefault;
    KeyboardEvent.prototype.preventDefault = function () {
        takenKeys += this.key; cancel.call(this); };"""


def new_case(page):
    open_lesson(page, "mesh-to-star")
    predict(page)
    choose_the_solution(page, LESSONS["mesh-to-star"])
    return page.get_by_role("textbox", name="Your answer")


def program(page):
    click(page, "link", "Write your own")
    expect_running(page)
    return editor(page)


def rate_of_a_recording(page):
    pick(page, "still.csv", "time (ms),ax,ay,az\n0,0,0,-1000\n20,0,0,-1000\n")
    expect(page.get_by_label("Device of the recording")).to_be_visible()
    from_menu(page, "Recording settings")
    return page.get_by_label("Or rows a second")


def shared_link(page):
    click(page, "button", "Share")
    return page.get_by_role("textbox", name="Link")


# For each text box in `web/src`: the file that draws it, and how to get to it.
BOXES = [
    ("code_editor.rs", program),
    ("lesson_new_case.rs", new_case),
    ("settings.rs", rate_of_a_recording),
    ("share.rs", shared_link),
]


def test_every_text_box_in_the_source_is_typed_into_here():
    text_box = re.compile(
        r'<textarea\b|contenteditable=|<input\b(?!\s+type="(?:checkbox|file|radio|range)")'
    )
    found = [
        file.name
        for file in (ROOT / "web/src").rglob("*.rs")
        for _ in text_box.finditer(file.read_text(encoding="utf-8"))
    ]
    listed = [file for file, _ in BOXES]
    assert sorted(found) == sorted(listed), "list each text box in BOXES"


@pytest.mark.parametrize("go_to", [go_to for _, go_to in BOXES])
def test_a_text_box_gets_every_key(open_page, go_to):
    page = open_page(NOTE_TAKEN_KEYS)
    box = go_to(page)
    expected = EVERY_SHORTCUT if box.is_editable() else box.input_value()
    type_over(box, EVERY_SHORTCUT)
    assert page.evaluate("takenKeys") == ""
    expect(box).to_have_value(expected)
    expect(box).to_be_focused()


def test_shortcuts_fire_only_from_controls_that_take_no_text(open_page):
    """It adds each kind of control to the page, which does not use them all yet."""
    page = open_page(NOTE_TAKEN_KEYS)

    def taken_from(markup):
        page.evaluate(
            """markup => { document.body.insertAdjacentHTML('beforeend', markup);
                document.body.lastElementChild.focus(); takenKeys = ''; }""",
            markup,
        )
        page.keyboard.type("1s")
        return page.evaluate("takenKeys")

    kinds = ["text", "search", "number", "tel", "url", "email", "password", "time"]
    for markup in (
        *(f"<input type={kind}>" for kind in kinds),
        "<input>",
        "<textarea></textarea>",
        "<select><option>1</select>",
        "<p contenteditable></p>",
    ):
        assert taken_from(markup) == "", markup
    for kind in ("checkbox", "radio", "range", "button"):
        assert taken_from(f"<input type={kind}>") == "1s", kind

    # An input method takes digits to choose among its words. Playwright has none.
    key = {"key": "2", "isComposing": True}
    page.dispatch_event("main", "keydown", key)
    page.dispatch_event("main", "keydown", {"key": "3"})
    assert page.evaluate("takenKeys") == "1s3"


def test_escape_in_a_text_box_leaves_a_notice_up(open_page):
    page = open_page()
    box = program(page)
    drop(page, "broken.toml", "format = ")
    notice = page.get_by_role("button", name="Dismiss")
    expect(notice).to_be_visible()
    box.press("Escape")
    type_over(box, "1")
    expect(notice).to_be_visible()
    page.get_by_role("tab", name="Watch").press("Escape")
    expect(notice).to_have_count(0)
