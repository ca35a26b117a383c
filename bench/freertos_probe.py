"""Compiles the probe in `freertos/`, with the kernel that the crate `freertos-next` carries."""

import json
import subprocess
from pathlib import Path

from .emulator import PROBES

BENCH = Path(__file__).parent
FLAGS = """
    -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -O3
    -ffunction-sections -nostdlib -Wl,--gc-sections
    -Wl,-u,probe_init -Wl,-u,probe_post -Wl,-u,probe_take
"""


def build(name: str, *extra_flags: str) -> None:
    kernel = find_kernel()
    port = kernel / "portable/GCC/ARM_CM4F"
    folders = [BENCH / "freertos", kernel / "include", port]
    sources = [BENCH / "freertos/probe.c", port / "port.c"]
    sources += [kernel / file for file in ("queue.c", "list.c", "tasks.c")]
    command = ["arm-none-eabi-gcc", *FLAGS.split(), *extra_flags]
    command += [f"-T{BENCH}/probes/probe.ld"]
    command += [f"-I{folder}" for folder in folders]
    subprocess.run([*command, *sources, "-o", PROBES / name], check=True)


def find_kernel() -> Path:
    command = ["cargo", "metadata", "--locked", "--format-version=1"]
    metadata = json.loads(subprocess.check_output(command, cwd=BENCH / "probes"))
    manifests = {
        crate["name"]: crate["manifest_path"] for crate in metadata["packages"]
    }
    return Path(manifests["freertos-next"]).with_name("FreeRTOS-Kernel")
