"""Writing a program, and never losing it."""

import shutil

from playwright.sync_api import expect

from .steps import (
    ROOT,
    click,
    download,
    drop,
    expect_packets,
    go_in_history,
    ringside,
    share,
)
from .writing import IMPORT, compiler, editor, expect_running, run, starter

LOGS_7 = IMPORT + "fn main() { log(7); }\n"
UNFINISHED = "// µ 🦀 '''\nfn main() { let x = "


def test_the_compiler_is_fetched_only_when_someone_writes(open_page):
    page = open_page(everything=False)
    fetched = "performance.getEntriesByType('resource').map(e => e.name).join()"
    assert "compiler" not in page.evaluate(fetched)
    page.get_by_role("link", name="Write your own").click()
    expect_running(page)
    assert "compiler" in page.evaluate(fetched)
    expect(editor(page)).to_have_value(starter("mediator"))
    click(page, "tab", "Reference")
    expect(page.get_by_text("fn take_or_sleep() -> Option<Source>")).to_be_visible()


def test_a_failed_load_says_so_and_can_be_tried_again(open_page, site):
    fail_once = """const real = fetch; let failed = false;
        window.fetch = (url, ...rest) => String(url).includes('compiler') && !failed
            ? (failed = true, Promise.reject(new TypeError())) : real(url, ...rest)"""
    page = open_page(fail_once, url=f"{site}#write")
    expect(compiler(page)).to_contain_text("the server could not be reached")
    editor(page).fill(LOGS_7)
    click(page, "button", "Run")
    click(page, "button", "Try again")
    expect(page.get_by_role("log", name="Log")).to_have_text("7")


def test_the_offline_file_compiles_runs_and_proves(open_page, tmp_path):
    alone = shutil.copy(ROOT / "out/ringside.html", tmp_path / "ringside.html")
    page = open_page(url=f"{alone.as_uri()}#write", offline=True)
    run(page, LOGS_7)
    expect(page.get_by_role("log", name="Log")).to_have_text("7")
    click(page, "button", "Try every timing")
    expect(page.get_by_role("status", name="Verdict")).to_contain_text("It holds")


def test_keys_indent_and_undo_and_let_the_focus_leave(open_page, site):
    page = open_page(url=f"{site}#write")
    editor(page).fill("")
    page.keyboard.type("fn main() {\nif true {\nlog(1);\n}\n}")
    typed = "fn main() {\n    if true {\n        log(1);\n    }\n}"
    expect(editor(page)).to_have_value(typed)
    page.keyboard.press("Control+a")
    page.keyboard.press("Tab")
    expect(editor(page)).to_have_value("    " + typed.replace("\n", "\n    "))
    page.keyboard.press("Control+z")
    expect(editor(page)).to_have_value(typed)
    page.keyboard.press("Escape")
    page.keyboard.press("Tab")
    expect(editor(page)).not_to_be_focused()
    expect(editor(page)).to_have_value(typed)


def test_an_error_is_marked_in_place_as_one_types(open_page, site):
    page = open_page(url=f"{site}#write")
    source = IMPORT + "// µ 🦀\nfn main() { log(cuont); }"
    editor(page).fill(source)
    expect(compiler(page)).to_contain_text("Error, line 3")
    expect(page.locator(".marked-error")).to_have_text("cuont")
    expect(editor(page)).to_have_attribute("aria-invalid", "true")
    # Run cannot run it, so it takes the caret to the error.
    click(page, "button", "Run")
    expect(editor(page)).to_be_focused()
    for _ in "cuont":
        page.keyboard.press("Delete")
    page.keyboard.type("5")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_role("log", name="Log")).to_have_text("5")
    expect(page.locator(".marked-error")).to_have_count(0)


def test_bad_sources_are_refused_and_stay_text(open_page, site):
    page = open_page(url=f"{site}#write")
    markup = "<img src=x onerror=console.error(1)>"
    for source, said in (
        ("// filler\n" * 7_000, "64 KB"),
        ("fn main() { " + "(" * 5_000, "deep"),
        ("fn main() { let x = " + "(" * 60 + "y" + ")" * 60 + "; }", "Error, line 1"),
        (IMPORT + f'fn main() {{ assert!(now_us() > 9, "{markup}"); }}', markup),
    ):
        # Typing this much key by key, as `fill` does, is slow.
        editor(page).evaluate(
            """(area, text) => { area.value = text;
                area.dispatchEvent(new InputEvent('input', { bubbles: true })); }""",
            source,
        )
        click(page, "button", "Run")
        expect(compiler(page)).to_contain_text(said)
        expect(compiler(page)).not_to_contain_text("broke down")
    shared = open_page(url=share(page))
    expect(editor(shared)).to_have_value(source)
    expect(shared.locator("main img")).to_have_count(0)


def test_unfinished_text_survives_a_reload_back_and_a_new_tab(open_page, site):
    page = open_page(url=f"{site}#write")
    editor(page).fill(UNFINISHED)
    page.reload()
    expect(editor(page)).to_have_value(UNFINISHED)

    click(page, "button", "Starters")
    page.get_by_role("button", name="A blinking button").click()
    expect(editor(page)).to_have_value(starter("blink"))
    go_in_history(page, "back")
    expect(editor(page)).to_have_value(UNFINISHED)

    click(page, "link", "Free play")
    expect(page.get_by_role("radio", name="Mediator")).to_be_checked()
    go_in_history(page, "back")
    expect(editor(page)).to_have_value(UNFINISHED)

    tab = page.context.new_page()
    tab.goto(f"{site}#write")
    expect(editor(tab)).to_have_value(UNFINISHED)
    expect(editor(open_page(url=share(page)))).to_have_value(UNFINISHED)

    click(tab, "button", "Starters")
    click(tab, "button", "Forget these")
    next_user = page.context.new_page()
    next_user.goto(f"{site}#write")
    expect(editor(next_user)).to_have_value(starter("mediator"))


def test_a_link_and_a_scenario_hold_the_program_and_its_run(open_page, site, tmp_path):
    page = open_page(url=f"{site}#write")
    expect_running(page)
    page.get_by_label("Speed").select_option(label="16×")
    click(page, "button", "Fire accelerometer interrupt")
    expect_packets(page, 1)

    link = share(page)
    shared = open_page(url=link)
    expect_packets(shared, 1)
    expect(editor(shared)).to_have_value(starter("mediator"))
    expect(shared.get_by_role("timer")).to_have_text(
        page.get_by_role("timer").text_content()
    )
    assert shared.url == link

    saved = tmp_path / "mine.toml"
    download(page, "Save the scenario").save_as(saved)
    report = ringside("run", saved)
    assert (report["wiring"], report["packets_sent"]) == ("program", 1)
    other = open_page()
    drop(other, "mine.toml", saved.read_text())
    expect(editor(other)).to_have_value(starter("mediator"))
    other.get_by_label("Speed").select_option(label="Real time")
    expect_packets(other, 1)


def test_a_rust_file_opens_anywhere_and_saves_as_it_was(open_page):
    page = open_page()
    drop(page, "seven.rs", "\ufeff" + LOGS_7.replace("\n", "\r\n"))
    expect(page.get_by_role("log", name="Log")).to_have_text("7")
    with page.expect_download() as started:
        click(page, "button", "Save .rs")
    assert started.value.suggested_filename == "seven.rs"
    assert started.value.path().read_text() == LOGS_7
