"""`inclusion-exclusion`: what it gains from more cores, and its memory beside that of DPAS."""

import multiprocessing
from statistics import median

from benchmarks.audit import TIME_LIMIT, Audit, print_table
from generators.registry import generate
from harness.solve.host import usable_cores
from harness.solve.result import Result
from harness.solving import solve
from problems.instance import Instance
from problems.support.units import human_bytes

_SIZES = {"wt": 14, "wc-deadline": 14, "wu-release": 15, "wc-release": 13, "flowshop": 13}
_REPEATS = 3
_MEMORY_PROBLEM, _MEMORY_SIZES = "wu-release", (9, 11, 13, 15, 17)


def _small_numbers(problem: str, n: int, seed: int) -> Instance:
    return generate(problem, n, seed=seed, p_max=10, w_max=3)


def _measure(solver: str, problem: str, n: int, seed: int) -> Result:
    # A small solve first, so that loading code is not taken for the method's memory.
    solve(_small_numbers(problem, 7, 0), solver)
    return solve(_small_numbers(problem, n, seed), solver, time_limit=TIME_LIMIT)


def _in_fresh_process(solver: str, problem: str, n: int, seed: int, audit: Audit) -> Result:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        result = pool.apply(_measure, (solver, problem, n, seed))
    audit.check(result, solve(_small_numbers(problem, n, seed), "pruned").objective)
    return result


def threads_table(audit: Audit) -> None:
    rows = []
    for problem, n in _SIZES.items():
        instance, seconds = _small_numbers(problem, n, 1), []
        for threads in (1, usable_cores()):
            results = [solve(instance, "inclusion-exclusion", threads=threads) for _ in range(_REPEATS)]
            audit.check(results[0], solve(instance, "pruned").objective)
            seconds.append(median(result.seconds or 0 for result in results))
        rows.append((problem, n, *(f"{one:.2f}" for one in (*seconds, seconds[0] / seconds[1]))))
    print_table(
        f"`inclusion-exclusion` on `random`, `--p-max 10 --w-max 3`, seed 1, median of {_REPEATS}.",
        ("problem", "n", "one thread, seconds", f"{usable_cores()} threads", "gain"),
        rows,
    )


def memory_table(audit: Audit) -> None:
    rows = []
    for n in _MEMORY_SIZES:
        row: list[object] = [n]
        for solver in ("inclusion-exclusion", "dpas"):
            result = _in_fresh_process(solver, _MEMORY_PROBLEM, n, 0, audit)
            seconds = f"{result.seconds:.3f}" if result.status == "optimal" else result.status
            states = f"{result.counts['states']:,}" if result.counts else "none"
            row += [human_bytes(result.peak_bytes or 0), states, seconds]
        rows.append(row)
    print_table(
        f"Peak memory above that of the idle process: `{_MEMORY_PROBLEM}`, `--p-max 10 --w-max 3`, seed 0.",
        ("n", "`inclusion-exclusion` peak", "states", "seconds", "`dpas` peak", "states", "seconds"),
        rows,
    )
