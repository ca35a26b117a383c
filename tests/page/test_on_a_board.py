"""The HEX that the editor downloads, on an emulated board, beside the simulator and rustc's build."""

import json
import shutil
import subprocess

import pytest
from firmware.board import Board
from firmware.poses import Pose
from firmware.programs import board_with, flash_of, logged, native_elf
from firmware.race import Race
from firmware.trace import CLI, Trace
from playwright.sync_api import expect

from firmware import makecode, programs

from .steps import ROOT, click, drop, ringside
from .test_live_board import FAKE_SERIAL, send
from .writing import IMPORT, editor, expect_running, starter

POSES = [Pose(30), Pose(135, pitch=20), Pose(300, pitch=-15, roll=40)]
RACY = "unsafe { WAITING -= 1 };"


@pytest.fixture
def offline_page(open_page, tmp_path):
    alone = shutil.copy(ROOT / "out/ringside.html", tmp_path / "ringside.html")
    page = open_page(url=f"{alone.as_uri()}#write", offline=True)
    expect_running(page)
    return page


def download_hex(page, source):
    editor(page).fill(source)
    with page.expect_download() as started:
        click(page, "button", "Download HEX")
    steps = page.get_by_role("dialog", name="Put it on your micro:bit v2")
    expect(steps).to_contain_text(started.value.suggested_filename)
    expect(steps.locator("ol > li")).to_have_count(3)
    return started.value.path().read_text()


def both_boards(page, source, folder):
    """The downloaded HEX and rustc's build, each with its ELF."""
    flash = flash_of(download_hex(page, source))
    assert len(flash) <= 64 * 1024
    (folder / "mine.rs").write_text(source)
    elf = native_elf(folder / "mine.rs", folder)
    return [(board_with(flash), programs.MACHINE), (Board(elf), elf)]


def use(board):
    """Three samples from each sensor, with a press of A after each pair."""
    board.run(200)
    for pose in POSES:
        board.hold(pose)
        board.run(125)
        board.click("a")
        board.run(12)
    board.run(50)


def simulate(folder):
    """The same inputs, as a scenario."""
    scenario = 'format = 1\n[sensors]\ndrive = "manual"\n'
    for round_number, pose in enumerate(POSES, 1):
        for after_ms, source, value in [
            (0, "accel", f"value = {pose.accel()}"),
            (10, "mag", f"value = {pose.mag()}"),
            (20, "timer", ""),
            (60, "button-a", ""),
        ]:
            at_us = (200 * round_number + after_ms) * 1_000
            scenario += f'[[fire]]\nat_us = {at_us}\nirq = "{source}"\n{value}\n'
    (folder / "same.toml").write_text(scenario)
    return ringside("run", folder / "same.toml", "--program", folder / "mine.rs")


@pytest.mark.parametrize(
    ("name", "packets", "log"),
    [
        ("blink", 0, [1, 2, 3]),
        ("observer", 3, []),
        ("mediator", 3, []),
        ("ring", 0, [0, 1, 2]),
        ("counter", 0, [1, 2, 3]),
    ],
)
def test_a_starter_does_the_same_in_all_three_places(
    offline_page, tmp_path, name, packets, log
):
    boards = both_boards(offline_page, starter(name), tmp_path)
    simulated = simulate(tmp_path)
    assert (len(simulated["packets"]), simulated["log"]) == (packets, log)
    expected = [
        makecode.frame(
            0,
            own["sequence"],
            round(own["heading_deg"] * 100),
            own["accel"],
            own["mag"],
        )
        for own in simulated["packets"]
    ]
    for board, _ in boards:
        use(board)
        # A frame's first 14 bytes are MakeCode's, and hold the time.
        assert [frame[14:] for frame in board.chip.radio_frames] == [
            frame[14:] for frame in expected
        ]
        trace = Trace.of_bytes(board.chip.serial)
        assert logged(trace) == log
        assert trace.parity["verdict"] in ("agree", "unchecked") and not trace.of("Gap")


def race_on(board, elf):
    board.run(110)
    # The program has one static, and the machine keeps the statics first.
    name = "MEMORY" if elf == programs.MACHINE else "WAITING"
    return Race(board, programs.address_of(elf, name))


def test_the_racy_counter_loses_an_update_where_the_checker_says(
    offline_page, tmp_path
):
    boards = both_boards(offline_page, starter("counter"), tmp_path)
    command = [CLI, "check", tmp_path / "mine.rs", "--fire", "button-a=2", "--json"]
    found = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    steps = [(step["context"], step["does"]) for step in found["schedule"]]
    load = steps.index(("main", "loads 1 from WAITING"))
    assert steps[load + 1] == ("button_a", "interrupts main")
    assert steps[load + 5] == ("main", "stores 0 in WAITING, which held 2")

    for board, elf in boards:
        race = race_on(board, elf)
        assert race.press(instructions_early=300) == [1, 2, 1, 0]
        assert race.press(instructions_early=0) == [1, 0, 1, 0]
        assert race.press(instructions_early=1) == [1, 2, 0]
        race.finish()
        [stopped] = Trace.of_bytes(board.chip.serial).of("Stopped")
        assert stopped["line"] == found["failure"]["line"]


def test_the_fixed_counter_loses_none_with_the_same_presses(offline_page, tmp_path):
    assert RACY in starter("counter")
    fixed = starter("counter").replace(
        RACY, "critical_section(|| unsafe { WAITING -= 1 });"
    )
    for board, elf in both_boards(offline_page, fixed, tmp_path):
        race = race_on(board, elf)
        assert race.press(instructions_early=300) == [1, 2, 1, 0]
        # The critical section holds the handler back until after the store.
        assert race.press(instructions_early=1) == [1, 0, 1, 0]
        race.finish()
        trace = Trace.of_bytes(board.chip.serial)
        assert logged(trace) == [1, 2] and not trace.of("Stopped")


def open_ring_settings(page):
    click(page, "tab", "Settings")
    click(page, "tab", "Tune it")


def test_a_dropped_hex_opens_its_program_and_its_ring(offline_page):
    page = offline_page
    source = "// <b>Größe</b>\n" + starter("ring")
    open_ring_settings(page)
    page.get_by_label("Ring capacity").select_option(label="4 slots")
    hex_text = download_hex(page, source)
    click(page, "button", "Close")
    editor(page).fill(starter("blink"))
    page.get_by_label("Ring capacity").select_option(label="8 slots")

    for name, text, cause in [
        ("cut.hex", hex_text[:-300], "damaged or cut short"),
        (
            "compass.hex",
            (ROOT / "out/ringside-microbit-v2.hex").read_text(),
            "holds no program",
        ),
    ]:
        drop(page, name, text)
        expect(page.get_by_role("alert")).to_contain_text(f"{name}: ")
        expect(page.get_by_role("alert")).to_contain_text(cause)
        expect(editor(page)).to_have_value(starter("blink"))

    drop(page, "mine.hex", hex_text)
    expect(editor(page)).to_have_value(source)
    expect_running(page)
    open_ring_settings(page)
    expect(page.get_by_label("Ring capacity").locator(":checked")).to_have_text(
        "4 slots"
    )

    editor(page).fill(IMPORT + "fn main() {\n    log(true);\n}\n")
    click(page, "button", "Download HEX")
    expect(page.get_by_role("alert")).to_contain_text("has an error in line 3")


def test_a_connected_board_shows_its_programs_log_and_its_stop(
    open_page, site, tmp_path
):
    page = open_page(FAKE_SERIAL, url=f"{site}#write")
    expect_running(page)
    source = starter("mediator").replace(
        "send(accel, mag);", "send(accel, mag); log(accel.z);"
    )
    source += "\n#[interrupt]\nfn button_b() {\n    panic!();\n}\n"
    board = board_with(flash_of(download_hex(page, source)))
    click(page, "button", "Connect a board")
    board.hold(Pose(90))
    board.run(590)
    running = bytes(board.chip.serial)
    send(page, [running])
    program = page.get_by_role("group", name="Your program")
    expect(program).to_contain_text("The program is running.")
    expect(program.get_by_role("log")).to_have_text("−1000, −1000")
    expect(page.get_by_role("img", name="Compass, heading 90°")).to_be_visible()
    expect(page.get_by_role("img", name="Ring:")).to_be_visible()
    expect(page.get_by_role("group", name="Parity")).to_contain_text("not its own code")

    board.click("b")
    send(page, [board.capture()[len(running) :]])
    line = source.splitlines().index("    panic!();") + 1
    expect(program).to_contain_text(f"stopped at line {line}")
    click(page, "button", "Back to the simulator")
    expect(editor(page)).to_have_value(source)

    (tmp_path / "capture.bin").write_bytes(board.chip.serial)
    printed = subprocess.check_output(
        [CLI, "monitor", tmp_path / "capture.bin"], text=True
    )
    assert printed.count("logged -1000") == 2 and "heading 90.00°" in printed
    assert f"stopped at line {line}" in printed
