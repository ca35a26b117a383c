"""A release's starters and its lessons' right answers get the same verdicts from today's `ringside`."""

import json
import subprocess
import tomllib

import pytest
from firmware.trace import CLI
from released.history import releases_with, starters_of, texts_of

# Each starter that fails on purpose, with the line where it stops and why. The others hold.
FAILING_STARTERS = {
    "counter": (18, "overflow: 0 - 1 is outside the range 0 to 4294967295")
}


def ringside(*words):
    command = [CLI, *words, "--json"]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


@pytest.mark.parametrize("commit", releases_with("program/starters"))
def test_its_starters_compile_with_no_warning_and_get_the_same_verdicts(
    commit, tmp_path
):
    for name, source in starters_of(commit).items():
        file = tmp_path / f"{name}.rs"
        file.write_text(source, "utf-8")
        result = ringside("check", file)
        assert result.stdout and "warning" not in result.stderr, result.stderr
        report = json.loads(result.stdout)
        if name in FAILING_STARTERS:
            assert report["verdict"] == "fails", name
            failure = report["failure"]
            assert (failure["line"], failure["message"]) == FAILING_STARTERS[name]
        else:
            assert report["verdict"] == "holds", name


# A release that had no programs had no lessons with code.
@pytest.mark.parametrize("commit", releases_with("program"))
def test_its_lessons_right_answers_win_todays_lessons(commit, tmp_path):
    lessons = map(tomllib.loads, texts_of(commit, "lessons", ".toml").values())
    lessons = [lesson for lesson in lessons if "code" in lesson]
    assert lessons
    refused = []
    for lesson in lessons:
        files = []
        for number, answer in enumerate(lesson["code"]["right"], 1):
            files.append(tmp_path / f"{lesson['id']}-{number}.rs")
            files[-1].write_text(answer["code"], "utf-8")
        result = ringside("lessons", "--judge", lesson["id"], *files)
        assert result.stdout, result.stderr
        rows = json.loads(result.stdout)
        assert len(rows) == len(files)
        refused += [row for row in rows if row["verdict"] != "passes"]
    assert refused == []
