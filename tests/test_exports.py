"""The exports, read back by parsers that we did not write and compared with the JSON report."""

import csv
import json
import os
import subprocess
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import perfetto_reader
import pytest
from vcdvcd import VCDVCD

ROOT = Path(__file__).resolve().parent.parent
CLI = os.environ.get("RINGSIDE_CLI", ROOT / "target/debug/ringside")
FLAGS = ["perfetto", "vcd", "packets-csv", "metrics-csv"]
# A formula to a spreadsheet, a keyword in VCD, and not ASCII.
NAME = "=1+1; @é $end, 'x'.toml"

SLOW_LOGGER = """
[[observer]]
at_us = 0
name = "logger"
action = "slow"
"""
BURST = """
[queue]
capacity = 5
overflow = "{}"
[[fire]]
at_us = 30_000
irq = "mag"
count = 20
every_us = 30
"""
# So that nothing is under way when the run ends.
QUIET_END = "".join(
    f'[[rate]]\nat_us = 165_000\nirq = "{irq}"\nhz = 0\n' for irq in ["accel", "mag"]
)
SCENARIOS = {
    "rejecting": BURST.format("reject"),
    "overwriting": BURST.format("overwrite"),
    "coalescing": BURST.format("coalesce"),
    "nested-isrs": 'wiring = "observer"' + SLOW_LOGGER + BURST.format("reject"),
    "rtos-worker": 'runtime = "rtos"' + SLOW_LOGGER,
}


@dataclass
class Run:
    report: dict
    folder: Path

    def rows(self, flag):
        with (self.folder / flag).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))


@pytest.fixture(scope="module", params=SCENARIOS)
def run(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp(request.param)
    scenario = f"format = 1\nduration_us = 195_000\n{SCENARIOS[request.param]}"
    (folder / NAME).write_text(scenario + QUIET_END)
    flags = [f"--{flag}={folder / flag}" for flag in FLAGS]
    output = subprocess.check_output([CLI, "run", folder / NAME, "--json", *flags])
    report = json.loads(output)
    assert report["pending"] == 0 and len(report["packets"]) > 5
    return Run(report, folder)


@pytest.fixture(scope="module")
def perfetto(run):
    on_threads = (
        "slice JOIN thread_track ON track_id = thread_track.id JOIN thread USING (utid)"
    )
    return perfetto_reader.query(
        (run.folder / "perfetto").read_bytes(),
        faults="SELECT json_array(name, value) FROM stats WHERE value > 0 AND severity != 'info'",
        titles="SELECT json_array(name) FROM process WHERE pid = 1",
        slices=f"""SELECT json_array(thread.name, slice.name, ts, dur,
            EXTRACT_ARG(arg_set_id_, 'args.heading_deg'))
            FROM (SELECT *, arg_set_id AS arg_set_id_ FROM slice) AS {on_threads} ORDER BY ts""",
        flows="""SELECT json_array(post.name, post.ts, take.name, take.ts) FROM flow
            JOIN slice post ON post.id = slice_out JOIN slice take ON take.id = slice_in""",
        depths="""SELECT json_array(value) FROM counter
            JOIN counter_track ON track_id = counter_track.id WHERE name = 'queue depth' ORDER BY ts""",
    )


def spans(perfetto, track):
    """The start and the length in ns of each slice, leaving out instants."""
    slices = perfetto["slices"]
    return [(ts, dur) for own, _, ts, dur, _ in slices if own == track and dur != 0]


def test_perfetto_drops_nothing_and_keeps_the_title(perfetto):
    assert perfetto["faults"] == []
    assert perfetto["titles"] == [[NAME]]
    assert all(dur >= 0 for _, _, _, dur, _ in perfetto["slices"])


def test_perfetto_has_every_isr_and_every_sleep(run, perfetto):
    longest_ns = 0
    for source, counts in run.report["by_source"].items():
        isrs = spans(perfetto, f"isr {source}")
        assert len(isrs) == counts["fired"] - counts["lost"], source
        longest_ns = max([longest_ns, *(dur for _, dur in isrs)])
    assert longest_ns == round(run.report["longest_isr_us"] * 1000)
    asleep_ns = sum(dur for _, dur in spans(perfetto, "sleep"))
    assert asleep_ns == round(run.report["asleep_us"] * 1000)
    assert bool(spans(perfetto, "worker")) == (run.report["runtime"] == "rtos")


def test_perfetto_follows_each_event_through_the_ring(run, perfetto):
    is_queued = run.report["wiring"] != "observer"
    assert len(perfetto["flows"]) == run.report["handled"] * is_queued
    for post, posted_ns, take, taken_ns in perfetto["flows"]:
        assert take == f"handle {post}" and posted_ns < taken_ns
    depths = [depth for (depth,) in perfetto["depths"]]
    assert (max(depths), depths[-1]) == (run.report["queue"]["high_water"], 0)

    fates = Counter(name.split()[-1] for _, name, *_ in perfetto["slices"])
    overflowed = fates["rejected"] + fates["overwritten"]
    assert fates["lost"] == run.report["lost"]
    assert fates["lost"] + overflowed == run.report["dropped"]
    assert fates["coalesced"] == run.report["coalesced"]


def test_perfetto_has_every_packet(run, perfetto):
    slices = perfetto["slices"]
    sent = [(ts // 1000, deg) for _, name, ts, _, deg in slices if name == "packet"]
    assert sent == [(p["at_us"], p["heading_deg"]) for p in run.report["packets"]]


@pytest.fixture(scope="module")
def vcd(run):
    return VCDVCD(str(run.folder / "vcd"))


def pulses(vcd, wire):
    """The tick of each rise, and of the fall after it."""
    changes = [change for change in vcd[f"node.{wire}"].tv if change != (0, "0")]
    assert [level for _, level in changes] == ["10"[n % 2] for n in range(len(changes))]
    ticks = [tick for tick, _ in changes] + [vcd.endtime]
    return list(zip(ticks[::2], ticks[1::2], strict=False))


def test_vcd_is_flat_single_wires_at_one_microsecond(run, vcd):
    assert (vcd.timescale["magnitude"], vcd.timescale["unit"]) == (1, "us")
    assert vcd.endtime == run.report["duration_us"]
    for name in vcd.signals:
        assert (name.count("."), vcd[name].size, vcd[name].tv[0][0]) == (1, "1", 0)
    assert (run.folder / "vcd").read_text(encoding="ascii").count("$comment") == 1


def test_vcd_has_each_slice_to_within_a_tick(run, vcd, perfetto):
    isrs = [f"isr {source}" for source in run.report["by_source"]]
    for track in [*isrs, "main", "worker", "bus", "radio", "sleep"]:
        wire = pulses(vcd, track.replace(" ", "_").replace("-", "_"))
        edges = [tick for pulse in wire for tick in pulse]
        exact = [
            ns // 1000 for ts, dur in spans(perfetto, track) for ns in (ts, ts + dur)
        ]
        assert edges == pytest.approx(exact, abs=1), track


def test_vcd_has_the_depth_the_drops_and_the_packets(run, vcd):
    bits = [vcd[name] for name in vcd.signals if "depth_bit" in name]
    assert len(bits) == run.report["queue"]["capacity"].bit_length()
    ticks = sorted({tick for bit in bits for tick, _ in bit.tv})
    depths = [sum(int(bit[t]) << n for n, bit in enumerate(bits)) for t in ticks]
    assert (max(depths), depths[-1]) == (run.report["queue"]["high_water"], 0)
    for wire in ["dropped", "coalesced"]:
        assert len(pulses(vcd, wire)) == run.report[wire]
    rises = [rise for rise, _ in pulses(vcd, "packet")]
    assert rises == [packet["at_us"] for packet in run.report["packets"]]


def test_the_packets_csv_has_every_packet(run):
    rows = [[float(cell) for cell in row.values()] for row in run.rows("packets-csv")]
    assert rows == [
        [p["at_us"], p["sequence"], *p["accel"], *p["mag"]]
        + [p["heading_deg"], p["pitch_deg"], p["roll_deg"]]
        for p in run.report["packets"]
    ]


def test_the_metrics_csv_has_the_figures_and_keeps_the_name_as_text(run):
    rows, report = run.rows("metrics-csv"), run.report
    assert {row["run"] for row in rows} == {"'=1+1; '@é $end, 'x'.toml"}
    figures = {row["figure"]: (float(row["value"]), row["unit"]) for row in rows}
    for fate in ["fired", "handled", "dropped", "lost", "coalesced"]:
        assert figures[f"Interrupts {fate}"] == (report[fate], "")
        assert figures[f"Interrupts {fate}: mag"][0] == report["by_source"]["mag"][fate]
    assert figures["Packets"] == (report["packets_sent"], "")
    assert figures["Duration"] == (report["duration_us"], "µs")
    for figure, value, unit in [
        ("Worst latency", report["latency_us"]["max"], "µs"),
        ("Longest ISR", report["longest_isr_us"], "µs"),
        ("Charge", report["charge_uc"], "µC"),
        ("Battery life", report["battery_hours"], "h"),
    ]:
        assert figures[figure] == (
            pytest.approx(value, abs=1 if unit == "h" else 0.002),
            unit,
        )
