"""How deep the firmware's stack gets, on the emulated board of the firmware's tests."""

import sys
from pathlib import Path

from tests.firmware.board import Board
from tests.firmware.chip import Chip
from tests.firmware.tour import take_tour

RAM_END = 0x2002_0000
WATCHED = range(RAM_END - 16 * 1_024, RAM_END, 4)
PAINT = 0xA5C3_A5C3


def paint(chip: Chip) -> None:
    for address in WATCHED:
        chip.write(address, PAINT)


def peak_bytes(chip: Chip) -> int:
    deepest = next(address for address in WATCHED if chip.read(address) != PAINT)
    if deepest == WATCHED.start:
        raise RuntimeError("the stack went past the memory that was watched")
    return RAM_END - deepest


def main() -> None:
    board = Board(Path(sys.argv[1]), before_power_on=paint)
    take_tour(board)
    print(f"  stack peak, emulated: {peak_bytes(board.chip)} bytes")


if __name__ == "__main__":
    main()
