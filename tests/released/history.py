"""The files of each release, read from git history."""

import io
import subprocess
import tarfile
from functools import cache
from pathlib import Path

import pytest
from other_project import ROOT

# To guard another release, add its commit here.
RELEASES = [
    "83995fe",
    "dfe86d3",
]


def git(*words):
    return subprocess.run(["git", *words], cwd=ROOT, capture_output=True, check=False)


def releases_with(folder):
    """A test's parameter for each release that had this folder."""
    found = []
    for commit in RELEASES:
        if git("cat-file", "-e", commit).returncode != 0:
            reason = f"release {commit} was NOT checked: it is not in this copy's git history"
            found.append(pytest.param(commit, marks=pytest.mark.skip(reason=reason)))
        elif git("cat-file", "-e", f"{commit}:{folder}").returncode == 0:
            found.append(pytest.param(commit))
    assert found, f"no release had {folder}"
    return found


@cache
def files_of(commit, folder):
    """Each file's path inside the folder, and its bytes."""
    archive = git("archive", f"{commit}:{folder}")
    assert archive.returncode == 0, archive.stderr
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
        return {
            Path(file.name): tar.extractfile(file).read()
            for file in tar
            if file.isfile()
        }


def texts_of(commit, folder, suffix):
    """The same for the files with this suffix, as text."""
    files = files_of(commit, folder).items()
    return {path: data.decode() for path, data in files if path.suffix == suffix}


def starters_of(commit):
    files = texts_of(commit, "program/starters", ".rs")
    assert files
    return {path.stem: source for path, source in files.items()}
