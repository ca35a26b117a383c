"""The course and time travel, on the built site, with a real pointer."""

import re
import tomllib

import pytest
from firmware.poses import Pose
from firmware.programs import board_with, flash_of
from playwright.sync_api import expect

from .steps import BLOCK_STORAGE, ROOT, click, firing_a_pair, type_over

FIXTURES = ROOT / "course/tests/fixtures"
FILES = sorted((ROOT / "lessons").glob("*.toml"))
LESSONS = {
    lesson["id"]: lesson
    for lesson in (tomllib.loads(file.read_text(encoding="utf-8")) for file in FILES)
}

# The start of a timing that breaks each race. The rest is only steps.
RACES = {
    "first-handler": "step button_a",
    "shared-count": "step button_a",
    "torn-value": "step timer",
    "wrap-between-reads": "step step step timer",
    "event-flags": "timer step step button_a",
    "one-producer": "step step step radio_done",
    "two-producers": "button_a step timer",
    "lost-wake-up": "step button_a",
    "keypad": "button_a step step button_a",
    "bus-owner": "accel step mag",
}


def goals(page):
    return page.get_by_role("status", name="Goals")


def outcome(page):
    return page.get_by_role("status", name="Outcome")


def editor(page):
    return page.get_by_role("textbox", name="Program")


def expect_stage(page, name):
    expect(page.locator(".stages [aria-current]")).to_have_text(name)


def open_lesson(page, lesson_id):
    page.evaluate("id => location.hash = `lesson=${id}`", lesson_id)
    expect(
        page.get_by_role("heading", name=LESSONS[lesson_id]["title"])
    ).to_be_visible()


def predict(page):
    page.get_by_role("group", name="Prediction").get_by_role("button").first.click()


def open_file(page, text):
    click(page, "link", "Lessons")
    file = {
        "name": "mine.toml",
        "mimeType": "text/plain",
        "buffer": text.encode("utf-16"),
    }
    page.get_by_label("Open a lesson file").set_input_files(file)


def build_timing(page, timing):
    step = page.get_by_role("button", name="Take the next step")
    for choice in timing.split():
        (
            step
            if choice == "step"
            else page.get_by_role("button", name=f"Raise {choice}")
        ).click()
    for _ in range(100):
        if "You are the hardware" not in outcome(page).inner_text():
            return
        step.click()
    pytest.fail("the run does not end")


def skip_to_the_end(page):
    """A short run may end by itself before the button can be pressed."""
    page.wait_for_function(
        """() => {
            [...document.querySelectorAll('button')].find(own => own.innerText == 'Skip to the end')?.click();
            return /^It (fails|holds)/.test(document.querySelector('.run-verdict')?.innerText);
        }"""
    )


def submit(page, code):
    editor(page).fill(code)
    click(page, "button", "Check my code")
    skip_to_the_end(page)


def choose_the_solution(page, lesson):
    expect_stage(page, "Fix it")
    groups = page.get_by_role("radiogroup").all()
    for group, option in zip(groups, lesson["solution"]["choose"], strict=True):
        group.get_by_role("radio", name=option, exact=True).check()


def answer_the_new_case(page, lesson, error=0):
    """Finds which case is being asked from the words of its question."""
    form = page.get_by_role("form", name="New case")
    asked = re.sub(r"(?<=\d),(?=\d)", "", " ".join(form.inner_text().split()))
    question = re.sub(r"(?<=\d),(?=\d)", "", lesson["new_case"]["question"])
    (case,) = [
        case for case in lesson["new_case"]["cases"] if question.format(**case) in asked
    ]
    type_over(form.get_by_label("Your answer"), f"{case['answer'] + error}\n")
    expect(outcome(page)).to_contain_text("Not quite" if error else "Right.")
    return case


def type_the_answer(page, lesson):
    """The editor indents each line by itself."""
    expect(editor(page)).to_be_editable()
    lines = lesson["code"]["right"][0]["code"].splitlines()
    type_over(editor(page), "\n".join(line.strip() for line in lines))
    page.keyboard.press("Control+Enter")


def see_it_fail(page, lesson_id):
    open_lesson(page, lesson_id)
    predict(page)
    if LESSONS[lesson_id]["code"].get("by_hand"):
        build_timing(page, RACES[lesson_id])
    else:
        skip_to_the_end(page)
    expect(outcome(page)).to_contain_text("It fails")
    expect_stage(page, "Fix it")


def test_a_lesson_of_each_kind_is_won_by_keys_and_clicks_and_stays_won(open_page):
    """A race that is built by hand, options with a new case, and code that is tested.

    Nothing here may use `fill`, `evaluate` or `dispatch_event`, which a learner cannot.
    """
    page = open_page(everything=False)
    page.get_by_role("link", name="Start lesson 1").click()
    expect(editor(page)).not_to_be_editable()
    click(page, "button", "It stores 2")
    build_timing(page, "step button_a")
    type_the_answer(page, LESSONS["first-handler"])
    click(page, "link", "Next lesson")

    predict(page)
    choose_the_solution(page, LESSONS["heavy-isr"])
    answer_the_new_case(page, LESSONS["heavy-isr"])
    click(page, "link", "Next lesson")

    page.reload()
    expect(page.get_by_role("heading", name="Post and return")).to_be_visible()
    predict(page)
    type_the_answer(page, LESSONS["post-and-return"])
    expect(goals(page)).to_contain_text("Won")
    click(page, "link", "Lessons")
    titles = ["Your first handler", "A heavy ISR", "Post and return"]
    expect(page.get_by_role("link", name="(won)")).to_contain_text(titles)


def test_every_code_lesson_is_seen_to_fail_and_then_won(open_page):
    page = open_page()
    for lesson_id, lesson in LESSONS.items():
        if "code" in lesson:
            see_it_fail(page, lesson_id)
            expect(goals(page)).not_to_contain_text("Won")
            submit(page, lesson["code"]["right"][0]["code"])
            expect(goals(page)).to_contain_text("Won")
    click(page, "button", "Run it on the node")
    expect(page).to_have_url(re.compile("#write$"))
    expect(editor(page)).to_have_value(re.compile("fn are_close"))


def test_the_last_lessons_download_sends_packets_on_an_emulated_board(open_page):
    page = open_page()
    see_it_fail(page, "own-node")
    download = page.get_by_role("button", name="Download HEX")
    expect(download).to_have_count(0)
    answer = LESSONS["own-node"]["code"]["right"][0]["code"]
    submit(page, answer)
    with page.expect_download() as started:
        download.click()
    expect(page.get_by_role("dialog")).to_contain_text("Plug the board in")

    board = board_with(flash_of(started.value.path().read_text()))
    board.hold(Pose(90))
    board.run(700)
    assert len(board.chip.radio_frames) >= 2

    page.keyboard.press("Escape")
    editor(page).fill(answer.replace("20_000", "30_000"))
    expect(download).to_have_count(0)


def test_a_race_must_be_built_and_a_wrong_fix_is_shown_failing(open_page):
    page = open_page()
    open_lesson(page, "shared-count")
    predict(page)
    for _ in range(2):
        build_timing(page, "button_a")
        expect(outcome(page)).to_contain_text("No harm")
        click(page, "button", "Try another timing")
    click(page, "button", "Watch one that fails")
    expect(outcome(page)).to_contain_text("build that one yourself")
    expect(editor(page)).not_to_be_editable()
    click(page, "button", "Try another timing")
    build_timing(page, RACES["shared-count"])

    wrong = LESSONS["shared-count"]["code"]["wrong"][0]["code"]
    submit(page, wrong)
    expect(outcome(page)).to_contain_text("was lost (it is 2, and should be 3)")
    editor(page).fill("int x;")
    expect(page.get_by_role("status", name="Compiler")).to_contain_text("Error, line 1")
    editor(page).fill(wrong)
    click(page, "button", "Reset the code")
    click(page, "button", "Undo the reset")
    page.reload()
    expect(editor(page)).to_have_value(wrong)
    expect(goals(page)).not_to_contain_text("Won")

    open_lesson(page, "heavy-isr")
    open_lesson(page, "shared-count")
    expect(page.get_by_text("Your own code is saved")).to_be_visible()
    predict(page)
    expect(editor(page)).to_have_value(wrong)
    expect(editor(page)).to_be_editable()


@pytest.mark.parametrize(
    ("lesson_id", "wrong", "why"),
    [
        ("heavy-isr", "Make the logger quick", "reading the sensor alone"),
        ("overflow", "Coalesce", "No older B"),
    ],
)
def test_options_come_after_the_failure_and_a_win_after_its_run(
    open_page, lesson_id, wrong, why
):
    page = open_page(BLOCK_STORAGE)
    open_lesson(page, lesson_id)
    expect(page.get_by_role("radio")).to_have_count(0)
    predict(page)
    click(page, "radio", wrong)
    expect(outcome(page)).to_contain_text(why)
    # Paused at once, the right choice has not yet won.
    page.get_by_role(
        "radio", name=LESSONS[lesson_id]["solution"]["choose"][0]
    ).evaluate(
        """async radio => { radio.click(); await new Promise(requestAnimationFrame);
            document.querySelector('[aria-label=Pause]').click(); }"""
    )
    expect_stage(page, "See it work")
    expect(page.get_by_role("heading", name="Takeaway")).to_have_count(0)
    click(page, "button", "Play")
    answer_the_new_case(page, LESSONS[lesson_id])
    expect(page.get_by_role("heading", name="Takeaway")).to_be_visible()
    click(page, "link", "Glossary")
    page.get_by_role("link", name="Back to the lesson").click()
    expect(goals(page)).to_contain_text("Won")
    click(page, "link", "Lessons")
    expect(page.get_by_text(f"You have won 1 of {len(LESSONS)}")).to_be_visible()


def test_trying_each_option_and_then_guessing_does_not_win(open_page):
    page = open_page()
    lesson = LESSONS["mesh-to-star"]
    open_lesson(page, "mesh-to-star")
    predict(page)
    expect(page.locator(".links .number")).to_have_count(16)
    choose_the_solution(page, lesson)
    expect_stage(page, "New case")
    page.get_by_label("Your answer").fill("many")
    click(page, "button", "Check")
    expect(page.get_by_role("alert")).to_contain_text("Type one number")

    asked = []
    for error in (1, 0, 1, 0):
        asked.append(answer_the_new_case(page, lesson, error)["answer"])
        expect(goals(page)).not_to_contain_text("Won")
        click(page, "button", "Another case")
    assert len(set(asked)) == 4
    answer_the_new_case(page, lesson)
    expect(goals(page)).to_contain_text("Won")


def test_a_ring_that_publishes_with_relaxed_is_refused(open_page):
    page = open_page()
    see_it_fail(page, "one-producer")
    right = LESSONS["one-producer"]["code"]["right"][0]["code"]
    editor(page).fill(right.replace("Release", "Relaxed"))
    click(page, "button", "Check my code")
    expect(page.get_by_role("status", name="Compiler")).to_contain_text(
        "a compiler may move the accesses to SLOTS"
    )
    expect(goals(page)).not_to_contain_text("Won")


def test_a_teachers_lesson_with_buttons_is_won_by_pressing_them(open_page):
    page = open_page()
    open_file(page, (FIXTURES / "lesson-1-buttons.toml").read_text(encoding="utf-8"))
    predict(page)
    with firing_a_pair(page):
        click(page, "button", "Fire accelerometer interrupt")
        click(page, "button", "Fire magnetometer interrupt")
    expect(goals(page)).to_contain_text("Won")


def open_released(page, name):
    open_file(page, (FIXTURES / f"released/{name}.toml").read_text(encoding="utf-8"))


def test_a_released_race_is_won_by_placing_the_interrupt_and_fixing_it(open_page):
    page = open_page()
    search = page.get_by_role("status", name="Search")
    open_released(page, "lost-wake-up")
    predict(page)
    click(page, "button", "Interrupt before line 1")
    expect(outcome(page)).to_contain_text("No harm")
    expect_stage(page, "See it fail")
    click(page, "button", "Interrupt before line 3")
    expect(outcome(page)).to_contain_text("asleep with an event in the queue")
    expect(page.get_by_role("table")).to_contain_text("stores 1 in queued")

    click(page, "radio", "Check twice")
    click(page, "button", "Try every timing")
    expect(search).to_contain_text("and 2 failed")
    click(page, "radio", "Mask the check and the sleep")
    expect(search).to_be_empty()
    expect(goals(page)).not_to_contain_text("Won")
    click(page, "button", "Try every timing")
    expect(goals(page)).to_contain_text("Won")

    # The choice survives a reload. A fix alone does not win: a failure must be seen too.
    page.reload()
    click(page, "button", "Try every timing")
    expect(search).to_contain_text("None fails")
    expect(goals(page)).not_to_contain_text("Won")
    click(page, "radio", "None")
    click(page, "button", "Try every timing")
    click(page, "button", "Watch one that fails")
    expect(goals(page)).to_contain_text("found")


def test_a_race_that_is_stepped_to_its_failure_meets_the_goal(open_page):
    page = open_page()
    run = page.get_by_role("region", name="What happens")
    open_released(page, "two-producers")
    expect(run).to_contain_text("Make your prediction")
    predict(page)
    expect(run).to_contain_text("Click a gap")
    click(page, "button", "Try every timing")
    click(page, "button", "Interrupt before line 2")
    # One step too many would draw the page again, and so hide a goal that lags.
    steps = run.get_by_role("rowheader")
    page.keyboard.press("a")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    for shown in range(steps.count(), 9):
        page.keyboard.press("s")
        expect(steps).to_have_count(shown + 1)
    expect(outcome(page)).to_contain_text("It fails")
    expect(goals(page)).to_contain_text("found")


def test_end_goes_to_the_end_of_the_run_from_its_last_step(open_page):
    page = open_page()
    slider = page.get_by_role("slider", name="Scrub")
    open_file(page, (FIXTURES / "lesson-1-node.toml").read_text(encoding="utf-8"))
    predict(page)
    slider.press("End")
    expect(slider).to_have_attribute("aria-valuetext", "3.000 ms")
    last = int(slider.get_attribute("max"))
    slider.press("ArrowLeft")
    expect(slider).to_have_value(str(last - 1))
    slider.press("s")
    expect(slider).to_have_value(str(last))
    expect(slider).not_to_have_attribute("aria-valuetext", "3.000 ms")
    slider.press("End")
    expect(slider).to_have_attribute("aria-valuetext", "3.000 ms")


def test_a_released_lab_shows_its_fault_and_is_won_by_the_right_subject(open_page):
    page = open_page()
    open_released(page, "nested-notify")
    click(page, "button", "30")
    click(page, "radio", "Ignored")
    expect(page.get_by_role("table")).to_contain_text("The display never heard 25")
    expect_stage(page, "Fix it")
    click(page, "radio", "Queued, as the core does")
    expect(goals(page)).to_contain_text("Won")


def test_a_teachers_file_opens_and_its_text_stays_text(open_page):
    page = open_page()
    text = (FIXTURES / "lesson-2-code.toml").read_text(encoding="utf-8")
    open_file(page, text.replace("title =", "titel ="))
    expect(page.get_by_role("alert")).to_contain_text(
        "mine.toml, line 3: unknown key `titel`"
    )
    open_file(
        page,
        text.replace("Keep the total", "<img src=x> & co").replace(
            "an addition was", "<b>it</b> was"
        ),
    )
    expect(page.get_by_role("heading", name="<img src=x> & co")).to_be_visible()
    predict(page)
    build_timing(page, "step timer")
    expect(outcome(page)).to_contain_text("<b>it</b> was lost")
    submit(page, tomllib.loads(text)["code"]["right"][0]["code"])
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
    with firing_a_pair(page):
        page.keyboard.type("12")
    expect(packets).to_contain_text("1")
    click(page, "button", "Pause")

    pin = page.get_by_title("The accelerometer interrupt at")
    page.get_by_role("slider", name="Scrub").press("End")
    for _ in range(1_000):
        if pin.count():
            break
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
