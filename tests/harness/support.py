"""Running the command as its users do."""

import json
import os
import subprocess
import sys
import time

import psutil

from harness.solve.task import Task
from solvers.contract import Outcome

COMMAND = [sys.executable, "-m", "qddpas"]
# What may differ between two runs of one task.
_MEASURED = ("seconds", "peak_bytes", "threads", "machine")


class Probe(Task):
    """Solves nothing, and tells where it ran and with how much memory."""

    def run(self):
        counts = {
            "pid": os.getpid(),
            "memory": self.memory_limit,
            "mapped": psutil.Process().memory_info().vms,
        }
        return self.record(Outcome("infeasible", counts=counts))


def qddpas(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=600, **options
    )


def stored(folder):
    """Every whole line of a result folder, doubled ones too."""
    path = folder / "runs.jsonl"
    return [json.loads(line) for line in path.read_text().split("\n")[:-1]] if path.exists() else []


def comparable(records):
    def without_measurements(record):
        counts = {key: value for key, value in record["counts"].items() if "seconds" not in key}
        return {**record, "counts": counts, **dict.fromkeys(_MEASURED)}

    return sorted(map(without_measurements, records), key=lambda record: record["id"])


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return found


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def write_suite(folder, runs, n=20):
    path = folder / "suite.toml"
    path.write_text(f'problems = "wt"\nsizes = {n}\nseeds = {{ from = 1, to = {runs} }}\nsolvers = "dpas"\n')
    return path
