"""How long the page takes to check an answer to each code lesson."""

import os
import statistics
import tomllib
from pathlib import Path

from playwright.sync_api import sync_playwright

from .browser import QUIET, serve
from .table import print_table

ROOT = Path(__file__).resolve().parent.parent
# From the click to the end of the first frame that no longer says "Checking".
TIME_CHECK = """async () => {
    const painted = async () => {
        await new Promise(requestAnimationFrame);
        await new Promise(done => setTimeout(done));
    };
    const start = performance.now();
    document.querySelector('.lesson-code-buttons button:last-child').click();
    do await painted();
    while (document.querySelector('.run-verdict')?.innerText.startsWith('Checking'));
    return performance.now() - start;
}"""
# A lesson that has a saved answer goes straight to the editor.
SAVE_ANSWER = (
    "([id, code]) => localStorage.setItem(`ringside-answer/${id}`, `1\\n${code}`)"
)


def main() -> None:
    files = sorted((ROOT / "lessons").glob("*.toml"))
    lessons = [tomllib.loads(file.read_text(encoding="utf-8")) for file in files]
    slowest: dict[str, float] = {}
    with serve(ROOT / "out/site") as url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=os.environ["RINGSIDE_CHROMIUM"], args=QUIET
        )
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{url}#lessons")
        for lesson in lessons:
            if "code" not in lesson:
                continue
            answers = [
                own["code"] for own in lesson["code"]["right"] + lesson["code"]["wrong"]
            ]
            page.evaluate(SAVE_ANSWER, [lesson["id"], answers[0]])
            page.goto(f"{url}#lesson={lesson['id']}")
            page.get_by_role("heading", name=lesson["title"]).wait_for()
            page.get_by_role("group", name="Shared memory").wait_for(state="attached")
            page.locator(".predict button").first.click()
            times = []
            for answer in answers:
                page.get_by_role("textbox", name="Program").fill(answer)
                times.append(page.evaluate(TIME_CHECK))
            slowest[lesson["id"]] = max(times)
    rows: list[tuple[str, object]] = [("lesson", "ms"), *slowest.items()]
    rows.append(("median", statistics.median(slowest.values())))
    rows.append(("worst", max(slowest.values())))
    print_table("The slowest check of each lesson's right and wrong answers", rows)


if __name__ == "__main__":
    main()
