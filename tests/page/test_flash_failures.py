"""Each way that Flash can fail gets a plain message and a way on, and is never called a success."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from firmware.programs import IMAGE_ADDRESS, flash_of
from playwright.sync_api import expect

from .flashing import (
    ALLOWED,
    CALIBRATED,
    CLOSE,
    FAKES,
    WRITE,
    dialog,
    do,
    expect_board_released,
    expect_failure,
    flash_contents,
    has_calibration,
    lists_shown,
    open_editor,
    press,
    result,
    stall_at,
    wait_for_the_stall,
)
from .steps import PHONE, ROOT, click, from_menu
from .test_access import RULES, SIDEWAYS
from .test_course import LESSONS, see_it_fail, submit
from .writing import editor

UNCHANGED = "changed nothing on the board"
NOT_ERASED = "calibration has not been erased"
MAYBE_ERASED = "may have been erased"


def download_hex(page, within):
    with page.expect_download() as started:
        press(within, "Download HEX")
    expect(page.get_by_role("dialog")).to_contain_text("Copy the file to that drive")
    return started.value


def test_a_board_that_cannot_be_used_is_left_as_it_was(open_page, site):
    page = open_editor(open_page, site, CALIBRATED)
    before = flash_contents(page)
    v1 = "daplink.id = '9900000031864e45';"
    do(page, v1)
    press(page, "Flash")
    expect_failure(dialog(page), "This is a micro:bit v1", UNCHANGED)
    assert lists_shown(page) == [1, 0]

    do(page, "window.plain = { ...usb }")
    for state, words in [
        (v1 + "usb.hidesSerialNumber = true", "This is a micro:bit v1"),
        ("daplink.id = '0240000032044e45'", "not a micro:bit v2"),
        (
            v1 + "usb.hidesSerialNumber = true; usb.hasBulkInterface = false",
            "not a micro:bit v2",
        ),
        ("usb.isPluggedIn = false", "No board was chosen"),
        ("usb.isAllowed = false; usb.isBlocked = true", "would not list its USB"),
        ("usb.isDenied = true", "would not let the browser open"),
        ("usb.isHeld = true", "Another tab or program is using the board"),
    ]:
        press(page, "Close")
        do(page, "for (const key in usb) usb[key] = plain[key]; daplink.id = '9906';")
        do(page, state)
        press(page, "Flash")
        expect_failure(dialog(page), words, UNCHANGED)
        expect_board_released(page)
    assert flash_contents(page) == before

    do(page, "usb.isHeld = false")
    expect(page.get_by_role("button", name="Try again")).to_be_focused()
    page.keyboard.press("Enter")
    expect(result(page)).to_contain_text("calibration was kept")


def test_after_a_v1_another_board_can_be_chosen(open_page, site):
    page = open_editor(open_page, site, ALLOWED + "daplink.id = '9901';")
    press(page, "Flash")
    expect_failure(dialog(page), "This is a micro:bit v1")
    do(page, "daplink.id = '9905'")
    press(page, "Choose another board")
    expect(result(page)).to_contain_text("Flashed")
    assert lists_shown(page) == [1, 0]


@pytest.mark.parametrize("collects_blocks", ["false", "true"])
def test_each_of_daplinks_errors_is_named(open_page, collects_blocks):
    page = open_page(FAKES + ALLOWED + f"daplink.collectsBlocks = {collects_blocks};")
    for faults, words in [
        ("halt: 7", "take control of the processor (DAPLink error 7)"),
        ("halt: 14", "processor is locked (DAPLink error 14)"),
        ("erasePage: 15, eraseChip: 16", "erase its flash (DAPLink error 16)"),
        ("program: 17", "write to its flash (DAPLink error 17)"),
        ("program: 18", "does not hold what was written to it (DAPLink error 18)"),
        ("program: 1", "reported a fault (DAPLink error 1)"),
        # Every write succeeds, and only the close reports this one.
        ("release: 12", "(DAPLink error 12)"),
    ]:
        do(page, CALIBRATED + f"daplink.chip.faults = {{ {faults} }}")
        from_menu(page, "Flash the compass")
        expect_failure(dialog(page), words, MAYBE_ERASED)
        expect_board_released(page)
        press(page, "Close")

    do(page, CALIBRATED + "daplink.chip.faults = {}")
    do(page, f"usb.counts = {{}}; usb.damageAt = [{WRITE}, 300]")
    from_menu(page, "Flash the compass")
    expect_failure(dialog(page), "damaged when it reached", "error 21", NOT_ERASED)
    assert has_calibration(page)
    expect_board_released(page)

    download = download_hex(page, dialog(page))
    assert download.suggested_filename == "ringside-microbit-v2.hex"
    shipped = ROOT / "out/ringside-microbit-v2.hex"
    assert download.path().read_bytes() == shipped.read_bytes()


def test_a_wrong_file_from_the_server_is_not_called_flashed(open_page):
    page = open_page(FAKES + ALLOWED + CALIBRATED)
    whole = (ROOT / "out/ringside-microbit-v2.hex").read_text()
    zeros = [f":1000{at:02X}00{'00' * 16}{-(16 + at) % 256:02X}" for at in (0, 16, 32)]
    for body, words in [
        ("<html>Sign in to the Wi-Fi</html>", ["is not the firmware", UNCHANGED]),
        (whole[: len(whole) // 2], ["is not the firmware", UNCHANGED]),
        ("\n".join([*zeros, ":00000001FF"]), ["not for it (DAPLink error 29)"]),
    ]:
        page.route("**/*.hex", lambda route, _, body=body: route.fulfill(body=body))
        from_menu(page, "Flash the compass")
        expect_failure(dialog(page), *words)
        press(page, "Close")


@pytest.mark.parametrize(
    ("trouble", "words"),
    [
        ("usb.unplug(); cable.unplug()", "The cable may have been pulled"),
        ("usb.timeOut()", "did not answer for 10 seconds"),
    ],
    ids=["cable", "silence"],
)
def test_lost_contact_is_a_failure_that_trying_again_mends(
    open_page, site, trouble, words
):
    page = open_editor(open_page, site, CALIBRATED + ALLOWED)
    wanted = flash_of(download_hex(page, page).path().read_text())
    press(page, "Close")
    # The second time, all of the HEX has been accepted, and only the last answer is missing.
    for command, count in [(WRITE, 500), (CLOSE, 1)]:
        do(page, f"daplink.chip.flash[0] = daplink.chip.flash[{IMAGE_ADDRESS}] = 0x55")
        stall_at(page, command, count)
        press(page, "Flash")
        wait_for_the_stall(page)
        do(page, trouble)
        expect_failure(dialog(page), words, "may not work until", NOT_ERASED)
        assert not page.evaluate("usb.device.opened")

        do(page, "usb.isPluggedIn = true; usb.isStalled = false; usb.stallAt = null")
        press(page, "Try again")
        expect(result(page)).to_contain_text("calibration was kept")
        assert flash_contents(page).startswith(wanted) and has_calibration(page)
        expect_board_released(page)
        press(page, "Back to the simulator")
    assert lists_shown(page) == [0, 0]


def fail_with_the_dialog_closed(page):
    """Returns the message that is left at the bottom of the page."""
    stall_at(page, WRITE, 1)
    press(page, "Flash")
    wait_for_the_stall(page)
    page.keyboard.press("Escape")
    do(page, "usb.unplug(); usb.isPluggedIn = true; usb.stallAt = null")
    toast = page.get_by_role("region", name="Flash")
    expect_failure(toast, "was lost", "any battery")
    return toast


def type_at_the_end(page, text):
    editor(page).press("Control+End")
    page.keyboard.type(text)


def test_each_way_on_takes_the_program_as_it_is_now(open_page, site):
    page = open_editor(open_page, site, ALLOWED)
    toast = fail_with_the_dialog_closed(page)
    type_at_the_end(page, "// first")
    assert b"// first" in flash_of(download_hex(page, toast).path().read_text())
    press(page, "Close")

    toast = fail_with_the_dialog_closed(page)
    type_at_the_end(page, "\n@")
    do(page, "usb.counts = {}")
    press(toast, "Try again")
    expect(page.get_by_text("There is no HEX yet")).to_be_visible()
    assert page.evaluate("usb.counts") == {}

    editor(page).press("Backspace")
    type_at_the_end(page, "// second")
    click(page, "link", "Free play")
    expect(editor(page)).to_have_count(0)
    press(toast, "Try again")
    expect(toast).to_contain_text("Flashed")
    expect(page.get_by_text("There is no HEX yet")).to_have_count(0)
    assert b"// second" in flash_contents(page)


def test_trying_again_takes_a_lessons_answer_as_it_is_now(open_page):
    page = open_page(FAKES + ALLOWED)
    see_it_fail(page, "own-node")
    submit(page, LESSONS["own-node"]["code"]["right"][0]["code"])
    toast = fail_with_the_dialog_closed(page)
    type_at_the_end(page, "// later")
    press(toast, "Try again")
    expect(toast).to_contain_text("Flashed")
    assert b"// later" in flash_contents(page)


def test_without_webusb_the_hex_is_one_key_away(open_page, site):
    page = open_page("delete Navigator.prototype.usb", url=f"{site}#write")
    expect(page.get_by_role("status", name="Compiler")).to_contain_text("It compiles")
    source = editor(page).input_value()
    press(page, "Flash")
    expect_failure(dialog(page), "offers no WebUSB")
    expect(dialog(page).get_by_role("button", name="Download HEX")).to_be_focused()
    assert source.encode() in flash_of(
        download_hex(page, dialog(page)).path().read_text()
    )


def test_a_program_with_an_error_asks_for_no_board(open_page, site):
    page = open_editor(open_page, site)
    editor(page).fill("fn main() {\n    nothing();\n}\n")
    press(page, "Flash")
    expect(page.get_by_role("alert")).to_contain_text("has an error in line")
    assert lists_shown(page) == [0, 0]


def views(page):
    """Yields the name of each view of Flash when it is on show."""
    stall_at(page, WRITE, 1_000)
    press(page, "Flash")
    expect(dialog(page)).to_contain_text("One more permission")
    yield "asking for the console"
    press(page, "Flash without the console")
    wait_for_the_stall(page)
    yield "writing"
    page.keyboard.press("Escape")
    do(page, "usb.timeOut()")
    expect_failure(page.get_by_role("region", name="Flash"), "did not answer")
    yield "a failure, with the dialog closed"
    do(page, "usb.isStalled = false; usb.isHeld = true")
    press(page, "Flash")
    expect_failure(dialog(page), "Another tab")
    yield "a failure"
    do(page, "usb.isHeld = false")
    press(page, "Try again")
    result(page).get_by_text("What to expect on the board").click()
    yield "flashed"


@pytest.mark.parametrize(
    ("theme", "screen"), [("light", {}), ("dark", PHONE)], ids=["laptop", "phone"]
)
def test_no_view_has_a_violation_or_scrolls_sideways(open_page, site, theme, screen):
    options = {"color_scheme": theme, "reduced_motion": "reduce", **screen}
    page = open_editor(open_page, site, "usb.choosesSlowly = true;", **options)
    for view in views(page):
        violations = Axe().run(page, options=RULES).response["violations"]
        assert [(own["id"], own["nodes"][0]["html"]) for own in violations] == [], view
        assert page.evaluate(SIDEWAYS) <= 0, view
