"""Recordings in the page: opening them, checking what was read, and changing that."""

import math

from playwright.sync_api import expect

from .steps import ROOT, click, drop, expect_packets, from_menu, go_in_history, pick

EXAMPLES = ROOT / "recording/tests/recordings/files"
HEADER = "time (ms),ax,ay,az,mx,my,mz"


def recording(header, rows=31, down=-1000):
    """A level board that turns by 3° a row, at 50 Hz."""
    turns = [math.radians(3 * row) for row in range(rows)]
    return f"{header}\n" + "".join(
        f"{20 * row},0,0,{down},{18000 * math.cos(turn):.0f},{-18000 * math.sin(turn):.0f},45000\n"
        for row, turn in enumerate(turns)
    )


def expect_end(page):
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()


def expect_heading(page, degrees):
    expect(page.get_by_role("img", name=f"Compass, heading {degrees}°")).to_be_visible()


def start_pose(scope):
    return scope.get_by_role("group", name="The board's pose at the start")


def device(page):
    return page.get_by_label("Device of the recording")


def test_a_dropped_recording_flows_through_either_wiring(open_page):
    page = open_page()
    drop(page, "<img src=x>.csv", recording("time (ms),ax,ay,az,mx,my,mz"))
    expect(page.get_by_text("<img src=x>.csv: 31 rows.")).to_be_visible()
    for wiring in ("Mediator", "Observer"):
        page.get_by_role("radio", name=wiring).check()
        expect_end(page)
        expect_packets(page, 31)
        expect(page.get_by_role("img", name="Compass, heading 90°")).to_be_visible()

    click(page, "button", "Change")
    page.get_by_label("Magnetometer: Right is").select_option("-y")
    click(page, "button", "Play the recording")
    expect(page.get_by_role("img", name="Compass, heading 270°")).to_be_visible()


def test_the_user_is_asked_for_columns_that_the_file_does_not_name(open_page):
    page = open_page()
    # At 2 g, the values do not show which columns are the accelerometer's either.
    drop(page, "mine.csv", recording("time (ms),<b>a</b>,b,c,d,e,f", down=-2000))
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text(
        "mine.csv, line 1"
    )
    page.get_by_label("Accelerometer x column").select_option("<b>a</b>")
    page.get_by_label("Magnetometer x column").select_option("d")
    click(page, "button", "Play the recording")
    expect_packets(page, 31)


def test_a_bad_recording_leaves_the_good_ones_settings(open_page):
    page = open_page()
    pick(page, "good.csv", recording("time (ms),ax,ay,az,mx,my,mz"))
    expect_packets(page, 31)
    pick(page, "picture.png", b"\x89PNG" + bytes(range(8)) * 40)
    expect(page.get_by_role("alert")).to_contain_text("this is not text")
    page.keyboard.press("Escape")
    expect(page.get_by_role("alert")).to_have_count(0)
    from_menu(page, "Recording settings")
    expect(page.get_by_role("dialog")).to_contain_text("The accelerometer is in ax")


def test_files_dropped_together_are_one_recording(open_page):
    page = open_page(everything=False)
    names = ["split-mag.csv", "split-accel.csv"]
    files = page.evaluate_handle(
        """(all) => { const files = new DataTransfer();
            for (const [name, text] of all) files.items.add(new File([text], name));
            return files; }""",
        [[name, (EXAMPLES / name).read_text()] for name in names],
    )
    page.dispatch_event("main", "drop", {"dataTransfer": files})
    expect_packets(page, 3)
    expect_heading(page, 180)
    for sensor in ("accelerometer", "magnetometer"):
        expect(page.get_by_role("img", name=f"Plot of the {sensor}")).to_be_visible()

    scenario = ROOT / "scenarios/overflow.toml"
    page.get_by_label("Open a file").set_input_files([EXAMPLES / names[0], scenario])
    expect(page.get_by_role("alert")).to_contain_text("overflow.toml is not part of")
    expect_packets(page, 3)


def test_my_data_htm_plays_with_an_accelerometer_alone(open_page):
    log = b"<html>".ljust(2036) + b"<!--FS_STARTUBIT_LOG_FS_V_002\n"
    log += b"0x0001EFFC\x000x00002000\x000257\x00"
    log = log.ljust(0x2000, b"\xff") + (EXAMPLES / "accel-only.csv").read_bytes()
    page = open_page()
    pick(page, "MY_DATA.HTM", log.ljust(0x1F000, b"\xff"))
    expect(page.get_by_text("MY_DATA.HTM: 3 rows.")).to_be_visible()
    expect(page.get_by_text("No magnetometer, so no heading")).to_be_visible()
    expect_end(page)
    expect_packets(page, 0)


def test_the_device_is_chosen_by_keyboard_and_turns_the_pose(open_page):
    page = open_page()
    pick(page, "walk.csv", recording(HEADER))
    expect(start_pose(page)).to_contain_text("Heading0°")
    device(page).focus()
    for name, degrees in (("micro:bit v1", 270), ("micro:bit v2", 90)):
        page.keyboard.press("ArrowDown")
        expect(start_pose(page)).to_contain_text(f"Heading{degrees}°")
        expect(device(page)).to_have_value(name)
        expect(device(page)).to_be_focused()
    expect_heading(page, 180)


def test_the_dialog_shows_each_change_and_closing_it_changes_nothing(open_page):
    page = open_page()
    pick(page, "walk.csv", recording(HEADER))
    expect_packets(page, 31)
    click(page, "button", "Change")
    dialog = page.get_by_role("dialog")
    expect(page.get_by_label("Magnetometer y column")).to_have_value("my (auto)")
    dialog.get_by_label("Device").select_option("Android phone")
    expect(start_pose(dialog)).to_contain_text("face down")
    dialog.get_by_label("Or rows a second").fill("0.5")
    page.keyboard.press("Tab")
    expect(dialog.get_by_text("60 s")).to_be_visible()
    dialog.get_by_label("Accelerometer unit").select_option("g")
    expect(dialog.get_by_role("alert")).to_contain_text("past the 32 g")
    page.keyboard.press("Escape")

    expect(device(page)).to_have_value("No device named")
    pick(page, "odd.csv", "p,q,r\n7,12,120\n")
    expect(dialog.get_by_role("alert")).to_contain_text("odd.csv")
    page.keyboard.press("Escape")
    from_menu(page, "Recording settings")
    expect(dialog).to_contain_text("walk.csv: 31 rows.")
    expect(page.get_by_label("Accelerometer unit")).to_have_value("mg (auto)")


def test_a_warning_offers_the_other_reading(open_page):
    page = open_page()
    pick(page, "fast.csv", (EXAMPLES / "ms-step-one.csv").read_text())
    page.get_by_title("Show all that was assumed").click()
    dialog = page.get_by_role("dialog")
    expect(dialog.get_by_role("status")).to_contain_text("In ms they would be")
    click(page, "button", "Set the time's unit to ms")
    expect(dialog.get_by_text("4 ms", exact=True)).to_be_visible()
    expect(dialog.get_by_role("status")).not_to_contain_text("Check")


def test_the_magnetometer_can_be_left_out(open_page):
    page = open_page()
    pick(page, "walk.csv", recording(HEADER))
    page.get_by_role("button", name="until you name the device").click()
    page.get_by_label("Magnetometer x column").select_option("none")
    expect(page.get_by_label("Magnetometer z column")).to_have_value("none")
    expect(page.get_by_role("dialog")).to_contain_text("No magnetometer, so no heading")
    page.get_by_label("Magnetometer y column").select_option("my")
    expect(page.get_by_role("img", name="Plot of the heading")).to_be_visible()


def test_a_recording_and_its_settings_survive_a_reload(open_page):
    page = open_page()
    pick(page, "walk.csv", recording(HEADER))
    device(page).select_option("micro:bit v2")
    expect_heading(page, 180)
    expect_end(page)
    page.reload()
    expect(device(page)).to_have_value("micro:bit v2")
    expect_packets(page, 31)
    device(page).select_option("No device named")
    expect_heading(page, 90)

    go_in_history(page, "back")
    expect(device(page)).to_have_value("micro:bit v2")
    from_menu(page, "New run")
    expect(device(page)).to_have_count(0)


def test_a_file_too_large_to_keep_gets_its_settings_back(open_page):
    large = recording(HEADER) + f"# {'-' * 30_000}\n" * 72
    page = open_page()
    pick(page, "large.csv", large)
    device(page).select_option("micro:bit v2")
    expect_heading(page, 180)
    page.reload()
    from_menu(page, "Recording settings")
    expect(page.get_by_role("alert")).to_contain_text("Open it again")
    pick(page, "large.csv", large)
    expect(device(page)).to_have_value("micro:bit v2")
