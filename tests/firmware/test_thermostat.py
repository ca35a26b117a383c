"""The thermostat's start-up, which people copy into their own products."""

import subprocess

import pytest

from .chip import (
    APPROTECT_DISABLE,
    HFCLKSTART,
    RESETREAS,
    SOFT_RESET,
    UARTE,
    UICR_APPROTECT,
    Chip,
)
from .trace import ROOT

TARGET = "thumbv7em-none-eabihf"
UART_ENABLE = UARTE + 0x500
OPEN, LOCKED = 0x5A, 0x00


@pytest.fixture(scope="module")
def elf():
    """The same build as in `cargo xtask test thermostat`, so that it is made only once."""
    build = ROOT / "firmware/target"
    command = f"cargo build --release --locked --features board --target {TARGET}"
    subprocess.run(
        [*command.split(), "--target-dir", build],
        cwd=ROOT / "examples/thermostat",
        check=True,
    )
    return build / TARGET / "release/thermostat"


def finish_starting(chip):
    for _ in range(100):
        chip.step()
    assert chip.read(UART_ENABLE)


def test_the_uart_waits_for_the_crystal(elf):
    chip = Chip(elf)
    chip.write(UICR_APPROTECT, OPEN)
    # Only `step` lets the crystal start.
    chip.sim.run_for("1ms")
    assert chip.read(HFCLKSTART)
    assert not chip.read(UART_ENABLE)
    finish_starting(chip)


def test_the_first_start_opens_the_debug_port_and_restarts_for_that_to_count(elf):
    chip = Chip(elf)
    finish_starting(chip)
    assert chip.read(UICR_APPROTECT) == chip.read(APPROTECT_DISABLE) == OPEN
    assert chip.read(RESETREAS) == SOFT_RESET


@pytest.mark.parametrize("setting", [OPEN, LOCKED])
def test_a_debug_port_setting_that_is_there_already_is_kept(elf, setting):
    chip = Chip(elf)
    chip.write(UICR_APPROTECT, setting)
    finish_starting(chip)
    assert chip.read(UICR_APPROTECT) == setting
    assert chip.read(RESETREAS) == 0
