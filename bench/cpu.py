"""Unicorn as a Cortex-M4, and the one way in which every benchmark counts its instructions."""

from pathlib import Path

from elftools.elf.elffile import ELFFile
from elftools.elf.sections import SymbolTableSection
from unicorn import Uc, arm_const, unicorn_const


def cortex_m4() -> Uc:
    mode = unicorn_const.UC_MODE_THUMB | unicorn_const.UC_MODE_MCLASS
    cpu = Uc(unicorn_const.UC_ARCH_ARM, mode)
    cpu.ctl_set_cpu_model(arm_const.UC_CPU_ARM_CORTEX_M4)
    return cpu


def load(cpu: Uc, program: Path) -> dict[str, int]:
    """Writes an ELF file into memory, and returns its symbols."""
    with program.open("rb") as file:
        elf = ELFFile(file)
        for segment in elf.iter_segments("PT_LOAD"):
            cpu.mem_write(segment["p_paddr"], segment.data())
        table = elf.get_section_by_name(".symtab")
        assert isinstance(table, SymbolTableSection)
        return {symbol.name: symbol["st_value"] for symbol in table.iter_symbols()}


def is_masked(cpu: Uc) -> bool:
    masks = (arm_const.UC_ARM_REG_PRIMASK, arm_const.UC_ARM_REG_BASEPRI)
    return any(cpu.reg_read(mask) for mask in masks)


class InstructionCounter:
    """Unicorn hides an instruction whose condition fails, but the CPU spends a cycle on it.

    So an IT block is counted whole as it begins.
    """

    def __init__(self, cpu: Uc) -> None:
        self._cpu = cpu
        self._counted = range(0)

    def count_at(self, address: int) -> int:
        """What to add for the instruction that is about to run."""
        if address in self._counted:
            return 0
        opcode = self._halfword(address)
        is_if_then = opcode >> 8 == 0xBF
        conditional = len(f"{opcode & 0xF:04b}".rstrip("0")) if is_if_then else 0
        end = address + 2
        for _ in range(conditional):
            end += 4 if self._halfword(end) >= 0xE800 else 2
        self._counted = range(address + 2, end)
        return 1 + conditional

    def _halfword(self, address: int) -> int:
        return int.from_bytes(self._cpu.mem_read(address, 2), "little")
