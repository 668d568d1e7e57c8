"""Baselines beside the one that an estimate is judged against: lean DPAS, and with precedence `ideals`."""

import math
from typing import Any

from estimates.baselines import dpas
from estimates.inputs.workload import Workload
from estimates.search.planning import Pricing
from problems.problem import Problem
from problems.support.units import human_count, human_factor, human_log_seconds
from solvers.circuits.costing import Sizes

# `ideals` tries each job on each closed set. One try takes this long, as docs/benchmarks.md says.
IDEALS_OPERATION_SECONDS = 1.79e-9


def expected_closed_sets(n: int, density: float) -> float:
    """Where each job must precede each later one with this chance.

    A set is closed if no arc enters it, so this is the sum of the Gaussian binomials at q = 1 − density.
    Those sums obey G(n + 1) = 2G(n) + (qⁿ − 1)G(n − 1).
    """
    before, now = 0.0, 1.0
    for jobs in range(n):
        before, now = now, 2 * now + ((1 - density) ** jobs - 1) * before
    return now


def ideals_baseline(problem: Problem, sizes: Sizes) -> dict[str, Any] | None:
    """The expected work of `ideals`, on one core, for random arcs as many as those of `sizes`.

    It serves neither release dates, waiting nor a largest cost.
    """
    if not problem.has_precedence or "r" in problem.fields or not sizes.dimensions.kind.is_printed:
        return None
    n = sizes.dimensions.n
    density = min(1.0, sizes.arcs / max(1, math.comb(n, 2)))
    closed_sets = round(expected_closed_sets(n, density))
    seconds = math.log10(n * closed_sets) + math.log10(IDEALS_OPERATION_SECONDS)
    return {
        "solver": "ideals",
        "n": n,
        "arc_density": density,
        "closed_sets": closed_sets,
        "operations": n * closed_sets,
        "log10_seconds": seconds,
        "remark": (
            f"DPAS is the baseline only in the worst case: with random arcs on {density:.0%} of the pairs, "
            f"{n} jobs have {human_count(closed_sets)} closed sets on average, which `ideals` would solve in "
            f"{human_log_seconds(seconds)} on one core."
        ),
    }


def lean_baseline(workload: Workload, pricing: Pricing) -> dict[str, Any] | None:
    """Lean DPAS, where it takes less time than the baseline that the variant is judged against."""
    lean, sizes = dpas(workload.lean, pricing.computers), workload.lean.dimensions
    if pricing.computers.ram or (gain := pricing.log10_baseline_seconds(workload) - lean.log10_seconds) <= 0:
        return None
    return {
        "solver": "dpas",
        "variant": "lean",
        "recurrence": sizes.recurrence,
        "n": sizes.n,
        "operations": lean.operations,
        "log10_seconds": lean.log10_seconds,
        "log10_gain": gain,
        "remark": (
            f"A better classical baseline exists: at n = {sizes.n} lean DPAS takes "
            f"{human_log_seconds(lean.log10_seconds)}, which is {human_factor(gain)} times less than DPAS on "
            "the paper's recurrence."
        ),
    }
