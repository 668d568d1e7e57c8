"""One solve in a fresh process, so that its peak memory is its own."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from problems.files.writing import write
from problems.instance import Instance

REPEATS = 3
# Runs the command, and adds its high-water mark to what it prints. getrusage would inherit the parent's.
_WRAPPER = """
import atexit
peak = lambda: int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024
atexit.register(lambda: print(peak()))
from harness.cli.app import main
main()
"""


def median(measure: Callable[[], float]) -> float:
    return statistics.median(measure() for _ in range(REPEATS))


def run_command(*arguments: object) -> tuple[list[str], float, int]:
    """What `qddpas` printed, the seconds that the whole command took, and its peak bytes (on Linux)."""
    began = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", _WRAPPER, *map(str, arguments)], capture_output=True, text=True
    )
    if done.returncode not in (0, 3):
        raise RuntimeError(done.stderr)
    *lines, peak = done.stdout.splitlines()
    return lines, time.perf_counter() - began, int(peak)


def solve_apart(instance: Instance, *flags: object) -> dict[str, Any]:
    """The record, with the command's `wall_seconds` and the process's `process_bytes`."""
    with tempfile.TemporaryDirectory() as folder:
        write(instance, Path(folder, "instance.json"))
        lines, seconds, peak = run_command("solve", Path(folder, "instance.json"), "--json", *flags)
    return {**json.loads(lines[0]), "wall_seconds": seconds, "process_bytes": peak}


def print_row(*cells: object) -> None:
    print(
        "| " + " | ".join(f"{cell:,}" if type(cell) is int else str(cell) for cell in cells) + " |",
        flush=True,
    )


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))
