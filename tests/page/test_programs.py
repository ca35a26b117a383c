"""Running a program in the page, and proving it."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from .steps import PHONE, click, download, ringside
from .test_access import RULES, SIDEWAYS
from .writing import (
    IMPORT,
    compiler,
    editor,
    expect_running,
    expect_static,
    marked,
    run,
    starter,
)

COUNTER = starter("counter")
FIXED_COUNTER = COUNTER.replace(
    "unsafe { WAITING -= 1 }", "critical_section(|| unsafe { WAITING -= 1 })"
)
READS_IN_THE_HANDLER = (
    IMPORT
    + """#[interrupt]
fn accel() { read(Sensor::Accel); post(Source::Accel); }
fn main() { loop { take_or_sleep(); } }
"""
)
READS_IN_MAIN = (
    IMPORT
    + """#[interrupt]
fn accel() { post(Source::Accel); }
fn main() { loop { if take_or_sleep().is_some() { read(Sensor::Accel); } } }
"""
)


@pytest.fixture
def page(open_page, site):
    return open_page(url=f"{site}#write")


def verdict(page):
    return page.get_by_role("status", name="Verdict")


def test_stepping_goes_by_line_or_by_access_and_back(page):
    run(page, COUNTER)
    expect(marked(page, "asleep")).to_contain_text("take_or_sleep")
    click(page, "button", "Pause")
    click(page, "button", "Fire button A interrupt")
    click(page, "button", "Step")
    expect(marked(page, "running")).to_contain_text("WAITING += 1")
    expect(marked(page, "waiting")).to_contain_text("take_or_sleep")
    click(page, "button", "Step")
    expect(marked(page, "running")).to_contain_text("post(Source::ButtonA)")
    expect_static(page, "WAITING", "1")
    click(page, "button", "Step back")
    expect_static(page, "WAITING", "0")

    page.get_by_label("Step size").select_option(label="By access")
    for label in ("loads 0 from WAITING", "stores 1 in WAITING, which held 0"):
        click(page, "button", "Step")
        expect(marked(page, "running")).to_have_attribute("data-label", label)

    # The lines of another text would be the wrong ones.
    editor(page).fill("\n" + COUNTER)
    expect(compiler(page)).to_contain_text("It compiles. Press Run")
    expect(marked(page, "running")).to_have_count(0)


def test_moving_a_read_into_main_shortens_the_isr(page):
    page.get_by_label("Speed").select_option(label="16×")
    longest = page.get_by_role("group", name="Longest ISR, modelled")
    run(page, READS_IN_THE_HANDLER)
    click(page, "button", "Fire accelerometer interrupt")
    expect(longest).to_contain_text("221 µs")
    run(page, READS_IN_MAIN)
    expect(longest).to_have_text(re.compile(r"ISR5\.\d+ µswas 221 µs"))

    click(page, "button", "Compare")
    expect(page.get_by_role("region", name="Second wiring")).to_be_visible()
    assert "read accel" in download(page, "Perfetto trace").path().read_text()


@pytest.mark.parametrize("body", ["", "unsafe { TURNS = TURNS.wrapping_add(1) };"])
def test_an_endless_loop_is_a_cpu_that_never_sleeps(page, body):
    source = f"""{IMPORT}static mut TURNS: u32 = 0;
        #[interrupt] fn button_a() {{ log(5); }}
        fn main() {{ loop {{ {body} }} }}"""
    run(page, source)
    page.get_by_label("Speed").select_option(label="16×")
    expect(marked(page, "running")).to_have_attribute("data-label", "never sleeps")
    click(page, "button", "Fire button A interrupt")
    expect(page.get_by_role("log", name="Log")).to_have_text("5")


def test_a_program_that_stops_shows_its_line_and_why(page):
    run(
        page,
        IMPORT
        + "#[interrupt]\nfn mag() {\nlog(10 / (now_us() * 0) as i32);\n}\nfn main() {}",
    )
    click(page, "button", "Fire magnetometer interrupt")
    expect(compiler(page)).to_contain_text(
        "Stopped at line 4: a number was divided by zero"
    )
    expect(marked(page, "stopped")).to_contain_text("log(10")


def test_a_race_fails_plays_step_by_step_and_holds_once_fixed(page, tmp_path):
    editor(page).fill(COUNTER)
    click(page, "button", "Try every timing")
    expect(verdict(page)).to_contain_text("It fails")
    ending = page.get_by_role("status", name="How the schedule ends")
    expect(ending).to_contain_text("It fails at line")
    expect(page.get_by_role("table", name="The failing schedule")).to_contain_text(
        "interrupts main"
    )
    expect(marked(page, "stopped")).to_have_count(1)
    click(page, "button", "Step back")
    expect(ending).to_be_empty()

    editor(page).fill(FIXED_COUNTER)
    expect(verdict(page)).to_contain_text("Out of date")
    click(page, "button", "Try every timing")
    (tmp_path / "fixed.rs").write_text(FIXED_COUNTER)
    states = ringside("check", tmp_path / "fixed.rs", "--fire", "button-a=2")["states"]
    expect(verdict(page)).to_have_text(re.compile(rf"It holds.*\({states} states\)"))
    page.get_by_label("Button A interrupts").select_option(label="3 times")
    expect(verdict(page)).to_contain_text("Out of date")


def test_priorities_decide_whether_two_handlers_race(page):
    editor(page).fill(
        IMPORT
        + """static mut N: u32 = 0;
        #[interrupt] fn accel() { unsafe { N += 1 }; }
        #[interrupt] fn mag() { unsafe { N += 1 }; }
        fn main() {}
        fn at_rest() { assert_eq!(unsafe { N }, 4); }"""
    )
    click(page, "button", "Try every timing")
    expect(verdict(page)).to_contain_text("It holds")
    page.get_by_label("Magnetometer priority").select_option(label="priority 1")
    click(page, "button", "Try every timing")
    expect(verdict(page)).to_contain_text("It fails")


def test_a_long_search_shows_progress_and_cancelling_is_no_pass(page):
    editor(page).fill(
        IMPORT
        + """static N: AtomicU32 = AtomicU32::new(0);
        #[interrupt] fn timer() { N.fetch_add(1, Ordering::Relaxed); }
        fn main() { loop { for _ in 0..900 {} N.fetch_add(1, Ordering::Relaxed); } }"""
    )
    click(page, "button", "Try every timing")
    expect(page.get_by_role("progressbar", name="Trying every timing")).to_be_visible()
    click(page, "button", "Cancel")
    expect(verdict(page)).to_have_text(re.compile("Incomplete.*not a pass"))


def test_a_schedule_built_by_hand_loses_an_update(page):
    run(page, COUNTER)
    click(page, "tab", "Prove")
    click(page, "button", "Build a schedule by hand")
    raise_a = page.get_by_role("button", name="Raise button_a")
    table = page.get_by_role("table", name="Your schedule")
    rows = table.locator("tbody tr")

    def step_until(done):
        for _ in range(30):
            if done():
                return
            count = rows.count()
            click(page, "button", "Take the next step")
            expect(rows).to_have_count(count + 1)
        pytest.fail(table.inner_text())

    raise_a.click()
    expect(rows).to_have_count(1)
    step_until(lambda: "loads 1 from WAITING" in rows.last.inner_text())
    raise_a.click()
    expect(marked(page, "waiting")).to_contain_text("WAITING -= 1")
    expect(raise_a).to_have_attribute("aria-disabled", "true")
    step_until(
        lambda: "It fails" in page.get_by_role("region", name="Prove").inner_text()
    )
    expect(table).to_contain_text("stores 0 in WAITING, which held 2")


@pytest.mark.parametrize(
    "options", [{"color_scheme": "light"}, {"color_scheme": "dark", **PHONE}]
)
def test_every_view_is_accessible_and_fits_its_screen(open_page, site, options):
    page = open_page(url=f"{site}#write", reduced_motion="reduce", **options)

    def check(view):
        found = Axe().run(page, options=RULES)
        assert found.violations_count == 0, f"{view}: {found.generate_report()}"
        assert page.evaluate(SIDEWAYS) == 0, view
        # The caret is right only while the textarea wraps as the coloured lines do.
        assert editor(page).evaluate(
            "area => area.scrollHeight <= area.clientHeight"
        ), view

    expect_running(page)
    check("the opening")
    for tab in ("Settings", "Reference"):
        click(page, "tab", tab)
        check(tab)
    click(page, "button", "Starters")
    check("the starters")
    page.get_by_role("button", name="A racy counter").click()
    click(page, "button", "Try every timing")
    expect(page.get_by_text("It fails at line")).to_be_visible()
    check("a failing schedule")
    editor(page).fill("int x;")
    expect(compiler(page)).to_contain_text("Error")
    check("an error")
