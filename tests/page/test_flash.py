"""Flash, against a model of DAPLink. What it leaves in the flash is then run in the emulator."""

import shutil

import pytest
from elftools.elf.elffile import ELFFile
from firmware.board import Board
from firmware.poses import Pose
from firmware.programs import IMAGE_ADDRESS, MACHINE, flash_of
from playwright.sync_api import expect

from firmware import calibration

from .flashing import (
    ALLOWED,
    CALIBRATED,
    CLOSE,
    FAKES,
    OPEN,
    WRITE,
    dialog,
    do,
    expect_board_released,
    flash_contents,
    has_calibration,
    lists_shown,
    open_editor,
    press,
    result,
    stall_at,
    wait_for_the_stall,
)
from .steps import ROOT, from_menu, go_in_history
from .test_course import LESSONS, see_it_fail, submit
from .test_live_board import connection, send
from .writing import editor, expect_running, starter

COMPASS = ROOT / "out/ringside-microbit-v2.hex"


def logging_first(value):
    """The mediator, which logs this value as it starts."""
    assert "fn main() {" in starter("mediator")
    return starter("mediator").replace("fn main() {", f"fn main() {{ log({value});")


def boot(elf, flash):
    """labwired loads only ELF files. So this checks that the flash holds the ELF, and adds all the rest."""
    end = 0
    with elf.open("rb") as file:
        for segment in ELFFile(file).iter_segments("PT_LOAD"):
            start, data = segment["p_paddr"], segment.data()
            assert flash[start : start + len(data)] == data
            end = max(end, start + len(data)) if data else end
    rest = flash[end : calibration.PAGE].rstrip(b"\xff")
    saved = flash[calibration.PAGE :][: len(calibration.SAVED)]
    board = Board(elf, saved=saved, added_flash=[(end, rest)])
    board.hold(Pose(90))
    board.run(590)
    return board


def flash_and_boot(page, elf, start):
    """The board's first bytes arrive even before DAPLink's last answer does."""
    stall_at(page, CLOSE, 1)
    start()
    wait_for_the_stall(page)
    expect(result(page)).to_have_count(0)
    board = boot(elf, flash_contents(page))
    send(page, [bytes(board.chip.serial)])
    do(page, "usb.resume()")
    return board


def expect_heading(page, heading):
    expect(page.get_by_role("img", name=f"Compass, {heading}")).to_be_visible()


def test_a_program_runs_with_its_calibration_and_no_second_chooser(open_page, site):
    # The flash is full of another program's zeros, which only an erase can remove.
    page = open_editor(open_page, site, "daplink.chip.flash.fill(0);")
    log = page.get_by_role("log", name="Log")
    editor(page).fill(logging_first(111) + "// A long program.\n" * 500)
    flash_and_boot(page, MACHINE, lambda: press(page, "Flash"))
    expect(result(page)).to_contain_text("had no compass calibration to keep")
    expect(log).to_have_text("111")
    expect_heading(page, "no heading")
    assert lists_shown(page) == [1, 1]
    assert page.evaluate("daplink.chip.erased") == ["chip"]

    # The user tilts the board, which saves a calibration, and then writes a shorter program.
    do(page, CALIBRATED + "daplink.chip.erased = []")
    press(page, "Back to the simulator")
    editor(page).fill(logging_first(222))
    flash_and_boot(page, MACHINE, lambda: press(page, "Flash"))
    expect(result(page)).to_contain_text("calibration was kept")
    expect(log).to_have_text("222")
    expect_heading(page, "heading 90°")
    assert lists_shown(page) == [1, 1]
    firmware = flash_of(MACHINE.with_suffix(".hex").read_text())
    written = [*range(0, len(firmware), 4096), IMAGE_ADDRESS]
    assert page.evaluate("daplink.chip.erased") == written
    assert b"A long program" in flash_contents(page), "the old image's end is left"
    expect_board_released(page)


def test_the_old_programs_trace_is_not_shown_as_the_new_ones(open_page, site):
    page = open_editor(open_page, site, CALIBRATED + ALLOWED)
    editor(page).fill(logging_first(111))
    old = flash_and_boot(page, MACHINE, lambda: press(page, "Flash"))
    expect(page.get_by_role("log", name="Log")).to_have_text("111")

    # This way back leaves the port open.
    go_in_history(page, "back")
    stall_at(page, OPEN, 1)
    press(page, "Flash")
    wait_for_the_stall(page)
    send(page, [bytes(old.chip.serial)])
    do(page, "usb.resume()")
    expect(connection(page)).to_contain_text("waiting for the first frame")
    page.evaluate(
        "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
    )
    expect(page.get_by_role("group", name="Your program")).to_have_count(0)
    assert lists_shown(page) == [0, 0]


def test_the_compass_is_flashed_over_a_program_from_the_offline_file(
    open_page, tmp_path, firmware_elf
):
    alone = shutil.copy(ROOT / "out/ringside.html", tmp_path / "ringside.html")
    page = open_page(FAKES + CALIBRATED, url=f"{alone.as_uri()}#write", offline=True)
    expect_running(page)
    press(page, "Flash")
    expect(result(page)).to_contain_text("calibration was kept")
    flash_and_boot(page, firmware_elf, lambda: from_menu(page, "Flash the compass"))
    expect_heading(page, "heading 90°")
    expect(page.get_by_role("group", name="Parity")).to_contain_text("agree")
    expect(page.get_by_role("group", name="Your program")).to_have_count(0)


def test_the_last_lesson_flashes_its_answer(open_page):
    page = open_page(FAKES + CALIBRATED)
    see_it_fail(page, "own-node")
    expect(page.get_by_role("button", name="Flash", exact=True)).to_have_count(0)
    answer = LESSONS["own-node"]["code"]["right"][0]["code"]
    submit(page, answer)
    flash_and_boot(page, MACHINE, lambda: press(page, "Flash"))
    expect_heading(page, "heading 90°")
    press(page, "Back to the simulator")
    expect(editor(page)).to_have_value(answer)


# A page was closed while it waited for a reply, with the stream open and some of a HEX in it.
LEFT_BY_ANOTHER_PAGE = """
    const text = new TextEncoder().encode(":020000040000FA\\n:10000000");
    for (const packet of [[0x00, 1], [0x8d, 1], [0x8a, 1], [0x8c, text.length, ...text]])
        usb.replies.push(daplink.execute(packet));"""
DAMAGED_CALIBRATION = f"daplink.chip.flash[{calibration.PAGE + 5}] ^= 1;"


@pytest.mark.parametrize("collects_blocks", ["false", "true"])
def test_each_state_of_the_board_gives_the_right_flash_and_the_truth(
    open_page, collects_blocks
):
    page = open_page(FAKES + ALLOWED + f"daplink.collectsBlocks = {collects_blocks};")
    firmware = flash_of(COMPASS.read_text())
    for state, words, is_kept in [
        ("", "calibration was kept", True),
        (LEFT_BY_ANOTHER_PAGE, "calibration was kept", True),
        ("daplink.resetsByItself = false;", "calibration was kept", True),
        # Pages alone must not be erased just because another page left that mode on.
        (LEFT_BY_ANOTHER_PAGE + DAMAGED_CALIBRATION, "had no compass calib", False),
        ("daplink.chip.isLocked = true;", "could not be read", False),
        ("daplink.chip.faults.erasePage = 15;", "calibration was erased", False),
    ]:
        do(page, "daplink.chip.flash.fill(0);" + CALIBRATED + state)
        from_menu(page, "Flash the compass")
        expect(result(page)).to_contain_text(words)
        flash = flash_contents(page)
        assert flash.startswith(firmware), state
        assert has_calibration(page) == is_kept, state
        assert flash[0x4_0000] == (0 if is_kept else 0xFF), state
        assert page.evaluate("daplink.chip.isRunning"), state
        expect_board_released(page)
        press(page, "Back to the simulator")
        page.wait_for_function("!cable.isOpen()")


def test_a_slow_first_choice_needs_one_more_click_before_the_writing(open_page, site):
    page = open_editor(open_page, site, "usb.choosesSlowly = true;")
    page.get_by_role("button", name="Flash", exact=True).press("Enter")
    expect(page.get_by_role("button", name="Allow the console")).to_be_focused()
    assert page.evaluate("usb.counts") == {}
    page.keyboard.press("Enter")
    expect(connection(page)).to_contain_text("Connected")
    assert lists_shown(page) == [1, 1]


def test_a_declined_console_is_not_asked_for_again(open_page, site):
    page = open_editor(open_page, site, "cable.cancel = true;")
    for _ in range(2):
        press(page, "Flash")
        expect(result(page)).to_contain_text("Flashed")
        expect(connection(page)).to_contain_text("The console is not connected")
        expect(page.get_by_role("button", name="Connect a board")).to_be_visible()
        assert lists_shown(page) == [1, 1]
        press(page, "Back to the simulator")

    do(page, "cable.isAllowed = cable.inUse = true")
    press(page, "Flash")
    expect(result(page)).to_contain_text("Flashed")
    expect(connection(page)).to_contain_text("close any other tab or program")


def test_with_two_boards_plugged_in_the_user_chooses(open_page, site):
    page = open_editor(open_page, site, ALLOWED + "usb.others = [{}];")
    press(page, "Flash")
    expect(result(page)).to_contain_text("Flashed")
    assert lists_shown(page) == [1, 1]


def test_leaving_the_dialog_or_pressing_again_leaves_one_whole_write(open_page, site):
    page = open_editor(open_page, site, CALIBRATED + ALLOWED)
    editor(page).fill(logging_first(111))
    stall_at(page, WRITE, 1_000)
    page.get_by_role("button", name="Flash", exact=True).dblclick()
    wait_for_the_stall(page)
    bar = page.get_by_role("progressbar", name="Flash progress")
    expect(dialog(page)).to_contain_text("Neither has been tried on a physical board")
    assert 20 < int(bar.get_attribute("value")) < 60
    warns = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"
    assert page.evaluate(warns)

    page.keyboard.press("Escape")
    expect(dialog(page)).to_have_count(0)
    expect(bar).to_be_visible()
    editor(page).fill(logging_first(222))
    press(page, "Flash")
    expect(dialog(page)).to_contain_text("last press of Flash was not carried out")
    press(page, "Close")
    editor(page).focus()
    do(page, "usb.resume()")

    toast = page.get_by_role("region", name="Flash")
    expect(toast).to_contain_text("calibration was kept")
    expect(editor(page)).to_be_focused()
    assert page.evaluate(f"usb.counts[{OPEN}]") == 1 and not page.evaluate(warns)
    assert logging_first(111).encode() in flash_contents(page)
    press(toast, "Show the console")
    expect(connection(page)).to_contain_text("Connected")
