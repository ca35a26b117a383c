"""What the tests of Flash do to the page, and to the fake board."""

import base64
import json
from pathlib import Path

from playwright.sync_api import expect

from firmware import calibration

from .steps import click
from .writing import expect_running

FAKES = "\n".join(
    Path(__file__).with_name(f"fake_{name}.js").read_text()
    for name in ("serial", "daplink", "usb")
)
CALIBRATED = f"daplink.chip.flash.set({list(calibration.SAVED)}, {calibration.PAGE});"
ALLOWED = "usb.isAllowed = cable.isAllowed = true;"
OPEN, CLOSE, WRITE = 0x8A, 0x8B, 0x8C


def open_editor(open_page, site, script="", **options):
    page = open_page(FAKES + script, url=f"{site}#write", **options)
    expect_running(page)
    return page


def do(page, script):
    page.evaluate(f"() => {{ {script} }}")


def dialog(page):
    return page.get_by_role("dialog", name="Flash your micro:bit v2")


def result(page):
    return page.get_by_role("group", name="Flash")


def press(within, name):
    click(within, "button", name)


def stall_at(page, command, count):
    """The board will carry out that command, and then hold its reply back."""
    do(page, f"usb.counts = {{}}; usb.stallAt = {json.dumps([command, count])}")


def wait_for_the_stall(page):
    page.wait_for_function("usb.isWaiting()")


def lists_shown(page):
    """How often the browser has asked for a USB device, and for a serial port."""
    return page.evaluate("[usb.lists, cable.lists]")


def flash_contents(page):
    text = page.evaluate(
        "btoa(Array.from(daplink.chip.flash, byte => String.fromCharCode(byte)).join(''))"
    )
    return base64.b64decode(text)


def has_calibration(page):
    return flash_contents(page)[calibration.PAGE :].startswith(calibration.SAVED)


def expect_board_released(page):
    """Another tab could now claim it, and a file that is copied to its drive would work as usual."""
    state = "[usb.device.opened, daplink.stream !== null, daplink.erasesPages]"
    assert page.evaluate(state) == [False, False, False]


def expect_failure(within, *parts):
    for part in parts:
        expect(within.get_by_role("alert")).to_contain_text(part)
    expect(within.get_by_role("status")).to_have_text("Not flashed")
    expect(within.get_by_role("button", name="Download HEX")).to_be_visible()
