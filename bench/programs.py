"""The checker beside SPIN and loom, and the checker and the compiler in Chromium."""

import base64
import re
import resource
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Playwright, sync_playwright

from .browser import QUIET
from .table import print_table

MODELS = Path("program/bench/models")
LOOM_SECONDS = 30
ROUNDS = 3
FRESH_BROWSERS = 5

LOAD = """async base64 => {
    const response = await fetch(`data:;base64,${base64}`);
    window.wasm = (await WebAssembly.instantiate(await response.arrayBuffer())).instance.exports;
}"""
CALL = """([name, argument, runs]) => {
    let result = 0;
    for (let done = 0; done < runs; done++) result = wasm[name](argument);
    return result;
}"""


@dataclass
class Run:
    verdict: str
    ms: float
    states: int = 0


@dataclass
class SpinRun(Run):
    search_ms: float = 0.0
    optimisation: str = ""


def run_native(program: str, *arguments: str) -> Run:
    verdict, ms, *states = subprocess.check_output(
        [program, *arguments], text=True
    ).split()
    return Run(verdict, float(ms), *map(int, states))


def run_checker(program: str, name: str) -> Run:
    runs = [run_native(program, "checker", name, "fixed") for _ in range(ROUNDS)]
    return min(runs, key=lambda run: run.ms)


def children_cpu_ms() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return (usage.ru_utime + usage.ru_stime) * 1e3


def run_spin(name: str, times: int, is_fixed: bool, optimisation: str) -> SpinRun:
    """Generates a verifier, compiles it and runs it."""
    model = (MODELS / f"{name}.pml").resolve()
    with tempfile.TemporaryDirectory() as folder:

        def run(*command: str) -> str:
            return subprocess.check_output(command, cwd=folder, text=True)

        started_ms = children_cpu_ms()
        run("spin", f"-DFIXED={int(is_fixed)}", f"-DTIMES={times}", "-a", str(model))
        run("cc", optimisation, "-w", "-DSAFETY", "-DNOFAIR", "-o", "pan", "pan.c")
        built_ms = children_cpu_ms()
        # Its default table takes longer to clear than a small model takes to search.
        output = run("./pan", "-n", "-w22" if times > 3 else "-w12")
        ended_ms = children_cpu_ms()
    stored = re.search(r"(\S+) states, stored", output)
    if "assertion violated" in output:
        verdict = "fails"
    elif (
        "errors: 0" in output
        and "too small" not in output
        and "not completed" not in output
    ):
        verdict = "holds"
    else:
        sys.exit(f"{name}: SPIN gave no verdict\n{output}")
    states = int(float(stored[1])) if stored else 0
    return SpinRun(
        verdict, ended_ms - started_ms, states, ended_ms - built_ms, optimisation
    )


def expect(name: str, verdict: str, *runs: Run) -> None:
    if any(run.verdict != verdict for run in runs):
        sys.exit(f"{name}: every tool should say `{verdict}`: {runs}")


def per_second(states: int, ms: float) -> str:
    return f"{states / ms * 1e3:,.0f}"


def compare_with_peers(program: str, models: dict[str, int]) -> None:
    times_table: list[list[object]] = [
        ["", "checker ms", "SPIN ms", "ratio", "loom ms", "ratio"]
    ]
    states_table: list[list[object]] = [
        ["", "checker", "a second", "SPIN", "a second", "SPIN's search alone, ms"]
    ]
    for name, times in models.items():
        broken = run_native(program, "checker", name, "broken")
        expect(name, "fails", broken, run_spin(name, times, False, "-O0"))
        ours = run_checker(program, name)
        spins = [run_spin(name, times, True, level) for level in ("-O0", "-O1", "-O2")]
        expect(name, "holds", ours, *spins)
        spin = min(spins, key=lambda run: run.ms)
        search_ms = min(run.search_ms for run in spins)
        loom = run_native(program, "loom", name, str(LOOM_SECONDS))
        over = "over " if loom.verdict == "incomplete" else ""
        if not over:
            expect(name, "holds", loom)
        times_table.append(
            [
                name,
                f"{ours.ms:.2f}",
                f"{spin.ms:.0f} ({spin.optimisation})",
                f"{spin.ms / ours.ms:.1f}",
                f"{over}{loom.ms:.2f}",
                f"{over}{loom.ms / ours.ms:.1f}",
            ]
        )
        states_table.append(
            [
                name,
                f"{ours.states:,}",
                per_second(ours.states, ours.ms),
                f"{spin.states:,}",
                per_second(spin.states, search_ms),
                search_ms,
            ]
        )
    print_table(
        "From source to verdict, in CPU time. SPIN generates, compiles and runs; loom only runs",
        times_table,
    )
    print_table("States. The tools divide a model into steps differently", states_table)
    print(
        "\nThe checker and SPIN both fail each broken model, and pass each fixed one."
    )


class Wasm:
    """The workloads in a new Chromium, which has not translated any of their code yet."""

    def __init__(self, playwright: Playwright, chromium: str, module: str) -> None:
        self.browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        self.page = self.browser.new_page()
        self.page.evaluate(LOAD, base64.b64encode(Path(module).read_bytes()).decode())
        self.session = self.page.context.new_cdp_session(self.page)
        self.session.send("Performance.enable")

    def cpu_ms(self) -> float:
        metrics = self.session.send("Performance.getMetrics")["metrics"]
        by_name = {metric["name"]: metric["value"] for metric in metrics}
        return float(by_name["ThreadTime"]) * 1e3

    def time(self, name: str, argument: int, runs: int) -> tuple[float, int]:
        """Quick work is run many times, since each call from here costs a little too."""
        started_ms = self.cpu_ms()
        result = self.page.evaluate(CALL, [name, argument, runs])
        return (self.cpu_ms() - started_ms) / runs, result


def first_compilation_ms(playwright: Playwright, chromium: str, module: str) -> float:
    wasm = Wasm(playwright, chromium, module)
    ms, _ = wasm.time("compile_long_program", 0, 1)
    wasm.browser.close()
    return ms


def compare_with_wasm(
    chromium: str, program: str, module: str, names: list[str]
) -> None:
    """Native and wasm take turns, so that a busy moment slows both."""
    native_ms: dict[str, list[float]] = defaultdict(list)
    wasm_ms: dict[str, list[float]] = defaultdict(list)
    with sync_playwright() as playwright:
        firsts = [
            first_compilation_ms(playwright, chromium, module)
            for _ in range(FRESH_BROWSERS)
        ]
        wasm = Wasm(playwright, chromium, module)
        for _ in range(ROUNDS):
            name = "compiling 200 lines"
            native_ms[name].append(run_native(program, "compile").ms)
            wasm_ms[name].append(wasm.time("compile_long_program", 0, 20)[0])
            for index, name in enumerate(names):
                native = run_native(program, "checker", name, "fixed")
                ms, states = wasm.time(
                    "check_model", index, 200 if native.ms < 10 else 1
                )
                if states != native.states:
                    sys.exit(
                        f"{name}: {native.states} states natively, {states} in wasm"
                    )
                native_ms[name].append(native.ms)
                wasm_ms[name].append(ms)
    rows: list[list[object]] = [["", "native ms", "wasm ms", "ratio"]]
    for name, native_times in native_ms.items():
        best_native = min(native_times)
        best_wasm = min(wasm_ms[name])
        rows.append(
            [name, f"{best_native:.2f}", f"{best_wasm:.2f}", best_wasm / best_native]
        )
    print_table(
        "Wasm with the page's profile, beside a native release build, in CPU time", rows
    )
    print(
        f"\nThe first compilation of 200 lines, in each of {FRESH_BROWSERS} new browsers: "
        f"median {statistics.median(firsts):.1f} ms, worst {max(firsts):.1f} ms."
    )


def main(program: str, *browser: str) -> None:
    """With Chromium and a wasm module it measures those, and without them the peers."""
    listed = subprocess.check_output([program, "models"], text=True).splitlines()
    models = {name: int(times) for name, times in map(str.split, listed)}
    if browser:
        chromium, module = browser
        compare_with_wasm(chromium, program, module, list(models))
    else:
        compare_with_peers(program, models)


if __name__ == "__main__":
    main(*sys.argv[1:])
