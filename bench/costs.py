"""The cost table's CPU entries, counted in the shipped firmware.

Every instruction of a few rounds goes to one entry, by the records on either side of it. An
entry's figure is its total, over the number of times that the simulator would charge it.
"""

import re
import sys
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from tests.firmware.trace import ROOT, Item, Trace

from .bare_board import BareBoard
from .table import print_table

ENTRIES = ["POST", "TAKE", "DECIDE", "HEADING", "DRIVER"]


@dataclass
class Measured:
    entries: dict[str, float]
    per_record: float
    longest_masked_in_a_post: int
    longest_masked_elsewhere: int
    longest_handler: int


def measure(elf: Path) -> Measured:
    board = BareBoard(elf)
    board.run_until(700_000)
    trace = Trace.of_bytes(board.serial)
    trace.assert_parity()
    # Whole rounds, from the end of the first, when the display has had both samples.
    first, *_, last = map(trace.items.index, trace.of("Fused"))
    items = trace.items[first : last + 1]

    totals: Counter[str] = Counter()
    charges: Counter[str | None] = Counter()
    for before, after in pairwise(items):
        spent = board.counts_at[after.at_us] - board.counts_at[before.at_us]
        totals[entry_between(before, after)] += spent["main"]
        totals.update(POST=spent["handlers"], recording=spent["recording"])
        charges[entry_charged_for(after)] += 1

    # The longest paths are in a burst, and in the hello and the checkpoint that follow it.
    board.run_burst()
    board.run_until(1_300_000)
    return Measured(
        {entry: totals[entry] / charges[entry] for entry in ENTRIES},
        totals["recording"] / charges.total(),
        board.longest_masked["handlers"],
        max(board.longest_masked["main"], board.longest_masked["serial"]),
        board.longest_handler,
    )


def entry_between(before: Item, after: Item) -> str:
    if is_for_display(before) or after.kind == "Fused":
        return "HEADING"
    if before.kind in ("Occupied", "Fused"):
        return "DRIVER"
    if after.kind in ("Slept", "Woke", "Taken", "Began") or before.kind == "Handled":
        return "TAKE"
    return "DECIDE"


def entry_charged_for(item: Item) -> str | None:
    if is_for_display(item) or item.kind == "Fused":
        return "HEADING"
    if item.kind in ("Began", "Held", "Notified"):
        return "DECIDE"
    if item.kind in ("Woke", "Handled"):
        return "TAKE"
    if item.kind in ("Sampled", "Asked", "Sent"):
        return "DRIVER"
    return "POST" if item.kind == "Posted" else None


def is_for_display(item: Item) -> bool:
    return bool(item.kind == "Notified" and item["listener"] == "Display")


def in_the_table() -> dict[str, int]:
    source = (ROOT / "sim/src/costs.rs").read_text(encoding="utf-8")
    figures = dict(re.findall(r"\b(\w+)_CYCLES = ([\d_]+)", source))
    return {entry: int(figures[entry]) for entry in ENTRIES}


def main() -> None:
    measured = measure(Path(sys.argv[1]))
    table = in_the_table()
    rows = [(entry, measured.entries[entry], table[entry]) for entry in ENTRIES]
    title = (
        "Emulated instructions in the firmware, without its trace and its housekeeping"
    )
    print_table(title, [("", "counted", "cost table"), *rows])
    print(f"\nTracing adds {measured.per_record:.0f} for each record.")
    print(f"A handler that only posts takes at most {measured.longest_handler}.")
    print(f"It masks interrupts for at most {measured.longest_masked_in_a_post}.")
    print(
        f"The main loop and the serial port mask them for at most {measured.longest_masked_elsewhere}."
    )


if __name__ == "__main__":
    main()
