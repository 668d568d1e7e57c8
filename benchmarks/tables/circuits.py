"""Times and sizes of the Qiskit backend: `python -m benchmarks.tables.circuits`.

Prints Markdown. The exit status is 1 if an answer is wrong.
"""

import argparse
import math
import sys
import time
import warnings
from typing import NamedTuple

from benchmarks.measuring import print_header, print_row
from generators.registry import generate
from harness.solve.host import describe_machine, describe_versions, usable_cores
from harness.solving import solve
from problems.instance import Instance
from problems.models import INFINITE
from problems.recurrences import recurrence_named, recurrence_of
from problems.registry import PROBLEMS, SCHEDULING_PROBLEMS
from solvers.circuits.grover.sliced import SlicedSearch
from solvers.circuits.limits import SIMULATOR_LIMITS, require_within_limits
from solvers.circuits.simulation.simulators import amplitudes
from solvers.contract import TooLarge
from solvers.hybrid.plan import make_plan
from solvers.hybrid.simulator.counted_oracles import hit_probability
from solvers.hybrid.tables import table_for
from solvers.run import Run

_SEED = 1
_TOLERANCE = 1e-9
_GATE_LEVEL_JOBS, _GATE_LEVEL_ITERATIONS = 4, 2
_ADDITIVE = [
    name for name in SCHEDULING_PROBLEMS if not recurrence_named(PROBLEMS[name].recurrence).scans_objective
]
_OTHERS = [name for name in SCHEDULING_PROBLEMS if name not in _ADDITIVE]


class Case(NamedTuple):
    oracle: str
    problem: str
    n: int
    small: bool


_CASES = [
    *(Case("compiled", problem, 8, False) for problem in _ADDITIVE),
    *(Case("compiled", problem, 16, False) for problem in _ADDITIVE),
    *(Case("compiled", problem, 4, True) for problem in _OTHERS),
    *(Case("gates", problem, 8, True) for problem in _ADDITIVE),
]


def _instance(problem: str, n: int, small: bool) -> Instance:
    return generate(problem, n, seed=_SEED, p_max=3, w_max=2) if small else generate(problem, n, seed=_SEED)


def _heading(title: str, *names: str) -> None:
    print(f"\n{title}")
    print_header(*names)


def _gives_the_optimum(case: Case) -> bool:
    instance = _instance(case.problem, case.n, case.small)
    result = solve(instance, backend="qiskit", oracle=case.oracle, seed=_SEED)
    is_right = result.status == "probable" and result.objective == solve(instance, "dpas").objective
    print_row(
        case.oracle,
        case.problem,
        case.n,
        "small" if case.small else "default",
        *(result.counts.get(key, "") for key in ("circuits", "width", "gates")),
        f"{result.seconds:.1f}",
        "optimum" if is_right else f"WRONG ({result.status})",
    )
    return is_right


def _one_run_matches_theory(problem: str) -> bool:
    """The top-level oracle at the optimal objective, simulated gate by gate."""
    instance = _instance(problem, _GATE_LEVEL_JOBS, small=True)
    recurrence, optimum = recurrence_of(instance), solve(instance, "dpas").objective
    assert optimum is not None
    whole = recurrence.whole(round(optimum / instance.cost_unit))
    read = table_for(recurrence, make_plan(recurrence.dimensions), Run()).read
    search = SlicedSearch(recurrence, whole, instance.n // 2, (read, read))
    indices = search.indices.tolist()
    marked = [
        index for index in indices if recurrence.combine(whole, search.split_at(index), read) < INFINITE
    ]
    began = time.perf_counter()
    run = search.run(INFINITE, _GATE_LEVEL_ITERATIONS)
    state = amplitudes(run)
    seconds = time.perf_counter() - began
    simulated = math.fsum(abs(state.get(index, 0)) ** 2 for index in marked)
    error = abs(simulated - hit_probability(len(marked), len(indices), _GATE_LEVEL_ITERATIONS))
    print_row(
        problem,
        len(indices),
        len(marked),
        run.qubits,
        run.gate_count,
        f"{simulated:.9f}",
        f"{error:.0e}",
        f"{seconds:.1f}",
    )
    return bool(marked) and error < _TOLERANCE


def _largest_admitted(oracle: str, problem: str, small: bool) -> int:
    n = 1
    try:
        while True:
            require_within_limits(recurrence_of(_instance(problem, n + 1, small)), oracle, Run())
            n += 1
    except TooLarge:
        return n


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--largest", action="store_true", help="also solve each problem at its largest n (slow)"
    )
    arguments = parser.parse_args()
    warnings.simplefilter("error", DeprecationWarning)
    machine, versions = describe_machine(), describe_versions()
    packages = ", ".join(f"{name} {versions[name]}" for name in ("qiskit", "qiskit-aer", "qdk"))
    print(
        f"Measured on {machine['cpu']}, {usable_cores()} cores; {packages}. Random instances, seed {_SEED}."
    )
    print("Small numbers are `--p-max 3 --w-max 2`. Seconds are the simulators', not a quantum computer's.")

    cases = list(_CASES)
    if arguments.largest:
        cases += [
            Case(oracle, problem, _largest_admitted(oracle, problem, True), True)
            for oracle in SIMULATOR_LIMITS
            for problem in SCHEDULING_PROBLEMS
        ]
    names = "oracle", "problem", "n", "numbers", "circuits", "width", "gates", "seconds", "answer"
    _heading("Whole solves:", *names)
    is_right = [_gives_the_optimum(case) for case in cases]

    title = (
        f"One gate-level run of {_GATE_LEVEL_ITERATIONS} iterations at n = {_GATE_LEVEL_JOBS}, small numbers:"
    )
    _heading(title, "problem", "N", "M", "width", "gates", "chance of a hit", "off theory by", "seconds")
    is_right += [_one_run_matches_theory(problem) for problem in _OTHERS]

    _heading("The largest n admitted, with small and with default numbers:", "problem", *SIMULATOR_LIMITS)
    for problem in SCHEDULING_PROBLEMS:
        sizes = (
            [_largest_admitted(oracle, problem, small) for small in (True, False)]
            for oracle in SIMULATOR_LIMITS
        )
        print_row(problem, *(f"{small}, {default}" for small, default in sizes))
    return 0 if all(is_right) else 1


if __name__ == "__main__":
    sys.exit(main())
