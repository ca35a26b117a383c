"""Starting, restarting and switching off."""

import pytest

from . import pictures, watchdog
from .board import ROUND_MS, Board
from .chip import (
    APPROTECT_DISABLE,
    LED_COLUMNS,
    LED_ROWS,
    LOCK_UP,
    RESET_BY_WATCHDOG,
    RESET_VECTOR,
    RESETREAS,
    SOFT_RESET,
    UICR_APPROTECT,
)
from .programs import board_with, flash_with, logged

WATCHDOG_MS = 3_000
LINE_PIN = 25


def flashed_after(earlier_reason):
    """What a board is like when it is flashed over a program that never cleared its reset reason."""

    def leave_reasons(chip):
        chip.add_reset_reason(earlier_reason)
        chip.add_reset_reason(SOFT_RESET)

    return {"before_power_on": leave_reasons}


def resets_of(trace):
    """Why the board started, each time."""
    return [hello["reset"] for hello in trace.hellos if hello["uptime_s"] == 0]


def test_reset_reasons_add_up_until_a_one_is_written_to_each(board):
    board.run(1)
    chip = board.chip
    chip.add_reset_reason(RESET_BY_WATCHDOG)
    chip.add_reset_reason(SOFT_RESET)
    chip.step()
    assert chip.read(RESETREAS) == RESET_BY_WATCHDOG | SOFT_RESET
    chip.write(RESETREAS, SOFT_RESET)
    assert chip.read(RESETREAS) == RESET_BY_WATCHDOG


@pytest.mark.parametrize("earlier_reason", [RESET_BY_WATCHDOG, LOCK_UP])
def test_an_earlier_programs_crash_is_not_shown_but_our_own_is(
    firmware_elf, trace_of, earlier_reason
):
    board = Board(firmware_elf, **flashed_after(earlier_reason))
    for restart, picture in [
        (lambda: None, pictures.M),
        (board.chip.lock_up, pictures.EXCLAMATION),
        (board.press_reset, pictures.M),
        (board.chip.hard_fault, pictures.EXCLAMATION),
        (board.press_reset, pictures.M),
    ]:
        restart()
        board.next_radio_frame()
        assert board.leds() == picture
        board.capture()
    assert resets_of(trace_of(board)) == ["Pin", "Crash", "Pin", "Crash", "Pin"]


@pytest.mark.parametrize("earlier_reason", [RESET_BY_WATCHDOG, LOCK_UP])
def test_an_earlier_programs_crash_does_not_keep_a_good_program_from_starting(
    tmp_path, trace_of, earlier_reason
):
    program = tmp_path / "mine.rs"
    program.write_text("use ringside_program::*; fn main() { log(1) }")
    board = board_with(flash_with(program), **flashed_after(earlier_reason))
    for restart, state, starts in [
        (lambda: None, "Running", 1),
        (board.chip.lock_up, "NotRestarted", 1),
        (board.press_reset, "Running", 2),
    ]:
        restart()
        board.run(120)
        trace = trace_of(board)
        assert trace.of("Program")[-1]["state"] == state
        assert len(logged(trace)) == starts


def test_the_watchdog_resets_a_hung_board(firmware_elf, trace_of):
    """Flashing leaves a reason too, which must not hide the watchdog's."""
    board = Board(firmware_elf, **flashed_after(RESET_BY_WATCHDOG))
    board.run(900)
    assert board.chip.read(watchdog.CONFIG) == 0b0001, (
        "it runs in sleep, and not under a debugger"
    )
    board.chip.hang()
    board.run_until(
        lambda: board.chip.watchdog.resets, "the watchdog", within_ms=WATCHDOG_MS
    )
    # Later than if it had never been fed.
    assert board.chip.now / 1_000 > WATCHDOG_MS + 800

    board.next_radio_frame()
    assert board.leds() == pictures.EXCLAMATION
    trace = trace_of(board)
    assert resets_of(trace) == ["Pin", "Watchdog"]
    assert len(trace.of("Started")) == 2


def test_no_watchdog_is_left_running_for_the_next_program(board):
    board.next_radio_frame()
    assert board.chip.watchdog.is_counting()
    # Flash a program that is one endless loop, and feeds no watchdog.
    code = 0x2_0000
    branch_to_itself = 0xE7FE
    board.chip.write(code, branch_to_itself)
    board.chip.write(RESET_VECTOR, code | 1)
    board.chip.reset_through_debug_port()
    board.run(20)
    assert not board.chip.watchdog.is_counting()


def test_a_watchdog_that_an_earlier_program_left_running_is_fed(board):
    board.chip.write(watchdog.START, 1)
    board.run(1_300)
    assert board.chip.watchdog.resets == 0


def test_a_crash_resets_the_board_at_once(board, trace_of):
    board.run(250)
    board.chip.hard_fault()
    board.next_radio_frame(within_ms=150)
    assert board.leds() == pictures.EXCLAMATION
    assert [hello["reset"] for hello in trace_of(board).hellos] == ["PowerOn", "Crash"]


def test_the_reset_button_is_reported_as_itself(board, trace_of):
    board.run(250)
    board.press_reset()
    board.next_radio_frame(within_ms=150)
    assert board.leds() == pictures.M
    assert [hello["reset"] for hello in trace_of(board).hellos] == ["PowerOn", "Pin"]


def test_holding_reset_switches_everything_off_and_a_press_starts_it(board):
    board.run(250)
    board.hold_reset()
    board.run_until(
        lambda: board.chip.is_off, "the power to go off", within_ms=2 * ROUND_MS
    )

    accel = board.accel
    mag = board.mag
    interface = board.interface
    assert board.chip.lit_row() is None
    assert accel.registers[accel.RATE] >> 4 == 0
    assert mag.registers[mag.MODE] & 3 == mag.IDLE
    assert interface.properties == {
        interface.LED_IN_SLEEP: 0,
        interface.POWER_MODE: interface.POWER_DOWN,
    }
    assert not any(device.pulls_line() for device in (accel, mag, interface))
    assert board.chip.pin_config(0, LINE_PIN) >> 16 == 0b11, "a low line wakes it"

    board.press_reset()
    board.next_radio_frame()


def test_the_first_start_opens_the_debug_port_and_restarts_for_that_to_count(
    firmware_elf, trace_of
):
    board = Board(firmware_elf, has_run_before=False)
    board.next_radio_frame()
    assert board.chip.read(UICR_APPROTECT) == board.chip.read(APPROTECT_DISABLE) == 0x5A
    assert [hello["reset"] for hello in trace_of(board).hellos] == ["Software"]


def test_the_instruction_cache_is_on_and_the_leds_have_high_drive(board):
    board.run(1)
    cache_config = 0x4001_E540
    high_drive = 0b011
    assert board.chip.read(cache_config) == 1
    for port, pin in [(0, row) for row in LED_ROWS] + LED_COLUMNS:
        assert board.chip.pin_config(port, pin) >> 8 & 0b111 == high_drive
