"""Scenarios and exports in the page, against the command line's."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from .steps import (
    ROOT,
    click,
    download,
    drop,
    expect_packets,
    from_menu,
    make_packet,
    pick,
    ringside,
)

FREE_RUNNING = ROOT / "scenarios/free-running.toml"
DAY = "format = 1\nduration_us = 86_400_000_000"


def test_a_saved_run_is_the_same_at_the_command_line_and_opened_again(open_page):
    page = open_page()
    make_packet(page, 1)
    page.get_by_label("Speed").select_option(label="Real time")
    page.get_by_role("button", name="Burst").click()
    ring = page.get_by_role("img", name="Ring: 0 of 8").and_(
        page.get_by_role("img", name="mark 8")
    )
    label = ring.get_attribute("aria-label")
    saved = download(page, "Save the scenario")
    assert saved.suggested_filename == "ringside.toml"

    report = ringside("run", saved.path())
    assert report["dropped"] > 0 and f"{report['dropped']} dropped" in label
    expect_packets(page, report["packets_sent"])

    from_menu(page, "New run")
    expect_packets(page, 0)
    pick(
        page,
        "mine.toml",
        saved.path().read_text().replace("\n", "\r\n").encode("utf-16"),
    )
    page.get_by_label("Speed").select_option(label="Real time")
    expect_packets(page, report["packets_sent"])


@pytest.mark.parametrize(
    ("button", "flag"),
    [
        ("Perfetto trace", "--perfetto"),
        ("VCD", "--vcd"),
        ("Metrics CSV", "--metrics-csv"),
        ("Packets CSV", "--packets-csv"),
    ],
)
def test_an_export_is_the_command_lines_byte_for_byte(
    open_page, tmp_path, button, flag
):
    page = open_page()
    pick(page, FREE_RUNNING.name, FREE_RUNNING.read_bytes())
    expect(page.get_by_role("region", name="Narration")).to_contain_text(
        FREE_RUNNING.name
    )
    ringside("run", FREE_RUNNING, flag, tmp_path / "export")
    assert (
        download(page, button).path().read_bytes() == (tmp_path / "export").read_bytes()
    )


def test_a_bad_or_oversized_file_is_refused_and_nothing_is_lost(open_page, tmp_path):
    page = open_page()
    make_packet(page, 1)
    alert = page.get_by_role("alert")
    pick(page, "a.toml", "format = 1\nwirng = 1")
    expect(alert).to_contain_text("a.toml, line 2: unknown key `wirng`")
    pick(page, "b.csv", "")
    expect(alert).to_contain_text("b.csv, line 1: the file is empty")
    for name, limit_mb in (("big.csv", 128), ("big.toml", 8)):
        with (tmp_path / name).open("wb") as file:
            file.truncate((limit_mb << 20) + 1)
        page.get_by_label("Open a file").set_input_files(tmp_path / name)
        expect(alert).to_contain_text(
            f"{name}: the file is larger than the limit of {limit_mb} MB"
        )
    expect_packets(page, 1)


def test_long_work_shows_progress_and_can_be_cancelled(open_page):
    page = open_page()
    pick(page, "day.toml", DAY)
    expect(page.get_by_role("progressbar", name="Working out the run")).to_be_visible()
    click(page, "button", "Cancel")
    expect(page.get_by_role("region", name="Narration")).to_contain_text("Stopped at")

    from_menu(page, "Metrics CSV")
    expect(page.get_by_role("progressbar", name="Exporting")).to_be_visible()
    click(page, "button", "Cancel")
    expect(page.get_by_role("progressbar")).to_have_count(0)


def test_a_click_during_long_work_lands_at_the_moment_on_show(open_page):
    page = open_page()
    pick(page, "day.toml", DAY)
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_label("Timer rate")).to_have_value("20 Hz")
    click(page, "button", "Fire button A interrupt")
    saved = download(page, "Save the scenario").path().read_text()
    assert saved.endswith('at_us = 1\nirq = "button-a"\n')


ON_SHOW = {
    "capture": ("link/tests/fixtures/emulated-1.bin", "Showing the capture"),
    "lesson": ("course/tests/fixtures/lesson-1-node.toml", "Size the ring"),
    "scenario": ("scenarios/two-presses.toml", "The run is over"),
}
REFUSED = {
    "empty.bin": "",
    "notes.bin": "not a capture",
    "typo.toml": "format = 1\nwirng = 1",
    "lesson.toml": "takeaway = 1",
    "empty.csv": "",
}


@pytest.mark.parametrize(("path", "text"), ON_SHOW.values(), ids=ON_SHOW)
def test_a_failed_open_leaves_whatever_is_on_show(open_page, site, path, text):
    page = open_page()
    pick(page, Path(path).name, (ROOT / path).read_bytes())
    on_show = page.locator("main").get_by_text(text)
    expect(on_show).to_be_visible()
    address = page.url
    for name, contents in REFUSED.items():
        drop(page, name, contents)
        expect(page.get_by_role("alert")).to_contain_text(name)
        assert on_show.is_visible() and page.url == address
    page.goto(f"{site}#at=1.damaged")
    expect(page.get_by_role("alert")).to_contain_text("Nothing has been changed")
    assert on_show.is_visible()
