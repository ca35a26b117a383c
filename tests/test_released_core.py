"""Rust that was written for a release's crates still builds and works with today's.

That Rust is the release's own tests, examples, documentation, starters and thermostat.
"""

import json
import re
import tomllib
from pathlib import Path

import pytest
from other_project import ROOT, cargo
from released import public_api
from released.history import files_of, releases_with, starters_of

# The projects are kept between runs, so that Cargo builds one again only when a crate has changed.
PROJECTS = ROOT / "target/released"
CORTEX_M = "thumbv7em-none-eabihf"


def path_to(folder):
    return f"path = {json.dumps(str(ROOT / folder))}"


# Every project has the same dependencies and features, so that they are built once for all.
MANIFEST = f"""
edition = "2024"

[workspace]

[lib]
test = false

[dependencies]
cobs = {{ version = "0.3", default-features = false }}
crc = "3"
critical-section = {{ version = "1.2", features = ["std"] }}
heapless = "0.9"
libm = "0.2"
postcard = {{ version = "1.1", default-features = false }}
proptest = {{ version = "1", default-features = false, features = ["std"] }}
ringside-core = {{ {path_to("core")}, default-features = false }}
ringside-events = {{ {path_to("core/events")} }}
ringside-program = {{ {path_to("program/prelude")} }}
serde = {{ version = "1", default-features = false, features = ["derive"] }}

[profile.dev]
debug = "line-tables-only"
"""

CRATES = [
    pytest.param(crate, *release.values, marks=release.marks)
    for crate, folder in public_api.FOLDERS.items()
    for release in releases_with(folder)
]


def write_project(name, files):
    """A file that has not changed keeps its time, which Cargo goes by."""
    folder = PROJECTS / name
    for path, content in files.items():
        data = content.encode() if isinstance(content, str) else content
        file = folder / path
        if not file.is_file() or file.read_bytes() != data:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(data)
    return folder


def passed_tests(project):
    output = cargo(project, "test", "--no-fail-fast")
    return sum(map(int, re.findall(r"(\d+) passed", output)))


def count_tests(files):
    """Those in a macro or in a documented example are not counted, so at least this many run."""
    sources = [data for path, data in files.items() if path.suffix == ".rs"]
    count = sum(len(re.findall(rb"^#\[test\]", data, re.MULTILINE)) for data in sources)
    assert count > 0
    return count


def project_using(crate, commit, released_files):
    name = f"{crate}_{commit}"
    examples = public_api.documented_examples(commit, crate)
    uses = public_api.uses_of_paths(commit, crate)
    assert examples and len(uses) > 20
    files = {
        "Cargo.toml": f'[package]\nname = "{name}"{MANIFEST}',
        "Cargo.lock": (ROOT / "Cargo.lock").read_bytes(),
        "src/examples.md": "\n\n".join(examples),
    }
    if crate == "ringside_program":
        uses += public_api.uses_of_prelude_signatures(commit)
        for starter, source in starters_of(commit).items():
            files[f"src/{starter}.rs"] = (
                f"{source}\nringside_program::export_program!();"
            )
            uses.append(f"pub mod {starter};")
    attributes = ['#![doc = include_str!("examples.md")]', "#![allow(unused)]"]
    files["src/lib.rs"] = "\n".join(attributes + uses)
    return write_project(name, released_files | files), len(examples)


@pytest.mark.parametrize(("crate", "commit"), CRATES)
def test_its_api_is_there_and_its_tests_and_examples_do_what_they_did(crate, commit):
    files = {
        path: data
        for path, data in files_of(commit, public_api.FOLDERS[crate]).items()
        # That one test runs Cargo inside the repository. The loop below does its work.
        if path.parts[0] in ("examples", "tests") and path != Path("tests/examples.rs")
    }
    project, documented_examples = project_using(crate, commit, files)
    assert passed_tests(project) >= count_tests(files) + documented_examples

    for example in project.glob("examples/*.rs"):
        words = ["run", "--quiet", "--example", example.stem]
        recorded = project / f"examples/output/{example.stem}.txt"
        assert cargo(project, *words) == recorded.read_text("utf-8")


@pytest.mark.parametrize(("crate", "commit"), CRATES)
def test_each_of_its_methods_is_there(crate, commit):
    """Its tests and examples do not call them all. A type may have moved to another crate."""
    today = public_api.public_methods(
        file.read_text("utf-8")
        for folder in public_api.FOLDERS.values()
        for file in (ROOT / folder / "src").rglob("*.rs")
    )
    released = public_api.methods_of_public_types(commit, crate)
    assert released
    assert released - today == set()


@pytest.mark.parametrize("commit", releases_with("core/events"))
def test_the_features_of_its_events_crate_are_there(commit):
    def features(manifest):
        return tomllib.loads(manifest.decode())["features"].keys()

    released = features(files_of(commit, "core/events")[Path("Cargo.toml")])
    assert released <= features((ROOT / "core/events/Cargo.toml").read_bytes())


@pytest.mark.parametrize("commit", releases_with("examples/thermostat"))
def test_its_thermostat_passes_its_tests_and_builds_for_the_board(commit):
    files = files_of(commit, "examples/thermostat")
    manifest = files[Path("Cargo.toml")].decode()
    manifest = manifest.replace('path = "../../core/events"', path_to("core/events"))
    # With the same version, Cargo would take the build of today's thermostat for this one's.
    manifest = re.sub(r'(?m)^version = ".*"', f'version = "0.0.0-r{commit}"', manifest)
    lock = (ROOT / "examples/thermostat/Cargo.lock").read_bytes()
    project = write_project(
        f"thermostat_{commit}",
        files | {Path("Cargo.toml"): manifest, Path("Cargo.lock"): lock},
    )
    assert passed_tests(project) >= count_tests(files)
    # Linting today's thermostat has left the chip's crates in this folder.
    words = ["--features", "board", "--target", CORTEX_M]
    cargo(project, "check", *words, build_folder=ROOT / "firmware/target")
