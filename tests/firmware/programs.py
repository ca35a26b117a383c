"""A user's program on an emulated board, by either route."""

import os
import shutil
import subprocess
from pathlib import Path

from elftools.elf.elffile import ELFFile
from filelock import FileLock

from .board import Board
from .trace import ROOT

OUT = ROOT / "out"
MACHINE = OUT / "ringside-machine-microbit-v2.elf"
# `cargo xtask test` builds it and sets the variable.
BOARD_FILE = Path(
    os.environ.get("RINGSIDE_BOARD_FILE", ROOT / "target/debug/examples/board_file")
)
IMAGE_ADDRESS = 0xE000
DATA, UPPER_ADDRESS = 0, 4


def starter(name):
    return ROOT / f"program/starters/{name}.rs"


def flash_of(hex_text):
    """The flash's contents after this HEX has been copied to a board."""
    flash = bytearray()
    upper = 0
    for line in hex_text.splitlines():
        record = bytes.fromhex(line.removeprefix(":"))
        assert sum(record) % 256 == 0 and record[0] == len(record) - 5 <= 32
        data = record[4:-1]
        if record[3] == UPPER_ADDRESS:
            upper = int.from_bytes(data, "big") << 16
        elif record[3] == DATA:
            address = upper + int.from_bytes(record[1:3], "big")
            assert address >= len(flash), "the interface chip needs ascending addresses"
            flash = flash.ljust(address, b"\xff") + data
    return flash


def flash_with(program, scenario=None):
    """The flash that the editor's download would give."""
    assert MACHINE.is_file(), f"{MACHINE} is missing: run `cargo xtask dist` first"
    command = [BOARD_FILE, "hex", MACHINE.with_suffix(".hex"), program]
    command += [scenario] if scenario else []
    return flash_of(subprocess.check_output(command, text=True))


def board_with(flash, **options):
    """labwired loads only ELF files. So this checks that the HEX starts with the ELF, and adds the rest."""
    with MACHINE.open("rb") as file:
        for segment in ELFFile(file).iter_segments("PT_LOAD"):
            start = segment["p_paddr"]
            assert flash[start : start + segment["p_filesz"]] == segment.data()
    return Board(
        MACHINE, added_flash=[(IMAGE_ADDRESS, flash[IMAGE_ADDRESS:])], **options
    )


def xtask(*args, keep_in):
    """Runs `cargo xtask` with a program, and moves what it built to a folder of the caller's."""
    # Tests run in several processes, and every build writes the same two files.
    with FileLock(OUT / "program.lock"):
        result = subprocess.run(
            ["cargo", "xtask", *args],
            cwd=ROOT,
            capture_output=True,
            text=True,
            check=False,
        )
        for name in ("program.elf", "program.hex"):
            if (OUT / name).is_file():
                shutil.move(OUT / name, keep_in / name)
    return result


def native_elf(program, folder, scenario=None):
    extra = ["--scenario", scenario] if scenario else []
    result = xtask("hex", "--program", program, *extra, keep_in=folder)
    assert result.returncode == 0, result.stderr
    return folder / "program.elf"


def address_of(elf, name):
    """Of the one static whose mangled name has this part."""
    with elf.open("rb") as file:
        symbols = ELFFile(file).get_section_by_name(".symtab").iter_symbols()
        [address] = {s["st_value"] for s in symbols if f"{len(name)}{name}" in s.name}
    return address


def logged(trace):
    return [item["value"] for item in trace.of("Logged")]
