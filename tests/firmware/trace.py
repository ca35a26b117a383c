"""A capture, decoded and replayed by `ringside monitor`."""

import json
import os
import subprocess
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[2]
# `cargo xtask test` builds it and sets the variable.
CLI = Path(os.environ.get("RINGSIDE_CLI", ROOT / "target/debug/ringside"))


@dataclass
class Item:
    at_us: int
    # A record's name, such as "Posted", or "Hello", "Checkpoint", "Gap" and so on.
    kind: str
    fields: dict

    def __getitem__(self, field):
        return self.fields[field]


class Trace:
    def __init__(self, path):
        assert CLI.is_file(), f"{CLI} is missing: run `cargo build -p ringside` first"
        report = json.loads(subprocess.check_output([CLI, "monitor", "--json", path]))
        self.items = [parse(item) for item in report["items"]]
        self.hellos = self.of("Hello")
        self.parity = report["parity"]

    @classmethod
    def of_bytes(cls, capture):
        with TemporaryDirectory() as folder:
            path = Path(folder, "capture.bin")
            path.write_bytes(capture)
            return cls(path)

    def of(self, kind):
        return [item for item in self.items if item.kind == kind]

    def events(self, kind, source):
        return [item for item in self.of(kind) if item["event"]["source"] == source]

    def history(self, kind, field):
        """The values that a field went through, in the hellos or in the statuses."""
        return [value for value, _ in groupby(item[field] for item in self.of(kind))]

    def assert_parity(self):
        """No frame is missing, and the core on the host made every decision the same."""
        assert self.parity["verdict"] == "agree", self.parity["text"]
        assert self.parity["unchecked"] == 0


def parse(item):
    [key] = item.keys() - {"at_us", "sequence"}
    match key, item[key]:
        case "record", str(name):
            kind = name
            fields = {}
        case "record", record:
            [(kind, fields)] = record.items()
        case _, fields:
            kind = key.title().replace("_", "")
    return Item(item["at_us"], kind, fields)
