"""Links, reloads, and Back and Forward."""

import re

import pytest
from playwright.sync_api import expect

from .steps import (
    BLOCK_STORAGE,
    PHONE,
    ROOT,
    click,
    expect_packets,
    go_in_history,
    make_packet,
    pick,
    share,
)

FROZEN_LINK = (ROOT / "scenario/tests/fixtures/link-1.txt").read_text().strip()


def on_show(page):
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    pictures = page.locator("main [role=img], .diagram")
    return (
        page.get_by_role("timer").text_content(),
        pictures.evaluate_all("all => all.map(picture => picture.ariaLabel)"),
        page.locator(".chart").all_text_contents(),
    )


def test_a_phone_opens_the_same_moment_and_can_share_it_again(open_page):
    teacher = open_page(permissions=["clipboard-read", "clipboard-write"])
    teacher.get_by_label("Pause on").select_option(label="a drop")
    click(teacher, "button", "Compare")
    teacher.get_by_label("Wiring to compare with").select_option(label="Event bus")
    teacher.get_by_label("Speed").select_option(label="16×")
    teacher.get_by_role("button", name="Burst").click()
    expect(teacher.get_by_role("button", name="Play", exact=True)).to_be_visible()
    click(teacher, "button", "Step")
    link = share(teacher)
    assert teacher.url == link == teacher.evaluate("navigator.clipboard.readText()")

    phone = open_page(url=link, **PHONE)
    assert on_show(phone) == on_show(teacher)
    phone.reload()
    assert on_show(phone) == on_show(teacher)
    assert share(phone) == link


def test_link_format_1_opens(open_page, site):
    page = open_page(url=f"{site}#at={FROZEN_LINK}")
    expect(page.get_by_role("timer")).to_contain_text("2.001 ms")
    expect(page.get_by_label("Wiring to compare with")).to_have_value("Event bus")


def test_back_and_forward_go_between_a_link_and_what_was_done_with_it(open_page):
    page = open_page()
    make_packet(page, 1)
    link = share(page)
    click(page, "button", "Play")
    make_packet(page, 2)
    assert page.url.endswith("#play")
    click(page, "button", "Start over")
    expect_packets(page, 0)

    go_in_history(page, "back")
    expect_packets(page, 2)
    go_in_history(page, "back")
    expect_packets(page, 1)
    assert page.url == link
    go_in_history(page, "forward")
    expect_packets(page, 2)


def test_a_reload_keeps_the_run_even_where_storage_is_blocked(open_page):
    page = open_page(BLOCK_STORAGE)
    page.get_by_role("radio", name="Observer").check()
    make_packet(page, 1)
    page.reload()
    expect_packets(page, 1)
    expect(page.get_by_role("radio", name="Observer")).to_be_checked()

    click(page, "button", "More controls")
    click(page, "link", "Lessons")
    expect(page).to_have_title("The course · Ringside")
    page.reload()
    click(page, "link", "Free play")
    expect_packets(page, 1)


def test_a_reload_keeps_a_teachers_lesson_and_the_choices_in_it(open_page):
    page = open_page()
    pick(
        page,
        "mine.toml",
        (ROOT / "course/tests/fixtures/lesson-1-node.toml").read_bytes(),
    )
    click(page, "button", "Four")
    page.get_by_label("Speed").select_option(label="16×")
    click(page, "radio", "8")
    page.reload()
    expect(page.get_by_role("heading", name="Size the ring")).to_be_visible()
    expect(page.get_by_role("radio", name="8", exact=True)).to_be_checked()


@pytest.mark.parametrize(
    ("fragment", "cause"),
    [
        (f"at={FROZEN_LINK[:-9]}", "The link is damaged"),
        ("at=%E0%A4%A<b>", "The link is damaged"),
        ("a", "The link is damaged"),
        ("at=7.abc", "format 7, from a later Ringside"),
    ],
)
def test_a_damaged_link_says_so_and_harms_nothing(open_page, site, fragment, cause):
    page = open_page()
    make_packet(page, 1)
    page.goto(f"{site}#{fragment}")
    for _ in range(2):
        expect(page.get_by_role("alert")).to_contain_text(cause)
        expect_packets(page, 1)
        page.reload()


def test_back_returns_to_a_run_as_it_had_played_on(open_page, site):
    page = open_page()
    page.get_by_label("Sensors answer when asked").check()
    page.get_by_label("Speed").select_option(label="Real time")
    page.get_by_label("Accelerometer rate").select_option(label="50 Hz")
    packets = page.get_by_role("status", name="Packets sent")
    expect(packets).to_have_text(re.compile(r"\d{3}$"))
    page.goto(f"{site}#at={FROZEN_LINK}")
    expect(page.get_by_role("timer")).to_contain_text("2.001 ms")
    go_in_history(page, "back")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    assert int(packets.text_content().split()[-1]) >= 100


def test_back_returns_to_an_earlier_lesson_and_from_a_capture(open_page):
    page = open_page()
    make_packet(page, 1)
    pick(page, "board", (ROOT / "link/tests/fixtures/emulated-1.bin").read_bytes())
    expect(page.get_by_text("Showing the capture board")).to_be_visible()
    go_in_history(page, "back")
    expect(page.get_by_role("button", name="Burst")).to_be_visible()

    lesson = (ROOT / "course/tests/fixtures/lesson-1-node.toml").read_text()
    pick(page, "first.toml", lesson)
    click(page, "button", "Four")
    page.get_by_label("Speed").select_option(label="16×")
    click(page, "radio", "8")
    page.get_by_role("button", name="Menu").click()
    pick(page, "second.toml", lesson.replace("Size the ring", "Another"))
    expect(page.get_by_role("heading", name="Another")).to_be_visible()
    go_in_history(page, "back")
    expect(page.get_by_role("heading", name="Size the ring")).to_be_visible()
    expect(page.get_by_role("radio", name="8", exact=True)).to_be_checked()
