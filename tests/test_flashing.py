"""The shipped HEX against the interface chip's rules, and `cargo xtask flash` against a folder."""

import re
import struct
import subprocess
from pathlib import Path

import pytest
from elftools.elf.elffile import ELFFile
from firmware.drive import board_at

ROOT = Path(__file__).resolve().parent.parent
DATA, END, UPPER_ADDRESS = 0, 1, 4
RAM = range(0x2000_0000, 0x2002_0000 + 1)


@pytest.fixture(scope="module")
def hex_file(firmware_elf):
    return firmware_elf.with_suffix(".hex").read_bytes()


@pytest.fixture(scope="module")
def records(hex_file):
    return [bytes.fromhex(line[1:].decode()) for line in hex_file.splitlines()]


@pytest.fixture(scope="module")
def image(records):
    """The flash's contents. The addresses must start at zero and ascend without a hole."""
    image, upper = b"", 0
    for record in records:
        address, kind, data = (
            int.from_bytes(record[1:3], "big"),
            record[3],
            record[4:-1],
        )
        if kind == UPPER_ADDRESS:
            upper = int.from_bytes(data, "big") << 16
        elif kind == DATA:
            assert upper + address == len(image)
            image += data
    return image


def test_the_records_are_ones_that_the_interface_chip_takes(hex_file, records):
    assert re.fullmatch(rb"(:[0-9A-F]+\n)+", hex_file)
    for record in records:
        assert record[0] == len(record) - 5 <= 32
        assert sum(record) % 256 == 0
    assert {record[3] for record in records[:-1]} == {DATA, UPPER_ADDRESS}
    assert records[-1] == bytes([0, 0, 0, END, 0xFF])


def test_the_vector_table_passes_for_a_v2(image):
    stack, reset, nmi, hard_fault, *other_faults = struct.unpack_from("<7I", image)
    assert stack in RAM
    for handler in (reset, nmi, hard_fault):
        assert handler % 2 == 1 and handler < len(image)
    assert any(other_faults), "with none of these, the image is taken for a v1's"


def test_the_hex_holds_what_the_elf_loads(firmware_elf, image):
    with firmware_elf.open("rb") as file:
        loaded = [s for s in ELFFile(file).iter_segments("PT_LOAD") if s["p_filesz"]]
        for segment in loaded:
            assert image[segment["p_paddr"] :][: segment["p_filesz"]] == segment.data()
    assert len(image) == max(s["p_paddr"] + s["p_filesz"] for s in loaded) <= 40 * 1024


def flash(drive):
    command = ["cargo", "xtask", "flash", "--drive", drive]
    return subprocess.run(
        command, cwd=ROOT, capture_output=True, text=True, check=False
    )


def test_flash_copies_the_shipped_hex_and_prints_the_sizes(tmp_path, hex_file):
    with board_at(tmp_path) as taken:
        result = flash(tmp_path)
    assert result.returncode == 0, result.stderr
    assert "The board took the firmware." in result.stderr
    assert re.search(
        r"flash [\d.]+ KB of 40 KB .* static RAM [\d.]+ KB of 4 KB", result.stderr
    )
    assert taken == [hex_file]


def test_flash_leaves_a_v1_alone_and_names_a_missing_drive(tmp_path):
    (tmp_path / "DETAILS.TXT").write_text("Unique ID: 9901000051114e45\r\n")
    for drive, cause in [
        (tmp_path, "micro:bit v1"),
        (tmp_path / "gone", "no drive at"),
    ]:
        result = flash(drive)
        assert (result.returncode, cause in result.stderr) == (1, True), result.stderr
    assert [file.name for file in tmp_path.iterdir()] == ["DETAILS.TXT"]
