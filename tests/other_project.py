"""Cargo, as it runs in a project of someone else's."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# The workspace's own build folder, which has most of the dependencies already.
SHARED = ROOT / "target"
# What Cargo makes goes here, so that it cannot replace the `ringside` that other tests are running.
BUILD = SHARED / "elsewhere"
IS_DEBIANS_RUST = os.environ.get("RUSTUP_TOOLCHAIN") == "ringside"


def cargo_program():
    """Debian's cargo cannot use a git URL, so rustup's own drives Debian's compiler."""
    if not IS_DEBIANS_RUST:
        return "cargo"
    default = subprocess.check_output(["rustup", "default"], text=True).split()[0]
    which = ["rustup", "which", "--toolchain", default, "cargo"]
    return subprocess.check_output(which, text=True).strip()


def cargo(folder, *words, build_folder=SHARED):
    """Returns what it printed on standard output."""
    if IS_DEBIANS_RUST:
        # Two versions of Cargo in one folder could each rebuild what the other has built.
        build_folder = BUILD
    environment = os.environ | {
        "CARGO_BUILD_BUILD_DIR": str(build_folder),
        "CARGO_TARGET_DIR": str(BUILD),
    }
    command = [cargo_program(), *words]
    result = subprocess.run(
        command,
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        encoding="utf-8",
        check=False,
    )
    assert result.returncode == 0, result.stdout
    return result.stdout
