"""Calls a probe's functions on an emulated Cortex-M4, and records each instruction that runs."""

import ctypes
import struct
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from elftools.elf.elffile import ELFFile
from elftools.elf.sections import SymbolTableSection
from unicorn import Uc, arm_const, unicorn_const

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
        with (PROBES / name).open("rb") as file:
            elf = ELFFile(file)
            for segment in elf.iter_segments("PT_LOAD"):
                self.thread.cpu.mem_write(segment["p_vaddr"], segment.data())
            table = elf.get_section_by_name(".symtab")
            assert isinstance(table, SymbolTableSection)
            self.symbols = {s.name: s["st_value"] for s in table.iter_symbols()}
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
        self._conditional = range(0)

        mode = unicorn_const.UC_MODE_THUMB | unicorn_const.UC_MODE_MCLASS
        self.cpu = Uc(unicorn_const.UC_ARCH_ARM, mode)
        self.cpu.ctl_set_cpu_model(arm_const.UC_CPU_ARM_CORTEX_M4)
        for address, memory in ((0, probe.flash), (RAM, probe.ram)):
            access, pointer = unicorn_const.UC_PROT_ALL, ctypes.addressof(memory)
            self.cpu.mem_map_ptr(address, len(memory), access, pointer)
        self.cpu.mem_map(STACK, STACK_SIZE)
        self.cpu.hook_add(unicorn_const.UC_HOOK_CODE, self._before_instruction)

    def call(self, function: str, *arguments: int) -> Call:
        self._call, self._conditional = Call(), range(0)
        for register, argument in zip(ARGUMENTS, arguments, strict=False):
            self.cpu.reg_write(register, argument)
        self.cpu.reg_write(arm_const.UC_ARM_REG_SP, STACK + STACK_SIZE)
        self.cpu.reg_write(arm_const.UC_ARM_REG_LR, CALLER | 1)
        entry = self.probe.symbols[f"probe_{function}"]
        self.cpu.emu_start(entry, CALLER, count=MOST_INSTRUCTIONS)
        if self.cpu.reg_read(arm_const.UC_ARM_REG_PC) != CALLER or self._is_masked():
            raise RuntimeError(f"{function} did not return with interrupts enabled")
        self._call.result = self.cpu.reg_read(arm_const.UC_ARM_REG_R0)
        return self._call

    def _before_instruction(self, _cpu: Uc, address: int, *_: object) -> None:
        masked = self._is_masked()
        if not masked and self.when_unmasked:
            self.when_unmasked()
        # Unicorn hides an instruction whose condition fails, but the CPU spends a cycle on it.
        # So an IT block is counted whole as it begins.
        if address not in self._conditional:
            count, self._conditional = self._if_then_block(address)
            self._call.masked += [masked] * (1 + count)

    def _if_then_block(self, address: int) -> tuple[int, range]:
        """How many instructions the one at `address` makes conditional, and where they are."""
        opcode = self._halfword(address)
        if opcode >> 8 != 0xBF or not opcode & 0xF:
            return 0, range(0)
        count = len(f"{opcode & 0xF:04b}".rstrip("0"))
        end = address + 2
        for _ in range(count):
            end += 4 if self._halfword(end) >= 0xE800 else 2
        return count, range(address + 2, end)

    def _halfword(self, address: int) -> int:
        return int(struct.unpack_from("<H", self.probe.flash, address)[0])

    def _is_masked(self) -> bool:
        masks = (arm_const.UC_ARM_REG_PRIMASK, arm_const.UC_ARM_REG_BASEPRI)
        return any(self.cpu.reg_read(mask) for mask in masks)
