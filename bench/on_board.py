"""What the machine costs on a board, beside the same program built by rustc.

The argument is rustc's ELF of the mediator starter.
"""

import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from unicorn import Uc, unicorn_const

from tests.firmware.programs import MACHINE, board_with, flash_with, logged, starter
from tests.firmware.trace import Trace

from .bare_board import ALL_HIGH, HANDLER_RETURN, PINS, BareBoard
from .cpu import is_masked
from .stack import paint, peak_bytes
from .table import print_table

LINE_PIN = 25
SET_PENDING = 0xE000_E200
# By IRQ number. Only these are ever pended by the firmware, in this starter.
PENDED = {6: "GPIOTE", 8: "TIMER0", 20: "SWI0_EGU0", 21: "SWI1_EGU1"}
PRELUDE = ["post", "take_or_sleep", "read", "request", "send", "notify"]
LEFT_OUT = {f"16ringside_program{len(name)}{name}": "prelude" for name in PRELUDE}
WARM_US = 600_000
ROUND_US = 200_000
ROUNDS = 3
# In the order in which nested.rs meets its interrupts, each more urgent than the last.
NESTED_SCENARIO = """
format = 1
sensors = { accel_hz = 0, mag_hz = 0, timer_hz = 5 }
priority = { button-b = 5, button-a = 4, accel = 3, mag = 2, radio-done = 1, timer = 0 }
"""


class ProgramBoard(BareBoard):
    """It also runs the interrupts that the firmware pends, as soon as `main` has them unmasked."""

    def __init__(self, elf: Path, flash: bytes = b"") -> None:
        self._pending: set[int] = set()
        # The instructions of each run of a program's handler, with all that it calls.
        self.handler_lengths: list[int] = []
        super().__init__(elf, LEFT_OUT, flash)
        on_write = unicorn_const.UC_HOOK_MEM_WRITE
        self._cpu.hook_add(on_write, self._on_pend, begin=SET_PENDING, end=SET_PENDING)
        self._handle("TIMER0", "drivers")

    def run_until(self, micros: int) -> None:
        while self.now < micros:
            self._handle(self._next_interrupt(), "drivers")
            self._run_pending()
            self._run_main_loop()
            while self._pending:
                self._run_pending()
                self._run_main_loop()
            self._handle("TIMER1", "drivers")

    def _sensors_pull_line(self) -> bool:
        """This firmware also looks at the line's level."""
        is_low = super()._sensors_pull_line()
        self._write(PINS, ALL_HIGH & ~(1 << LINE_PIN) if is_low else ALL_HIGH)
        return is_low

    def _transfer(self) -> None:
        super()._transfer()
        self._sensors_pull_line()

    def _run_pending(self) -> None:
        """The program's handlers stay pending while `main` has them masked, as it has in its sleep."""
        while self._pending:
            irq = min(self._pending)
            is_the_programs = PENDED[irq].startswith("SWI")
            if is_the_programs and is_masked(self._cpu):
                return
            self._pending.remove(irq)
            before = self.counts.total()
            self._handle(PENDED[irq], "handlers" if is_the_programs else "drivers")
            if is_the_programs:
                self.handler_lengths.append(self.counts.total() - before)

    def _handle(self, handler: str, context: str) -> None:
        # A handler that interrupts the prelude is not part of it.
        inside = self._inside
        self._inside = []
        super()._handle(handler, context)
        self._inside = inside

    def _run(self, start: int) -> None:
        """It also returns when `main` is about to be interrupted."""
        self._cpu.emu_start(start, HANDLER_RETURN, count=5_000_000)

    def _before_instruction(self, cpu: Uc, address: int, *_: object) -> None:
        if self._context == "main" and self._pending and not is_masked(cpu):
            cpu.emu_stop()
        else:
            super()._before_instruction(cpu, address)

    def _on_pend(
        self, _cpu: Uc, _access: int, _at: int, _size: int, bits: int, *_: object
    ) -> None:
        self._pending |= {irq for irq in PENDED if bits >> irq & 1}


def measure(board: ProgramBoard) -> tuple[int, Counter[str]]:
    """The longest handler, and the instructions for each packet."""
    board.run_until(WARM_US)
    board.handler_lengths.clear()
    before = board.counts.copy()
    board.run_until(WARM_US + ROUNDS * ROUND_US)
    if len(board.handler_lengths) != 2 * ROUNDS:
        raise RuntimeError(
            f"{len(board.handler_lengths)} handlers ran in {ROUNDS} rounds"
        )
    trace = Trace.of_bytes(board.serial)
    trace.assert_parity()
    if len(trace.of("Sent")) < ROUNDS:
        raise RuntimeError("the program sent too few packets")
    spent = board.counts - before
    return max(board.handler_lengths), Counter(
        {part: count // ROUNDS for part, count in spent.items()}
    )


def nested_stack_bytes() -> int:
    with TemporaryDirectory() as folder:
        scenario = Path(folder, "nested.toml")
        scenario.write_text(NESTED_SCENARIO, encoding="utf-8")
        flash = flash_with(Path(__file__).with_name("nested.rs"), scenario)
    board = board_with(flash, before_power_on=paint)
    board.run(110)
    for button in "ba":
        board.set_button(button, True)
        board.run(5)
    board.run(600)
    if logged(Trace.of_bytes(board.chip.serial))[:1] != [6]:
        raise RuntimeError("the handlers did not all nest")
    return peak_bytes(board.chip)


def main() -> None:
    native_elf = Path(sys.argv[1])
    flash = bytes(flash_with(starter("mediator")))
    machine_handler, machine = measure(ProgramBoard(MACHINE, flash))
    native_handler, native = measure(ProgramBoard(native_elf))

    def row(name: str, with_machine: int, with_rustc: int) -> list[object]:
        return [
            name,
            with_machine,
            with_rustc,
            with_machine - with_rustc,
            with_machine / with_rustc,
        ]

    def total(counts: Counter[str], *parts: str) -> int:
        return sum(counts[part] for part in parts)

    whole = ("main", "handlers", "prelude")
    print_table(
        "Emulated instructions of the mediator starter",
        [
            ["", "machine", "rustc", "added", "ratio"],
            row(
                "a handler that only posts, with its trace",
                machine_handler,
                native_handler,
            ),
            row(
                "a packet: all the program's contexts",
                total(machine, *whole),
                total(native, *whole),
            ),
            row(
                "a packet: `main`, without the prelude", machine["main"], native["main"]
            ),
        ],
    )
    print(f"\nThe HEX of this program ends at {len(flash)} bytes of flash.")
    print(
        f"With six handlers nested, the stack's peak is {nested_stack_bytes()} bytes."
    )


if __name__ == "__main__":
    main()
