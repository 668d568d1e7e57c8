"""The classical side of a comparison: DPAS, or else the fastest exact method that fits in the memory."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from estimates.footprint import dpas_peak_bits, row_words, word_bits
from estimates.inputs.computers import Computers
from estimates.inputs.workload import Workload
from problems.recurrences import recurrence_named
from solvers.circuits.costing import Sizes
from solvers.classical.buckets.scheme import OPERATION_SECONDS, Scheme, fastest, serves

# One addition of `inclusion-exclusion` takes this long on one core. docs/benchmarks.md has the method.
COUNTING_OPERATION_SECONDS = 0.38e-9
# `brute-force` takes the first time for a prefix, and the second for each number that describes it.
PREFIX_SECONDS, NUMBER_SECONDS = 51e-9, 0.4e-9


class Classical(NamedTuple):
    solver: str
    operations: int
    peak_bits: int
    log10_seconds: float
    pinned: int | None = None
    # Otherwise the solver does not run this problem, and is only modelled.
    is_built: bool = True

    @property
    def name(self) -> str:
        return {"dpas": "DPAS", "buckets": f"buckets with {self.pinned} pinned"}.get(self.solver, self.solver)

    @property
    def caveat(self) -> str:
        """What is said of one that is not built."""
        how = {
            "buckets": "by its formula, times the width of DPAS's rows",
            "inclusion-exclusion": "by the counters that the problem would need",
        }
        return f"The solver {self.solver} does not run this problem. It is modelled {how[self.solver]}."


def dpas(sizes: Sizes, computers: Computers) -> Classical:
    operations, seconds = sizes.dimensions.dpas_operations, computers.dpas_seconds(sizes.dimensions)
    return Classical(
        "dpas", operations, dpas_peak_bits(sizes), computers.log10_seconds_for(operations, seconds)
    )


def fastest_within_ram(workload: Workload, computers: Computers) -> Classical | None:
    """Those with a recurrence take the lean one. With nothing pinned `buckets` is DPAS in more memory."""
    baselines = [dpas(workload.lean, computers), *_buckets(workload.lean, computers)]
    baselines += [*counting(workload, computers), brute_force(workload, computers)]
    fitting = (one for one in baselines if computers.holds(one.peak_bits))
    return min(fitting, key=lambda one: one.log10_seconds, default=None)


def _buckets(sizes: Sizes, computers: Computers) -> Iterator[Classical]:
    dimensions = sizes.dimensions

    def bits(scheme: Scheme) -> int:
        return row_words(dimensions, scheme.words) * word_bits(sizes)

    if scheme := fastest(dimensions.movable, lambda one: one.pinned > 0 and computers.holds(bits(one))):
        operations = scheme.operations * dimensions.dpas_operations // Scheme(scheme.n, 0).operations
        is_built = serves(dimensions)
        each = OPERATION_SECONDS if is_built else computers.dpas_seconds(dimensions)
        seconds = computers.log10_seconds_for(operations, each)
        yield Classical("buckets", operations, bits(scheme), seconds, scheme.pinned, is_built)


def counting(workload: Workload, computers: Computers) -> Iterator[Classical]:
    """For each subset and each place, it extends every counter by each job of the subset, n/2 on average.

    It holds two places' counters, which must be wide enough for n! orders.
    """
    problem, sizes = workload.problem, workload.lean.dimensions
    if problem.has_precedence or "p" not in problem.fields:
        return
    counters = sizes.times ** (sizes.machines - 1) if problem.has_machines else sizes.times * sizes.costs
    passes, is_built = 1, recurrence_named(problem.recurrence).is_printed
    if problem.total is not sum and not problem.has_machines:
        counters, passes = sizes.times, sizes.bisections  # Under a target, only the time counts.
    operations = passes * 2 ** (sizes.n - 1) * sizes.n**2 * counters
    bits = math.factorial(sizes.n).bit_length()
    seconds = computers.log10_seconds_for(operations, COUNTING_OPERATION_SECONDS)
    yield Classical("inclusion-exclusion", operations, 2 * counters * bits, seconds, is_built=is_built)


def brute_force(workload: Workload, computers: Computers) -> Classical:
    """It extends each prefix of each order once, and holds a partial schedule for each length."""
    problem, sizes = workload.problem, workload.lean.dimensions
    prefixes = 0
    for left in range(1, sizes.movable + 1):
        prefixes = left * (prefixes + 1)
    numbers = sizes.span + 1 if problem.waiting and problem.total is sum else max(2, sizes.machines)
    seconds = computers.log10_seconds_for(max(1, prefixes), PREFIX_SECONDS + numbers * NUMBER_SECONDS)
    bits = (sizes.n + 1) * numbers * word_bits(workload.lean)
    return Classical("brute-force", max(1, prefixes), bits, seconds)
