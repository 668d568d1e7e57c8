"""Speed and memory of `dpas` and the counted hybrid: `python -m benchmarks.tables.speed`."""

import argparse
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.tables.measuring import print_header, print_row, run_command, solve_apart
from generators.registry import generate
from harness.solving import solve
from problems.instance import Instance
from solvers.memory import human_bytes

_SCANNED = ("wu-release", "wc-release", "flowshop")
_PLAIN_DPAS = Path(__file__).with_name("plain_dpas.c")
_REPEATS = 3
_REACH_FROM = 22


def _median(measure: Callable[[], float]) -> float:
    return statistics.median(measure() for _ in range(_REPEATS))


def _baseline_seconds(source: Path, instance: Instance, optimum: object) -> float:
    """The C program reads n, then `p w d` a line, and prints the optimum and its seconds."""
    text = "\n".join([str(instance.n), *(f"{job['p']} {job['w']} {job['d']}" for job in instance.jobs)])
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "baseline")
        subprocess.run(["cc", "-O3", "-march=native", source, "-o", program], check=True)
        runs = [
            subprocess.run([program], input=text, text=True, capture_output=True, check=True).stdout.split()
            for _ in range(_REPEATS)
        ]
    if int(runs[0][0]) != optimum:
        raise RuntimeError(f"the baseline gives {runs[0][0]}, and dpas {optimum}")
    return statistics.median(float(seconds) for _, seconds in runs)


def _ratios(baseline: Path) -> None:
    instance = generate("wt", 26, seed=1)
    optimum = solve(instance, "dpas").objective
    dpas = _median(lambda: solve(instance, "dpas").seconds or 0)
    print_header("wt, n = 26, median of 3", "seconds", "over dpas")
    print_row("dpas", f"{dpas:.3f}", 1)
    seconds = _baseline_seconds(baseline, instance, optimum)
    print_row("textbook DPAS in C, one thread", f"{seconds:.3f}", f"{seconds / dpas:.1f}")
    seconds = _median(lambda: solve(instance, "hybrid", table="on-demand").seconds or 0)
    print_row("hybrid, table on demand", f"{seconds:.3f}", f"{seconds / dpas:.1f}")


def _sizes() -> None:
    print_header("run", "status", "seconds", "peak of the process")
    runs: list[tuple[str, int, list[str]]] = [
        ("wt", 30, ["--solver", "dpas"]),
        ("wt", 30, ["--solver", "hybrid", "--table", "on-demand"]),
        *((problem, 16, ["--solver", "hybrid"]) for problem in _SCANNED),
    ]
    for problem, n, flags in runs:
        solve_apart(generate(problem, 16 if n > 16 else 8, seed=1), *flags)  # Compiles.
        record = solve_apart(generate(problem, n, seed=1), *flags)
        print_row(
            f"{flags[1]}, {problem}, n = {n}",
            record["status"],
            f"{record['seconds']:.1f}",
            human_bytes(record["process_bytes"]),
        )


def _operation_times() -> None:
    print_header("one dpas operation on one core", "instance", "nanoseconds")
    for problem, n in (("wt", 26), ("wu-release", 18), ("flowshop", 15)):
        instance = generate(problem, n, seed=1)
        results = [solve(instance, "dpas", threads=1) for _ in range(_REPEATS)]
        seconds = statistics.median(result.seconds or 0 for result in results)
        print_row(
            instance.definition.recurrence,
            f"{problem}, n = {n}",
            f"{1e9 * seconds / results[0].counts['operations']:.2f}",
        )


def _commands() -> None:
    print_header("whole command, median of 3", "seconds")
    small = generate("wt", 12, seed=1)
    print_row("solve, wt, n = 12", f"{_median(lambda: solve_apart(small)['wall_seconds']):.2f}")
    commands = ["--help"]
    commands += [f"estimate --problem {problem} -n 1000" for problem in ("wt", "wc-release", "flowshop")]
    commands += [f"crossover --problem {problem}" for problem in ("wt", "wc-release", "flowshop")]
    for command in commands:
        seconds = statistics.median(run_command(*command.split())[1] for _ in range(_REPEATS))
        print_row(command, f"{seconds:.2f}")


def _reach(time_limit: float) -> None:
    print_header(
        f"hybrid within {time_limit:g} s", "largest n", "seconds", "peak of the process", "the next n"
    )
    for problem in _SCANNED:
        solved, n = None, _REACH_FROM
        while (record := solve_apart(generate(problem, n, seed=1), "--time-limit", time_limit))["sequence"]:
            solved, n = record, n + 1
        cells = (
            (n - 1, f"{solved['seconds']:.0f}", human_bytes(solved["process_bytes"]))
            if solved
            else (f"below {_REACH_FROM}", "", "")
        )
        print_row(problem, *cells, record["status"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--baseline", type=Path, default=_PLAIN_DPAS, help="another C program to compare with"
    )
    parser.add_argument(
        "--reach", action="store_true", help="only find the largest n within 5 minutes (slow)"
    )
    arguments = parser.parse_args()
    if arguments.reach:
        _reach(300)
        return
    _ratios(arguments.baseline)
    _sizes()
    _operation_times()
    _commands()


if __name__ == "__main__":
    main()
