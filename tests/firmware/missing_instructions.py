"""Runs the Cortex-M4 instructions that labwired lacks, so that the firmware needs no special build.

labwired faults on VCMP, VMRS, VMLA, VNEG, SSAT and a few more. A vector table in spare RAM sends
the fault to a handler that hands the registers to Unicorn, a second emulator, for one instruction.

labwired gets others wrong without a word: it skips saturating and parallel additions, such as QSUB,
mistakes PKHBT and UXTB16, and loads floating-point constants from the wrong address. In its copy of the flash,
and not in Unicorn's, each of those is swapped for an instruction that does fault.
"""

import struct
from functools import cache
from itertools import pairwise

from elftools.elf.elffile import ELFFile
from unicorn import UC_ARCH_ARM, UC_MODE_MCLASS, UC_MODE_THUMB, Uc, arm_const

FLASH_USED = 64 * 1024
VECTORS, MAILBOX, HANDLER = 0x2001_0000, 0x2001_0100, 0x2001_0200
VTOR, FAULT_STATUS = 0xE000_ED08, 0xE000_ED28
RESET, HARD_FAULT, UNDEFINED_INSTRUCTION = 1, 3, 1 << 16
START_STUB, START_MARK, START_ADDRESS = 0x2001_0300, 0x2001_030C, 0x2001_0310
VNEG = bytes.fromhex("b1ee400a")

HANDLER_CODE = bytes.fromhex(
    "48f20000"  # r0 = TIMER0
    "c4f20000"
    "0121"  # r1 = 1
    "4160"  # stop the firmware's clock
    "2de9f00f"  # push r4-r11
    "2ded200b"  # push s0-s31
    "40f20012"  # r2 = MAILBOX
    "c2f20102"
    "6b46"  # r3 = sp
    "1360"  # post it
    "1368"  # wait: r3 = the mail
    "002b"  # compare with 0
    "fcd1"  # not yet: wait
    "bdec200b"  # pop s0-s31
    "bde8f00f"  # pop r4-r11
    "0160"  # start the firmware's clock
    "7047"  # return
)

# labwired's reset tells nobody, and leaves interrupts masked if they were. So it goes by this stub.
START_CODE = bytes.fromhex(
    "02a0"  # r0 = START_MARK
    "0060"  # store it there
    "62b6"  # unmask interrupts
    "00bf"  # do nothing, so that the next is aligned
    "dff804f0"  # jump to what START_ADDRESS holds
)

# The stack as the handler leaves it, followed by the program counter and the status register.
NAMES = [f"S{n}" for n in range(32)] + [
    f"R{n}" for n in (*range(4, 12), 0, 1, 2, 3, 12, 14)
]
REGISTERS = [getattr(arm_const, f"UC_ARM_REG_{name}") for name in NAMES]
STACK = struct.Struct(f"<{len(REGISTERS) + 2}I")
FLAGS = 0xF000_0000


class MissingInstructions:
    def __init__(self, chip, elf):
        self.sim = chip.sim
        flash = self.sim.read_memory(0, FLASH_USED)
        self.cpu = Uc(UC_ARCH_ARM, UC_MODE_THUMB | UC_MODE_MCLASS)
        self.cpu.ctl_set_cpu_model(arm_const.UC_CPU_ARM_CORTEX_M4)
        self.cpu.mem_map(0, FLASH_USED)
        self.cpu.mem_write(0, flash)
        for address in silently_wrong(elf, flash):
            chip.write_bytes(address, VNEG)
        chip.write_bytes(VECTORS, flash[:256])
        chip.write_bytes(HANDLER, HANDLER_CODE)
        self.set_vector(HARD_FAULT, HANDLER | 1)
        chip.write_bytes(START_STUB, START_CODE)
        self.set_vector(RESET, START_STUB | 1)
        self.restart_at(self.sim.read_u32(4 * RESET))
        self.sim.write_u32(VTOR, VECTORS)

    def set_vector(self, exception, handler):
        self.sim.write_u32(VECTORS + 4 * exception, handler)

    def restart_at(self, address):
        self.sim.write_u32(START_ADDRESS, address)

    def has_restarted(self):
        """Whether the CPU has been reset since the last call."""
        is_marked = self.sim.read_u32(START_MARK) != 0
        if is_marked:
            self.sim.write_u32(START_MARK, 0)
        return is_marked

    def serve(self):
        """Runs the instruction that the CPU is waiting on, and says whether there was one."""
        stack = self.sim.read_u32(MAILBOX)
        if not stack:
            return False
        before = STACK.unpack(self.sim.read_memory(stack, STACK.size))
        *values, pc, status = before
        cause = self.sim.read_u32(FAULT_STATUS)
        assert cause == UNDEFINED_INSTRUCTION, (
            f"the firmware faulted at {pc:#x}: CFSR {cause:#x}"
        )

        for index, (old, new) in enumerate(
            zip(before, self._run(values, pc, status), strict=True)
        ):
            if new != old:
                self.sim.write_u32(stack + 4 * index, new)
        self.sim.write_u32(MAILBOX, 0)
        return True

    def _run(self, values, pc, status):
        self.cpu.reg_write_batch(list(zip(REGISTERS, values, strict=True)))
        self.cpu.reg_write(arm_const.UC_ARM_REG_APSR_NZCV, status & FLAGS)
        # All of them are four bytes long.
        self.cpu.emu_start(pc | 1, pc + 4, count=1)
        flags = self.cpu.reg_read(arm_const.UC_ARM_REG_APSR_NZCV) & FLAGS
        return (
            *self.cpu.reg_read_batch(REGISTERS),
            pc + 4,
            advance_if_then(status & ~FLAGS | flags),
        )


def advance_if_then(status):
    """Moves on by one instruction in an IT block, whose state is split over two fields."""
    state = status >> 8 & 0xFC | status >> 25 & 0x03
    state = state & 0xE0 | state << 1 & 0x1F if state & 0x07 else 0
    return status & ~0x0600_FC00 | (state & 0xFC) << 8 | (state & 0x03) << 25


@cache
def silently_wrong(elf, flash):
    """Walks the code, which the ELF's `$t` and `$d` marks tell from the data between."""
    with open(elf, "rb") as file:
        symbols = ELFFile(file).get_section_by_name(".symtab").iter_symbols()
        marks = sorted(
            (s["st_value"], s.name[:2]) for s in symbols if s.name[:2] in ("$t", "$d")
        )
    found = []
    for (address, kind), (end, _) in pairwise([*marks, (FLASH_USED, "$d")]):
        while kind == "$t" and address < min(end, FLASH_USED - 4):
            first, second = struct.unpack_from("<2H", flash, address)
            is_parallel = first & 0xFF80 == 0xFA80 and second & 0xF080 == 0xF000
            is_saturating = first & 0xFFF0 == 0xFA80 and second & 0xF0C0 == 0xF080
            loads_constant = first & 0xFF3F == 0xED1F and second & 0x0E00 == 0x0A00
            packs_halves = first & 0xFFF0 == 0xEAC0
            extends_halves = first & 0xFFE0 == 0xFA20 and second & 0xF080 == 0xF080
            if (
                is_parallel
                or is_saturating
                or packs_halves
                or extends_halves
                or loads_constant
            ):
                found.append(address)
            address += 4 if first >= 0xE800 else 2
    return found
