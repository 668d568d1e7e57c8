"""Reading, resuming and reporting at ten times the size: `python -m benchmarks.tables.scaling RESULTS`."""

import argparse
import json
import tempfile
import timeit
from collections.abc import Callable
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path

from benchmarks.measuring import print_header, print_row, run_command
from generators.registry import generate
from harness.store.records import RUNS, read_records
from harness.suites.suite import load_suite
from problems.files.reading import read
from problems.files.writing import write


def _reading(folder: Path, jobs: int, suffix: str) -> float:
    path = folder / f"jobs{suffix}"
    write(generate("wt", jobs), path)
    return min(timeit.repeat(lambda: read(path, "wt"), number=1, repeat=3))


def _resuming(folder: Path, runs: int) -> float:
    """A finished sweep, repeated. Its records are copies of one, under the suite's ids."""
    suite = folder / "suite.toml"
    suite.write_text(f'problems = "wt"\nsizes = 12\nseeds = {{ from = 1, to = {runs} }}\nsolvers = "dpas"\n')
    tasks = load_suite(suite).tasks
    result = tasks[0].run()
    (folder / RUNS).write_text("".join(replace(result, id=task.id).to_json() + "\n" for task in tasks))
    return run_command("bench", suite, "--out", folder, "--no-report")[1]


def _reporting(folder: Path, count: int, results: Path) -> float:
    copies = enumerate(islice(cycle(read_records(results)), count))
    (folder / RUNS).write_text("".join(json.dumps({**record, "id": str(at)}) + "\n" for at, record in copies))
    return run_command("report", folder)[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="records to repeat, such as results/reference")
    results = parser.parse_args().results
    print_header("work", "size", "seconds", "at ten times the size", "ratio")

    def compare(work: str, size: int, measure: Callable[..., float], *arguments: object) -> None:
        with tempfile.TemporaryDirectory() as folder:
            usual, tenfold = (measure(Path(folder), count, *arguments) for count in (size, 10 * size))
        print_row(work, f"{size:,}", f"{usual:.3f}", f"{tenfold:.3f}", f"{tenfold / usual:.1f}")

    for suffix in (".csv", ".json", ".xlsx"):
        compare(f"read jobs from {suffix}", 1000, _reading, suffix)
    compare("resume a sweep of runs", 10_000, _resuming)
    compare("report on records", 10_000, _reporting, results)


if __name__ == "__main__":
    main()
