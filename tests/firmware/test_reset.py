"""The last resort, and what happens at start-up."""

from . import pictures
from .chip import WDT

WATCHDOG_MS = 8_000


def test_the_watchdog_resets_a_hung_board(board, trace_of):
    board.run(900)
    assert board.chip.read(WDT + 0x50C) == 0b0001, (
        "it runs in sleep, and not under a debugger"
    )
    board.chip.hang()
    board.run_until(
        lambda: board.chip.watchdog_resets, "the watchdog", within_ms=WATCHDOG_MS
    )
    # Later than if it had never been fed.
    assert board.chip.now / 1_000 > WATCHDOG_MS + 800

    board.next_radio_frame()
    assert board.leds() == pictures.EXCLAMATION
    trace = trace_of(board)
    assert [hello["reset"] for hello in trace.hellos] == ["PowerOn", "Watchdog"]
    assert len(trace.of("Started")) == 2


def test_a_crash_resets_the_board_at_once(board, trace_of):
    board.run(250)
    board.chip.hard_fault()
    board.next_radio_frame(within_ms=150)
    assert board.leds() == pictures.EXCLAMATION
    assert [hello["reset"] for hello in trace_of(board).hellos] == ["PowerOn", "Crash"]


def test_the_debug_port_is_kept_open(board):
    uicr_approtect, approtect_disable = 0x1000_1208, 0x4000_0558
    board.run(1)
    assert board.chip.read(uicr_approtect) == board.chip.read(approtect_disable) == 0x5A
