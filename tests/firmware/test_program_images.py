"""The firmware that runs bytecode, given a stored program, a damaged one and a hostile one."""

import struct
import zlib

import pytest

from . import pictures
from .programs import IMAGE_ADDRESS, MACHINE, address_of, board_with, flash_of, logged
from .trace import ROOT

FIXTURE = ROOT / "scenario/tests/fixtures/program-image-1.hex"
BYTECODE = IMAGE_ADDRESS + 36
MEMORY_BYTES = 8 * 1024
SET_CONSTANT, STORE_CONSTANT, RETURN = 0x40, 0x4F, 11


@pytest.fixture
def flash():
    """Today's firmware, with the frozen image after it."""
    firmware = flash_of(MACHINE.with_suffix(".hex").read_text())
    return firmware + flash_of(FIXTURE.read_text())[len(firmware) :]


def with_bytecode(flash, stack_words, instructions):
    """Replaces the bytecode with a `main` that has one static word. Both checksums are right."""
    code = b"RSBC" + struct.pack("<5H", 1, 1, 1, 0, len(instructions))
    code += struct.pack("<2H", 1, stack_words).ljust(32, b"\0")
    code += struct.pack("<2HI", 0, 2, 0) + b"".join(instructions)
    code += b"".join(
        struct.pack("<2H", line + 1, 1) for line in range(len(instructions))
    )
    code += struct.pack("<I", zlib.crc32(code))
    header = flash[IMAGE_ADDRESS:][:20] + struct.pack("<3I", len(code), 0, 0)
    return flash[:IMAGE_ADDRESS] + header + struct.pack("<I", zlib.crc32(header)) + code


def instruction(opcode, first=0, second=0, constant=0):
    return struct.pack("<BxHHI", opcode, first, second, constant)


def changed(flash, address, value):
    return flash[:address] + bytes([value]) + flash[address + 1 :]


def test_image_1_runs_with_its_settings(flash, trace_from):
    board = board_with(flash)
    board.run(250)
    trace = trace_from(board.chip.serial)
    [started] = trace.of("Started")
    assert (started["capacity"], started["overflow"]) == (5, "Coalesce")
    assert logged(trace)[:3] == [41, 42, 43]
    first, _, third, *_ = (item["event"]["at"] for item in trace.of("Entered"))
    assert third - first == pytest.approx(2e6 / 30, abs=500)


@pytest.mark.parametrize(
    ("spoil", "state", "letter"),
    [
        (lambda flash: changed(flash, BYTECODE + 70, 0x55), "Damaged", pictures.D),
        (lambda flash: flash[: BYTECODE + 70], "Damaged", pictures.D),
        (lambda flash: changed(flash, IMAGE_ADDRESS + 6, 3), "Damaged", pictures.D),
        (
            lambda flash: with_bytecode(flash, 2, [instruction(63)]),
            "Damaged",
            pictures.D,
        ),
        (lambda flash: changed(flash, BYTECODE + 4, 2), "OtherVersion", pictures.V),
        (
            lambda flash: changed(flash, IMAGE_ADDRESS + 4, 2),
            "OtherVersion",
            pictures.V,
        ),
        (lambda flash: flash[:IMAGE_ADDRESS], "Missing", pictures.N),
        (
            lambda flash: with_bytecode(flash, 2_048, [instruction(RETURN)]),
            "TooLarge",
            pictures.D,
        ),
    ],
    ids=[
        "flipped",
        "cut",
        "settings",
        "invalid",
        "bytecode 2",
        "image 2",
        "none",
        "large",
    ],
)
def test_a_bad_program_is_refused_with_a_picture(flash, trace_of, spoil, state, letter):
    board = board_with(spoil(flash))
    board.run(100)
    assert board.leds() == pictures.SAD_FACE
    board.run(800)
    assert board.leds() == letter
    trace = trace_of(board)
    assert trace.history("Program", "state") == [state]
    assert not trace.of("Entered") and not trace.of("Slept")


@pytest.mark.parametrize("words_on", [1, MEMORY_BYTES // 4, 0x4000_0000, 0xFFFF_FFFF])
def test_bytecode_cannot_store_outside_its_statics(flash, trace_of, words_on):
    mark = 0xC0DE_F00D
    store = instruction(STORE_CONSTANT, 0, 1, mark)
    program = [instruction(SET_CONSTANT, 1, constant=0), store]
    program += [
        instruction(SET_CONSTANT, 1, constant=words_on),
        store,
        instruction(RETURN),
    ]
    board = board_with(with_bytecode(flash, 2, program))
    board.run(150)
    assert [item["line"] for item in trace_of(board).of("Stopped")] == [4]

    # The first store was allowed. The firmware's stack, far above, may hold the operand.
    statics = board.chip.sim.read_memory(0x2000_0000, 16 * 1024)
    words = [word for (word,) in struct.iter_unpack("<I", statics)]
    marked = [0x2000_0000 + 4 * at for at, word in enumerate(words) if word == mark]
    assert marked == [address_of(MACHINE, "MEMORY")]
