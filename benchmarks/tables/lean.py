"""Speed and memory of the lean hybrid and of `buckets`: `python -m benchmarks.tables.lean`."""

import statistics

from benchmarks.measuring import REPEATS, print_header, print_row, solve_apart
from generators.registry import generate
from problems.support.units import human_bytes


def _hybrid() -> None:
    print_header("lean hybrid", "seconds", "peak of the process", "objective", "lean dpas")
    for problem, n in (("flowshop", 24), ("wu-release", 24), ("wc-release", 18)):
        instance = generate(problem, n, seed=1)
        _, hybrid, dpas = (
            solve_apart(instance, "--variant", "lean", "--solver", one)
            for one in ("hybrid", "hybrid", "dpas")
        )
        cells = (
            f"{hybrid['seconds']:.1f}",
            human_bytes(hybrid["process_bytes"]),
            hybrid["objective"],
            dpas["objective"],
        )
        print_row(f"{problem}, n = {n}", *cells)


def _buckets() -> None:
    print_header("wt", "pinned", "objective", "seconds", "peak of the solve", "peak of the process")
    solve_apart(generate("wt", 18, seed=1), "--solver", "buckets", "--pinned", 1)  # Compiles.
    for n, solver, flags, repeats in (
        (28, "dpas", (), REPEATS),
        (28, "buckets", ("--pinned", 0), REPEATS),
        (32, "buckets", ("--memory-limit", "1GiB"), 1),
        (32, "pruned", (), 1),
    ):
        runs = [solve_apart(generate("wt", n, seed=1), "--solver", solver, *flags) for _ in range(repeats)]
        seconds, last = statistics.median(run["seconds"] for run in runs), runs[-1]
        peaks = (f"{last[key] / 2**20:,.0f} MiB" for key in ("peak_bytes", "process_bytes"))
        print_row(
            f"{solver}, n = {n}",
            last["options"].get("pinned", ""),
            last["objective"],
            f"{seconds:.2f}",
            *peaks,
        )


if __name__ == "__main__":
    _hybrid()
    _buckets()
