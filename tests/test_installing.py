"""Ringside as someone outside the checkout gets it. The git URL serves the last commit."""

import json
import os
import re
import subprocess
import tarfile
from pathlib import Path

import pytest
from elftools.elf.elffile import ELFFile

ROOT = Path(__file__).resolve().parent.parent
# Kept between runs, so that only the first builds the dependencies.
BUILD = ROOT / "target/elsewhere"
CORTEX_M = "thumbv7em-none-eabihf"

MANIFEST = """
[package]
name = "elsewhere"
edition = "2024"

[dependencies]
"""
PROGRAM = """
#![no_std]
#![no_main]

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    loop {
        on_accelerometer(Instant::from_micros(0));
        let sample = core::hint::black_box([0, 0, -1000]);
        core::hint::black_box((next_event(), ringside_core::fusion::heading(sample, sample)));
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
"""


def cargo_program():
    """Debian's cargo cannot use a git URL, so rustup's own drives Debian's compiler."""
    if os.environ.get("RUSTUP_TOOLCHAIN") != "ringside":
        return "cargo"
    default = subprocess.check_output(["rustup", "default"], text=True).split()[0]
    which = ["rustup", "which", "--toolchain", default, "cargo"]
    return subprocess.check_output(which, text=True).strip()


def cargo(folder, *words):
    environment = os.environ | {"CARGO_TARGET_DIR": str(BUILD)}
    subprocess.run([cargo_program(), *words], cwd=folder, env=environment, check=True)


@pytest.fixture
def git_url():
    if not (ROOT / ".git").exists():
        pytest.skip("this copy of the source is not a git repository")
    return ROOT.as_uri()


def build_readme_example(folder, readme, source):
    """Links the crate's README into a new program, which has no allocator and no std."""
    blocks = dict(
        re.findall(r"```(\w+)\n(.*?)```", readme.read_text("utf-8"), re.DOTALL)
    )
    (folder / "src").mkdir(parents=True)
    (folder / "src/main.rs").write_text(PROGRAM + blocks["rust"])
    (folder / "Cargo.toml").write_text(
        f"{MANIFEST}{blocks['toml']}ringside-core = {{ {source} }}\n"
    )
    cargo(folder, "build", "--target", CORTEX_M)
    with (BUILD / CORTEX_M / "debug/elsewhere").open("rb") as file:
        elf = ELFFile(file)
        names = [
            symbol.name for symbol in elf.get_section_by_name(".symtab").iter_symbols()
        ]
        assert elf["e_machine"] == "EM_ARM"
        assert any("ringside_core" in name and "heading" in name for name in names)


def test_the_core_builds_from_its_package(tmp_path):
    for old in BUILD.glob("package/*.crate"):
        old.unlink()
    cargo(ROOT, "package", "-p", "ringside-core", "--allow-dirty", "--no-verify")
    (archive,) = BUILD.glob("package/*.crate")
    with tarfile.open(archive) as files:
        for member in files:
            (tmp_path / member.name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / member.name).write_bytes(files.extractfile(member).read())
    crate = tmp_path / archive.stem
    for licence in ["LICENSE-MIT", "LICENSE-APACHE"]:
        assert (crate / licence).read_bytes() == (ROOT / licence).read_bytes()
    build_readme_example(
        tmp_path / "new", crate / "README.md", f'path = "../{crate.name}"'
    )


def test_the_core_builds_from_a_git_url(tmp_path, git_url):
    build_readme_example(tmp_path, ROOT / "core/README.md", f'git = "{git_url}"')


def test_the_command_installs_from_a_git_url_with_its_lessons(tmp_path, git_url):
    cargo(
        tmp_path,
        "install",
        "--git",
        git_url,
        "--locked",
        "--debug",
        "--root",
        ".",
        "ringside",
    )
    command = [tmp_path / "bin/ringside", "lessons", "--check", "--json"]
    lessons = json.loads(subprocess.check_output(command, cwd=tmp_path))
    assert len(lessons) == len(list(ROOT.glob("lessons/*.toml")))
    assert all(lesson["solution_passes"] for lesson in lessons)
