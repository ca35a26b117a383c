"""The shipped firmware on Unicorn, which can count instructions but has no peripherals.

Here a peripheral is plain memory that answers at once, so no instruction is spent on waiting, and
a handler runs only when the main loop sleeps.
"""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from unicorn import Uc, arm_const, unicorn_const

from tests.firmware import calibration
from tests.firmware.devices import Accelerometer, Magnetometer
from tests.firmware.poses import Pose

from .cpu import InstructionCounter, cortex_m4, is_masked, load

MEMORY = [0, 0x1000_0000, 0x2000_0000, 0x4000_0000, 0x5000_0000, 0xE000_0000]
CRYSTAL_STARTED, RADIO_SEND, RADIO_DONE = 0x4000_0100, 0x4000_1000, 0x4000_1110
SERIAL_SEND, SERIAL_DONE, SERIAL_BUFFER = 0x4000_2008, 0x4000_2120, 0x4000_2544
I2C_WRITE, I2C_DONE, I2C_ERRORS = 0x4000_3008, 0x4000_3104, 0x4000_34C4
I2C_IN, I2C_OUT, I2C_ADDRESS = 0x4000_3534, 0x4000_3544, 0x4000_3588
LINE_FELL, PINS = 0x4000_6100, 0x5000_0510
CLOCK_CAPTURE, CLOCK_RANG = 0x4000_8044, 0x4000_8140
CLOCK_ALARM, CLOCK_READING = 0x4000_8540, 0x4000_8544
WFI = bytes.fromhex("30bf")
# Inside the vector table, so no code is here.
HANDLER_RETURN = 0x20

# The simulator models a node that neither traces nor does the board's housekeeping.
# Each key is a function of the firmware, as its path is written in a mangled name.
LEFT_OUT = {
    "14ringside_board5trace6record": "recording",
    "14ringside_board5trace8add_post": "recording",
    "14ringside_board5trace7prepare": "recording",
    "14ringside_board5trace15record_prepared": "recording",
    "14ringside_board3app3App9housekeep": "housekeeping",
}


class Button(NamedTuple):
    pin: int
    event: int


BUTTON_B = Button(pin=23, event=0x4000_6108)
BURST = 12
ALL_HIGH = 0xFFFF_FFFF


class BareBoard:
    def __init__(
        self, elf: Path, left_out: dict[str, str] = LEFT_OUT, flash: bytes = b""
    ) -> None:
        """`flash` is written first, and the ELF file over it."""
        self.now = 0
        self.serial = bytearray()
        # Instructions so far, in "main", "handlers", "recording" and "housekeeping".
        self.counts: Counter[str] = Counter()
        # The counts at each reading of the clock. No two readings are the same.
        self.counts_at: dict[int, Counter[str]] = {}
        # The longest run of instructions with interrupts masked, in "main", "handlers" and "serial".
        self.longest_masked: Counter[str] = Counter()
        # The most instructions in one run of a handler that posts, recording included.
        self.longest_handler = 0

        self._cpu = cortex_m4()
        for start in MEMORY:
            self._cpu.mem_map(start, 1 << 20)
        self._cpu.mem_write(0, flash)
        self._symbols = load(self._cpu, elf)
        self._left_out = {self._find(part): name for part, name in left_out.items()}
        self._counter = InstructionCounter(self._cpu)
        self._context = "main"
        self._masked = 0
        # The calls that are being left out, and where each returns to.
        self._inside: list[tuple[str, int]] = []
        self._is_on_air = False

        accel = Accelerometer(self)
        mag = Magnetometer(self)
        pose = Pose(40, pitch=10, roll=-5)
        accel.value = pose.accel()
        mag.value = [
            sum(parts) for parts in zip(pose.mag(), calibration.HARD_IRON, strict=True)
        ]
        self._cpu.mem_write(calibration.PAGE, calibration.SAVED)
        self._sensors = {sensor.ADDRESS: sensor for sensor in (accel, mag)}

        self._write(CRYSTAL_STARTED, 1)
        self._write(PINS, ALL_HIGH)
        self._cpu.hook_add(unicorn_const.UC_HOOK_CODE, self._before_instruction)
        on_write = unicorn_const.UC_HOOK_MEM_WRITE
        self._cpu.hook_add(on_write, self._on_task, begin=0x4000_0000, end=0x4001_0000)
        self._cpu.reg_write(arm_const.UC_ARM_REG_SP, self._read(0))
        self._run(self._read(4))
        # Start-up is no part of normal running.
        self.longest_masked.clear()

    def run_until(self, micros: int) -> None:
        while self.now < micros:
            self._handle(self._next_interrupt(), "handlers")
            self._run_main_loop()

    def run_burst(self) -> None:
        """Clicks button B, so that posts also meet a full ring."""
        self.click(BUTTON_B)
        for _ in range(BURST):
            self._handle("SWI0_EGU0", "handlers")
        self._run_main_loop()

    def click(self, button: Button) -> None:
        for pins in (ALL_HIGH & ~(1 << button.pin), ALL_HIGH):
            self.now += 30_000
            self._write(PINS, pins)
            self._write(button.event, 1)
            self._handle("GPIOTE", "handlers")

    def _run_main_loop(self) -> None:
        self._run(self._cpu.reg_read(arm_const.UC_ARM_REG_PC) | 1)
        sent = -1
        while sent != len(self.serial):
            sent = len(self.serial)
            self._handle("UARTE0_UART0", "serial")

    def _next_interrupt(self) -> str:
        if self._is_on_air:
            self._is_on_air = False
            self._write(RADIO_DONE, 1)
            return "RADIO"
        while self.now < self._read(CLOCK_ALARM):
            self.now += 100
            if self._sensors_pull_line():
                self._write(LINE_FELL, 1)
                return "GPIOTE"
        self._write(CLOCK_RANG, 1)
        return "TIMER0"

    def _sensors_pull_line(self) -> bool:
        for sensor in self._sensors.values():
            sensor.step()
        return any(sensor.pulls_line() for sensor in self._sensors.values())

    def _handle(self, handler: str, context: str) -> None:
        registers = self._cpu.context_save()
        self._cpu.reg_write(arm_const.UC_ARM_REG_PRIMASK, 0)
        self._cpu.reg_write(arm_const.UC_ARM_REG_LR, HANDLER_RETURN | 1)
        self._context = context
        self._masked = 0
        before = self.counts.total()
        self._run(self._symbols[handler])
        if context == "handlers":
            self.longest_handler = max(
                self.longest_handler, self.counts.total() - before
            )
        self._context = "main"
        self._cpu.context_restore(registers)

    def _run(self, start: int) -> None:
        """Runs until a handler returns, or the main loop sleeps."""
        self._cpu.emu_start(start, HANDLER_RETURN, count=5_000_000)
        end = self._cpu.reg_read(arm_const.UC_ARM_REG_PC)
        if end != HANDLER_RETURN and self._cpu.mem_read(end - 2, 2) != WFI:
            raise RuntimeError(f"the firmware is stuck at {end:#x}")

    def _before_instruction(self, cpu: Uc, address: int, *_: object) -> None:
        while self._inside and self._inside[-1][1] == address:
            self._inside.pop()
        if address in self._left_out:
            returns_to = cpu.reg_read(arm_const.UC_ARM_REG_LR) & ~1
            self._inside.append((self._left_out[address], returns_to))
        count = self._counter.count_at(address)
        self.counts[self._inside[-1][0] if self._inside else self._context] += count
        self._masked = self._masked + count if is_masked(cpu) else 0
        longest = max(self.longest_masked[self._context], self._masked)
        self.longest_masked[self._context] = longest

    def _on_task(self, _cpu: Uc, _access: int, address: int, *_: object) -> None:
        if address == CLOCK_CAPTURE:
            # The firmware waits for its sensors at start-up, which need not take long.
            self.now += 1 if self.counts["housekeeping"] else 100
            self._write(CLOCK_READING, self.now)
            self.counts_at[self.now] = self.counts.copy()
        elif address == RADIO_SEND:
            self._is_on_air = True
        elif address == SERIAL_SEND:
            self.serial += self._buffer(SERIAL_BUFFER)
            self._write(SERIAL_DONE, 1)
        elif address == I2C_WRITE:
            self._transfer()

    def _transfer(self) -> None:
        sensor = self._sensors.get(self._read(I2C_ADDRESS))
        if sensor:
            pointer, *values = self._buffer(I2C_OUT)
            length = self._read(I2C_IN + 4)
            if values:
                sensor.on_write(pointer, values)
            self._cpu.mem_write(self._read(I2C_IN), sensor.on_read(pointer, length))
            self._write(I2C_IN + 8, length)
        self._write(I2C_ERRORS, 0 if sensor else 1)
        self._write(I2C_DONE, 1)

    def _find(self, part: str) -> int:
        start = f"_ZN{part}17h"
        (address,) = (
            at for name, at in self._symbols.items() if name.startswith(start)
        )
        return address & ~1

    def _buffer(self, pointer: int) -> bytes:
        """A DMA buffer, whose length is in the register after its address."""
        return bytes(self._cpu.mem_read(self._read(pointer), self._read(pointer + 4)))

    def _read(self, address: int) -> int:
        return int.from_bytes(self._cpu.mem_read(address, 4), "little")

    def _write(self, address: int, value: int) -> None:
        self._cpu.mem_write(address, value.to_bytes(4, "little"))
