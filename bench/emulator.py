"""Calls a probe's functions on an emulated Cortex-M4, and records each instruction that runs."""

import ctypes
import struct
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from unicorn import Uc, arm_const, unicorn_const

from .cpu import InstructionCounter, cortex_m4, is_masked, load

PROBES = Path(__file__).parent / "probes/target/thumbv7em-none-eabihf/release"

FLASH_SIZE = 1 << 20
RAM, RAM_SIZE = 0x2000_0000, 64 << 10
STACK, STACK_SIZE = 0x3000_0000, 64 << 10
# No code is here, so a function that returns to it has finished.
CALLER = 0x100
# Only a probe that hangs runs this long.
MOST_INSTRUCTIONS = 1_000_000
ARGUMENTS = [arm_const.UC_ARM_REG_R0, arm_const.UC_ARM_REG_R1]


@dataclass
class Call:
    """One call, from the function's first instruction to its return."""

    result: int = 0
    # For each instruction, whether interrupts were masked as it began.
    masked: list[bool] = field(default_factory=list)

    @property
    def instructions(self) -> int:
        return len(self.masked)

    @property
    def longest_masked(self) -> int:
        runs = (len(list(run)) for masked, run in groupby(self.masked) if masked)
        return max(runs, default=0)


class Probe:
    """A program in memory. Its `thread` and its `interrupt` share all but their stacks."""

    def __init__(self, name: str) -> None:
        self.flash = ctypes.create_string_buffer(FLASH_SIZE)
        self.ram = ctypes.create_string_buffer(RAM_SIZE)
        self.thread, self.interrupt = Context(self), Context(self)
        self.call = self.thread.call
        self.symbols = load(self.thread.cpu, PROBES / name)
        if "probe_init" in self.symbols:
            self.call("init")

    def save(self) -> bytes:
        return ctypes.string_at(self.ram, self.symbols["end_of_ram"] - RAM)

    def restore(self, saved: bytes) -> None:
        ctypes.memmove(self.ram, saved, len(saved))

    def take(self, function: str = "take") -> tuple[int | None, Call]:
        """Calls a `bool take(uint32_t *event)`."""
        call = self.call(function, STACK)
        (event,) = struct.unpack("<I", self.thread.cpu.mem_read(STACK, 4))
        return event if call.result else None, call


class Context:
    """Registers and a stack."""

    def __init__(self, probe: Probe) -> None:
        self.probe = probe
        # Runs before each instruction that an interrupt could come before.
        self.when_unmasked: Callable[[], None] | None = None
        self._call = Call()

        self.cpu = cortex_m4()
        self._counter = InstructionCounter(self.cpu)
        for address, memory in ((0, probe.flash), (RAM, probe.ram)):
            access, pointer = unicorn_const.UC_PROT_ALL, ctypes.addressof(memory)
            self.cpu.mem_map_ptr(address, len(memory), access, pointer)
        self.cpu.mem_map(STACK, STACK_SIZE)
        self.cpu.hook_add(unicorn_const.UC_HOOK_CODE, self._before_instruction)

    def call(self, function: str, *arguments: int) -> Call:
        self._call = Call()
        for register, argument in zip(ARGUMENTS, arguments, strict=False):
            self.cpu.reg_write(register, argument)
        self.cpu.reg_write(arm_const.UC_ARM_REG_SP, STACK + STACK_SIZE)
        self.cpu.reg_write(arm_const.UC_ARM_REG_LR, CALLER | 1)
        entry = self.probe.symbols[f"probe_{function}"]
        self.cpu.emu_start(entry, CALLER, count=MOST_INSTRUCTIONS)
        if self.cpu.reg_read(arm_const.UC_ARM_REG_PC) != CALLER or is_masked(self.cpu):
            raise RuntimeError(f"{function} did not return with interrupts enabled")
        self._call.result = self.cpu.reg_read(arm_const.UC_ARM_REG_R0)
        return self._call

    def _before_instruction(self, _cpu: Uc, address: int, *_: object) -> None:
        masked = is_masked(self.cpu)
        if not masked and self.when_unmasked:
            self.when_unmasked()
        self._call.masked += [masked] * self._counter.count_at(address)
