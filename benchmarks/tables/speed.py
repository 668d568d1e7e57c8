"""Speed and memory of `dpas` and the counted hybrid: `python -m benchmarks.tables.speed`."""

import argparse
import statistics
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from benchmarks.measuring import REPEATS, median, print_header, print_row, run_command, solve_apart
from generators.registry import generate
from harness.solving import solve
from problems.defining import define_problem
from problems.support.units import human_bytes

_SCANNED = ("wu-release", "wc-release", "flowshop")
_PLAIN_DPAS = Path(__file__).with_name("plain_dpas.c")
_REACH_FROM = 22


def _baseline_seconds(source: Path, rows: Sequence[Sequence[object]], optimum: object) -> float:
    """The C program reads n, then n rows of numbers, and prints the optimum and its seconds."""
    text = "\n".join([str(len(rows)), *(" ".join(map(str, row)) for row in rows)])
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "baseline")
        subprocess.run(["cc", "-O3", "-march=native", source, "-o", program], check=True)
        runs = [
            subprocess.run([program], input=text, text=True, capture_output=True, check=True).stdout.split()
            for _ in range(REPEATS)
        ]
    if int(runs[0][0]) != optimum:
        raise RuntimeError(f"the baseline gives {runs[0][0]}, and dpas {optimum}")
    return statistics.median(float(seconds) for _, seconds in runs)


def _ratios(baseline: Path) -> None:
    instance = generate("wt", 26, seed=1)
    optimum = solve(instance, "dpas").objective
    dpas = median(lambda: solve(instance, "dpas").seconds or 0)
    print_header("wt, n = 26, median of 3", "seconds", "over dpas")
    print_row("dpas", f"{dpas:.3f}", 1)
    define_problem("own-wt", like="wt")(lambda job, end: job["w"] * max(0, end - job["d"]))
    # Each solve has a new instance, so that it pays for the table too.
    seconds = median(lambda: solve(generate("own-wt", 26, seed=1), "dpas").seconds or 0)
    print_row("dpas, the same cost as a plug-in", f"{seconds:.3f}", f"{seconds / dpas:.1f}")
    seconds = _baseline_seconds(baseline, [[job[field] for field in "pwd"] for job in instance.jobs], optimum)
    print_row("textbook DPAS in C, one thread", f"{seconds:.3f}", f"{seconds / dpas:.1f}")
    seconds = median(lambda: solve(instance, "hybrid", table="on-demand").seconds or 0)
    print_row("hybrid, table on demand", f"{seconds:.3f}", f"{seconds / dpas:.1f}")


def _tours() -> None:
    instance = generate("tsp", 24, seed=1, p_max=10_000)
    optimum = solve(instance, "dpas").objective
    dpas = median(lambda: solve(instance, "dpas").seconds or 0)
    print_header("tsp, n = 24, median of 3", "seconds", "over dpas")
    print_row("dpas", f"{dpas:.3f}", 1)
    plain = _baseline_seconds(
        _PLAIN_DPAS.with_name("plain_held_karp.c"), instance.extras["distances"], optimum
    )
    print_row("textbook Held–Karp in C, one thread", f"{plain:.3f}", f"{plain / dpas:.1f}")
    for name, solver, threads in (("dpas, one thread", "dpas", 1), ("hybrid", "hybrid", None)):
        seconds = statistics.median(
            solve(instance, solver, threads=threads).seconds or 0 for _ in range(REPEATS)
        )
        print_row(name, f"{seconds:.3f}", f"{seconds / dpas:.1f}")


def _sizes() -> None:
    print_header("run", "status", "seconds", "peak of the process")
    runs: list[tuple[str, int, list[str]]] = [
        ("wt", 30, ["--solver", "dpas"]),
        ("wt", 30, ["--solver", "hybrid", "--table", "on-demand"]),
        *((problem, 16, ["--solver", "hybrid"]) for problem in _SCANNED),
        *((problem, 22, ["--solver", "hybrid"]) for problem in _SCANNED),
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


def _tuned() -> None:
    print_header("tuned, median of 3", "whole solve, s", "tables, s", "tables", "dpas, s", "dpas")
    for problem, n in (("wt", 12), ("wt", 28), *((problem, 16) for problem in _SCANNED)):
        instance, is_built = generate(problem, n, seed=1), problem == "wt"
        solve(generate(problem, 16, seed=1), variant="tuned")  # Compiles.
        pairs = [
            (solve(instance, variant="tuned"), solve(instance, "dpas") if is_built else None)
            for _ in range(REPEATS)
        ]
        cells: list[object] = [f"{statistics.median(tuned.seconds or 0 for tuned, _ in pairs):.3f}"]
        if baselines := [dpas for _, dpas in pairs if dpas]:
            cells += [
                f"{statistics.median(tuned.counts['table_seconds'] for tuned, _ in pairs):.3f}",
                human_bytes(pairs[0][0].counts["table_bytes"]),
                f"{statistics.median(dpas.seconds or 0 for dpas in baselines):.3f}",
                human_bytes(max(dpas.peak_bytes or 0 for dpas in baselines)),
            ]
        print_row(f"{problem}, n = {n}", *cells, *[""] * (5 - len(cells)))


def _commands() -> None:
    print_header("whole command, median of 3", "seconds")
    small = generate("wt", 12, seed=1)
    print_row("solve, wt, n = 12", f"{median(lambda: solve_apart(small)['wall_seconds']):.2f}")
    commands = ["--help"]
    commands += [f"estimate --problem {problem} -n 1000" for problem in ("wt", "wc-release", "flowshop")]
    commands += [
        f"{name} --problem {problem}"
        for name in ("crossover", "verdict")
        for problem in ("wt", "wc-release", "flowshop")
    ]
    for command in commands:
        seconds = statistics.median(run_command(*command.split())[1] for _ in range(REPEATS))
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
    _tours()
    _sizes()
    _tuned()
    _commands()


if __name__ == "__main__":
    main()
